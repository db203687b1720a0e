"""Compares a detector's settings with table Б.1, and its standard with table В.1 and annex Г.

A departure is a warning and decides nothing: the procedure names no consequence for it.
"""

import re
from collections.abc import Iterator

from gasref.errors import InputError, warn
from gasref.messages import Digits, Listed, Message
from gasref.messages.texts import is_key
from gasref.procedures.detection_limit import rows_for
from gasref.procedures.verification.checks import Check, in_range
from gasref.procedures.verification.readings import Detector, Seconds
from gasref.procedures.verification.sample import Working
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import single
from gasref.quantities.kinds import CelsiusTemperature, Flow, Length
from gasref.quantities.notation import WithUnit
from gasref.quantities.uncertain import nominal
from gasref.quantities.units import unit_text
from gasref.standards import Table, table

SETTINGS = {
    "length": Length,
    "diameter": Length,
    "film": Length,
    "oven_temperature": CelsiusTemperature,
    "injector_temperature": CelsiusTemperature,
    "detector_temperature": CelsiusTemperature,
    "retention_time": Seconds,
}
_TEMPERATURE_COLUMNS = {
    "oven_temperature": ("oven_low", "oven_high"),
    "injector_temperature": ("injector", "injector"),
    "detector_temperature": ("detector_low", "detector_high"),
}
_ENGLISH = {
    "гелий": "helium", "he": "helium", "азот": "nitrogen", "n2": "nitrogen", "аргон": "argon",
    "ar": "argon", "водород": "hydrogen", "h2": "hydrogen", "пористыеполимеры": "porouspolymers",
    "rtx624": "rtx6241301", "rtx1301": "rtx6241301",
}  # fmt: skip


def check_settings(detector: Detector, working: Working) -> list[Check]:
    """One check for each value that was given."""
    for key, kind in SETTINGS.items():
        if (value := getattr(detector.settings, key)) is not None:
            single(f"settings.{key}", kind, value)
    printed = rows_for(table("mp853.table-B1"), detector.type)
    checks = [
        *_standard(detector, working),
        *_flow(detector, printed),
        *_column(detector, printed),
        *_regime(detector, printed),
    ]
    for check in checks:
        if not check.met:
            _warn(detector.name, check)
    return checks


def _standard(detector: Detector, working: Working) -> Iterator[Check]:
    printed = table("mp853.table-V1").where(substance=detector.substance)
    (material,), (low,), (high,) = map(printed.cells, ("material", "low", "high"))
    if detector.standard:
        same = re.findall("[0-9]+", detector.standard) == re.findall("[0-9]+", material)
        yield Check("standard", "В.1", detector.standard, same, required=material)
    for key in ("mole_fraction", "stock_concentration"):
        if key in working.values:
            yield in_range(key, "В.1", working.values[key], Q(low), Q(high))
    if "concentration" in working.values:
        ends = _ends(table("mp853.control-solution"), "concentration")
        yield in_range("concentration", "Г.1", working.values["concentration"], *ends)


def _flow(detector: Detector, printed: Table) -> Iterator[Check]:
    """Where the kind of column is not given, the range of either kind will do."""
    flow = detector.carrier_flow if detector.column_flow is None else detector.column_flow
    if flow is None:
        return
    flow = single("flow", Flow, flow)
    columns = [detector.settings.column] if detector.settings.column else ["packed", "capillary"]
    ranges = [
        [printed.column(f"{column}_flow_{end}")[0] for end in ("low", "high")] for column in columns
    ]
    checks = [in_range("flow", "Б.1", flow, low, high) for low, high in ranges]
    yield min(checks, key=lambda each: (not each.met, _distance(each)))


def _column(detector: Detector, printed: Table) -> Iterator[Check]:
    settings = detector.settings
    given = [k for k in ("length", "diameter", "film", "phase") if getattr(settings, k) is not None]
    if given and not settings.column:
        problem = Message("gc_verification.column.kind_needed")
        raise InputError(problem.about(f"settings.{given[0]}"))
    packed = settings.column == "packed"
    for key in given:
        value = getattr(settings, key)
        if key == "phase":
            phases = (
                printed.cells("packed_phases")[0] if packed else printed.labels["capillary_phases"]
            )
            yield _among(key, value, phases)
        elif packed and key == "film":
            raise InputError(Message("gc_verification.column.no_film").about("settings.film"))
        # The table gives no size for the packed column of the PED.
        elif not (packed and detector.type == "PED"):
            yield in_range(key, "Б.1", Q(value), *_ends(printed, f"{settings.column}_{key}"))


def _regime(detector: Detector, printed: Table) -> Iterator[Check]:
    settings = detector.settings
    for key, columns in _TEMPERATURE_COLUMNS.items():
        if (value := getattr(settings, key)) is not None:
            low, high = (printed.column(each)[0] for each in columns)
            yield in_range(key, "Б.1", Q(value), low, high)
    if settings.carrier_gas:
        yield _among("carrier_gas", settings.carrier_gas, printed.labels["carrier_gases"])
    if settings.retention_time is not None:
        latest = printed.value("longest_retention_high")
        yield in_range("retention_time", "Б.1", Q(settings.retention_time), None, latest)


def _ends(printed: Table, name: str) -> tuple[Quantity, Quantity]:
    return printed.value(f"{name}_low"), printed.value(f"{name}_high")


def _distance(check: Check) -> float:
    value = Q(check.value)
    return float(min(abs(nominal((value - end).magnitude)) for end in (check.low, check.high)))


def _among(key: str, text: str, listed: str) -> Check:
    def plain(name: str) -> str:
        letters = re.sub(r"\W", "", name.casefold())
        return _ENGLISH.get(letters, letters)

    return Check(key, "Б.1", text, plain(text) in map(plain, listed.split(", ")), required=listed)


def _warn(name: str, check: Check) -> None:
    found: object
    wanted: object
    if check.required:
        found, wanted = repr(check.value), Listed(map(_term, check.required.split(", ")))
    else:
        value = Q(check.value)
        unit = unit_text(value.units)
        found, wanted = WithUnit(nominal(value.magnitude), unit, ".7g"), _range(check, unit)
    in_doubt = check.key == "stock_concentration"
    place = "clause" if check.clause == "Г.1" else "table"
    departure = Message(
        f"gc_verification.departure.{place}",
        setting=Message(f"gc_verification.setting.{check.key}"),
        found=found,
        clause=check.clause,
        wanted=wanted,
        doubt=Message("gc_verification.departure.doubt") if in_doubt else None,
    )
    warn(departure.about(name))


def _term(text: str) -> Message | str:
    """Return a word of table Б.1 as a message. A trade name has no translation."""
    return Message(key) if is_key(key := f"gc_report.term.{text}") else text


def _range(check: Check, unit: str) -> Message | WithUnit:
    high = WithUnit(Q(check.high).magnitude, unit)
    if check.low is None:
        return Message("gc_report.at_most", limit=high)
    if check.low.magnitude == high.value:
        return high
    return Message("common.range", low=Digits(check.low.magnitude), high=high)
