"""MP-853-2025 from readings to the verdict, for several detectors.

Units are those of the printed formulas, except that all flows are in cm3/min. An input marked
"uncertain" is a number, or a tuple (value, u) or (value, u, dof).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .. import mp853
from ..errors import OutsideDomain
from ..precision import Real, mp, real
from . import gum
from .arithmetic import not_above, number, numbers

# 10.1.7 and 10.1.8.
MOLAR_MASSES = {"propane": "44.097", "hydrogen sulfide": "34.082", "methane": "16.04"}
ELEMENT_FRACTIONS = {"P": "0.118", "N": "0.053", "S": "0.122"}
# Table A.1, in g/cm3 for the thermal conductivity detectors and in g/s for the others.
DETECTION_LIMITS = {
    ("TCD", "propane"): "2e-4",
    ("uTCD", "propane"): "2e-4",
    ("FID", "methane"): "2e-6",
    ("FPD", "hydrogen sulfide"): "2e-3",
    ("FPD", "methyl parathion"): "2e-4",
    ("PED", "methane"): "5e-8",
}


@dataclass(frozen=True)
class Solution:
    """The control solution of annex G. Its errors are bounds."""

    stock_concentration: Real  # mg/dm3
    stock_error: Real  # %
    aliquot_volume: Real  # cm3
    pipette_error: Real  # %
    flask_volume: Real  # cm3
    flask_error: Real  # cm3


@dataclass(frozen=True)
class Detector:
    """The readings of one detector. Areas are in the unit of the noise times seconds."""

    name: str
    type: str  # TCD, uTCD, FID, FPD or PED
    substance: str
    sample_volume: Real  # cm3, uncertain
    noise: Real  # uncertain
    areas: Sequence[Real]
    areas_24h: Sequence[Real] = ()
    mole_fraction: Real = None  # %, uncertain; for a gas
    solution: Solution | None = None  # for a liquid, or else:
    concentration: Real = None  # mg/dm3, uncertain
    element: str = "P"  # whose mass counts in a liquid
    carrier_flow: Real = None  # cm3/min, uncertain, as are the next two
    split_flow: Real = None
    column_flow: Real = None
    limits: dict[str, Real] = field(default_factory=dict)  # detection_limit, rsd, change_24h


@dataclass(frozen=True)
class Limits:
    """The requirements of clause 3 and of tables 3 and A.1, which a caller may replace."""

    temperature: tuple[Real, Real] = (15, 25)  # degC
    pressure: tuple[Real, Real] = (84000, 106000)  # Pa
    humidity: tuple[Real, Real] = (20, 80)  # %
    software: str = "NovaVIEW"
    software_version: str = "0.1.9"
    rsd: Real = 2  # %
    change_24h: Real = 3  # %


@dataclass(frozen=True)
class Readings:
    """A whole verification. A temperature or pressure with no u has the error of table 2."""

    detectors: Sequence[Detector]
    temperature: Real  # degC, uncertain
    pressure: Real  # Pa, uncertain
    humidity: Real  # %
    inspection: bool = True
    standards_held: Real = 24  # h
    trial_run: bool = True
    software: str = "NovaVIEW"
    software_version: str = "0.1.9"
    running_time: Real = 24  # h
    limits: Limits = field(default_factory=Limits)


class Screened(NamedTuple):
    """Areas after Grubbs' test. ``rejected`` and ``doubtful`` hold indices from 0."""

    kept: list[Real]
    rejected: list[int]
    doubtful: list[int]
    statistics: list[Real]  # of each round


class Characteristic(NamedTuple):
    """A result with its standard uncertainty and 95 % interval, held against its limit."""

    value: Real
    u: Real
    dof: Real
    low: Real
    high: Real
    limit: Real
    margin: Real
    met: bool


class Verification(NamedTuple):
    """The outcome (fit, unfit or void), the operation that ended it, and what was found.

    ``results`` is by operation (detection_limit, rsd, change_24h), and then by detector.
    """

    outcome: str
    stopped_at: str | None
    results: dict[str, dict[str, Characteristic]]


