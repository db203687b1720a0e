"""What leaves a verification without a verdict, though it is no fault of the chromatograph."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from gasref.procedures.verification.checks import in_range
from gasref.procedures.verification.outliers import OutlierTest, most_rejected
from gasref.procedures.verification.readings import Detector, Readings, SignedDuration
from gasref.quantities.arguments import single
from gasref.quantities.series import count
from gasref.standards import table


@dataclass(frozen=True)
class Impediment:
    """Why the readings of one detector prove nothing. `details` are plain values for a record."""

    key: str
    clause: str
    detector: str
    details: Mapping[str, object]


def expired_standards(readings: Readings) -> Iterator[Impediment]:
    """A standard may be used up to and including its last day."""
    for each in readings.detectors:
        if (
            readings.date
            and each.standard_valid_until
            and each.standard_valid_until < readings.date
        ):
            until = each.standard_valid_until.isoformat()
            yield Impediment("expired", "8.2.1", each.name, {"until": until})


def overload(detector: Detector, *, later: bool) -> Iterator[Impediment]:
    """A flattened top hides the scatter of the areas, and their change."""
    key, clause = ("overloaded_24h", "10.3.1") if later else ("overloaded", "10.1.5")
    if injections := getattr(detector, key):
        yield Impediment(key, clause, detector.name, {"injections": list(injections)})


def lost_injections(detector: Detector, tests: Sequence[OutlierTest]) -> Iterator[Impediment]:
    rejected, made = sum(each.finding == "rejected" for each in tests), count(detector.areas)
    if rejected > most_rejected(made):
        details = {"rejected": rejected, "made": made, "most": most_rejected(made)}
        yield Impediment("lost_injections", "10.2.4", detector.name, details)


def short_run(detector: Detector) -> Iterator[Impediment]:
    if detector.stamped_interval is None:
        return
    shortest = table("mp853.counts-and-times").value("running_time")
    interval = single("stamped_interval", SignedDuration, detector.stamped_interval)
    if not in_range("running_time", "10.3.1", interval, shortest, None).met:
        details = {"hours": float(interval.m_as("h")), "required": float(shortest.m_as("h"))}
        key = "short_run" if interval.magnitude > 0 else "reversed_run"
        yield Impediment(key, "10.3.1", detector.name, details)
