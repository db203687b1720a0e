import gzip
from pathlib import Path

import numpy as np
import pytest

from gasref.errors import GasrefWarning, InputError
from gasref.formats.spectra.delimited import spectrum_csv
from gasref.formats.spectra.reading import read_spectrum
from gasref.spectroscopy.spectrum import Spectrum

ROWS = "1000;0,5\n2000;0,25\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="spectrum.dat"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def pairs(spectrum):
    return list(zip(spectrum.wavenumbers.tolist(), spectrum.values.tolist(), strict=True))


@pytest.mark.parametrize(
    ("y", "labels"),
    [
        (
            "absorbance",
            ["A", "Abs.", "ABSORBANCE (a.u.)", "Оптическая плотность", "吸光度", "-lg T"],
        ),
        (
            "transmittance",
            ["T", "Transmittance (0-1)", "Transmission", "Пропускание, отн. ед.", "透过率"],
        ),
        ("percent", ["%T", "T/%", "T (%)", "Пропускание, %", "透过率（%）", "% Transmittance"]),
        ("single-beam", ["Single Beam", "single channel"]),
        ("other", ["Reflectance", "%R", "Absorbance (mAU)", "optical depth", "Absorbance, %"]),
        ("other", ["ln transmittance", "absorbance x 1000"]),
        (None, ["y", "Intensity", "a.u.", "Sample A", "%", "T (K)", "u(absorbance)", "absorption"]),
    ],
)
def test_what_a_header_says_of_y(saved, y, labels):
    rows = "1000;50\n2000;25\n" if y == "percent" else ROWS
    assert [read_spectrum(saved(f"x;{label}\n{rows}")).y for label in labels] == [y] * len(labels)


@pytest.mark.parametrize(
    ("labels", "rows"),
    [
        (["cm-1", "1/CM", "ν, см⁻¹", "Wavenumber", "波数", "cm^-1", "Frequency (cm−1)"], ROWS),
        (["Wavelength (µm)", "λ, мкм", "um", "MICROMETERS", "波长/μm"], "10;0,5\n5;0,25"),
        (["nm", "Длина волны, нм", "wavelength_nm"], "5000;0,25\n10000;0,5"),
    ],
)
def test_the_unit_of_x_never_changes_the_result(saved, labels, rows):
    for label in labels:
        assert pairs(read_spectrum(saved(f"{label};A\n{rows}"))) == [(1000, 0.5), (2000, 0.25)]


@pytest.mark.parametrize(
    "text",
    [
        "Wavelength;Absorbance\nnm;A\n5000;0,25\n10000;0,5",
        "Wavelength (nm);Absorbance\nnm;a.u.\n5000;0,25\n10000;0,5",
        "Wavelength in nm Absorbance\n5000 0.25\n10000 0.5",
        "# wavelength (nm), absorbance\n5000\t0.25\n10000\t0.5",
        "##TITLE=A\n##XUNITS=NANOMETERS\n##YUNITS=Abs\n5000\t0.25\n10000\t0.5",
        "XUNITS,NANOMETERS\nYUNITS,ABSORBANCE\nNPOINTS,2\nXYDATA\n5000,0.25\n10000,0.5",
        "nm,A\n# a note\n5000,0.25\n10000,0.5",
        "A,nm\n0.25,5000\n0.5,10000",
        "N,nm,A,u(A),note\n1,5000,0.25,0.1,good\n2,10000,0.5,0.1,",
        "nm,cm-1,A\n5000,2000,0.25\n10000,1000,0.5",
        "Laser at 633 nm\ncm-1,A\n1000,0.5\n2000,0.25",
    ],
)
def test_layouts(saved, text):
    spectrum = read_spectrum(saved(text))
    assert (pairs(spectrum), spectrum.y) == ([(1000, 0.5), (2000, 0.25)], "absorbance")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Wavelength;A\n{ROWS}", "unit of 'Wavelength' is not clear; give 'x_unit'"),
        (f"Wavenumber (m-1);A\n{ROWS}", "'x_unit'"),
        (f"Время, мин;Сигнал\n{ROWS}", "is time"),
        (f"Raman shift (cm-1);counts\n{ROWS}", "is a Raman shift"),
        (f"ppm;y\n{ROWS}", "is a chemical shift"),
        (f"x;Interferogram\n{ROWS}", "an interferogram"),
        ("nm;A\n0;1\n5;2", "row 2: a wavelength is not positive"),
        ("1000;1\n1001;1\n1001;2\n1002;1", "row 3: x = 1001 repeats"),
        ("1000;1\n1001;1\n102;2\n1003;1", "row 3: x = 102 is out of order"),
        ("1000;1\nNaN;1\n1002;1", "row 2, column 1"),
        ("1000;1\n1001;\n1002;1", "row 2, column 2: the cell is empty; write NaN"),
        ("1000;nan\n1001;nan", "none of its values"),
        ("1000;1", "two or more points"),
        ("1000.5\n1001.5\n", "two columns"),
        ("1000,0,5\n1001,0,6", "commas may separate both"),
        ("cm-1;CO;NO\n1000;1;2\n1001;1;2", "pick one with 'part': 1 'CO', 2 'NO'"),
        ("cm-1;Abs;CO\n1000;x;2\n1001;x;2\n1002;1;2", "row 2, column 'Abs'"),
    ],
)
def test_refusals(saved, text, message):
    with pytest.raises(InputError, match=rf"spectrum\.dat: .*{message}"):
        read_spectrum(saved(text))


