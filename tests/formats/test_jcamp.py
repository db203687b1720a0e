import numpy as np
import pytest

from gasref.errors import GasrefWarning, InputError
from gasref.formats.spectra.reading import read_spectrum

# Each table below is this series, encoded by hand.
Y = [5, 15, 25, 35, 35, 35, -12, 0]


def block(table, form="XYDATA=(X++(Y..Y))", **changed):
    header = {
        "TITLE": "test", "JCAMP-DX": "4.24 $$ a comment", "DATA TYPE": "INFRARED SPECTRUM",
        "XUNITS": "1/CM", "YUNITS": "ABSORBANCE", "YFACTOR": 0.5, "FIRSTX": 1000, "LASTX": 1007,
        "NPOINTS": 8,
    } | changed  # fmt: skip
    labels = "".join(f"##{key}={value}\n" for key, value in header.items() if value is not None)
    return f"{labels}##{form}\n{table}\n##END=\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (path := tmp_path / "spectrum").write_bytes(text.encode(encoding))
        return read_spectrum(path, **options)

    return read


DIFDUP = "1000EJ0U\n1003C5%Tm7J2\n1007@"


@pytest.mark.parametrize(
    "text",
    [
        block("1000 5 15 25 35\n1004, 35, 35, -12, 0"),
        block("1.0E+03 5.0E0 1.5e+01 250E-1 35.\n1004 35 35 -1.2E1 0"),
        block("1000+5+15+25+35 $$ packed\n1004+35+35-12+0"),
        block("1000EA5B5C5\n1004C5C5a2@"),
        block("1000EA5B5C5U\n1006a2@"),
        block("1000EJ0J0J0\n1003C5%%m7J2\n1007@"),
        block(DIFDUP),
        block("1000 5J0U\n1003C5U-12J2"),
        block("2000EJ0U%Tm7J2", XFACTOR=0.5),
        block("1007@j2M7%Tj0U\n1000E", FIRSTX=1007, LASTX=1000),
        block("1000,0 5,0 15 25 35\n1004,0 35 35 -12,0 0", YFACTOR="0,5"),
        block("; ".join(f"{1000 + n}, {y}" for n, y in enumerate(Y)), "XYPOINTS=(XY..XY)"),
        block(DIFDUP).lower().replace(DIFDUP.lower(), DIFDUP).replace("npoints", "N_Points "),
    ],
)
def test_every_compression_gives_the_same_spectrum(read, text):
    spectrum = read(text)
    assert spectrum.wavenumbers.tolist() == list(range(1000, 1008))
    assert (spectrum.values.tolist(), spectrum.y) == ([y / 2 for y in Y], "absorbance")


def test_sqz_with_no_letter_but_e_is_not_an_exponent(read):
    assert read(block("1000E1E2e3", NPOINTS=3)).values.tolist() == [25.5, 26, -26.5]


def test_a_question_mark_is_a_gap(read):
    np.testing.assert_equal(read(block("1000 2 ? 4", NPOINTS=3)).values, [1, np.nan, 2])


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig", "utf-16"])
def test_encodings(read, encoding):
    assert read(block(DIFDUP, TITLE="Проба газа"), encoding).metadata["title"] == "Проба газа"


def test_compound_files(read):
    link = "##TITLE=all\n##JCAMP-DX=5.01\n##DATA TYPE=LINK\n##BLOCKS=2\n{}{}##END=\n"
    one, two = block(DIFDUP, TITLE="one"), block(DIFDUP, TITLE="two", YFACTOR=2)
    peaks = block("1003,35", "PEAK TABLE=(XY..XY)", **{"DATA TYPE": "INFRARED PEAK TABLE"})
    assert read(link.format(peaks, one)).values[0] == 2.5
    assert read(link.format(one, two), part="two").values[0] == 10
    assert read(one + two, part=2).values[0] == 10
    with pytest.raises(InputError, match="2 blocks; pick one with 'part': 1 'one', 2 'two'"):
        read(link.format(one, two))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (block(DIFDUP, NPOINTS=9), "holds 8 points, but says NPOINTS=9"),
        (block("1000 1 2 3", NPOINTS=2), "holds 3 points, but says NPOINTS=2"),
        (block("1000,1 1001,2 1002", "XYPOINTS=(XY..XY)", NPOINTS=3), "holds 2.5 points"),
        (block(DIFDUP, NPOINTS=None), "lacks ##NPOINTS"),
        (block(DIFDUP, NPOINTS=10**9), "claims 1000000000 points"),
        (block("1000AS000000000"), "repeats a value 1000000000 times"),
        (block(DIFDUP.replace("J0U", "J1U")), "line 12 fails the Y check"),
        (block(DIFDUP.replace("1007@", "1007A")), "line 13 fails the Y check"),
        (block("1004 35 35 -12 0\n1000 5 15 25 35"), "line 11 fails the X check"),
        (block("1000J1"), "follows no value"),
        (block("1000ATT"), "misplaced repeat count"),
        (block("1000 5 15 25 3x5\n1004 35 35 -12 0"), "line 11 has 'x'"),
        (block("1000 5 15 25.3.5\n1004 35 35 -12 0"), "line 11 has"),
        (block(DIFDUP).removesuffix("##END=\n"), "cut short"),
        (block(DIFDUP, YFACTOR="1\n##YFACTOR=2"), "YFACTOR a second time"),
        (block(DIFDUP, YFACTOR="one"), "YFACTOR='one' is not a number"),
        (block(DIFDUP, **{"DATA TYPE": "INFRARED INTERFEROGRAM"}), "an interferogram"),
        (block(DIFDUP, **{"DATA TYPE": "RAMAN SPECTRUM"}), "RAMAN SPECTRUM"),
        (block("1003,35", "PEAK TABLE=(XY..XY)"), "a table of peaks"),
        (block("", "NTUPLES=IR"), "NTUPLES"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_first_value_is_held_against_the_header(read):
    assert read(block(DIFDUP, FIRSTY=2.5)).values[0] == 2.5
    with pytest.warns(GasrefWarning, match="FIRSTY=25"):
        read(block(DIFDUP, FIRSTY=25))
