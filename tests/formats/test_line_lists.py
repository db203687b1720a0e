"""The records here are made up. Real ones come from `data_dir`."""

import gzip
import json
import random
import shutil
import warnings
from dataclasses import asdict, replace

import numpy as np
import pytest

from gasref import InputError
from gasref.errors import GasrefWarning
from gasref.formats.line_lists import read_line_lists, read_lines, records
from gasref.formats.line_lists.records import Records
from gasref.tracing import trace

FIELDS = {
    "molec_id": " 5",
    "local_iso_id": "1",
    "nu": " 2100.123456",
    "sw": " 1.234E-19",
    "a": " 1.000E+01",
    "gamma_air": ".0567",
    "gamma_self": "0.062",
    "elower": "  123.4567",
    "n_air": "0.75",
    "delta_air": "-.002345",
    "quanta": f"{1:15}{0:15}{'':20}R  7      ",
    "ierr": "476554",
    "iref": " 1 2 3 4 5 6",
    "flag": " ",
    "gp": "   17.0",
    "gpp": "   15.0",
}
NUMBERS = ["centre", "intensity", "air_width", "self_width", "lower_energy"]
NUMBERS += ["temperature_exponent", "shift"]
VALUES = [2100.123456, 1.234e-19, 0.0567, 0.062, 123.4567, 0.75, -0.002345]


def par(centre=2100.123456, **changes):
    fields = FIELDS | {"nu": f"{centre:12.6f}"} | changes
    return "".join(fields[name].rjust(len(text)) for name, text in FIELDS.items()) + "\n"


def geisa(centre=2100.123456, **changes):
    fields = {
        "centre": f"{centre:12.6f}",
        "intensity": " 1.2340D-19",
        "air": "0.0567",
        "energy": "  123.4567",
        "quanta": f"{1:25}{0:25}{'':26}R  7",
        "exponent": "0.75",
        "own": " 26  5X00",
        "hitran": " 51",
        "a": " 1.000E+01",
        "self": " 0.0620",
        "shift": "-0.002345",
        "unused": "-.9999 -0.999999",
        "accuracy": "-9.9999D-01",
        "rest": "-.99" * 16,
    }
    return "".join((fields | changes).values()) + "\n"


def header(order=tuple(FIELDS), **more):
    formats = {name: f"%{len(FIELDS[name])}s" for name in order}
    return json.dumps({"order": list(order), "format": formats, "number_of_rows": -1} | more)


THREE = par() + par(2101) + par(2102)


@pytest.fixture
def write(tmp_path):
    def write(content, name="lines.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


def first_line(lines):
    return [getattr(lines, name)[0] for name in NUMBERS]


def assert_same(one, other):
    np.testing.assert_equal(asdict(one), asdict(other))


@pytest.mark.parametrize("record", [par(), geisa()], ids=["hitran", "geisa"])
def test_each_field_is_read_from_its_columns(write, record):
    lines = read_lines(write(record))
    assert first_line(lines) == VALUES
    assert (lines.molecule[0], lines.isotopologue[0], lines.built_in) == (5, 1, False)


def test_isotopologue_codes_past_nine(write):
    text = "".join(par(molec_id="2", local_iso_id=code) for code in "90AB")
    assert read_lines(write(text)).isotopologue.tolist() == [9, 10, 11, 12]


def test_uncertainty_codes_give_their_upper_limit(write):
    text = "".join(par(ierr=f"8{code}8888") for code in "012345678 ")
    limits = [np.nan] * 3 + [0.5, 0.2, 0.1, 0.05, 0.02, 0.01, np.nan]
    np.testing.assert_equal(read_lines(write(text)).intensity_error, limits)


def test_each_parameter_has_its_own_uncertainty_code(write):
    lines = read_lines(write(par(ierr="384567")))
    bounds = lines.intensity_error, lines.air_width_error, lines.self_width_error
    assert np.concatenate([*bounds, lines.exponent_error]).tolist() == [0.01, 0.2, 0.1, 0.05]


def test_fortran_exponents(write):
    text = par(sw="2.700-164") + par(sw="2.700D-20") + par(sw="2.700E-100")
    assert read_lines(write(text)).intensity.tolist() == [2.7e-164, 2.7e-20, 2.7e-100]


SAVED = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: text.replace("\n", "\n\n") + "  \n",
    "no last break": lambda text: text[:-1],
    "padded": lambda text: text.replace("\n", "  \n"),
    "ctrl-z": lambda text: text + "\x1a",
    "minus": lambda text: text.replace("-", "−"),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("text", [THREE, geisa() + geisa(2101)], ids=["hitran", "geisa"])
def test_however_it_was_saved(write, text, save):
    assert_same(read_lines(write(save(text), "other")), read_lines(write(text)))


@pytest.mark.parametrize("blank", [["gp", "gpp"], ["ierr", "iref", "gp", "gpp"]])
def test_trailing_spaces_may_be_stripped(write, blank):
    padded = [par(centre, **dict.fromkeys(blank, "")) for centre in (2100, 2101)]
    stripped = "".join(line.rstrip() + "\n" for line in padded)
    assert len(stripped) < 300
    assert_same(read_lines(write(stripped, "other")), read_lines(write("".join(padded))))


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (par()[:97] + "\n", "has 97 characters"),
        (par()[1:], "has 159 characters"),
        (" " + par(), "has 161 characters"),
        (par(sw="1,234E-19"), "intensity '1,234E-19' is not a number"),
        (par(sw="nan"), "not a number"),
        (par(sw="1.0E+999"), "too large"),
        (par(sw="3.100E+00"), "too large to be in cm per molecule"),
        (par(sw=""), "intensity is missing"),
        (par(-5), "centre is missing or negative"),
        (par(elower="**********"), "lower energy"),
        (par(elower="123.45\0\0"), "lower energy"),
        (par(gamma_air="00567"), "no decimal point"),
        (par(gamma_air="-.056"), "negative"),
        (par(gamma_self="-.056"), "negative"),
        (par(local_iso_id="?"), "isotopologue"),
        (par(molec_id=""), "molecule"),
    ],
)
def test_a_bad_record_is_reported_by_line(write, record, cause):
    with pytest.raises(InputError, match=rf"lines\.txt, line 3: .*{cause}"):
        read_lines(write(par(2000) + "\n" + record + par(2200)))


