"""Chromatogram files: made here, measured by others, and damaged on purpose."""

import io
import random
import struct
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from scipy.io import netcdf_file

from gasref.errors import GasrefWarning, InputError
from gasref.formats.chromatograms.reading import holds_chromatogram, read_chromatogram

SIGNAL = [10.5, 12.25, 1900.0, 11.0]
CHROMELEON = (
    "Channel\tFID\n\nChromatogram Data Information:\nData Points\t4\nSignal Unit\tpA\n\n"
    "Chromatogram Data:\nTime (min)\tStep (s)\tValue (pA)\n"
    "0.000000\tn.a.\t10.500000\n0.500000\t30\t12.250000\n1.000000\t30\t1900.000000\n"
    "1.500000\t30\t11.000000\n"
)
SHIMADZU = (
    "[Header]\nApplication Name\tLabSolutions\n\n[Peak Table(Detector A)]\n# of Peaks\t1\n"
    "Peak#\tR.Time\tI.Time\tF.Time\tArea\tHeight\tMark\tName\n"
    "1\t1.000\t0.500\t1.500\t5665\t188\tV\tpropane\n\n"
    "[LC Chromatogram(Detector A-Ch1)]\n# of Points\t4\nIntensity Units\tmV\n"
    "Intensity Multiplier\t0.001\nR.Time (min)\tIntensity\n"
    "0.00000\t10500\n0.50000\t12250\n1.00000\t1900000\n1.50000\t11000\n\n"
)
TEXT = "time (s),signal (pA)\n0,10.5\n30,12.25\n60,1900\n90,11\n"


def aia(unit="Seconds", step=30.0, signal=SIGNAL, times=None, length=None):
    stream = io.BytesIO()
    with netcdf_file(stream, "w") as file:
        file.retention_unit, file.detector_unit = unit, "uV"
        file.createDimension("point_number", len(signal))
        values = file.createVariable("ordinate_values", "f", ("point_number",))
        values[:], values.uniform_sampling_flag = signal, "N" if times else "Y"
        for name, value in (("sampling_interval", step), ("run_time_length", length or -9999)):
            file.createVariable(f"actual_{name}", "f", ()).data[...] = value
        if times:
            file.createVariable("raw_data_retention", "f", ("point_number",))[:] = times
        file.flush()
        return stream.getvalue()


def workbook(text):
    """The least that makes an ods file."""

    def cell(word):
        if word[0].isdigit():
            return f'<table:table-cell office:value-type="float" office:value="{word}"/>'
        return f'<table:table-cell office:value-type="string" office:string-value="{word}"/>'

    lines = ("".join(map(cell, line.split(","))) for line in text.splitlines())
    rows = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="FID">{rows}</table:table>')
    return stream.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "run.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_chromatogram(path, **options)

    return read


@pytest.mark.parametrize(
    ("content", "unit"),
    [
        (aia(), "uV"),
        (aia("Minutes", 0.5), "uV"),
        (aia(step=1, times=[0, 30, 60, 90]), "uV"),
        (CHROMELEON, "pA"),
        (CHROMELEON.replace(".", ",").replace("1900", "1 900").encode("utf-16"), "pA"),
        (CHROMELEON.replace("1900", "1,900").replace("\n", "\r\n"), "pA"),
        (SHIMADZU, "mV"),
        (SHIMADZU.replace("\t", ","), "mV"),
        (SHIMADZU.replace("0.", "0,").replace("1.", "1,"), "mV"),
        (TEXT, "pA"),
        (workbook(TEXT), "pA"),
        (TEXT.upper(), "pA"),
        (TEXT.replace("pA", "mAU"), None),
        (TEXT.replace("signal (pA)", "Channel A"), None),
        (TEXT.replace("time (s),signal (pA)", "t/s,signal_mV"), "mV"),
        (
            "Проба 1\nВремя, мин;Сигнал, мкВ\n0;10,5\n0,5;12,25\n1;1 900\n1,5;11\n".encode(
                "cp1251"
            ),
            "uV",
        ),
        ("时间(min)\t信号(μV)\n1.5\t11\n1\t1900\n0.5\t12.25\n0\t10.5\n".encode("gbk"), "uV"),
        ("No,Signal [V],Time [ms]\n1,10.5,0\n2,12.25,3e4\n3,1900,6e4\n4,11,9e4\n", "V"),
    ],
    ids=lambda each: "",
)
def test_every_form_gives_the_same_points(read, tmp_path, content, unit):
    trace = read(content)
    assert trace.times.tolist() == [0, 30, 60, 90]
    assert trace.signal == pytest.approx(SIGNAL, rel=1e-14)
    assert trace.unit == unit
    assert holds_chromatogram(tmp_path / "run.dat")


@pytest.mark.parametrize(
    "content",
    [aia(""), TEXT.partition("\n")[2], *(TEXT.replace("(s)", x) for x in ("", "(m)", "(0.1 s)"))],
    ids=lambda each: "",
)
def test_a_unit_of_time_is_never_guessed(read, content):
    with pytest.raises(InputError, match='give time_unit = "s"'):
        read(content)
    assert read(content, time_unit="мин").times[-1] == 5400


def test_an_option_overrules_the_file_with_a_warning(read):
    with pytest.warns(GasrefWarning, match="gives the unit pA; its numbers are read in uV"):
        trace = read(TEXT, signal_unit="мкВ")
    assert (trace.unit, trace.signal.tolist()) == ("uV", SIGNAL)


