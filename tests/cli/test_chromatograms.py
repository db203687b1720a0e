"""`noise`, `peaks`, and chromatograms in `convert`."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from gasref.formats.chromatograms.reading import read_chromatogram


@pytest.fixture
def run(gasref):
    """A sine of 2 pA from crest to trough, and a peak of 5000 pA·s at 300 s."""
    times = np.arange(3001) * 0.2
    signal = 12 + np.sin(times * np.pi / 2) + 5000 * stats.norm.pdf(times, 300, 2)
    rows = np.column_stack([times / 60, signal])
    np.savetxt("run.csv", rows, delimiter=",", header="Time (min),FID (pA)", comments="")
    np.savetxt("bare.csv", rows, delimiter=",")
    return gasref


def test_noise_is_recorded_plotted_and_replayed(run):
    record = run("noise run.csv --json --out a --lang ru").json()
    assert record["results"]["noise"]["value"] == pytest.approx(2, rel=0.05)
    assert record["results"]["noise"]["unit"] == "pA"
    assert record["equations"] == ["mp853.noise-swing"]
    assert "mp853.excursions" in record["errata"]
    assert [row["time"] for row in record["tables"]["excursions"]] == pytest.approx([300], abs=0.3)
    assert Path("a/noise.png").read_bytes().startswith(b"\x89PNG")
    assert run("replay a/record.json").status == 0
    assert "use --force" in run("noise run.csv --out a").err


def test_a_setting_is_a_flag_in_russian_too(run):
    assert "задайте --time-unit s или --time-unit min" in run("noise bare.csv --lang ru").err
    assert (
        "с --range интегрируется" in run("peaks run.csv --range 1:9 --min-height 1 --lang ru").err
    )


@pytest.mark.parametrize("options", ["", "--range 280:320", "--range '4.6:5.4 min'"])
def test_peaks_are_recorded_plotted_and_replayed(run, options):
    (row,) = run(f"peaks run.csv {options} --json --out a").json()["tables"]["peaks"]
    assert (row["time"], row["area"]) == pytest.approx((300, 5000), rel=0.005)
    assert row["start"] < 293 < 307 < row["end"]
    assert row["area_unit"] == "pA*s"
    assert Path("a/peaks.png").read_bytes().startswith(b"\x89PNG")
    assert run("replay a/record.json").status == 0


def test_what_the_terminal_shows(run):
    assert "area, pA*s" in run("peaks run.csv --min-height '0.9 nA'").out
    assert "No peak" in run("peaks run.csv --min-height 1100").out
    shown = run("noise bare.csv --time-unit min --range 0:200").out
    assert all(each in shown for each in ("Noise = 2.0", "10 minutes", "--signal-unit"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("noise bare.csv", "--time-unit"),
        ("noise run.csv --time-unit furlong", "--time-unit is"),
        ("noise run.csv --signal-unit kg", "--signal-unit is"),
        ("noise run.csv --range 5:15", "at least 20 s"),
        ("noise absent.csv", "cannot read"),
        ("peaks run.csv --range 320:280", "lower value"),
        ("peaks run.csv --range 280", "LOW:HIGH"),
        ("peaks run.csv --range 500:700", "not within"),
        ("peaks run.csv --min-height '1 mV'", "min_height"),
        ("peaks run.csv --min-height 1 --range 1:9", "--min-height"),
        ("convert run.csv --x-unit nm", "is for spectra"),
    ],
)
def test_bad_input_writes_nothing(run, line, message):
    result = run(line)
    assert result.status == 2
    assert message in result.err
    assert sorted(each.name for each in Path().iterdir()) == ["bare.csv", "run.csv"]


def test_convert_takes_a_bare_table_as_a_chromatogram_when_told(run):
    assert run("convert bare.csv --time-unit min --signal-unit pA --out a.csv").status == 0
    assert run("convert run.csv --out b.csv").status == 0
    assert Path("a.csv").read_text() == Path("b.csv").read_text()
    assert Path("a.csv").read_text().startswith("time (s),signal (pA)\n0.0,12.0\n")


@pytest.mark.parametrize(
    "name",
    [
        "CLASSVP.CDF",
        "EXAMPLE1.CDF",
        "chromeleon_tcd_compactgc.txt",
        "shimadzu_gc2014_fid_ladder.txt",
    ],
)
def test_a_converted_file_reads_back_the_same(gasref, data_dir, name):
    path = data_dir / "chromatograms" / name
    assert gasref(f"convert '{path}' --out a.csv").status == 0
    first, again = read_chromatogram(path), read_chromatogram("a.csv")
    assert np.array_equal(first.times, again.times)
    assert np.array_equal(first.signal, again.signal)
    assert first.unit == again.unit


def test_the_vendors_areas_stand_beside_ours(gasref, data_dir):
    # Its signal is in V, and its table in µV·s.
    path = data_dir / "chromatograms/CLASS10.CDF"
    vendors = max(each.area for each in read_chromatogram(path).vendor_peaks) * 1e-6
    rows = gasref(f"peaks '{path}' --json --out a").json()["tables"]["peaks"]
    row = max(rows, key=lambda each: each["vendor_area"] or 0)
    assert row["vendor_area"] == pytest.approx(vendors)
    assert row["vendor_difference"] == pytest.approx(100 * (row["area"] / vendors - 1))
    assert "vendor's area" in gasref(f"peaks '{path}' --out b").out
    assert gasref("replay a/record.json").status == 0


def test_areas_far_from_the_vendors_are_named(gasref, data_dir):
    run = data_dir / "chromatograms/chemstation/001F0112.D"
    record = gasref(f"peaks {run} --part TCD2B --json").json()
    assert any("over 5 %" in each and "2, at 170.0; 243.4 s" in each for each in record["warnings"])
    record = gasref(f"peaks {run.with_name('001F0105.D')} --part FID1A --json").json()
    assert not any("vendor" in each for each in record["warnings"])
