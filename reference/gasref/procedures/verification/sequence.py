"""Table 1: the operations in their order, and where the verification stops."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from gasref.errors import InputError, about
from gasref.messages import Listed, Message
from gasref.procedures.detection_limit import detector_key, detector_name
from gasref.procedures.verification import characteristics, checks, impediments
from gasref.procedures.verification.characteristics import Characteristic, DetectorResult
from gasref.procedures.verification.checks import Check
from gasref.procedures.verification.impediments import Impediment
from gasref.procedures.verification.readings import (
    MissingReadingError,
    Readings,
    detector_subject,
    needed,
)
from gasref.standards import table

Outcome = Literal["fit", "unfit", "void"]
Status = Literal["passed", "failed", "not_met", "not_performed"]

# These are requirements on the laboratory: a failure voids the verification, with no verdict.
_PRECONDITIONS = ("temperature", "pressure", "humidity", "standards_held", "running_time")


@dataclass(frozen=True)
class Operation:
    """A row of table 1. `not_met` is a condition of the verification that was not kept."""

    number: str
    key: str
    clause: str
    status: Status
    checks: Sequence[Check] = ()
    impediments: Sequence[Impediment] = ()


@dataclass(frozen=True)
class Verification:
    """The result of a verification.

    Attributes:
        outcome: "fit", "unfit", or "void" if the conditions for a verification were not kept.
        operations: The operations of table 1, each with its status and its checks.
        detectors: For each detector, its characteristics and the quantities that gave them.
        omitted: The fitted detectors that a periodic verification left out under clause 1.5.
    """

    outcome: Outcome
    operations: Sequence[Operation] = field(repr=False)
    detectors: Sequence[DetectorResult] = field(repr=False)
    omitted: Sequence[str]


def verify(readings: Readings) -> Verification:
    """Verify a chromatograph: carry out the operations of table 1 until one fails.

    An operation is done for every detector before the next begins.

    Args:
        readings: What was observed and measured.

    Returns:
        The outcome, with each operation and each detector's results.

    Raises:
        InputError: A reading is wrong, or the verification reaches one that is missing.

    >>> from gasref.procedures.verification import Conditions, Detector
    >>> fid = Detector(
    ...     "fid", "FID", "methane", sample_volume="0.25 cm3", mole_fraction="0.5 %",
    ...     noise="0.06 pA", areas=[f"{area} pA*s" for area in (615, 618, 614, 616, 617)],
    ...     areas_24h=["620 pA*s", "621 pA*s"],
    ... )
    >>> room = Conditions("20.8 °C", "100.4 kPa", "52 %")
    >>> verify(Readings("periodic", True, room, "30 h", True, "NovaVIEW", "0.2.1", [fid]))
    Verification(outcome='fit', omitted=[])
    """
    if readings.kind not in ("initial", "periodic"):
        raise InputError(
            Message("gc_verification.wrong_kind", kind=repr(readings.kind)).about("kind")
        )
    results = _accepted(readings)
    readings = replace(readings, detectors=[each.detector for each in results])
    omitted = _omitted(readings)
    outcome: Outcome = "fit"
    operations = []
    listed = table("mp853.table-1").where(**{readings.kind: "yes"})
    numbers = listed.cells("number")
    for number, key, clause in zip(numbers, *map(listed.cells, ("key", "clause")), strict=True):
        if any(other.startswith(f"{number}.") for other in numbers):
            continue  # a heading over the rows that follow
        if outcome != "fit":
            operations.append(Operation(number, key, clause, "not_performed"))
            continue
        status, made, impeded = _perform(key, readings, results)
        operations.append(Operation(number, key, clause, status, made, impeded))
        if status != "passed":
            outcome = "void" if status == "not_met" else "unfit"
    if omitted and readings.kind == "initial" and outcome == "fit":
        raise InputError(
            Message(
                "gc_verification.scope.omitted",
                detectors=Listed(map(detector_name, omitted), "and"),
            )
        )
    partial_scope = readings.kind == "periodic" and results
    return Verification(outcome, operations, results, omitted if partial_scope else [])


def _perform(
    key: str, readings: Readings, results: Sequence[DetectorResult]
) -> tuple[Status, list[Check], list[Impediment]]:
    preliminary = {
        "inspection": checks.inspection,
        "conditions": checks.conditions,
        "preparation": checks.preparation,
        "trial_run": checks.trial_run,
        "software": checks.software,
        "change_24h": checks.running_time,
    }
    made = preliminary[key](readings) if key in preliminary else []
    if missed := [each for each in made if each.decides and not each.met]:
        return "not_met" if missed[0].key in _PRECONDITIONS else "failed", made, []
    if key == "preparation" and (expired := list(impediments.expired_standards(readings))):
        return "not_met", made, expired
    measure: Callable[[DetectorResult], Characteristic]
    if key == "detection_limit":
        conditions = needed(readings.conditions, "conditions", "8.1")
        measure = partial(characteristics.detection_limit, conditions=conditions)
    elif key == "rsd":
        measure = characteristics.rsd
    elif key == "change_24h":
        measure = characteristics.change_24h
    else:
        return "passed", made, []
    status, impeded = _measure_all(key, measure, results)
    return status, made, impeded


def _measure_all(
    key: str, measure: Callable[[DetectorResult], Characteristic], results: Sequence[DetectorResult]
) -> tuple[Status, list[Impediment]]:
    """One detector that fails ends the verification, so the others may lack sound readings."""
    needed(results or None, "[[detector]]", "10")
    met, lacking, impeded = True, [], []
    for result in results:
        try:
            with about(detector_subject(result.detector.name)):
                if in_the_way := _impediments(key, result):
                    impeded += in_the_way
                    continue
                found = measure(result)
        except MissingReadingError as error:
            lacking.append(error)
            continue
        result.characteristics.append(found)
        characteristics.warn_if_close(result.detector.name, found)
        met &= found.met
    if not met:
        return "failed", impeded
    if lacking and not impeded:
        raise lacking[0]
    return "not_met" if impeded else "passed", impeded


def _impediments(key: str, result: DetectorResult) -> list[Impediment]:
    detector = result.detector
    if key == "detection_limit":
        return [*impediments.overload(detector, later=False)]
    if key == "rsd":
        return [*impediments.lost_injections(detector, result.outlier_tests)]
    return [*impediments.short_run(detector), *impediments.overload(detector, later=True)]


def _accepted(readings: Readings) -> list[DetectorResult]:
    names = [each.name for each in readings.detectors]
    results = []
    for detector in readings.detectors:
        if names.count(detector.name) > 1:
            raise InputError(Message("gc_verification.scope.same_name", name=repr(detector.name)))
        with about(detector_subject(detector.name)):
            results.append(DetectorResult(characteristics.accepted(detector)))
    return results


def _omitted(readings: Readings) -> list[str]:
    if readings.fitted is None:
        return []
    with about("instrument.detectors"):
        fitted = Counter(map(detector_key, readings.fitted))
    # One FPD serves for both of its substances.
    verified: Counter[str] = Counter()
    for (kind, _), times in Counter((d.type, d.substance) for d in readings.detectors).items():
        verified[kind] = max(verified[kind], times)
    if extra := verified - fitted:
        kind = next(iter(extra))
        problem = Message(
            "gc_verification.scope.not_fitted",
            fitted=fitted[kind],
            type=detector_name(kind),
            verified=verified[kind],
        )
        raise InputError(problem.about("instrument.detectors"))
    return list((fitted - verified).elements())