def grubbs_critical_value(n: int, level: Real) -> Real:
    """Return the two-sided critical value, from Student's t at level / 2n."""
    t = gum.student_quantile(1 - number(level) / (2 * n), n - 2)
    return (n - 1) / mp.sqrt(n) * t / mp.sqrt(n - 2 + t**2)


def screen(areas: Sequence[Real]) -> Screened:
    """Reject the farthest area at the 1 % level and repeat; at 5 % it is only doubtful."""
    left = dict(enumerate(numbers(areas)))
    rejected, doubtful, statistics = [], [], []
    while len(left) >= 5 and len(set(left.values())) > 1:
        values = list(left.values())
        distances = {i: abs(area - mp853.mean_signal(values)) for i, area in left.items()}
        farthest = max(distances, key=distances.__getitem__)
        statistics.append(mp853.grubbs_statistic(values))
        if statistics[-1] <= grubbs_critical_value(len(values), "0.01"):
            if statistics[-1] > grubbs_critical_value(len(values), "0.05"):
                doubtful.append(farthest)
            break
        rejected.append(farthest)
        del left[farthest]
    if len(left) < 5 or len(areas) > 10:
        raise OutsideDomain("areas", "10.2.2 needs 5 to 10 injections, and 5 must remain")
    return Screened(list(left.values()), rejected, doubtful, statistics)


def solution_error(solution: Solution) -> Real:
    """Return the relative error of the control solution in %, by (G.1) and (G.2)."""
    flask = mp853.relative_flask_error(number(solution.flask_error), number(solution.flask_volume))
    return mp853.solution_error(flask, number(solution.stock_error), number(solution.pipette_error))


def solution_concentration(solution: Solution) -> gum.Estimate:
    """Return the concentration in mg/dm3, with (G.1) as a rectangular bound."""
    given = [solution.stock_concentration, solution.aliquot_volume, solution.flask_volume]
    concentration = mp853.dilution(*numbers(given))
    return gum.type_b(concentration, concentration * solution_error(solution) / 100)


def _sample(detector: Detector, readings: Readings) -> dict[str, Real]:
    inputs = {"sample_volume": detector.sample_volume}
    if detector.split_flow is not None:
        inputs |= {"split_flow": detector.split_flow, "column_flow": detector.column_flow}
    if detector.solution:
        return inputs | {"concentration": solution_concentration(detector.solution)}
    if detector.mole_fraction is None:
        return inputs | {"concentration": detector.concentration}
    for name, bound in [("temperature", "0.5"), ("pressure", 300)]:
        given = gum.estimate(getattr(readings, name))
        inputs[name] = given if given.u else gum.type_b(given.value, bound)
    return inputs | {"mole_fraction": detector.mole_fraction}


def _mass(detector: Detector, v: dict[str, Real]) -> Real:
    split = mp853.sample_split_factor(v["split_flow"], v["column_flow"]) if "split_flow" in v else 1
    if "concentration" in v:
        fraction = real(ELEMENT_FRACTIONS.get(detector.element, 1))
        grams_per_cm3 = v["concentration"] / 10**6
        return mp853.liquid_sample_mass(grams_per_cm3, v["sample_volume"], fraction, split)
    molar_mass = real(MOLAR_MASSES[detector.substance])
    gas = (v["sample_volume"], v["pressure"], molar_mass, v["mole_fraction"], v["temperature"])
    if detector.type == "FPD":
        return mp853.sulfur_sample_mass(*gas, split, mp853.sulfur_mass_fraction(1, molar_mass))
    return mp853.gas_sample_mass(*gas, split)


def mass(detector: Detector, readings: Readings) -> gum.Budget:
    """Return the mass G in g, by (3) to (7)."""
    return gum.propagate(lambda **v: _mass(detector, v), _sample(detector, readings))