@pytest.mark.parametrize("record", [par, geisa])
def test_a_cut_anywhere_in_a_record_is_noticed(write, record):
    for before in ("", record(2000)):
        for length in range(2, len(record()) - 1):
            with pytest.raises(InputError, match=f"line {1 + bool(before)}: "):
                read_lines(write(before + record()[:length]))


@pytest.mark.parametrize("content", ["<html>", "x,y\n1,2\n", "\n \n", b"\0\1\2", "{}"])
def test_other_files_are_refused(write, content):
    with pytest.raises(InputError, match=r"lines\.txt"):
        read_lines(write(content))


def test_too_many_lines_are_refused(write, monkeypatch):
    monkeypatch.setattr(records, "MOST_LINES", 2)
    with pytest.raises(InputError, match="limit of 2 lines"):
        read_lines(write(THREE))


@pytest.mark.parametrize(
    ("record", "change", "name", "value", "rule"),
    [
        (par, {"elower": "-1.0000"}, "lower_energy", 0, "only at 296 K"),
        (par, {"gamma_self": "0.000"}, "self_width", 0.0567, "air width is used"),
        (par, {"gamma_air": ".0000"}, "air_width", 0.0567, "median"),
        (par, {"n_air": ""}, "temperature_exponent", 0.75, "median"),
        (par, {"delta_air": "#"}, "shift", 0, "no pressure shift"),
        (geisa, {"energy": "   -0.9999"}, "lower_energy", 0, "only at 296 K"),
        (geisa, {"self": "-9.9999"}, "self_width", 0.0567, "air width is used"),
        (geisa, {"air": "-.9999"}, "air_width", 0.0567, "median"),
        (geisa, {"exponent": "-.99"}, "temperature_exponent", 0.75, "median"),
        (geisa, {"shift": "-0.999999"}, "shift", 0, "no pressure shift"),
    ],
)
def test_a_gap_is_filled_by_a_rule_and_counted(write, record, change, name, value, rule):
    with pytest.warns(GasrefWarning, match=f"1 of 4 lines, with 25 % .*{rule}"):
        lines = read_lines(write(record(**change) + record(2101) + record(2102) + record(2103)))
    assert getattr(lines, name)[0] == value


def test_a_strong_gas_does_not_hide_the_gaps_of_a_weak_one(write):
    with pytest.warns(GasrefWarning, match="with 100 %"):
        read_lines(write(THREE + par(molec_id="8", sw="1.000E-25", elower="-1.0000")))


def test_no_width_is_borrowed_from_another_gas(write):
    with pytest.raises(InputError, match="every line of NO lacks its air width"):
        read_lines(write(THREE + par(molec_id="8", gamma_air=".0000")))


