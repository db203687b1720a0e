"""The results and the tables of the record of `gasref verify-gc`."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from datetime import date
from typing import Any

from gasref.jobs.gc.dates import injected
from gasref.jobs.gc.injections import file_name
from gasref.jobs.gc.signals import SERIES, Signals
from gasref.procedures.verification import Verification
from gasref.procedures.verification.characteristics import DetectorResult
from gasref.procedures.verification.checks import Check
from gasref.quantities import Quantity
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.quantities.units import unit_text
from gasref.records.record import Result, Rows

Row = dict[str, Any]

_RESULTS = ("mass", "noise", "area", "area_24h", "concentration", "solution_error")


def results(verification: Verification) -> dict[str, Result]:
    found: dict[str, Result] = {}
    for each in verification.detectors:
        quantities = {k: each.working.values[k] for k in _RESULTS if k in each.working.values}
        quantities |= {one.key: one.value for one in each.characteristics}
        found |= {f"{each.detector.name}.{k}": Result.of(q) for k, q in quantities.items()}
    return found


def tables(
    verification: Verification, signals: Mapping[str, Signals], day: date
) -> dict[str, Rows]:
    """`day` is that of the verification."""
    operations = verification.operations
    made: dict[str, Rows] = {
        "operations": [
            {key: getattr(each, key) for key in ("number", "key", "clause", "status")}
            for each in operations
        ],
        "checks": [
            {"operation": each.key, **_check(c)} for each in operations for c in each.checks
        ],
    }
    if impediments := [asdict(one) for each in operations for one in each.impediments]:
        made["impediments"] = impediments
    reached = {each.key for each in operations if each.status != "not_performed"}
    for each in verification.detectors:
        name = each.detector.name
        own = _of_detector(each, signals[name])
        own["injections"] = list(_injections(each, signals[name], reached, day))
        for table, rows in own.items():
            made.setdefault(table, []).extend({"detector": name, **row} for row in rows)
    return made


def _of_detector(result: DetectorResult, signals: Signals) -> dict[str, Rows]:
    detector, working = result.detector, result.working
    exact = [key for key, each in working.measured.items() if not standard_deviation(each.m)]
    made = {
        "detectors": [{"type": detector.type, "substance": detector.substance, "exact": exact}],
        "settings": [_check(each) for each in result.settings],
        "quantities": [
            {"key": key, **dict(Result.of(each)), "formula": working.formulas.get(key)}
            for key, each in working.values.items()
        ],
        "outlier_tests": [asdict(each) for each in result.outlier_tests],
        "characteristics": list(_characteristics(result)),
        "budget": [
            {"result": f"{detector.name}.{each.key}", **asdict(row)}
            for each in result.characteristics
            for row in (each.budget.rows if each.budget else ())
        ],
    }
    if detector.stamped_interval is not None:
        made["intervals"] = [{"hours": float(detector.stamped_interval.m_as("h"))}]
    if signals.baseline:
        path, chromatogram, noise = signals.baseline
        made["baselines"] = [{"file": file_name(path), "duration": noise.duration}]
        made["excursions"] = [
            {**asdict(each), "unit": chromatogram.unit} for each in noise.excursions
        ]
    return made


def _check(check: Check) -> Row:
    row = {key: getattr(check, key) for key in ("key", "clause", "met", "stated", "required")}
    if isinstance(check.value, str | bool):
        return row | {"value": check.value, "unit": None, "low": None, "high": None}
    numbers = {key: _number(getattr(check, key)) for key in ("value", "low", "high")}
    return row | numbers | {"unit": unit_text(check.value.units)}


def _number(quantity: Quantity | None) -> float | None:
    return None if quantity is None else float(nominal(quantity.magnitude))


def _injections(
    result: DetectorResult, signals: Signals, reached: set[str], day: date
) -> Iterator[Row]:
    """The series that were used, and those whose chromatograms showed that they could not be."""
    findings = {each.injection: each.finding for each in result.outlier_tests}
    uses = (("area", "detection_limit"), ("area_24h", "change_24h"))
    for series, (mean, operation) in zip(SERIES, uses, strict=True):
        examined = series in signals.injections and operation in reached
        if mean not in result.working.values and not examined:
            continue
        areas = getattr(result.detector, series)
        for number, area in enumerate(areas.magnitude.tolist(), start=1):
            row = {"series": series, "number": number, "area": area, "unit": unit_text(areas.units)}
            row["finding"] = findings.get(number, "kept") if series == "areas" else "kept"
            row["origin"] = signals.origins[series]
            if number in signals.overloaded(series):
                row["finding"] = "overloaded"
            if series in signals.injections:
                row |= _from_file(signals, series, number - 1, day)
                if (other := signals.compared[series].other) is not None:
                    row["other_area"] = float(other.m_as(areas.units)[number - 1])
            yield row


def _from_file(signals: Signals, series: str, index: int, day: date) -> Row:
    source = signals.injections[series][index]
    peak = source.vendor_peak if signals.origins[series] == "vendor" else source.peak
    row = {"file": source.file, **{key: getattr(peak, key) for key in ("time", "start", "end")}}
    if moment := injected(source, day):
        row["injected"] = moment.isoformat()
    return row


def _characteristics(result: DetectorResult) -> Iterator[Row]:
    for each in result.characteristics:
        yield {
            "key": each.key,
            "clause": each.clause,
            "formula": each.formula,
            **dict(Result.of(each.value)),
            "low": each.interval[0],
            "high": each.interval[1],
            "limit": _number(each.limit),
            "stated": each.stated,
            "margin": each.margin,
            "met": each.met,
            "reaches_across": each.limit_within_interval,
        }
