"""Uses a calibration both ways, with the control points of §3 after a prism is refitted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import InputError, warn
from gasref.messages import Digits, Message
from gasref.procedures.prism.calibration import Calibration
from gasref.procedures.prism.points import Array, plain
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting, single
from gasref.quantities.kinds import Reading, Wavenumber
from gasref.quantities.uncertain import is_uncertain, nominal, standard_deviation
from gasref.standards import table

# A control point that moves by more than so many usual shifts draws a warning.
_SHIFT_FACTOR = 2


@dataclass(frozen=True)
class Control:
    """A control line: its reading at the calibration and now, and ΔT with its uncertainty."""

    wavenumber: float
    calibration_reading: float
    current_reading: float
    shift: float
    u_shift: float


@dataclass(frozen=True)
class Conversion:
    """A reading as the drum shows it now, and its wavenumber.

    Attributes:
        reading: In drum divisions.
        u_reading: Its standard uncertainty.
        wavenumber: In cm⁻¹.
        u_wavenumber: Its standard uncertainty.
        u_calibration: The calibration's contribution to the result's uncertainty, in cm⁻¹.
        shift: The correction ΔT from the control points, in divisions.
        u_shift: Its standard uncertainty.
        extrapolated: Whether it lies outside the points, or in a wide gap between them.
    """

    reading: float
    u_reading: float
    wavenumber: float
    u_wavenumber: float
    u_calibration: float
    shift: float
    u_shift: float
    extrapolated: bool


def control_points(
    calibration: Calibration, measured: Sequence[tuple[Quantity, Quantity] | str]
) -> list[Control]:
    """Find how far the scale has shifted at control lines since the calibration (§3).

    Args:
        calibration: The calibration.
        measured: Pairs of a wavenumber and its present reading in drum divisions, or texts such
            as "1559.6=1751.6". A bare wavenumber is in cm⁻¹.

    Returns:
        The shift at each line with its uncertainty, by increasing reading.
    """
    pairs = [_pair(each) if isinstance(each, str) else each for each in _several(measured)]
    found = sorted(
        (_control(calibration, *pair) for pair in pairs), key=lambda c: c.calibration_reading
    )
    if len({each.calibration_reading for each in found}) < len(found):
        raise InputError(Message("prism_calibration.control_twice").about("control"))
    if np.any(np.diff([each.current_reading for each in found]) <= 0):
        raise InputError(Message("prism_calibration.control_order").about("control"))
    usual = float(table("aleksandrov1955.text-figures").value("prism_change_shift").magnitude)
    if any(abs(each.shift) > _SHIFT_FACTOR * usual for each in found):
        warn(Message("prism_calibration.control_moved", factor=_SHIFT_FACTOR))
    return found


def to_wavenumbers(
    calibration: Calibration, readings: Sequence[Quantity], controls: Sequence[Control] = ()
) -> list[Conversion]:
    """Convert drum readings to wavenumbers.

    Args:
        calibration: The calibration.
        readings: In drum divisions, such as 1750.1 or "1750.1(2)". One with no uncertainty gets
            that of a single reading at the calibration.
        controls: The result of `control_points`, if the prism has been refitted.

    Returns:
        For each reading, the wavenumber in cm⁻¹ and its standard uncertainty.
    """
    now, u = np.transpose([_reading(calibration, each) for each in _several(readings)])
    shifts, u_shifts = _shifts(now, [each.current_reading for each in controls], controls)
    corrected = plain(paper.corrected_reading(Q(now), Q(shifts))) if controls else now
    rows = zip(calibration.at_readings(corrected), now, u, shifts, u_shifts, strict=True)
    return [
        Conversion(
            float(reading),
            float(u_reading),
            entry.wavenumber,
            math.hypot(entry.u, entry.slope * u_reading, entry.slope * u_shift),
            entry.u,
            float(shift),
            float(u_shift),
            entry.extrapolated,
        )
        for entry, reading, u_reading, shift, u_shift in rows
    ]


def to_readings(
    calibration: Calibration, wavenumbers: Sequence[Quantity], controls: Sequence[Control] = ()
) -> list[Conversion]:
    """Convert wavenumbers to drum readings.

    Args:
        calibration: The calibration.
        wavenumbers: Quantities or texts. A bare number is in cm⁻¹.
        controls: The result of `control_points`, if the prism has been refitted.

    Returns:
        For each wavenumber, the reading in drum divisions and its standard uncertainty.
    """
    lines = [
        single("wavenumber", Wavenumber, each, "1/cm").magnitude for each in _several(wavenumbers)
    ]
    entries = calibration.at_wavenumbers([nominal(each) for each in lines])
    then = np.array([entry.reading for entry in entries])
    shifts, u_shifts = _shifts(then, [each.calibration_reading for each in controls], controls)
    rows = zip(entries, map(standard_deviation, lines), shifts, u_shifts, strict=True)
    return [
        Conversion(
            float(entry.reading - shift),
            math.hypot(entry.u / entry.slope, u / entry.slope, u_shift),
            entry.wavenumber,
            u,
            entry.u,
            float(shift),
            float(u_shift),
            entry.extrapolated,
        )
        for entry, u, shift, u_shift in rows
    ]


def _several(values: Sequence[Any]) -> Sequence[Any]:
    """A single text is one value, and not a sequence of characters."""
    return [values] if isinstance(values, str) else values


def _pair(text: str) -> tuple[str, str]:
    line, equals, reading = text.partition("=")
    if not equals:
        raise InputError(
            Message("prism_calibration.control_form", text=repr(text)).about("control")
        )
    return line, reading


def _control(calibration: Calibration, wavenumber: Quantity, reading: Quantity) -> Control:
    line = float(setting("control", Wavenumber, wavenumber, "1/cm").magnitude)
    now, u_now = _reading(calibration, reading)
    if point := calibration.points.find(line):
        then, u_then = point.reading, point.u_reading or calibration.u_reading
    else:
        (entry,) = calibration.at_wavenumbers(line)
        if entry.extrapolated:
            raise InputError(
                Message("prism_calibration.control_outside", line=Digits(line)).about("control")
            )
        then, u_then = entry.reading, entry.u / abs(entry.slope)
    shift = float(paper.control_shift(Q(then), Q(now)).magnitude)
    return Control(line, then, now, shift, math.hypot(u_then, u_now))


def _reading(calibration: Calibration, reading: Quantity) -> tuple[float, float]:
    value = single("reading", Reading, reading).magnitude
    u = standard_deviation(value) if is_uncertain(value) else calibration.u_reading
    return float(nominal(value)), u


def _shifts(at: Array, places: list[float], controls: Sequence[Control]) -> tuple[Array, Array]:
    """ΔT is linear between control points, and level beyond them."""
    if not controls:
        return np.zeros_like(at), np.zeros_like(at)
    shares = np.transpose([np.interp(at, places, row) for row in np.eye(len(controls))])
    u = np.linalg.norm(shares * [each.u_shift for each in controls], axis=1)
    return shares @ [each.shift for each in controls], u
