"""Warns of magnitudes that point to a slip in a unit. The bounds are gasref's own."""

from gasref.errors import warn
from gasref.messages import Digits, Message
from gasref.procedures.verification.readings import Detector
from gasref.procedures.verification.sample import Working, is_liquid
from gasref.quantities import Q, Quantity
from gasref.quantities.notation import WithUnit
from gasref.quantities.uncertain import nominal
from gasref.quantities.units import unit_text

# The lowest and the highest plausible value, and their unit.
_RANGES = {
    "gas_volume": (0.001, 20.0, "cm3"),
    "micro_volume": (0.00001, 20.0, "cm3"),
    "liquid_volume": (0.05, 50.0, "mm3"),
    "carrier_flow": (0.1, 200.0, "cm3/min"),
    "split_flow": (0.0, 1500.0, "cm3/min"),
    "stock_error": (0.0, 20.0, "%"),
    "pipette_error": (0.0, 20.0, "%"),
    "limit": (0.01, 20.0, "%"),
}
# A typed area says nothing of the peak's shape, so its height is judged at a usual width, in s.
_USUAL_WIDTH = 10.0
_LEAST_HEIGHT_TO_NOISE, _GREATEST_HEIGHT_TO_NOISE = 10.0, 1e6
_GREATEST_RATIO_OF_SERIES = 5.0


def warn_of_magnitudes(detector: Detector, working: Working) -> None:
    """Check the inputs of the detection limit, the later areas and the stated limits."""
    volume = "micro_volume" if detector.type == "uTCD" else "gas_volume"
    kinds = {"sample_volume": "liquid_volume" if is_liquid(detector.substance) else volume}
    for key, value in working.values.items():
        if (kind := kinds.get(key, key)) in _RANGES:
            _warn_outside(detector.name, key, value, kind)
    for key in ("rsd", "change_24h"):
        if key in detector.limits:
            _warn_outside(detector.name, f"limits.{key}", Q(detector.limits[key]), "limit")
    area, noise = working.values["area"], working.values["noise"]
    height = nominal((area / noise).m_as("s")) / _USUAL_WIDTH
    if not _LEAST_HEIGHT_TO_NOISE <= height <= _GREATEST_HEIGHT_TO_NOISE:
        key = "low_peak" if height < _LEAST_HEIGHT_TO_NOISE else "high_peak"
        figures = {"width": Digits(_USUAL_WIDTH), "ratio": Digits(height, ".2g")}
        warn(Message(f"gc_verification.implausible.{key}", **figures).about(detector.name))
    if detector.areas_24h is not None and len(detector.areas_24h):
        ratio = detector.areas_24h.m_as(area.units).mean() / nominal(area.magnitude)
        if max(ratio, 1 / ratio) > _GREATEST_RATIO_OF_SERIES:
            problem = Message("gc_verification.implausible.later", ratio=Digits(ratio, ".3g"))
            warn(problem.about(detector.name))


def _warn_outside(name: str, key: str, value: Quantity, kind: str) -> None:
    low, high, unit = _RANGES[kind]
    shown = Q(1, unit).units
    number = nominal(value.to(shown).magnitude)
    if not low <= round(number, 9) <= high:
        problem = Message(
            "gc_verification.implausible.range",
            key=key,
            value=WithUnit(number, unit_text(shown), ".4g"),
            low=Digits(low),
            high=WithUnit(high, unit_text(shown), ".4g"),
        )
        warn(problem.about(name))
