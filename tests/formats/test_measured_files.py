"""Instruments' own files, held against their twins, their headers and the vendors' exports."""

import struct
import sys

import numpy as np
import pytest

from gasref.errors import GasrefWarning, InputError
from gasref.formats.spectra import jcamp
from gasref.formats.spectra.reading import read_spectrum
from gasref.formats.text import decode

IN_PERCENT = ["BRUKER1.JCM", "SPECFILE.DX", "dupdec1.jdx", "dupinc2.jdx", "pacdec1.jdx"]
JCAMP = [
    *IN_PERCENT, "BRUKAFFN.DX", "BRUKER2.JCM", "LABCALC.DX", "fixinc2.jdx", "jtpolys.jdx",
    "sqzdupd1.jdx", "CO_400mmHg_10cm.jdx", "HCl_200mmHg_5cm.jdx", "SO2_0.125cm-1_triangular.jdx",
    "SO2_0.964cm-1_boxcar.jdx", "SO2_1.929cm-1_boxcar.jdx",
]  # fmt: skip


@pytest.fixture
def find(data_dir):
    return lambda name: next(data_dir.rglob(name))


@pytest.mark.filterwarnings("ignore:.*closing Y check")
@pytest.mark.parametrize("name", JCAMP)
def test_jcamp_values_agree_with_their_headers(find, name):
    (block,) = jcamp.blocks(decode(find(name).read_bytes()))
    x, y = jcamp.points(block, name)
    assert (len(x), x[-1]) == (block.number("NPOINTS"), block.number("LASTX"))
    found = {"FIRSTY": y[0], "MAXY": y.max(), "MINY": y.min()}
    if name == "dupinc2.jdx":
        # It was interpolated from another file, and keeps that one's rounded range.
        del found["MAXY"], found["MINY"]
    for label, value in found.items():
        if block.text(label):
            # Headers have three or four digits of the range, and the data whole units of YFACTOR.
            allowed = 1e-4 * np.ptp(y) + block.number("YFACTOR") * (block.number("YFACTOR") < 1)
            assert value == pytest.approx(block.number(label), abs=allowed), label


def test_jcamp_twins_in_two_compressions(find):
    plain = read_spectrum(find("jtpolys.jdx"))
    with pytest.warns(GasrefWarning, match="YFACTOR may be wrong"):
        compressed = read_spectrum(find("jtpolysd.jdx"))
    # The second file has a digit too many in YFACTOR.
    stored = plain.values / 2.384185791e-09
    np.testing.assert_allclose(compressed.values / 2.3884185791e-09, stored, rtol=1e-12)


def test_jcamp_twins_in_transmittance_and_absorbance(find):
    percent = read_spectrum(find("BRUKER1.JCM"), y="percent")
    absorbance = read_spectrum(find("BRUKER2.JCM"))
    light = percent.values > 0.1
    # One unit of each file's YFACTOR.
    allowed = 1.220703125e-2 + 100 * np.log(10) * 2.44140625e-4
    assert np.abs(100 * 10**-absorbance.values - percent.values)[light].max() < allowed


def test_spc_equals_its_text_export(find):
    binary = read_spectrum(find("polystyrene.spc"), y="percent")
    text = read_spectrum(find("polystyrene.txt"))
    np.testing.assert_equal(binary.wavenumbers, text.wavenumbers)
    np.testing.assert_allclose(binary.values, text.values, rtol=0, atol=1e-10)
    assert binary.metadata["laser_wavenumber"] == "15796.7"


def test_old_spc_files_follow_beers_law(find):
    weak, strong = (read_spectrum(find(f"CO_{amount}ppm.spc")) for amount in (19, 57))
    wing = (weak.wavenumbers > 2200) & (weak.wavenumbers < 2240)
    slope = np.polyfit(weak.values[wing], strong.values[wing], 1)[0]
    assert slope == pytest.approx(57 / 19, rel=0.1)