@pytest.mark.parametrize(
    "text",
    [
        par(local_iso_id="9") + par(2101),
        par(molec_id="99") + par(2101),
        par(0) + par(2101),
        geisa(hitran="-90") + geisa(2101),
        geisa(hitran=" 20", own="646  2X00") + geisa(2101),
    ],
)
def test_an_unusable_line_is_left_out_and_counted(write, text):
    with pytest.warns(GasrefWarning, match="1 of 2 lines.*left out"):
        assert read_lines(write(text)).centre.tolist() == [2101]
    with pytest.raises(InputError, match=r"no line is of|centre at 0"):
        read_lines(write(text.splitlines()[0]))


def test_geisa_conventions(write):
    lines = read_lines(
        write(geisa(hitran=" 20", own="838  2X00", accuracy=" 6.1700D-21") + geisa())
    )
    assert lines.isotopologue.tolist() == [10, 1]
    np.testing.assert_allclose(lines.intensity_error, [0.05, np.nan])
    with pytest.warns(GasrefWarning, match="1 of 1 line is of HDO, CH3D or C2HD"):
        read_lines(write(geisa(hitran=" 63")))
    with pytest.raises(InputError, match="line 1: the intensity is missing"):
        read_lines(write(geisa(intensity="-9.9999D-01")))


def test_a_list_pasted_twice_is_warned_of(write):
    with pytest.warns(GasrefWarning, match="3 of 6 lines repeat"):
        read_lines(write(THREE * 2))


NEEDED = ["sw", "nu", "local_iso_id", "molec_id", "n_air", "gamma_air"]
NEEDED += ["elower", "delta_air", "gamma_self", "ierr"]
TABLES = {
    "standard": (header(), par()),
    "reordered": (header(NEEDED), "".join(FIELDS[name] for name in NEEDED) + "\n"),
    "positions": (
        header(NEEDED, position={name: 15 * n for n, name in enumerate(NEEDED)}),
        "".join(FIELDS[name].ljust(15, "x") for name in NEEDED).rstrip("x") + "\n",
    ),
    "extra": (header(extra=["gamma_H2", "n_self"]), par()[:-1] + ",0.0712,#\n"),
    "only extra": (header([], extra=NEEDED), ",".join(FIELDS[n].strip() for n in NEEDED) + "\n"),
}


@pytest.mark.parametrize("named", ["t.data", "t.header"])
@pytest.mark.parametrize(("layout", "data"), TABLES.values(), ids=TABLES)
def test_a_hapi_header_gives_the_layout(write, tmp_path, layout, data, named):
    write(layout.encode("utf-16"), "t.header"), write(data, "t.data")
    with trace() as used:
        lines = read_lines(tmp_path / named)
    assert_same(replace(lines, broadeners={}), read_lines(write(par())))
    assert len(used.files) == 2


@pytest.mark.parametrize(
    ("layout", "data", "cause"),
    [
        (header(number_of_rows=4), THREE, "holds 3 lines, but .* states 4"),
        (header(NEEDED[1:]), "".join(FIELDS[n] for n in NEEDED[1:]) + "\n", "no column sw"),
        (header(position={"nu": 1}), THREE, "overlap"),
        (header(position={"nu": 10**9}), THREE, "outside columns"),
        (header(extra=["n_self"]), THREE, "line 1: lacks the 1 separated"),
        (header([], extra=NEEDED), TABLES["only extra"][1][:-3], "may be cut short"),
        (header().replace("%12s", "%f"), THREE, "no format with a width"),
        (header()[:50], THREE, "not a HAPI header"),
        (header([]), THREE, "names no columns"),
    ],
)
def test_a_header_that_does_not_fit_is_refused(write, layout, data, cause):
    write(layout, "t.header")
    with pytest.raises(InputError, match=cause):
        read_lines(write(data, "t.data"))


def test_half_of_a_hapi_pair(write):
    assert len(read_lines(write(THREE, "standard.data"))) == 3
    with pytest.raises(InputError, match=r"needs its \.header"):
        read_lines(write(par()[:67] + "\n", "other.data"))
    with pytest.raises(InputError, match=r"no \.data file"):
        read_lines(write(header(), "lonely.header"))


def test_lists_that_share_no_line_are_joined(write):
    others = par(2103) + par(2101, local_iso_id="2") + par(2101, molec_id="8")
    assert len(read_line_lists([write(THREE, "a"), write(others, "b")])) == 6
    with pytest.warns(GasrefWarning, match="none seems to be in both"):
        assert (
            len(read_line_lists([write(THREE, "a"), write(par(2101, elower="2500.0"), "b")])) == 4
        )


@pytest.mark.parametrize("other", [THREE, par(2102) + par(2103), geisa(2101.002)])
def test_lists_that_share_a_line_are_refused(write, other):
    with pytest.raises(InputError, match="counted twice"):
        read_line_lists([write(THREE, "a"), write(other, "b")])


