"""No label or unit is misread in silence."""

import math

import pytest

from gasref.errors import GasrefWarning, InputError
from gasref.formats import read_spectrum

ROWS = "1000;0,5\n2000;0,25\n"
IN_NM = "5000\t0.25\t0.01\n10000\t0.5\t0.01\n"


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, **options):
        (tmp_path / "s.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_spectrum(tmp_path / "s.txt", **options)

    return write_and_read


@pytest.mark.parametrize(
    "label",
    [
        *(f"Absorbance ({each})" for each in ("-ln(I/I0)", "base-e", "ln", "natural log", "Np")),
        "Absorbance [ln(I₀/I)]",
        "absorbance_ln",
        "Napierian absorbance",
        "−ln T",
        "ln(1/T)",
        "Оптическая плотность (натуральная)",
        "Натуральная оптическая плотность",
        "吸光度（自然对数）",
    ],
)
@pytest.mark.parametrize("y", [None, "absorbance", "natural-absorbance"])
def test_natural_absorbance_is_made_decadic_once(read, label, y):
    with pytest.warns(GasrefWarning, match="divided by ln 10"):
        spectrum = read(f"cm-1;{label}\n1000;{math.log(100)}\n2000;{math.log(10)}", y=y)
    assert (spectrum.y, spectrum.values.tolist()) == ("absorbance", pytest.approx([2, 1]))


def test_decibels_are_tenths_of_absorbance(read):
    with pytest.warns(GasrefWarning, match="decibels"):
        assert read("cm-1;Absorbance (dB)\n1000;20\n2000;3").values.tolist() == [2, 0.3]


@pytest.mark.parametrize(
    "label",
    [
        *("Absorbance (base 10)", "Absorbance (-log10(I/I0))", "Absorbance units", "A (AU)"),
        *("Sample absorbance", "log(1/T)", "Оптическая плотность D", "Absorbance [-]"),
    ],
)
def test_a_known_qualifier_leaves_the_values_alone(read, label):
    spectrum = read(f"cm-1;{label}\n{ROWS}")
    assert (spectrum.y, spectrum.values.tolist()) == ("absorbance", [0.5, 0.25])


@pytest.mark.parametrize(
    "label",
    [
        *("Absorbance per ppm m", "Absorbance (cm-1)", "Abs. coefficient", "Transmission (V)"),
        *("Absorbance (népérienne)", "Absorbanz (natürlich)", "Оптическая плотность на метр"),
        *("Absorbance (log)", "Absorbance (ln, base 10)", "Absorbance (ln(I/I0))", "ln Absorbance"),
        *("Absorbance (base 2)", "ΔAbsorbance", "Absorbance²", "-Absorbance", "吸光度系数", "t"),
        *(
            "Transmittance (‰)",
            "Absorbance ratio",
            "Transmission loss",
            "Transmission power",
            "Пропускание, мВ",
            "Radiance difference (W)",
        ),
    ],
)
def test_an_unknown_qualifier_says_nothing(read, label):
    with pytest.warns(GasrefWarning, match="does not fully understand"):
        assert read(f"cm-1;{label}\n{ROWS}").y is None
    assert read(f"cm-1;{label}\n{ROWS}", y="transmittance").values.tolist() == [0.5, 0.25]


def test_decadic_absorbance_against_a_label_that_mentions_another_scale_is_warned_of(read):
    with pytest.warns(GasrefWarning, match='y = "natural-absorbance"'):
        assert read(f"cm-1;Absorbance of CO (ln)\n{ROWS}", y="absorbance").values[0] == 0.5


def test_a_remark_on_natural_logarithms_puts_a_plain_label_in_doubt(read):
    text = f"# absorbance is base e\ncm-1;absorbance\n{ROWS}"
    with pytest.warns(GasrefWarning, match='y = "natural-absorbance"'):
        assert read(text).y is None
    assert read(text, y="absorbance").values[0] == 0.5


@pytest.mark.parametrize(
    "header",
    [
        "# wavelength (nm), absorbance, error",
        "// nm; A; u",
        "XUNITS\tNANOMETERS",
        "X units: nm\nY units: Absorbance",
        "# x_unit = nm\nx\ty\tz",
        "Ось X: нм",
        "Wavelength\tAbsorbance\tError\nnm\tA\tA",
        "Longueur d'onde (nm)\ty\tz",
    ],
)
def test_a_unit_anywhere_in_the_header_is_used(read, header):
    assert read(f"{header}\n{IN_NM}", part=1).wavenumbers.tolist() == [1000, 2000]


def test_a_setting_is_no_header_of_two_columns(read):
    assert read("XUNITS\tNANOMETERS\n5000\t0.25\n10000\t0.5").wavenumbers.tolist() == [1000, 2000]


@pytest.mark.parametrize(
    "header",
    [
        "Range 1000 to 2000 nm",
        "# the first column is the wavelength",
        "Спектр пробы, длины волн\nx\ty\tz",
        "XAxis mode: Wavelengths",
        "XUNITS=NM\ncm-1\ty\tz",
        "x (pm)\ty\tz",
        "Wavenumber (kK)\ty\tz",
        "Wavenumber (1000 cm-1)\ty\tz",
        "Detuning (cm-1)\ty\tz",
        "波長\ty\tz",
    ],
)
def test_a_doubtful_x_needs_the_option(read, header):
    with pytest.raises(InputError, match="'x_unit'"):
        read(f"{header}\n{IN_NM}", part=1)


def test_the_option_settles_a_doubt_from_a_title(read):
    assert read(f"Laser at 633 nm\n{ROWS}", x_unit="cm-1").wavenumbers.tolist() == [1000, 2000]


@pytest.mark.parametrize("names", ["signal,t", "signal,T", "A,B", "Absorbance,Absorbance smoothed"])
def test_a_doubtful_column_is_not_picked(read, names):
    with pytest.raises(InputError, match="pick one"):
        read(f"wavenumber,{names}\n1000,0.9,0.1\n2000,0.5,0.2")


def test_an_unnamed_column_is_named_in_either_language(read):
    with pytest.raises(InputError, match="1 'column 2', 2 'column 3'") as caught:
        read(IN_NM)
    assert "1 «столбец 2», 2 «столбец 3»" in caught.value.message.text("ru")
    assert read(IN_NM, part="столбец 3").values[0] == read(IN_NM, part="column 3").values[0] == 0.01


JAPANESE = "試料名　ガスセル ﾃﾞｰﾀ".encode("cp932")


@pytest.mark.parametrize("place", [0, 1, 2, 3])
def test_a_comment_that_cannot_be_decoded_does_not_stop_the_numbers(read, place):
    lines = [each.encode("cp1251") for each in ("Длина волны, нм;A", "5000;0,25", "10000;0,5")]
    lines.insert(place, b"# \x81\x98\xff\x02" + JAPANESE)
    with pytest.warns(GasrefWarning, match=f"line {place + 1}, a remark"):
        spectrum = read(b"\r\n".join(lines))
    assert (spectrum.wavenumbers.tolist(), spectrum.y) == ([1000, 2000], "absorbance")


def test_a_header_that_cannot_be_decoded_does(read):
    with pytest.raises(InputError, match="encoding"):
        read(f"Длина волны, нм;A\n{ROWS}".encode("cp866"))


def test_a_footer_after_a_blank_line_is_passed_over_with_a_warning(read):
    with pytest.warns(GasrefWarning, match="from line 5 on"):
        spectrum = read(f"cm-1;A\n{ROWS}\nScan parameters\nScans;16\n")
    assert spectrum.values.tolist() == [0.5, 0.25]
    with pytest.raises(InputError, match="row 5"):
        read(f"cm-1;A\n{ROWS}\nSecond;scan\n3000;0,1\n")
