"""ChemStation, Fusion and EZChrom files, time stamps, and tables of peaks."""

import json
import random
import struct
import warnings
from contextlib import suppress
from datetime import date

import numpy as np
import pytest

from gasref.errors import GasrefWarning, InputError
from gasref.formats.chromatograms.reading import holds_chromatogram, read_chromatogram
from gasref.formats.chromatograms.time_stamps import moment_nearest

COUNTS = [100, 103, 109, 3_000_000_000, 3_000_000_001]
SECOND_DIFFERENCES = struct.pack(">hhIhhhhIhh", 0x7FFF, 0, 100, 3, 3, 0x7FFF, 0, COUNTS[3], 1, 0)
FIRST_DIFFERENCES = struct.pack(">BBhihhBBhhH", 16, 3, -0x8000, 70000, 5, -7, 16, 2, 1, 1, 0)
REPORT = """Signal 1: FID1 A, Front Signal

RetTime  Type     Area     Amt/Area    Amount   Grp   Name
 [min]         [25 uV*s]               [ppm]
-------|------|----------|----------|----------|--|------------------
  0,005 BB     1,23400e4  1,00000      12,00000    propane
  0,010           -           -           -        butane
Totals :                               12,00000
"""
EZCHROM = (
    "Version:\t3\nAcquisition Date and Time:\t29.06.2023 16:07:41\nSampling Rate:\t10,0\t5,0\tHz\n"
    "Total Data Points:\t3\t2\tPts.\nY Axis Title:\tpA\t25 µV\nY Axis Multiplier:\t0,5\t0,1\n"
    "2\n4\n6\n10\n20\n"
)
FUSION = json.dumps(
    {
        "runTimeStamp": "2022-06-08T13:28:16.854Z",
        "detectors": {
            "moduleA:tcd": {
                "nValuesPerSecond": 50,
                "nValuesExpected": 3,
                "values": [0, 8, 2],
                "analysis": {"peaks": [{"top": 0.02, "area": 0.16}, {"top": 1, "area": 0}]},
            }
        },
    }
)


def signal_file(version, data, last=800):
    short = version == 30
    header = bytearray(0x400 if short else 0x1800)
    texts = [(0, str(version), "ascii")]
    code = "ascii" if short else "utf-16-le"
    texts += [(0x244 if short else 0x104C, "25 uV", code)]
    texts += [(0xB2 if short else 0x957, "24-Jul-23, 21:37:10", code)]
    for at, text, code in texts:
        raw = bytes([len(text)]) + text.encode(code)
        header[at : at + len(raw)] = raw
    struct.pack_into(">2f" if version > 130 else ">2i", header, 0x11A, 0, last)
    struct.pack_into(">d", header, 0x284 if short else 0x127C, 0.5)
    return bytes(header) + data


def read(tmp_path, content, **options):
    path = tmp_path / "run"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_chromatogram(path, **options)


@pytest.mark.parametrize(
    ("version", "data", "counts"),
    [
        (181, SECOND_DIFFERENCES, COUNTS),
        (179, struct.pack("<5d", *COUNTS), COUNTS),
        (130, FIRST_DIFFERENCES, [70000, 70005, 69998, 69999, 70000]),
        (30, FIRST_DIFFERENCES, [70000, 70005, 69998, 69999, 70000]),
    ],
)
def test_each_coding_of_chemstation(tmp_path, version, data, counts):
    found = read(tmp_path, signal_file(version, data))
    assert found.signal.tolist() == [12.5 * each for each in counts]
    assert found.times == pytest.approx([0, 0.2, 0.4, 0.6, 0.8])
    assert (found.unit, found.metadata["injected"]) == ("uV", "24-Jul-23, 21:37:10")


def test_a_signal_file_that_is_cut_short_is_noticed(tmp_path):
    with pytest.warns(GasrefWarning, match="no usual rate"):
        read(tmp_path, signal_file(179, struct.pack("<4d", *COUNTS[:4])))
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, signal_file(130, FIRST_DIFFERENCES[:-2]))


def test_a_folder_gives_the_peaks_of_its_report(tmp_path):
    (folder := tmp_path / "001.D").mkdir()
    for name in ("FID1A.ch", "TCD2B.ch"):
        (folder / name).write_bytes(signal_file(181, SECOND_DIFFERENCES))
    (folder / "REPORT.TXT").write_text(REPORT, "utf-16")
    found = read_chromatogram(folder, part="FID1 A")
    (peak,) = found.vendor_peaks
    assert (peak.time, peak.area, peak.name) == (pytest.approx(0.3), 25 * 12340, "propane")
    assert found.metadata["area_unit"] == "uV*s"
    assert read_chromatogram(folder, part=2).vendor_peaks == ()
    assert holds_chromatogram(folder)
    with pytest.raises(InputError, match=r"FID1A.*TCD2B"):
        read_chromatogram(folder)
    (folder / "REPORT.TXT").write_text(REPORT.partition("Totals")[0])
    with pytest.raises(InputError, match="stops inside"):
        read_chromatogram(folder, part=1)