def test_opus_equals_its_export(find):
    binary, text = read_spectrum(find("peach_juice.0")), read_spectrum(find("peach_juice.dpt"))
    # The export has five decimals.
    np.testing.assert_allclose(binary.wavenumbers, text.wavenumbers, rtol=0, atol=5.1e-6)
    np.testing.assert_allclose(binary.values, text.values, rtol=0, atol=5.1e-6)
    assert (binary.y, binary.y_label) == ("other", "Reflectance")
    assert (binary.metadata["resolution"], binary.metadata["apodization"]) == ("4.0", "NBM")


@pytest.mark.filterwarnings("ignore:the background is zero")
def test_sample_over_background_equals_the_absorbance_that_opus_computed(find):
    path = find("file.0")
    ratio, absorbance = read_spectrum(path, background=path), read_spectrum(path)
    lit = absorbance.wavenumbers < 7000
    assert absorbance.y == "absorbance"
    np.testing.assert_allclose(ratio.values[lit], 10 ** -absorbance.values[lit], rtol=1e-6)


def test_an_opus_block_whose_name_its_beams_contradict_says_nothing(find, tmp_path):
    content = bytearray(find("peach_juice.0").read_bytes())
    for entry in range(24, 24 + 12 * 40, 12):
        (kind,) = struct.unpack_from("<I", content, entry)
        if kind >> 10 & 127 == 12:
            struct.pack_into("<I", content, entry, kind - (8 << 10))
    (path := tmp_path / "renamed.0").write_bytes(content)
    with pytest.warns(GasrefWarning, match="absorbance, but its own beams suggest transmittance"):
        assert read_spectrum(path).y is None


def test_opus_parts(find):
    assert read_spectrum(find("file.0"), part="reference spectrum").y == "single-beam"
    with pytest.raises(InputError, match="interferogram"):
        read_spectrum(find("file.0"), part="Sample Interferogram")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("background.0", b"NPT\0\0\0\2\0\0\x10\0\0", b"NPT\0\0\0\2\0\0\xca\x9a\x3b", "1000000000"),
        ("background.0", b"NPT\0\0\0\2\0", b"NPT\0\0\0\xfc\xff", "negative length"),
        ("sample1.spa", struct.pack("<II", 1738, 1), struct.pack("<II", 10**9, 1), "1000000000"),
    ],
)
def test_sizes_that_would_hang_a_library_are_refused(find, tmp_path, name, old, new, message):
    (path := tmp_path / name).write_bytes(find(name).read_bytes().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_spectrum(path)


def test_omnic_agrees_with_its_own_history(find):
    spectrum = read_spectrum(find("BG1-BCKG_0.SPA"))
    assert spectrum.wavenumbers[[0, -1]] == pytest.approx([649.9040, 6000.0410], abs=1e-4)
    assert spectrum.metadata["resolution"] == "4.000"


def test_omnic_without_its_package(find, monkeypatch):
    monkeypatch.setitem(sys.modules, "spectrochempy_omnic", None)
    with pytest.raises(InputError, match="the extra 'omnic'"):
        read_spectrum(find("sample1.spa"))


@pytest.mark.parametrize(
    ("name", "y"),
    [
        ("Freeman.csv", "absorbance"),
        ("sample1.spa", "absorbance"),
        ("CO_400mmHg_10cm.jdx", "transmittance"),
        ("background.0", "single-beam"),
        ("BG1-BCKG_0.SPA", "single-beam"),
        ("SO2_1.929cm-1_boxcar.jdx", "other"),
        ("CO_19ppm.spc", None),
        ("IG_BKGND.SPC", None),
        ("Test2.0.dpt", None),
    ],
)
def test_what_each_file_says_it_holds(find, name, y):
    assert read_spectrum(find(name)).y == y


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
def test_every_file_is_read_or_refused_for_its_known_reason(data_dir):
    refused = {}
    for folder in ("spectra", "formats", "hot-cell", "white-cell"):
        for path in (data_dir / folder).rglob("*.*"):
            try:
                read_spectrum(path)
            except InputError as error:
                refused[path.name] = str(error)
    reasons = {"BRUKAFFN.DX": "NMR", "interfero.SPA": "interferogram", "m_ordz.spc": "10 spectra"}
    assert refused.keys() == reasons.keys()
    assert all(reason in refused[name] for name, reason in reasons.items())
