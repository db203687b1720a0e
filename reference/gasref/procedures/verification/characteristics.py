"""The three metrological characteristics of one detector: 10.1, 10.2 and 10.3."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from uncertainties import ufloat

from gasref.equations import mp853
from gasref.errors import InputError, about, unknown_name, warn
from gasref.messages import Digits, Listed, Message
from gasref.procedures import detection_limit as by_table_4
from gasref.procedures.verification.checks import Check
from gasref.procedures.verification.outliers import (
    DOUBT_LEVEL,
    REJECTION_LEVEL,
    OutlierTest,
    screen,
)
from gasref.procedures.verification.plausibility import warn_of_magnitudes
from gasref.procedures.verification.readings import (
    Conditions,
    Detector,
    MissingReadingError,
    RelativeLimit,
    needed,
)
from gasref.procedures.verification.sample import Working, is_liquid, sample_mass
from gasref.procedures.verification.settings import check_settings
from gasref.quantities import Budget, Q, Quantity, budget, type_a
from gasref.quantities.arguments import setting, single
from gasref.quantities.functions import at_most
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import Flow, PositiveSignal
from gasref.quantities.series import count
from gasref.quantities.uncertain import is_uncertain, nominal
from gasref.quantities.units import same_kind, unit_text
from gasref.quantities.values import convert
from gasref.standards import table

PROBABILITY = 0.95
KEYS = ("detection_limit", "rsd", "change_24h")


@dataclass(frozen=True)
class Characteristic:
    """`interval` has a coverage probability of 95 %, and is in the unit of `value` and `limit`.

    `met` compares the unrounded value with the limit, and takes no account of the uncertainty.
    """

    key: str
    clause: str
    formula: str
    value: Quantity
    interval: tuple[float, float]
    limit: Quantity
    stated: bool
    met: bool
    budget: Budget | None = None

    @property
    def margin(self) -> float:
        """The limit minus the value."""
        return float(self.limit.magnitude - nominal(self.value.magnitude))

    @property
    def limit_within_interval(self) -> bool:
        """Whether the limit lies within the coverage interval."""
        return bool(self.interval[0] <= self.limit.magnitude < self.interval[1])


@dataclass
class DetectorResult:
    """What has been found for a detector, as far as the verification went."""

    detector: Detector
    working: Working = field(default_factory=Working)
    kept: Quantity | None = None
    outlier_tests: list[OutlierTest] = field(default_factory=list)
    settings: list[Check] = field(default_factory=list)
    characteristics: list[Characteristic] = field(default_factory=list)


def accepted(detector: Detector) -> Detector:
    """Check a detector's readings, needed or not, and give it the names that the tables use."""
    kind = by_table_4.detector_key(detector.type)
    substance = by_table_4.substance_key(detector.substance)
    by_table_4.printed_limit(kind, substance)
    foreign = ("mole_fraction",) if is_liquid(substance) else ("concentration", "solution")
    for key in foreign:
        if getattr(detector, key) is not None:
            name = by_table_4.substance_name(substance)
            raise InputError(Message("gc_verification.sample.foreign", substance=name).about(key))
    if detector.solution and detector.concentration is not None:
        raise InputError(Message("gc_verification.sample.both"))
    for key in detector.limits:
        if key not in KEYS:
            raise unknown_name("gc_verification.unknown.limit", key, KEYS)
    areas, later = _areas("areas", detector.areas), _areas("areas_24h", detector.areas_24h)
    noise = None if detector.noise is None else single("noise", PositiveSignal, detector.noise)
    if areas is not None:
        _check_not_too_many(areas)
        if noise is not None and not same_kind((noise * Q("1 s")).units, areas.units):
            raise InputError(
                Message(
                    "gc_verification.areas.units",
                    noise=unit_text(noise.units),
                    areas=unit_text(areas.units),
                )
            )
        if later is not None:
            try:
                later = convert(later, areas.units)
            except InputError as error:
                problem = Message("gc_verification.areas.later_unit", problem=error)
                raise InputError(problem.about("areas_24h")) from None
    return replace(
        detector, type=kind, substance=substance, noise=noise, areas=areas, areas_24h=later
    )


def detection_limit(result: DetectorResult, conditions: Conditions) -> Characteristic:
    """10.1. S is the mean of the areas that remain: erratum mp853.which-area."""
    detector, working = result.detector, Working()
    mass = sample_mass(detector, conditions, working)
    noise = working.measure("noise", PositiveSignal, detector.noise, "10.1.1")
    (formula,) = by_table_4.rows_for(table("mp853.table-4"), detector.type).cells("number")
    flow = None
    if formula == "1":
        flow = working.measure("carrier_flow", Flow, detector.carrier_flow, "10.1.6")
    result.kept, result.outlier_tests = screen(needed(detector.areas, "areas", "10.1.5"))
    area = working.measure("area", PositiveSignal, mean_area(result.kept), "10.1.5")
    result.working, result.settings = working, check_settings(detector, working)
    _warn_of_areas(result)
    warn_of_magnitudes(detector, working)
    own = detector.limits.get("detection_limit")
    if own is not None:
        setting("limits.detection_limit", PositiveSignal, own)
    found = by_table_4.detection_limit(
        detector.type,
        detector.substance,
        noise=noise,
        mass=mass,
        area=area,
        carrier_flow=flow,
        limit=own,
    )
    split = budget(found.value, working.measured)
    return Characteristic(
        key="detection_limit",
        clause="10.1.9",
        formula=formula,
        value=found.value,
        interval=_interval(found.value, split),
        limit=found.limit,
        stated=own is not None,
        met=found.met,
        budget=split,
    )