def test_ezchrom_and_fusion(tmp_path):
    first, second = (read(tmp_path, EZCHROM.encode("cp1252"), part=n) for n in (1, 2))
    assert (first.signal.tolist(), first.times[-1], first.unit) == ([1, 2, 3], 0.2, "pA")
    assert (second.signal.tolist(), second.times[-1], second.unit) == ([25, 50], 0.2, "uV")
    with pytest.raises(InputError, match="states 5 points and holds 4"):
        read(tmp_path, EZCHROM.removesuffix("20\n"), part=1)
    run = read(tmp_path, FUSION, part="module A")
    assert (run.times[-1], [each.area for each in run.vendor_peaks]) == (0.04, [0.16])


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("chemstation/001F0101.D", "FID1A"),
        ("chemstation/001F0102.D/TCD2B.ch", None),
        ("fusion/run-1528.fusion-data", "A"),
        ("fusion/run-1528.fusion-data", "B"),
    ],
)
def test_a_measured_trace_has_the_time_and_height_that_its_vendor_reports(data_dir, name, part):
    trace = read_chromatogram(data_dir / "chromatograms" / name, part=part)
    peak = max(trace.vendor_peaks, key=lambda each: each.height)
    near = np.abs(trace.times - peak.time) < 6
    assert trace.times[near][trace.signal[near].argmax()] == pytest.approx(peak.time, abs=0.13)
    wide = np.abs(trace.times - peak.time) < (6 if "fusion" in name else 20)
    assert trace.signal[near].max() - trace.signal[wide].min() == pytest.approx(peak.height, 0.02)


def test_a_measured_ezchrom_export(data_dir):
    trace = read_chromatogram(data_dir / "chromatograms/ezchrom.dat.asc", part=1)
    assert (len(trace.times), trace.times[-1]) == (6781, 678)
    assert trace.signal[0] == pytest.approx(17416 * 0.000130208)


@pytest.mark.parametrize(
    "text",
    [
        REPORT,
        "RT (min),Height (pA)\n1,5\n2,7\n3,9\n",
        "time (min),peak_area\n1,5\n2,7\n3,9\n",
        "Время, мин;Высота, мВ\n1;5\n2;7\n3;9\n",
        "time (min),response\n1.213,500\n1.902,70\n4.551,900\n4.876,12\n9.030,55\n",
        "0.52 500\n1.90 70\n2.15 900\n7.87 12\n",
    ],
)
def test_a_table_of_peaks_is_no_trace(tmp_path, text):
    with pytest.raises(InputError, match="table of peaks"):
        read(tmp_path, text, time_unit="min")


def test_times_that_are_uneven_by_rounding_are_a_trace(tmp_path):
    rows = "".join(f"{n / 600:.3f},{n % 7}\n" for n in range(100))
    assert len(read(tmp_path, f"time (min),signal (pA)\n{rows}").times) == 100


@pytest.mark.parametrize(
    ("stamp", "moment"),
    [
        ("04-Mar-26, 21:37:10", "2026-03-04 21:37:10"),
        ("04 Mar 26  09:37 pm -0500", "2026-03-04 21:37:00-05:00"),
        ("3/4/2026 12:05:01 AM", "2026-03-04 00:05:01"),
        ("04/03/2026 12:05:01", "2026-03-04 12:05:01"),
        ("03.04.2026 8:00:00", "2026-04-03 08:00:00"),
        ("4 марта 2026 г. 8:00", "2026-03-04 08:00:00"),
        ("20260304093556+0900", "2026-03-04 09:35:56+09:00"),
        ("2026-03-04T13:28:16.854Z", "2026-03-04 13:28:16+00:00"),
        ("2026-03-04", "None"),
        ("31.02.2026 10:00", "None"),
    ],
)
def test_time_stamps(stamp, moment):
    assert str(moment_nearest(stamp, date(2026, 3, 5))) == moment


@pytest.mark.parametrize(
    "content", [signal_file(181, SECOND_DIFFERENCES), FUSION.encode(), EZCHROM.encode()], ids=len
)
def test_damage_gives_a_trace_or_an_input_error(tmp_path, content):
    chance, refused = random.Random(1), 0
    for _ in range(100):
        damaged = bytearray(content[: chance.choice([None, chance.randrange(1, len(content))])])
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        refused += 1
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            assert np.isfinite(read(tmp_path, bytes(damaged), part=1).signal).all()
            refused -= 1
    assert refused > 20
