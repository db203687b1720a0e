"""Verifies a gas chromatograph from a job file, and records it."""

import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from gasref.errors import GasrefWarning, InputError, about, warn
from gasref.formats.heading import refuse_two_values
from gasref.formats.job_file import read_job
from gasref.jobs.gc import tables as verify_gc_tables
from gasref.jobs.gc.dates import check_dates, stamped_interval, warn_of_stamps
from gasref.jobs.gc.injections import signed_area
from gasref.jobs.gc.job_file import DetectorSection, VerificationJob
from gasref.jobs.gc.saturation import check_saturation
from gasref.jobs.gc.signals import Signals, read_signals
from gasref.jobs.registry import job
from gasref.messages import Digits, Message
from gasref.procedures.verification import (
    Conditions,
    Detector,
    Limits,
    Readings,
    Settings,
    Solution,
    Verification,
    verify,
)
from gasref.procedures.verification.characteristics import KEYS
from gasref.procedures.verification.checks import AMBIENT
from gasref.procedures.verification.readings import detector_subject
from gasref.procedures.verification.sample import SOLUTION
from gasref.procedures.verification.settings import SETTINGS
from gasref.quantities import Q, Quantity
from gasref.records.record import Record, Rows, Verdict, typed_input
from gasref.records.recorder import recording

INSTRUMENT_TYPE = "SFGC-3000A"

_VERDICTS: dict[str, Verdict] = {"fit": "pass", "unfit": "fail", "void": None}
_SAMPLE = (
    "sample_volume", "mole_fraction", "concentration", "carrier_flow", "column_flow", "split_flow"
)  # fmt: skip
_QUANTITIES = {
    *AMBIENT, *_SAMPLE, *SOLUTION, *SETTINGS, *KEYS,
    "noise", "standards_held", "running_time", "window",
}  # fmt: skip


@dataclass(frozen=True)
class Verified:
    """`signals` hold each detector's chromatograms, for the plots."""

    record: Record
    verification: Verification
    signals: Mapping[str, Signals]
    job: Path


