"""`gasref verify-gc`: each warning and refusal, just inside and just outside its limit."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from .writing import Entries, made, near

JOB = """procedure = "MP-853-2025"
kind = "periodic"
date = 2026-01-20
conditions = { temperature = "20 degC", pressure = "100 kPa", humidity = "50 %" }
checks = { inspection = true, standards_held = "30 h", trial_run = true }
[instrument]
type = "SFGC-3000A"
serial = "1"
software = "NovaVIEW"
software_version = "0.2.1"
[[detector]]
name = "tcd"
type = "TCD"
substance = "propane"
mole_fraction = "0.5 %"
sample_volume = "0.2 cm3"
carrier_flow = "30 cm3/min"
noise = "2 uV"
area_unit = "mV*s"
areas = [50.0, 50.1, 49.9, 50.2, 49.8]
areas_24h = [50.1, 50.3]
"""
_AREAS, _LATER = "areas = [50.0, 50.1, 49.9, 50.2, 49.8]", "areas_24h = [50.1, 50.3]"
_IMPLAUSIBLE = "gc_verification.implausible"
_DEPARTURE = "gc_verification.departure.table"


def _edited(name: str, *edits: Sequence[str], **more: Any) -> Entries:
    return {"name": name, "edits": {"job.toml": edits}, **more}


def _edge(name: str, old: str, new: str, inside: Any, outside: Any, key: str) -> Iterator[Entries]:
    """`new` has a place for the value. The warning comes with the one outside alone."""
    yield _edited(f"{name}-inside", [old, new % inside], never_warns=[key])
    yield _edited(f"{name}-outside", [old, new % outside], warns=[key])


def _plausibility() -> Iterator[Entries]:
    out_of_range = f"{_IMPLAUSIBLE}.range"
    yield from _edge("large-loop", "0.2 cm3", "%s cm3", 20, 20.05, out_of_range)
    yield from _edge("small-loop", "0.2 cm3", "%s cm3", 0.001, 0.00095, out_of_range)
    yield from _edge("fast-carrier", "30 cm3/min", "%s cm3/min", 200, 200.05, out_of_range)
    yield from _edge("slow-carrier", "30 cm3/min", "%s cm3/min", 0.1, 0.095, out_of_range)
    yield from _edge("wide-limit", "", 'limits.rsd = "%s %%"', 20, 20.05, out_of_range)
    yield from _edge("narrow-limit", "", 'limits.rsd = "%s %%"', 0.01, 0.0095, out_of_range)
    # An area of 50 mV·s is 5 mV high at a width of 10 s.
    yield from _edge("low-peak", "2 uV", "%s uV", 499, 501, f"{_IMPLAUSIBLE}.low_peak")
    yield from _edge("high-peak", "2 uV", "%s nV", 5.01, 4.99, f"{_IMPLAUSIBLE}.high_peak")
    later = f"{_IMPLAUSIBLE}.later"
    yield from _edge("later-larger", _LATER, "areas_24h = [250, %s]", 249, 251, later)
    yield from _edge("later-smaller", _LATER, "areas_24h = [10, %s]", 10.05, 9.95, later)


def _settings() -> Iterator[Entries]:
    packed = 'settings.column = "packed"\nsettings.'
    capillary = 'settings.column = "capillary"\nsettings.'
    yield from _edge("packed-flow", "30 cm3/min", "%s cm3/min", 40, 41, _DEPARTURE)
    yield from _edge("capillary-flow", "30 cm3/min", "%s cm3/min", 0.5, 0.4, _DEPARTURE)
    for name, text, inside, outside in [
        ("length", packed + 'length = "%s m"', 2, 1.9),
        ("phase", packed + 'phase = "%s"', "ov 101", "Rtx-1"),
        ("oven", 'settings.oven_temperature = "%s degC"', 150, 151),
        ("injector", 'settings.injector_temperature = "%s degC"', 250, 249),
        ("carrier-gas", 'settings.carrier_gas = "%s"', "гелий", "air"),
        ("retention", 'settings.retention_time = "%s min"', 15, 15.1),
        ("standard", 'standard.number = "ГСО %s-2014"', 10540, 10541),
    ]:
        yield from _edge(name, "", text, inside, outside, _DEPARTURE)
    slow = ["30 cm3/min", "1 cm3/min"]
    film = capillary + 'phase = "Rtx-624"\nsettings.film = "%s um"'
    yield _edited("film-inside", slow, ["", film % 5], never_warns=[_DEPARTURE])
    yield _edited("film-outside", slow, ["", film % 5.1], warns=[_DEPARTURE])
    yield _edited(
        "flow-of-another-column", slow, ["", packed + 'length = "3 m"'], warns=[_DEPARTURE]
    )


def _dates() -> Iterator[Entries]:
    until = "[documents]\nvalid_until = %s"
    yield from _edge("three-years", "", until, "2029-01-19", "2029-01-21", "gc_job.dates.validity")
    yield _edited("ten-years", ["", until % "2036-01-19"], verdict="pass")
    yield _edited("over-ten-years", ["", until % "2036-01-22"], refused="gc_job.dates.validity")
    yield _edited("first-day", ["2026-01-20", "2025-05-15"], verdict="pass")
    yield _edited("day-before", ["2026-01-20", "2025-05-14"], refused="gc_job.dates.early")
    yield _edited("made-this-year", ["", "standard.year = 2026"], verdict="pass")
    yield _edited("made-later", ["", "standard.year = 2027"], refused="gc_job.dates.made_later")


def _refusals() -> Iterator[Entries]:
    table = [_AREAS, 'areas_from = { table = "a.csv" }']
    rows = "50.0\n50.1\n49.9\n50.2\n49.8\n"
    second = [_AREAS, 'areas_from = { table = "a.csv", column = 2 }']
    yield _edited(
        "second-column",
        second,
        files={"a.csv": "a;b\n" + "".join(f"7;{each}\n" for each in rows.split())},
        expected={"tcd.area": near(50, "mV*s")},
    )
    for name, text, key in [
        ("two-units", f"area (uV*s)\n{rows}", "two_units"),
        ("empty-cell", "n;area\n1;50.0\n2;\n3;49.9\n4;50.2\n5;49.8\n", "empty_cell"),
        ("mean-row", "n;area\n1;50.0\n2;50.1\n3;49.9\n4;50.2\nmean;50.05\n", "summary_row"),
    ]:
        yield _edited(name, table, files={"a.csv": text}, refused=f"gc_job.table.{key}")
    twelve = "areas = [" + ", ".join(f"50.{n % 4}" for n in range(12)) + "]"
    for name, old, new, key in [
        ("same-areas-later", _LATER, _AREAS.replace("areas", "areas_24h"), "gc_job.areas.repeated"),
        ("no-area-unit", 'area_unit = "mV*s"', "", "gc_job.areas.no_unit"),
        ("no-version", '"0.2.1"', '"new"', "gc_verification.software.version"),
        ("odd-name", '"tcd"', '"a/b"', "gc_job.file.name"),
        ("no-kind-of-column", "", 'settings.length = "3 m"', "gc_verification.column.kind_needed"),
        ("twelve-areas", _AREAS, twelve, "gc_verification.areas.count"),
    ]:
        yield _edited(name, [old, new], refused=key)


def _typed() -> Entries:
    return {
        "id": "mp853.verify-gc-edges/sound",
        "kind": "specified",
        "title": "Each warning and refusal begins at its limit",
        "basis": "The ranges of tables Б.1 and В.1 of mp853, and gasref's own limits of "
        "plausibility, which no publication prescribes.",
        "command": "verify-gc",
        "options": {"job": "job.toml"},
        "files": {"job.toml": JOB},
        "verdict": "pass",
        "never_warns": True,
        "variant": [*_plausibility(), *_settings(), *_dates(), *_refusals()],
    }


def _stamps() -> Entries:
    areas = [5000, 5010, 4990, 5020, 4980]
    first = [f"{n}.txt" for n in range(5)]
    files: Entries = {
        name: made("injections.stamped", area=area, injected=f"19.01.2026 10:0{n}:00")
        for n, (name, area) in enumerate(zip(first, areas, strict=True))
    }
    source = '%s_from = { chromatograms = %s, range = "18:42" }'
    job = JOB.replace(_AREAS, source % ("areas", first)).replace('area_unit = "mV*s"\n', "")
    job = job.replace(_LATER, source % ("areas_24h", ["later.txt", "last.txt"])).replace(
        "2 uV", "0.5 uV"
    )

    def later(stamp: str, hours: float | None, **more: Any) -> Entries:
        own = {
            name: made("injections.stamped", area=area, injected=stamp)
            for name, area in {"later.txt": 5030, "last.txt": 5040}.items()
        }
        expected = {"expected": {"intervals[1].hours": near(hours)}} if hours else {}
        return {"files": own, **expected, **more}

    def running(hours: float) -> Entries:
        return {"job.toml": [["trial_run = true", f'trial_run = true, running_time = "{hours} h"']]}

    own, typed = later("20.01.26 10:34", 24.5), "gc_job.stamps.typed"
    # Both series in one record, which a chromatograph without a clock may give.
    times = [100 * n for n in range(1, 6)] + [88700, 88800]
    peaks = [[time, 10 * area, 10] for time, area in zip(times, [*areas, 5030, 5040], strict=True)]
    whole = made("chromatograms.csv", unit="uV", peaks=peaks, duration=88900, step=4, noise=0.1)
    one_record = job
    for name, own_times in {"areas": times[:5], "areas_24h": times[5:]}.items():
        at = [f"{time} s" for time in own_times]
        typed_source = (
            f'{name}_from = {{ chromatograms = ["a.csv"], peak_times = {at}, window = "20 s" }}'
        )
        one_record = re.sub(rf"{name}_from = .*", typed_source, one_record)
    variants = {
        "one-record": {
            "files": {"job.toml": one_record, "a.csv": whole},
            "expected": {"intervals[1].hours": near(24.5, tolerance=0.001)},
        },
        "named-month": later("20-Jan-26, 12:04:00", 26),
        "year-first": later("2026 янв 21 10:04", 48),
        "afternoon": later("1/20/2026 1:04 PM", 27),
        "after-midnight": later("21/1/2026 12:04 AM", 38),
        "with-a-zone": later("2026-01-20 11:04:00+03:00", 25),
        "three-days": later("22.01.2026 10:04", 72, never_warns=["gc_job.stamps.long"]),
        "longer": later(
            "23.01.2026 10:04",
            96,
            warns=["gc_job.stamps.long"],
            never_warns=["gc_job.stamps.other_day"],
        ),
        "another-day": later("24.01.2026 10:04", 120, warns=["gc_job.stamps.other_day"]),
        "unreadable": later("yesterday", None, warns=["gc_job.stamps.unreadable"]),
        "as-typed": {"edits": running(25.45), "never_warns": [typed]},
        "not-as-typed": {"edits": running(25.55), "warns": [typed]},
        "no-peak-there": {
            "edits": {"job.toml": [['range = "18:42"', 'retention_time = "50 s"']]},
            "refused": "gc_job.peak.none",
        },
    }
    return {
        "id": "mp853.verify-gc-stamps/day-first",
        "kind": "simulated",
        "title": "The hours between the two series follow from the time stamps",
        "basis": "The stamps and the areas that were written. An area is allowed 0.05 %.",
        "command": "verify-gc",
        "options": {"job": "job.toml"},
        "files": {"job.toml": job} | files | own["files"],
        "verdict": "pass",
        "expected": own["expected"] | {"tcd.area": near(5000, "uV*s", 5e-4)},
        "variant": [{"name": name, **each} for name, each in variants.items()],
    }


def cases() -> list[Entries]:
    return [_typed(), _stamps()]