def test_options_settle_silence_and_overrule_with_a_warning(saved):
    assert read_spectrum(saved(ROWS)).y is None
    assert read_spectrum(saved(ROWS), y="absorbance").y == "absorbance"
    assert read_spectrum(saved(f"Wavelength;y\n{ROWS}"), x_unit="нм").wavenumbers[0] == 5000
    with pytest.warns(GasrefWarning, match="says that it holds absorbance"):
        assert read_spectrum(saved(f"x;A\n{ROWS}"), y="transmittance").y == "transmittance"
    with pytest.warns(GasrefWarning, match="says that x is in nm"):
        assert read_spectrum(saved(f"nm;A\n{ROWS}"), x_unit="cm-1").wavenumbers[0] == 1000
    with pytest.raises(InputError, match="did you mean absorbance"):
        read_spectrum(saved(ROWS), y="absorbanse")


def test_values_can_put_a_label_in_doubt_but_never_replace_it(saved):
    path = saved("x;Transmittance\n1000;95\n2000;40\n")
    with pytest.warns(GasrefWarning, match='y = "percent"'):
        assert read_spectrum(path).y is None
    assert read_spectrum(path, y="percent").y == "percent"
    with pytest.warns(GasrefWarning, match='y = "transmittance"'):
        assert read_spectrum(saved(f"x;%T\n{ROWS}")).y == "percent"


def test_an_unlabelled_x_that_may_not_be_wavenumbers_is_warned_of(saved):
    with pytest.warns(GasrefWarning, match="unit"):
        read_spectrum(saved("2.5,1\n25,2"))


def test_parts(saved):
    path = saved("cm-1,CO,cm-1,NO\n1000,1,3000,3\n2000,2,4000,4\n")
    assert pairs(read_spectrum(path, part="co")) == [(1000, 1), (2000, 2)]
    assert pairs(read_spectrum(path, part=2)) == [(3000, 3), (4000, 4)]
    with pytest.raises(InputError, match="'part' '3' is none of its columns of y: 1 'CO'"):
        read_spectrum(path, part=3)
    workbook = Path(__file__).parents[1] / "samples" / "sheets.xlsx"
    assert pairs(read_spectrum(workbook, part="Day:second")) == [(1000, 3), (1001, 4)]


@pytest.mark.parametrize(
    "y", [None, "absorbance", "transmittance", "percent", "radiance", "single-beam", "other"]
)
@pytest.mark.parametrize("label", ["", "W/(m^2*sr*cm^-1)", "=Interferogram, 5; 10\nnm", "Вт/м²"])
def test_a_written_spectrum_reads_back_to_the_last_bit(saved, y, label):
    random = np.random.default_rng(1)
    values = random.normal(size=50) * 10.0 ** random.integers(-300, 0, 50)
    values[:3] = np.nan, 50, 1.234
    written = Spectrum(np.sort(random.uniform(400, 4000, 50)), values, y, label)
    read = read_spectrum(saved(gzip.compress(spectrum_csv(written))))
    np.testing.assert_equal(read.wavenumbers, written.wavenumbers)
    np.testing.assert_equal(read.values, written.values)
    assert read.y == y
    if y == "radiance":
        assert read.y_label == label.replace("\n", " ")


def test_sample_over_background(saved):
    sample = saved("1000,1\n1001,2\n1002,3\n1003,4\n", "sample")
    ratio = read_spectrum(sample, background=saved("1003.001,8\n1002,4\n1001,4\n1000,4\n999,1"))
    assert (ratio.y, ratio.values.tolist()) == ("transmittance", [0.25, 0.5, 0.75, 0.5])
    with pytest.warns(GasrefWarning, match="missing at 2 points"):
        ratio = read_spectrum(sample, background=saved("1000,0\n1001,4\n1002,-1\n1003,8"))
    np.testing.assert_equal(ratio.values, [np.nan, 0.5, np.nan, 0.5])


def test_a_background_on_another_grid_is_interpolated_and_never_extended(saved):
    sample = saved("1000,1\n1001,2\n1002,3\n1003,4\n", "sample")
    with pytest.warns(GasrefWarning) as caught:
        ratio = read_spectrum(sample, background=saved("1000.5,3\n1001.5,5\n1002.5,7"))
    assert pairs(ratio) == [(1001, 0.5), (1002, 0.5)]
    assert "only 1001 to 1002 cm-1 is kept" in str(caught[0].message)
    assert "interpolated" in str(caught[1].message)


@pytest.mark.parametrize(
    ("background", "y", "message"),
    [
        (f"x;A\n{ROWS}", None, "the background holds absorbance"),
        ("3000;1\n4000;1", None, "the background covers 3000 to 4000"),
        ("1000;0\n2000;0", None, "nowhere above zero"),
        (ROWS, "absorbance", "'background' gives transmittance"),
    ],
)
def test_unusable_backgrounds(saved, background, y, message):
    with pytest.raises(InputError, match=message):
        read_spectrum(saved(ROWS, "sample"), background=saved(background), y=y)
