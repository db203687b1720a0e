"""Noise and areas from tables and from simulated chromatograms."""

import math
from pathlib import Path

import numpy as np
import pytest

from gasref.errors import InputError
from gasref.jobs.gc.verify import verify_gc

TYPED = "areas = [50000, 50100, 49900, 50200, 49800]"
AREAS = [50000, 50100, 49900, 50200, 49800]
FILES = [f"{number}.csv" for number in range(5)]


def save(path, times, signal):
    header = "time (s),signal (uV)"
    np.savetxt(path, np.c_[times, signal], "%.4f", ",", header=header, comments="")


@pytest.fixture
def runs(tmp_path):
    """Five runs with the wanted peak at 60 s and a larger one at 100 s, and a baseline."""
    times, random = np.arange(0, 140, 0.1), np.random.default_rng(0)

    def peak(centre):
        return np.exp(-(((times - centre) / 2) ** 2) / 2) / (2 * math.sqrt(2 * math.pi))

    for name, area in zip(FILES, AREAS, strict=True):
        noise = random.normal(0, 0.3, len(times))
        save(tmp_path / name, times, 40 + area * peak(60) + 9e4 * peak(100) + noise)
    times = np.arange(0, 620, 0.1)
    spike = 60.0 * (abs(times - 300) < 1)
    save(tmp_path / "zero.csv", times, np.sin(2 * np.pi * times / 5) + 0.02 * times + spike)


@pytest.mark.parametrize("how", ['retention_time = "1 min"', 'range = "48:72"'])
def test_chromatograms_give_the_known_areas_and_swing(gasref, job, runs, pdf_text, how):
    path = job(
        TYPED,
        f"areas_from = {{ chromatograms = {FILES}, {how} }}",
        'noise = "2 uV"',
        'noise_from = { chromatogram = "zero.csv" }',
        before='[[detector]]\nname = "fid"',
    )
    record = gasref(f"verify-gc {path.name} --json --out out").json()
    areas = [row["area"] for row in record["tables"]["injections"] if row["series"] == "areas"]
    assert areas == pytest.approx(AREAS, rel=0.005)
    assert record["results"]["micro.noise"]["value"] == pytest.approx(2, rel=0.05)
    (excursion,) = record["tables"]["excursions"]
    assert excursion["start"] < 300 < excursion["end"]
    assert len(record["inputs"]["files"]) == 7
    assert "micro — uTCD (propane), 4.csv" in pdf_text("out/protocol.pdf")
    assert gasref("replay out").status == 0


def test_a_short_baseline_is_named_in_its_warning(job, runs):
    source = 'noise_from = { chromatogram = "zero.csv", range = "0:4 min" }'
    record = verify_gc(job('noise = "2 uV"', source)).record
    assert record.warnings[0].startswith("zero.csv: ")
    assert record.warnings_ru[record.warnings[0]].startswith("zero.csv: ")


@pytest.mark.parametrize(
    ("files", "how", "message"),
    [
        (FILES, "", "it has 2 peaks .* give retention_time or range"),
        (FILES, ', retention_time = "80 s"', "no peaks within 4 s of 80 s"),
        (FILES, ', retention_time = "80 s", window = "30 s"', "2 peaks within 30 s"),
        ([*FILES, "0.csv"], ', range = "48:72"', "hold the same signal"),
        (FILES, ', range = "48:72", retention_time = "60 s"', "only one of range"),
        (FILES[:1], ', peak_times = ["60 s", "61 s"]', "would count as two injections"),
    ],
)
def test_no_peak_is_picked_silently(job, runs, files, how, message):
    with pytest.raises(InputError, match=message):
        verify_gc(job(TYPED, f"areas_from = {{ chromatograms = {files}{how} }}"))


def test_one_record_may_hold_all_the_injections(job, tmp_path):
    times = np.arange(0, 320, 0.1)
    centres = [40, 100, 160, 220, 280]
    shapes = np.exp(-((times[:, None] - centres) ** 2) / 2) / math.sqrt(2 * math.pi)
    noise = np.random.default_rng(0).normal(0, 0.3, len(times))
    save(tmp_path / "all.csv", times, shapes @ AREAS + noise)
    listed = [f"{each} s" for each in centres]
    source = f'areas_from = {{ chromatograms = ["all.csv"], peak_times = {listed} }}'
    rows = verify_gc(job(TYPED, source)).record.tables["injections"][:5]
    assert [row["area"] for row in rows] == pytest.approx(AREAS, rel=0.001)


def from_table(job, tmp_path, content, more=""):
    Path(tmp_path, "areas.csv").write_bytes(content.encode("cp1251"))
    return verify_gc(job(TYPED, f'areas_from = {{ table = "areas.csv"{more} }}')).record


@pytest.mark.parametrize(
    ("header", "row", "more"),
    [
        ("", "{area}", ""),
        ("Номер ввода;Площадь пика, мкВ·с\n", "{n};{area},0", ""),
        ("n,left,right\n", "{n},7,{area}", ', column = "right"'),
        ("", "{n}\t{area}", ", column = 2"),
    ],
)
def test_a_table_gives_its_areas(job, tmp_path, header, row, more):
    rows = "".join(f"{row.format(n=n, area=area)}\n" for n, area in enumerate(AREAS, start=1))
    record = from_table(job, tmp_path, header + rows, more)
    assert [row["area"] for row in record.tables["injections"][:5]] == AREAS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("n,area\n1,5\n2,\n3,6\n", "row 3, column 'area': the cell is empty"),
        ("n,area\n1,5\n2,6\n3,5\n4,6\nMean,5.5\n", "'Mean' is not an injection"),
        ("n,area (mV*s)\n1,5\n2,6\n", "the header has the unit mV.s, but area_unit is uV.s"),
        ("n,height\n1,5\n2,6\n", "no column is named 'area'"),
    ],
)
def test_a_doubtful_table_is_refused(job, tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        from_table(job, tmp_path, content)
