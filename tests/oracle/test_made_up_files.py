"""Made-up files, read back by other people's libraries where one exists, and else by hand."""

import io
import struct

import numpy as np
import pytest
from brukeropus import read_opus
from python_calamine import CalamineWorkbook
from scipy.io import netcdf_file

from gasref_oracle.made_up import chromatograms, lines, spectra, spectrum_files, tables

SPECTRUM = spectra.csv(lines.par(), amounts={"CO": 1e-3}, y="absorbance", noise=1e-3)
HEADER, XS, YS = tables.columns(SPECTRUM)
RUN = chromatograms.csv(peaks=[(20, 500, 1)], duration=30, start=6, noise=0.1)
_, TIMES, SIGNAL = tables.columns(RUN)


def test_workbook():
    book = CalamineWorkbook.from_filelike(io.BytesIO(tables.xlsx(SPECTRUM)))
    assert book.get_sheet_by_index(0).to_python() == [HEADER, *map(list, zip(XS, YS, strict=True))]


def test_resaved_table():
    assert tables.resaved("x,y\n1.5,2\n", encoding="cp1251") == b"x;y\r\n1,5;2\r\n"


def test_opus(tmp_path):
    (tmp_path / "a.0").write_bytes(spectrum_files.opus(SPECTRUM, beams=True))
    found = read_opus(tmp_path / "a.0")
    np.testing.assert_allclose([found.a.x[::-1], found.a.y[::-1]], [XS, YS], 1e-7)
    np.testing.assert_allclose(found.sm.y / found.rf.y, 10**-found.a.y, 1e-6)


def test_jcamp_forms():
    table = tables.csv(HEADER, range(1, 10), [-12, 0, 12, 24, 24, 24, 19, 19, 119])
    bodies = {
        "AFFN": ["2 -12 0 12 24 24 24", "14 19 19 119"],
        "DIFDUP": ["2 a2J2U%Tn", "14 A9%J00", "18 A19"],
    }
    for form, body in bodies.items():
        assert spectrum_files.jcamp(table, form, y_factor=1).splitlines()[14:-1] == body


def test_spc_layouts():
    new, old = spectrum_files.spc(SPECTRUM), spectrum_files.spc(SPECTRUM, "old")
    assert (
        struct.unpack_from("<Idd", new, 4) == struct.unpack_from("<3f", old, 4) == (81, 2160, 2180)
    )
    swapped = np.frombuffer(old, "<u2", offset=256).reshape(-1, 2)[:, ::-1].tobytes()
    assert swapped == new[544:]
    exponent = struct.unpack_from("b", new, 3)[0]
    np.testing.assert_allclose(np.frombuffer(swapped, "<i4") * 2.0 ** (exponent - 32), YS, 0, 1e-9)


def test_hapi_reads_the_lines(tmp_path):
    hapi = pytest.importorskip("hapi")
    (tmp_path / "made_up.data").write_text(lines.par())
    (tmp_path / "made_up.header").write_text(lines.hapi_header(lines.par(), "made_up"))
    hapi.storage2cache(str(tmp_path / "made_up"))
    found = hapi.LOCAL_TABLE_CACHE.pop(str(tmp_path / "made_up"))["data"]
    names = ["nu", "sw", "gamma_air", "gamma_self", "elower", "n_air", "delta_air"]
    expected = [line[1:] for line in lines.LINES]
    np.testing.assert_allclose(np.transpose([found[name] for name in names]), expected, 1e-14)


def test_records_have_their_lengths_and_fields():
    assert {len(row) for row in lines.par().splitlines()} == {160}
    assert lines.read(lines.par()) == list(lines.LINES)
    row = lines.geisa(lines.par()).splitlines()[0]
    assert len(row) == 252
    assert row[:39] == " 2162.100000 4.0000D-190.0620   40.0000"
    assert row[119:161] == "0.74 26  5XXX 51 1.000E+00 0.0710-0.002500"


def test_aia():
    with netcdf_file(io.BytesIO(chromatograms.aia(RUN, minutes=True))) as found:
        assert found.detector_unit == b"pA"
        assert found.variables["actual_delay_time"].data == pytest.approx(0.1)
        np.testing.assert_allclose(found.variables["ordinate_values"].data, SIGNAL, 1e-7)


def test_text_exports():
    rows = chromatograms.chromeleon(RUN).decode().splitlines()[-len(TIMES) :]
    np.testing.assert_allclose(np.loadtxt(rows, usecols=2), SIGNAL, 0, 5e-7)
    minutes, counts = np.loadtxt(chromatograms.shimadzu(RUN).splitlines()[-len(TIMES) :]).T
    np.testing.assert_allclose([60 * minutes, counts / 1000], [TIMES, SIGNAL], 0, 5e-4)