def test_a_line_on_the_border_of_two_lists_is_warned_of(write):
    with pytest.warns(GasrefWarning, match="may be counted twice"):
        read_line_lists([write(THREE, "a"), write(par(2102.0001) + par(2103), "b")])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("target", ["hitran", "geisa", *TABLES, "header"])
def test_damaged_files_are_read_or_refused(write, target, seed):
    chance = random.Random(seed)
    layout, data = TABLES.get(target, TABLES["positions"])
    text = {"hitran": THREE, "geisa": geisa() + geisa(2101), "header": layout}.get(target, data * 2)
    name = {"hitran": "t", "geisa": "t", "header": "t.header"}.get(target, "t.data")
    write(layout, "t.header"), write(data, "t.data")
    for _ in range(100):
        content = bytearray(text.encode(chance.choice(["ascii"] * 5 + ["utf-16"])))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(content) + 1)
            new = bytes([chance.choice([*b"0189 -+.,#EDe\n\0", chance.randrange(256)])])
            cut, put = chance.choice([(1, new)] * 4 + [(0, new), (1, b""), (9999, b"")])
            content[at : at + cut] = put
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", GasrefWarning)
            try:
                lines = read_lines(write(bytes(content), name))
            except InputError:
                continue
        assert np.isfinite([getattr(lines, name) for name in NUMBERS]).all()
        assert min(lines.centre.min(), lines.air_width.min(), lines.self_width.min()) > 0


def test_real_lists_are_read_as_hapi_reads_them(data_dir, tmp_path):
    folder = data_dir / "lines"
    for name in ("CO.data", "CO.header"):
        shutil.copyfile(folder / "hapi" / name, tmp_path / name)
    for name in ("CO2_2200-2400", "HBr_2012"):
        unpacked = gzip.decompress((folder / f"{name}.par.gz").read_bytes())
        (tmp_path / f"{name[:3]}.par").write_bytes(b"".join(unpacked.splitlines(True)[::7]))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # HAPI has faulty escapes, and leaves files open
        import hapi

        hapi.db_begin(str(tmp_path))
    theirs = ["molec_id", "local_iso_id", "nu", "sw", "gamma_air", "gamma_self", "elower"]
    theirs += ["n_air", "delta_air"]
    for name in ("CO.data", "CO.header", "CO2.par", "HBr.par"):
        lines = read_lines(tmp_path / name)
        for own, column in zip(["molecule", "isotopologue", *NUMBERS], theirs, strict=True):
            assert getattr(lines, own).tolist() == list(hapi.getColumn(name.split(".")[0], column))


def test_every_real_hitran_list_is_read_whole(data_dir):
    paths = list((data_dir / "lines").glob("*.par*"))
    assert paths
    for path in paths:
        content = path.read_bytes()
        text = gzip.decompress(content) if path.suffix == ".gz" else content
        assert len(read_lines(path)) == len(text.splitlines())


def test_geisa_follows_hitran_in_abundance_and_widths(data_dir):
    ours = read_lines(data_dir / "lines/geisa/geisa_CO_fragment.par")
    hitran = read_lines(data_dir / "lines/CO_2020.par")
    same = hitran.select(np.abs(ours.centre[:, None] - hitran.centre).argmin(axis=1))
    # Without the abundance, isotopologue 4 would be 2700 times stronger.
    assert ours.isotopologue.tolist() == same.isotopologue.tolist() == [1, 4, 1, 4, 1, 1, 1]
    assert ours.intensity.tolist() == same.intensity.tolist()
    assert ours.air_width == pytest.approx(same.air_width, rel=0.02)
    assert ours.self_width == pytest.approx(same.self_width, rel=0.02)


def test_two_real_editions_are_refused(data_dir):
    with pytest.raises(InputError, match="counted twice"):
        read_line_lists([data_dir / "lines/CO_2020.par", data_dir / "lines/CO_2012.par.gz"])


@pytest.mark.parametrize("cell", ["  -1.25", "   -.10", "9999.99", " 1 2.30", " 1-2.30", "- 12.30"])
def test_a_column_of_fixed_point_numbers_is_read_as_python_reads_each(cell):
    cells = np.array([b"  12.34", cell.encode()])
    records = Records.of(b"a\nb\n", "list")
    try:
        expected = [12.34, float(cell)]
    except ValueError:
        with pytest.raises(InputError, match="line 2"):
            records.floats("shift", cells)
    else:
        assert records.floats("shift", cells).tolist() == expected