def detection_limit(detector: Detector, readings: Readings) -> gum.Budget:
    """Return C_min by (1) in g/cm3 or by (2) in g/s, from the mean of the areas that remain."""
    inputs = _sample(detector, readings)
    inputs |= {"noise": detector.noise, "area": gum.type_a(screen(detector.areas).kept)}
    if detector.type in ("TCD", "uTCD"):
        inputs["carrier_flow"] = detector.carrier_flow

    def model(**v: Real) -> Real:
        peak = (v["noise"], _mass(detector, v), v["area"])
        if "carrier_flow" in v:
            return mp853.concentration_limit(*peak, v["carrier_flow"] / 60)
        return mp853.mass_flow_limit(*peak)

    return gum.propagate(model, inputs)


def change_24h(detector: Detector) -> gum.Budget:
    """Return (9) in %, with the type A uncertainty of each mean."""
    if len(detector.areas_24h) < 2:
        raise OutsideDomain("areas_24h", "10.3.1 needs at least two injections")
    first, later = gum.type_a(screen(detector.areas).kept), gum.type_a(detector.areas_24h)
    # The magnitude has no slope where the means are equal, so one side of it is propagated.
    side = 100 if first.value >= later.value else -100
    found = gum.propagate(
        lambda area, area_24h: side * (area / area_24h - 1), {"area": first, "area_24h": later}
    )
    return replace(found, value=mp853.daily_change(first.value, later.value))


def characteristic(name: str, detector: Detector, readings: Readings) -> Characteristic:
    """Return the detection_limit, rsd or change_24h of a detector, held against its limit.

    The interval of the rsd is from chi-squared. The others are value -+ t u, not cut at zero.
    """
    if name == "rsd":
        kept = screen(detector.areas).kept
        value, dof = mp853.relative_standard_deviation(kept), len(kept) - 1
        u = value / mp.sqrt(2 * dof)
        low, high = (
            value * mp.sqrt(dof / gum.chi_squared_quantile(p, dof)) for p in ("0.975", "0.025")
        )
    else:
        found = (
            change_24h(detector) if name == "change_24h" else detection_limit(detector, readings)
        )
        value, u, dof, half_width = found.value, found.u, found.dof, found.expanded()
        low, high = value - half_width, value + half_width
    usual = {
        "detection_limit": DETECTION_LIMITS[detector.type, detector.substance],
        "rsd": readings.limits.rsd,
        "change_24h": readings.limits.change_24h,
    }
    limit = number((usual | detector.limits)[name])
    return Characteristic(value, u, dof, low, high, limit, limit - value, not_above(value, limit))


def _conditions_met(readings: Readings) -> bool:
    for name in ("temperature", "pressure", "humidity"):
        low, high = numbers(getattr(readings.limits, name))
        if not low <= gum.estimate(getattr(readings, name)).value <= high:
            return False
    return True


def _software_met(readings: Readings) -> bool:
    found, least = (
        [int(part) for part in version.split(".")]
        for version in (readings.software_version, readings.limits.software_version)
    )
    return readings.software == readings.limits.software and found + [0] * len(least) >= least


def verify(readings: Readings) -> Verification:
    """Run the operations in the order of table 1, each for all detectors, until one fails."""
    results: dict[str, dict[str, Characteristic]] = {}

    def met_by_all(name: str) -> bool:
        results[name] = {d.name: characteristic(name, d, readings) for d in readings.detectors}
        return all(found.met for found in results[name].values())

    def operations() -> Iterator[tuple[str, bool, str]]:
        gas_used = any(d.mole_fraction is not None for d in readings.detectors)
        yield "inspection", readings.inspection, "unfit"
        yield "conditions", _conditions_met(readings), "void"
        yield "standards_held", not gas_used or number(readings.standards_held) >= 24, "void"
        yield "trial_run", readings.trial_run, "unfit"
        yield "software", _software_met(readings), "unfit"
        yield "detection_limit", met_by_all("detection_limit"), "unfit"
        yield "rsd", met_by_all("rsd"), "unfit"
        yield "running_time", number(readings.running_time) >= 24, "void"
        yield "change_24h", met_by_all("change_24h"), "unfit"

    for name, met, outcome in operations():
        if not met:
            return Verification(outcome, name, results)
    return Verification("fit", None, results)