def rsd(result: DetectorResult) -> Characteristic:
    """10.2. Its uncertainty is the sampling error of a standard deviation of normal areas."""
    from scipy.special import chdtri

    size, made = count(result.kept), count(result.detector.areas)
    if (lacking := _prescribed("injections_low") - size) > 0:
        if size == made:
            raise MissingReadingError(_wrong_count(made))
        rejected = Listed((each.injection for each in result.outlier_tests), "and")
        problem = Message(
            "gc_verification.areas.too_few_left", rejected=rejected, left=size, lacking=lacking
        )
        raise MissingReadingError(problem.about("areas"))
    value = float(mp853.relative_standard_deviation(result.kept).m_as("%"))
    freedom, tail = size - 1, (1 - PROBABILITY) / 2
    low, high = (value * math.sqrt(freedom / chdtri(freedom, p)) for p in (tail, 1 - tail))
    estimate = Q(ufloat(value, value / math.sqrt(2 * freedom)) if value else 0.0, "%")
    limit, stated = _limit(result.detector, "rsd", "rsd_limit")
    met = _within(estimate, limit)
    return Characteristic("rsd", "10.2.6", "8", estimate, (low, high), limit, stated, met)


def change_24h(result: DetectorResult) -> Characteristic:
    """10.3, with the printed divisor: erratum mp853.change-divisor."""
    detector = result.detector
    later = needed(detector.areas_24h, "areas_24h", "10.3.1")
    if count(later) < (fewest := _prescribed("later_injections_low")):
        problem = Message("gc_verification.areas.later_count", fewest=fewest, made=count(later))
        raise MissingReadingError(problem.about("areas_24h"))
    means = {"area": result.working.values["area"]}
    means["area_24h"] = result.working.note("area_24h", mean_area(later))
    value = mp853.change_in_24_hours(*means.values())
    limit, stated = _limit(detector, "change_24h", "change_limit")
    met = _within(value, limit)
    usual = mp853.change_from_initial_mean(*means.values())
    if _within(usual, limit) != met:
        shown = Digits(nominal(usual.magnitude), ".4f")
        warn(Message("gc_verification.divisor", value=shown).about(detector.name))
    split = budget(value, means)
    interval = _interval(value, split)
    return Characteristic("change_24h", "10.3.3", "9", value, interval, limit, stated, met, split)


def warn_if_close(name: str, found: Characteristic) -> None:
    if found.limit_within_interval:
        close = Message(
            "gc_verification.limit.within_interval",
            characteristic=Message(f"gc_verification.of.{found.key}"),
            probability=100 * PROBABILITY,
            clause=found.clause,
        )
        warn(close.about(name))


def _areas(key: str, given: Quantity | None) -> Quantity | None:
    if given is None:
        return None
    with about(key):
        areas = Kind.of(PositiveSignal).accept(given)
    if np.ndim(areas.magnitude) != 1 or is_uncertain(areas.magnitude):
        raise InputError(Message("gc_verification.areas.plain_list").about(key))
    return areas


def mean_area(areas: Quantity) -> Quantity:
    """The mean, with the type A uncertainty of the series."""
    mean = mp853.mean_signal(areas)
    if count(areas) == 1:
        return mean
    scatter = type_a(areas).magnitude
    return Q(mean.magnitude + (scatter - nominal(scatter)), areas.units)


def _interval(value: Quantity, split: Budget) -> tuple[float, float]:
    centre, half_width = nominal(value.magnitude), split.coverage_factor(PROBABILITY) * split.u
    return max(centre - half_width, 0.0), centre + half_width


def _limit(detector: Detector, key: str, printed: str) -> tuple[Quantity, bool]:
    if key in detector.limits:
        return setting(f"limits.{key}", RelativeLimit, detector.limits[key]), True
    return table("mp853.table-A1").value(printed), False


def _within(value: Quantity, limit: Quantity) -> bool:
    return bool(at_most(value, limit))


def _prescribed(name: str) -> int:
    return int(table("mp853.counts-and-times").value(name).magnitude)


def _check_not_too_many(areas: Quantity) -> None:
    """The injections that replace outliers under 10.2.4 come on top of the ten of 10.2.2."""
    made, most = count(areas), _prescribed("injections_high")
    if made > most and (left := count(screen(areas)[0])) > most:
        problem = Message("gc_verification.areas.too_many_left", most=most, made=made, left=left)
        raise InputError(_wrong_count(made) if left == made else problem.about("areas"))


def _wrong_count(made: int) -> Message:
    low, high = _prescribed("injections_low"), _prescribed("injections_high")
    return Message("gc_verification.areas.count", low=low, high=high, made=made).about("areas")


def _warn_of_areas(result: DetectorResult) -> None:
    name = result.detector.name
    for test in result.outlier_tests:
        if test.finding != "kept":
            level = 100 * (REJECTION_LEVEL if test.finding == "rejected" else DOUBT_LEVEL)
            finding = Message(
                f"gc_verification.grubbs.{test.finding}", injection=test.injection, level=level
            )
            warn(finding.about(name))
    kept = Q(result.kept)
    if count(kept) > 1 and not np.ptp(kept.magnitude):
        warn(Message("gc_verification.areas.identical").about(name))