def test_one_of_several_channels_must_be_picked(read):
    second = "[LC Chromatogram(Detector B-Ch1)]\nR.Time (min)\tIntensity\n0\t7\n1\t8\n"
    with pytest.raises(InputError, match="2 chromatograms; pick one with 'part'"):
        read(SHIMADZU + second)
    first, other = read(SHIMADZU + second, part=1), read(SHIMADZU + second, part="detector b-ch1")
    assert (other.signal.tolist(), other.unit, other.vendor_peaks) == ([7, 8], None, ())
    (peak,) = first.vendor_peaks
    assert (peak.time, peak.start, peak.end, peak.area, peak.name) == (60, 30, 90, 5665, "propane")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CHROMELEON.rpartition("1.5")[0], "states '4' rows and holds 3"),
        (SHIMADZU.rpartition("1.5")[0], "states '4' rows and holds 3"),
        (CHROMELEON * 2, "holds 2 exports"),
        (CHROMELEON.replace("(pA)", "(mV)"), "as 'pA' and as 'mV'"),
        (CHROMELEON.replace("12.250000", "n.a."), r"row 10, column 'Value \(pA\)'"),
        (SHIMADZU.replace("0.001", "0"), "multiplier"),
        (SHIMADZU.partition("[LC")[0], "no chromatogram"),
        ("Intensity Multiplier,0.001\n" + TEXT, "scales the signal"),
        (TEXT.replace("60,", "30,"), "row 4: the time 30 repeats"),
        (TEXT.replace("60,", "20,"), "row 4: the time 20 is out of order"),
        (TEXT.replace("signal", "area"), "table of peaks"),
        (TEXT.replace("time (s)", "wavenumber (cm-1)"), "it is a spectrum"),
        ("time (s),FID,TCD\n0,1.5,2\n1,3,4\n", "2 columns of signal"),
        (aia(signal=[1, 9.96921e36, 2]), "point 2: the signal is missing"),
        (aia(step=0), "neither an even sampling"),
        (aia()[:-6], "cut short"),
        (aia().replace(b"number\0\0\0\4", b"number" + struct.pack(">i", 10**9)), "netCDF|cut"),
        (b"\x89HDF\r\n", "netCDF-4"),
    ],
    ids=lambda each: each[:20] if isinstance(each, str) else "",
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_signs_of_damage_draw_warnings(read):
    with pytest.warns(GasrefWarning, match="states a run of 2"):
        read(aia(length=2, signal=SIGNAL * 5))
    with pytest.warns(GasrefWarning, match="last number may be cut"):
        read(SHIMADZU[:-4])


@pytest.mark.parametrize(
    ("name", "points", "end", "unit", "peaks"),
    [
        # From each file's own header.
        ("SOLV001.CDF", 1200, 600, "uV", 13),
        ("CLASS10.CDF", 1997, 1278.08, "V", 15),
        ("CLASSVP.CDF", 1440, 360, "V", 7),
        ("EXAMPLE1.CDF", 4000, 400, None, 0),
        ("chromeleon_fid_trace1300.txt", 15001, 600, "pA", 0),
        ("chromeleon_tcd_compactgc.txt", 6300, 4.199333 * 60, "mV", 0),
        ("shimadzu_gc2014_fid_ladder.txt", 66255, 44.17 * 60, None, 83),
    ],
)
def test_measured_files(data_dir, name, points, end, unit, peaks):
    trace = read_chromatogram(data_dir / "chromatograms" / name)
    assert (len(trace.times), trace.unit, len(trace.vendor_peaks)) == (points, unit, peaks)
    assert trace.times[-1] == pytest.approx(end, abs=1.01 * trace.step)
    if peaks:
        tallest = max(trace.vendor_peaks, key=lambda each: each.height)
        apex = trace.times[np.argmax(trace.signal)]
        assert apex == pytest.approx(tallest.time, abs=2 * trace.step)


def test_limits_that_are_not_times_are_not_passed_on(data_dir):
    trace = read_chromatogram(data_dir / "chromatograms/CLASSVP.CDF")
    assert {(each.start, each.end) for each in trace.vendor_peaks} == {(None, None)}


def check_damage(read, whole, reach):
    chance = random.Random(len(whole))
    pieces = [b"\xff\xff\xff\x7f", b"\x7f\xff\xff\xff", b"\0\0\0\0", b"1e999", b"nan", b"\xff"]
    pieces += [bytes([each]) for each in b'\t\n,;-."[]\0\1\2\6']
    for trial in range(300):
        at, piece = chance.randrange(min(reach, len(whole))), chance.choice(pieces)
        rest = (b"", piece + whole[at:], piece + whole[at + len(piece) :], whole[at + 4 :])
        with suppress(InputError):
            trace = read(whole[:at] + rest[trial % 4])
            assert np.isfinite(trace.signal).all()
            assert (np.diff(trace.times) > 0).all()


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
@pytest.mark.parametrize(
    "whole",
    [aia(), aia(times=[0, 1, 2, 4]), CHROMELEON.encode(), SHIMADZU.encode(), TEXT.encode()],
    ids=["aia", "uneven", "chromeleon", "shimadzu", "text"],
)
def test_a_damaged_file_is_read_or_refused(read, whole):
    check_damage(read, whole, len(whole))


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
@pytest.mark.parametrize("name", ["SOLV001.CDF", "EXAMPLE1.CDF"])
def test_a_damaged_header_of_a_measured_file_is_read_or_refused(read, data_dir, name):
    check_damage(read, (data_dir / "chromatograms" / name).read_bytes(), 1800)
