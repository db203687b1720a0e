"""A reading held against a requirement, and the operations before the measurements (7 to 9)."""

import re
from dataclasses import dataclass

from gasref.errors import InputError, warn
from gasref.messages import Message
from gasref.procedures.verification.readings import Duration, Humidity, Readings, needed
from gasref.procedures.verification.sample import is_liquid
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import single
from gasref.quantities.functions import at_most
from gasref.quantities.kinds import CelsiusTemperature, Pressure
from gasref.quantities.values import convert
from gasref.standards import table

AMBIENT = {"temperature": CelsiusTemperature, "pressure": Pressure, "humidity": Humidity}


@dataclass(frozen=True)
class Check:
    """A quantity has `low`, `high` or both, in its own unit. A text has what is `required`.

    `stated` says that the laboratory has replaced the printed requirement.
    """

    key: str
    clause: str
    value: Quantity | str | bool
    met: bool
    low: Quantity | None = None
    high: Quantity | None = None
    required: str | None = None
    stated: bool = False

    @property
    def decides(self) -> bool:
        """Whether a failure ends the verification. The software's name is only noted (9.2)."""
        return self.key != "software"


def in_range(
    key: str, clause: str, value: Quantity, low: Quantity, high: Quantity, *, stated: bool = False
) -> Check:
    """Both ends belong to the range, and either may be None."""
    unit = (high if low is None else low).units
    # In base units, so that the rounding of 288.15 K does not put it below 15 °C.
    met = all(
        at_most(lesser.to_base_units(), greater.to_base_units())
        for lesser, greater in ((low, value), (value, high))
        if lesser is not None and greater is not None
    )
    low, high = (None if end is None else convert(end, unit) for end in (low, high))
    return Check(key, clause, convert(value, unit), met, low, high, stated=stated)


def inspection(readings: Readings) -> list[Check]:
    return [Check("inspection", "7.2", readings.inspection, readings.inspection)]


def conditions(readings: Readings) -> list[Check]:
    ambient, printed = needed(readings.conditions, "conditions", "8.1"), table("mp853.conditions")
    checks = []
    for key, kind in AMBIENT.items():
        value = single(f"conditions.{key}", kind, getattr(ambient, key))
        stated = readings.limits.conditions.get(key)
        low, high = map(Q, stated or (printed.value(f"{key}_low"), printed.value(f"{key}_high")))
        if not at_most(low.to_base_units(), high.to_base_units()):
            raise InputError(Message("gc_verification.ends_reversed").about(f"limits.{key}"))
        checks.append(in_range(key, "3", value, low, high, stated=bool(stated)))
    return checks


def preparation(readings: Readings) -> list[Check]:
    """Check how long the gas mixtures stood in the room. 8.2.1 sets no time for a liquid."""
    if readings.detectors and all(is_liquid(each.substance) for each in readings.detectors):
        return []
    key = "checks.standards_held"
    held = single(key, Duration, needed(readings.standards_held, key, "8.2.1"))
    shortest = table("mp853.counts-and-times").value("hold_time")
    return [in_range("standards_held", "8.2.1", held, shortest, None)]


def trial_run(readings: Readings) -> list[Check]:
    passed = needed(readings.trial_run, "checks.trial_run", "8.3")
    return [Check("trial_run", "8.3.2", passed, passed)]


def software(readings: Readings) -> list[Check]:
    """Check the software's name and version against table 3. By 9.2 the version alone decides."""
    name = needed(readings.software, "instrument.software", "9.1")
    version = needed(readings.software_version, "instrument.software_version", "9.1")
    printed = dict(zip(*map(table("mp853.table-3").cells, ("key", "value")), strict=True))
    own_name, own_version = readings.limits.software, readings.limits.software_version
    wanted, lowest = own_name or printed["name"], own_version or printed["lowest_version"]
    same = name.casefold().split() == wanted.casefold().split()
    if not same:
        key = "look_alike" if _letters(name) == _letters(wanted) else "other_name"
        warn(Message(f"gc_verification.software.{key}", name=repr(name), wanted=repr(wanted)))
    found = _version(version, "instrument.software_version")
    recent = found >= _version(lowest, "limits.software_version")
    return [
        Check("software", "9.1", name, same, required=wanted, stated=bool(own_name)),
        Check(
            "software_version", "9.2", version, recent, required=lowest, stated=bool(own_version)
        ),
    ]


def running_time(readings: Readings) -> list[Check]:
    if readings.running_time is None:
        return []
    run = single("checks.running_time", Duration, readings.running_time)
    shortest = table("mp853.counts-and-times").value("running_time")
    return [in_range("running_time", "10.3.1", run, shortest, None)]


def _letters(name: str) -> str:
    latin = name.upper().translate(str.maketrans("АВЕКМНОРСТХ", "ABEKMHOPCTX"))
    return re.sub(r"\W", "", latin)


def _version(text: str, key: str) -> list[int]:
    """Whole numbers, part by part: erratum mp853.version-order."""
    if not (match := re.fullmatch(r"[vV]?\.? ?([0-9]{1,18}(?:\.[0-9]{1,18})*)", text.strip())):
        raise InputError(Message("gc_verification.software.version", text=repr(text)).about(key))
    parts = [int(part) for part in match[1].split(".")]
    while parts and not parts[-1]:
        parts.pop()
    return parts