@job("verify-gc")
def verify_gc(
    job: str | Path,
    *,
    encoding: str | None = None,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Verified:
    """Verify a chromatograph from a job file. The verdict is None if the verification is void."""
    options = {"job": Path(job), "encoding": encoding, "laboratory": laboratory, "heading": heading}
    with recording("verify-gc", options) as recorder:
        content = read_job(job, VerificationJob, encoding=encoding)
        with about(job):
            recorder.take_heading(content)
            _check_heading(recorder.heading, content)
            check_dates(content)
            signals = {}
            for section in content.detector:
                with about(detector_subject(section.name)):
                    signals[section.name] = read_signals(section)
            for name, its in signals.items():
                with about(warnings_about=name):
                    outcome_with = partial(_outcome_with, _readings(content, signals), name)
                    its.saturated = check_saturation(its, outcome_with)
            readings = _readings(content, signals)
            verification = verify(readings)
        for result in verification.detectors:
            detector = result.detector
            warn_of_stamps(detector.name, signals[detector.name].injections, content)
            _warn_of_polarity(detector, signals[detector.name])
            _warn_of_other_areas(detector.name, signals[detector.name], readings, verification)
        tables = {"outcome": _outcome(content, verification)}
        tables |= verify_gc_tables.tables(verification, signals, content.date)
        _warn_of_papers(content, verification, tables)
        inputs = dict(_inputs("", content))
        for number, section in enumerate(content.detector, start=1):
            for key in filter(section.as_typed, ("areas", "areas_24h")):
                inputs[f"detector[{number}].{key}"]["digits"] = section.as_typed(key)
    record = recorder.record(
        inputs=inputs,
        results=verify_gc_tables.results(verification),
        tables=tables,
        verdict=_VERDICTS[verification.outcome],
    )
    return Verified(record, verification, signals, Path(job))


def _check_heading(heading: Mapping[str, Any], content: VerificationJob) -> None:
    """The job has keys of its own for some lines of the heading."""
    verifier, laboratory = content.verifier, heading.get("laboratory", {})
    for key, own, value in (
        ("date", "date", content.date),
        ("number", "documents.protocol_number", content.documents.protocol_number),
        ("operator", "verifier.name", verifier.name),
    ):
        refuse_two_values(f"heading.{key}", heading.get(key), own, value)
    accredited = laboratory.get("accreditation")
    refuse_two_values("laboratory", accredited, "verifier.accreditation", verifier.accreditation)


def _readings(content: VerificationJob, signals: Mapping[str, Signals]) -> Readings:
    limits, ambient = content.limits, content.conditions
    ranges = {key: ends for key in AMBIENT if (ends := getattr(limits, key))}
    return Readings(
        kind=content.kind,
        inspection=content.checks.inspection,
        conditions=Conditions(**_quantities(ambient, *AMBIENT)) if ambient else None,
        trial_run=content.checks.trial_run,
        software=content.instrument.software,
        software_version=content.instrument.software_version,
        detectors=[_detector(each, signals[each.name], content) for each in content.detector],
        fitted=content.instrument.detectors,
        limits=Limits(
            {key: (Q(low), Q(high)) for key, (low, high) in ranges.items()},
            limits.software,
            limits.software_version,
        ),
        date=content.date,
        **_quantities(content.checks, "standards_held", "running_time"),
    )


def _detector(section: DetectorSection, signals: Signals, content: VerificationJob) -> Detector:
    settings, solution, common = section.settings, section.solution, content.limits
    return Detector(
        name=section.name,
        type=section.type,
        substance=section.substance,
        solution=Solution(**_quantities(solution, *SOLUTION)) if solution else None,
        noise=signals.noise,
        standard=section.standard.number,
        settings=Settings(**settings.model_dump() | _quantities(settings, *SETTINGS)),
        limits=_quantities(common, "rsd", "change_24h") | _quantities(section.limits, *KEYS),
        standard_valid_until=section.standard.valid_until,
        overloaded=signals.overloaded("areas"),
        overloaded_24h=signals.overloaded("areas_24h"),
        stamped_interval=stamped_interval(signals.injections, content.date),
        **_quantities(section, *_SAMPLE),
        **signals.areas,
    )


def _warn_of_polarity(detector: Detector, signals: Signals) -> None:
    peaks = [each.peak for series in signals.injections.values() for each in series if each.peak]
    if detector.type not in ("TCD", "uTCD") and any(signed_area(each) < 0 for each in peaks):
        warn(Message("gc_job.peak.downward").about(detector.name))


def _warn_of_other_areas(
    name: str, signals: Signals, readings: Readings, verification: Verification
) -> None:
    """Verify again with the areas that were not used: the vendor's for gasref's, or the reverse."""
    others = {key: each.other for key, each in signals.compared.items() if each.other is not None}
    if not others:
        return
    outcome = _outcome_with(readings, name, others)
    if outcome != verification.outcome:
        unused = "gasref" if signals.origins[next(iter(others))] == "vendor" else "vendor"
        difference = max(each.largest_difference for each in signals.compared.values())
        problem = Message(
            "gc_job.vendor.verdict",
            whose=Message(f"gc_job.whose.{unused}"),
            outcome=Message(f"gc_job.would_be.{outcome}"),
            difference=Digits(100 * difference, ".3g"),
        )
        warn(problem.about(name))


def _outcome_with(readings: Readings, name: str, areas: Mapping[str, Any]) -> str:
    """The outcome if one detector had other series of areas."""
    detectors = [replace(d, **areas) if d.name == name else d for d in readings.detectors]
    try:
        with warnings.catch_warnings(action="ignore", category=GasrefWarning):
            return verify(replace(readings, detectors=detectors)).outcome
    except InputError:
        # These areas would call for injections that were not made.
        return "void"


def _quantities(section: BaseModel, *keys: str) -> dict[str, Quantity]:
    return {key: Q(text) for key in keys if (text := getattr(section, key)) is not None}


def _outcome(content: VerificationJob, verification: Verification) -> Rows:
    scope = "partial" if verification.omitted else "full"
    if content.instrument.detectors is None:
        scope = "not_stated"
    row = {"outcome": verification.outcome, "kind": content.kind, "scope": scope}
    return [row | {"omitted": list(verification.omitted)}]


def _inputs(key: str, part: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each key of the job file, named as an error would name it."""
    if isinstance(part, BaseModel):
        for name, value in part:
            if name not in ("laboratory", "heading"):
                yield from _inputs(f"{key}.{name}".removeprefix("."), value)
    elif isinstance(part, list) and all(isinstance(each, BaseModel) for each in part):
        for number, each in enumerate(part, start=1):
            yield from _inputs(f"{key}[{number}]", each)
    elif part is not None:
        is_quantity = key.rpartition(".")[2] in _QUANTITIES
        yield key, typed_input(part, Q(part)) if is_quantity else {"typed": _plain(part)}


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, Path):
        return value.name
    return value.isoformat() if isinstance(value, date) else value


def _warn_of_papers(
    content: VerificationJob, verification: Verification, tables: Mapping[str, Rows]
) -> None:
    named = re.sub(r"\W", "", content.instrument.type.upper().replace("А", "A"))
    if INSTRUMENT_TYPE.replace("-", "") not in named:
        warn(
            Message(
                "gc_job.papers.other_type", expected=INSTRUMENT_TYPE, type=content.instrument.type
            )
        )
    judged = [*tables["checks"], *tables.get("characteristics", [])]
    if any(row["stated"] for row in judged) and not content.limits.source:
        warn(Message("gc_job.papers.no_source"))
    if verification.omitted and not content.documents.owner_request:
        warn(Message("gc_job.papers.no_request"))
