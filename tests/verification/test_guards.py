"""The vendor's areas, time stamps and dates, and what leaves a verification without a verdict."""

from datetime import date

import pytest

from gasref.errors import InputError
from gasref.jobs.gc import dates
from gasref.jobs.gc.verify import verify_gc
from gasref.reports.gc.phrases import Phrases
from gasref_oracle.made_up.chromatograms import chromatogram
from gasref_oracle.made_up.injections import run
from gasref_oracle.made_up.tables import csv

TYPED, LATER = "areas = [50000, 50100, 49900, 50200, 49800]", "areas_24h = [50480, 50520]"
AREAS = [50000, 50100, 49900, 50200, 49800, 50480, 50520]
FIRST_DAY = [f"20260413100{n}00" for n in range(5)]


@pytest.fixture
def verified(job, tmp_path):
    def verify(*edits, how="", sign=1, later="20260414103000", changed=None):
        for n, (area, stamp) in enumerate(zip(AREAS, [*FIRST_DAY, later, later], strict=True)):
            made = {"area": sign * area, "injected": stamp, "seed": n + 1, "stated_area": area}
            (tmp_path / f"{n}.cdf").write_bytes(run(**made | (changed or {}).get(n, {})))
        names = [f"{n}.cdf" for n in range(7)]
        path = job(
            TYPED,
            f"areas_from = {{ chromatograms = {names[:5]}{how} }}",
            LATER,
            f"areas_24h_from = {{ chromatograms = {names[5:]}{how} }}",
            *edits,
            before='[[detector]]\nname = "fid"',
        )
        return verify_gc(path).record

    return verify


def said(record):
    return " ".join([*record.warnings, *Phrases(record, "en").reasons()]).replace("\xa0", " ")


@pytest.mark.parametrize("how", ["", ', retention_time = "30 s"', ', range = "18:42"'])
def test_a_peak_may_point_down(verified, how):
    record = verified(how=how, sign=-1)
    assert record.verdict == "pass"
    assert record.results["micro.area"].value == pytest.approx(50000, rel=1e-3)


def test_peaks_that_point_both_ways_are_refused(verified):
    with pytest.raises(InputError, match="up in some"):
        verified(changed={2: {"area": -49900}})


@pytest.mark.parametrize("how", ["", ', range = "18:42"'])
def test_the_vendors_areas_decide_and_gasrefs_own_warn(verified, how):
    stated = {n: {"stated_area": 50000 + 1000 * n} for n in range(5)}
    record = verified(how=f'{how}, integrated_by = "vendor"', changed=stated)
    assert (record.verdict, record.results["micro.area"].value) == ("fail", 52000)
    assert "with gasref's own areas" in said(record)
    assert "would be fit" in said(record)
    assert record.tables["injections"][4]["other_area"] == pytest.approx(49800, rel=1e-3)


def test_the_vendors_areas_need_a_table_and_a_fitting_unit(verified):
    how = ', integrated_by = "vendor"'
    with pytest.raises(InputError, match=r"3\.cdf: it holds no areas"):
        verified(how=how, changed={3: {"stated_area": None}})
    with pytest.raises(InputError, match=r"fits its signal in uV\*s"):
        verified("uV*s", "mV*s", how=how)
    assert "differ by up to 20 %" in said(verified(how=how, changed={5: {"stated_area": 63100}}))
    with pytest.raises(InputError, match="add area_unit"):
        verified('area_unit = "uV*s"', "", how=how, changed={3: {"stated_area": 250000}})


def test_chemstation_folders_give_their_reports_areas(job, data_dir):
    folders = [str(data_dir / f"chromatograms/chemstation/001F010{n}.D") for n in range(1, 8)]
    source = f'chromatograms = {folders}, part = "TCD2B", retention_time = "2.83 min"'
    path = job(TYPED, f'areas_from = {{ {source}, integrated_by = "vendor" }}')
    first = verify_gc(path).record.tables["injections"][0]
    assert (first["area"], first["unit"]) == (pytest.approx(25 * 2608.15039), "uV*s")
    assert (first["file"], first["injected"]) == ("001F0101.D", "2023-07-24T21:37:10")


@pytest.mark.parametrize(
    ("later", "verdict", "text"),
    [
        ("20260414100359", None, "23 h 59 min passed"),
        ("20260412100400", None, "began 24 h 0 min before"),
        ("20260414150400", "pass", "29.0 h apart, where checks.running_time says 24 h"),
        ("20260514100400", "pass", "stamped 2026-05-14"),
        ("yesterday", "pass", "in no known form"),
    ],
)
def test_time_stamps_are_held_against_the_24_hours(verified, later, verdict, text):
    record = verified(later=later)
    assert record.verdict == verdict
    assert text in said(record)


@pytest.mark.parametrize(("index", "clause"), [(1, "10.1.5"), (6, "10.3.1")])
def test_an_overloaded_peak_gives_no_verdict(verified, index, clause):
    record = verified(changed={index: {"ceiling": 8500}})
    assert record.verdict is None
    assert f"Clause {clause}: uTCD (propane): the detector is overloaded" in said(record)
    assert record.tables["injections"][index]["finding"] == "overloaded"


def test_a_flat_top_counts_only_on_the_peak_that_is_used(job, tmp_path):
    for n, area in enumerate(AREAS[:5]):
        times, signal = chromatogram(
            [(30, area, 2), (80, 9e5, 2)], step=0.25, noise=0.1, seed=n + 1
        )
        table = csv(["time (s)", "signal (uV)"], times, [min(each, 1e5) for each in signal])
        (tmp_path / f"{n}.csv").write_text(table)
    names = [f"{n}.csv" for n in range(5)]
    for time, verdict in (("30 s", "pass"), ("80 s", None)):
        source = f'areas_from = {{ chromatograms = {names}, retention_time = "{time}" }}'
        record = verify_gc(job(TYPED, source)).record
        assert (record.verdict, "flat top" in said(record)) == (verdict, not verdict)


def test_a_failed_inspection_needs_no_valid_standard(job):
    expired = ("2027-01-01", "2026-04-13")
    assert verify_gc(job(*expired)).record.verdict is None
    assert verify_gc(job(*expired, "inspection = true", "inspection = false")).record.verdict


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("year = 2025\nowner", "year = 2027\nowner", "instrument.year: 2027 is later"),
        ("year = 2026", "year = 2062", r"detector\[4\].standard.year"),
        ("2027-04-13", "2072-04-13", "valid for 46.0 years"),
        (TYPED, f"areas = {[*range(50000, 50011), 90000]}", "of these 12, 11 remain"),
    ],
)
def test_what_cannot_be_true_is_refused(job, old, new, message):
    with pytest.raises(InputError, match=message):
        verify_gc(job(old, new))


@pytest.mark.parametrize("year", [1980, 2126])
def test_a_record_does_not_depend_on_the_clock(job, monkeypatch, year):
    class OtherDay(date):
        @classmethod
        def today(cls):
            return date(year, 1, 1)

    now = verify_gc(job()).record
    monkeypatch.setattr(dates, "date", OtherDay)
    then = verify_gc(job()).record
    assert (then.verdict, then.tables, then.warnings) == ("pass", now.tables, now.warnings)


def test_a_failure_says_so_only_if_a_printed_detection_limit_caused_it(job):
    def doubt(*edits):
        return Phrases(verify_gc(job(*edits)).record, "en").doubtful_limits()

    assert "in doubt: PED (methane)." in doubt('"10 uV"', '"35 mV"')
    assert doubt("[791, 793]", "[770, 772]") == ""
