"""The calibration table: equal steps of the drum, with differences, as in table III."""

import math
from dataclasses import dataclass

import numpy as np

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import InputError, warn
from gasref.messages import Message
from gasref.procedures.prism.calibration import Calibration, Entry
from gasref.procedures.prism.points import Array, per_cm, plain
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import Reading

MOST_ROWS = 5000
_USUAL_ROWS = range(10, 301)


@dataclass(frozen=True)
class Row:
    """`difference` is from the row above, so it is extrapolated if either row is."""

    entry: Entry
    difference: float | None
    difference_extrapolated: bool


def equal_steps(low: float, high: float, step: float) -> Array:
    if not (step > 0 and low + step <= high + 1e-9 * step):
        raise InputError(Message("prism_calibration.table_steps").about("table"))
    if (steps := (high - low) / step + 1e-9) >= MOST_ROWS:
        raise InputError(Message("prism_calibration.table_too_long", most=MOST_ROWS).about("table"))
    # Rounding keeps 0.1 + 0.2 from showing in a table.
    return np.round(low + step * np.arange(math.floor(steps) + 1, dtype=float), 10)


def table_readings(text: str) -> Array:
    """Return the readings that LOW:HIGH:STEP stands for."""
    if text.count(":") != 2:
        raise InputError(Message("prism_calibration.table_form", text=repr(text)).about("table"))
    return equal_steps(*(float(setting("table", Reading, x).magnitude) for x in text.split(":")))


def tabulate(calibration: Calibration, readings: Array | str | None = None) -> list[Row]:
    """Make the calibration table, with the differences between its rows.

    Args:
        calibration: The calibration.
        readings: The rows in drum divisions, or "LOW:HIGH:STEP". By default, the widest round
            step that allows linear interpolation.

    Returns:
        For each reading, its `entry` and the `difference` from the row above, in cm⁻¹.
    """
    if isinstance(readings, str):
        readings = table_readings(readings)
    readings = _round_readings(calibration) if readings is None else np.asarray(readings, float)
    entries = calibration.at_readings(readings)
    if not _can_interpolate(calibration, readings):
        warn(Message("prism_calibration.table_too_coarse"))
    if count := sum(entry.extrapolated for entry in entries):
        warn(Message("prism_calibration.extrapolated_rows", count=count))
    differences = plain(paper.table_differences(per_cm([each.wavenumber for each in entries])))
    later = zip(entries[1:], entries, differences.tolist(), strict=False)
    return [
        Row(entries[0], None, False),
        *(
            Row(entry, step, entry.extrapolated or above.extrapolated)
            for entry, above, step in later
        ),
    ]


def _round_readings(calibration: Calibration) -> Array:
    low, high = calibration.points.readings.min(), calibration.points.readings.max()
    size = 10.0 ** math.floor(math.log10(high - low))
    steps = [size * digit / power for power in (1, 10, 100) for digit in (1, 0.5, 0.2)]
    grids = (
        equal_steps(math.ceil(low / step) * step, high, step)
        for step in steps
        if int((high - low) / step) in _USUAL_ROWS
    )
    for readings in grids:
        if _can_interpolate(calibration, readings):
            break
    return readings


def _can_interpolate(calibration: Calibration, readings: Array) -> bool:
    """Midway between two rows, a chord must miss by less than the mean deviation of a reading."""
    rows = calibration.scale.at_readings(readings).wavenumbers
    middles = calibration.scale.at_readings((readings[1:] + readings[:-1]) / 2)
    misses = abs(((rows[1:] + rows[:-1]) / 2 - middles.wavenumbers) / middles.slopes)
    return bool(misses.max() <= calibration.mean_deviation[0])
