"""A detector's signal against time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import NDArray
from uncertainties import ufloat

from gasref.errors import InputError
from gasref.messages import Digits, Message
from gasref.quantities import Q, Quantity, arguments
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import NOT_NEGATIVE
from gasref.quantities.unit_parser import parse_unit

Floats: TypeAlias = NDArray[np.float64]
Time = Annotated[Quantity, Kind("kinds.time", "s")]

LONGEST_RECORD = 1e6  # s
_SHORTEST_STEP = 1e-6  # s
_LARGEST_SIGNAL = 1e30
# Fewer steps of one size may be a few spikes on a flat line.
_STEPS_THAT_SHOW_RESOLUTION = 8


@dataclass(frozen=True)
class VendorPeak:
    """A row of the file's own peak table. Times are in s.

    `area` and `height` are as the file holds them, which may not be in the unit of the signal.
    """

    time: float
    start: float | None
    end: float | None
    area: float | None
    height: float | None = None
    name: str = ""
    mark: str = ""


@dataclass(frozen=True, eq=False)
class Chromatogram:
    """A detector's signal against time.

    Attributes:
        times: The time of each point, in s, in ascending order.
        signal: The signal at each time, in `unit`.
        unit: The unit of the signal, such as "pA", or None if it is not known.
        vendor_peaks: The file's own peak table. No calculation uses it.
        metadata: What the file says about the run: its format, sample, detector and so on.

    >>> Chromatogram([0, 0.5, 1], [2.0, 2.4, 2.1], "pA")
    <Chromatogram: 3 points from 0 to 1 s, unit='pA'>
    """

    times: Floats
    signal: Floats
    unit: str | None = None
    vendor_peaks: tuple[VendorPeak, ...] = ()
    metadata: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        times, signal = np.asarray(self.times, float), np.asarray(self.signal, float)
        object.__setattr__(self, "times", times)
        object.__setattr__(self, "signal", signal)
        if times.ndim != 1 or times.shape != signal.shape or len(times) < 2:
            raise InputError(Message("gc_chromatogram.trace.too_short"))
        if not (usable := np.abs(signal) < _LARGEST_SIGNAL).all():
            raise InputError(
                Message("gc_chromatogram.trace.damaged", point=int(np.argmin(usable)) + 1)
            )
        if not (np.abs(times) <= LONGEST_RECORD).all():
            raise InputError(
                Message("gc_chromatogram.trace.too_long", limit=Digits(LONGEST_RECORD, ".0f"))
            )
        if not (rising := np.diff(times) >= _SHORTEST_STEP).all():
            point, step = int(np.argmin(rising)) + 2, Digits(_SHORTEST_STEP * 1e6)
            raise InputError(Message("gc_chromatogram.trace.not_rising", point=point, step=step))
        parse_unit(self.unit or "")

    def __repr__(self) -> str:
        extent = f"{len(self.times)} points from {self.times[0]:g} to {self.times[-1]:g} s"
        return f"<Chromatogram: {extent}, unit={self.unit!r}>"

    @property
    def step(self) -> float:
        """The median sampling interval, in s."""
        return float(np.median(np.diff(self.times)))

    @property
    def resolution(self) -> float:
        """The quantisation step of the signal, in its unit, or zero if none shows."""
        changes = np.abs(np.diff(self.signal))
        changes = changes[changes > 0]
        if len(changes) < _STEPS_THAT_SHOW_RESOLUTION:
            return 0.0
        smallest = float(changes.min())
        repeats = np.count_nonzero(changes < 1.01 * smallest)
        # A steady slope or a clean wave repeats its smallest change too, but has no flat step.
        rests = len(changes) < len(self.signal) - 1
        return smallest if rests and repeats >= _STEPS_THAT_SHOW_RESOLUTION else 0.0

    def quantity(self, value: float, u: float = 0.0) -> Quantity:
        """Return a value with the standard uncertainty `u`, in the unit of the signal."""
        return Q(ufloat(value, u) if u else float(value), self.unit or "")

    def checked_span(self, start: float, end: float) -> tuple[float, float]:
        """Check a range of times in s, and return it.

        A limit up to one sampling interval outside the record is moved to the record's end.
        """
        first, last, slack = float(self.times[0]), float(self.times[-1]), 1.01 * self.step
        asked = {"start": Digits(start), "end": Digits(end)}
        if not start < end:
            raise InputError(Message("gc_chromatogram.range.reversed", **asked))
        if start < first - slack or end > last + slack:
            raise InputError(
                Message("gc_chromatogram.range.outside", **asked, first=first, last=last)
            )
        if np.count_nonzero((self.times >= start) & (self.times <= end)) < 3:
            raise InputError(Message("gc_chromatogram.range.few_points", **asked))
        return max(float(start), first), min(float(end), last)


def in_seconds(name: str, time: float | str | Quantity) -> float:
    """Return a time in s. A bare number is in s already."""
    if isinstance(time, str | Quantity):
        return float(arguments.setting(name, Time, time, "s").magnitude)
    return float(time)


def span_in_seconds(span: str | Sequence[float | str | Quantity] | Quantity) -> tuple[float, float]:
    """Return the two ends of a range in s, from a pair or from text such as "1:10 min"."""
    start, end = arguments.span("range", Time, span) if isinstance(span, str) else span
    return in_seconds("range", start), in_seconds("range", end)


def signal_height(chromatogram: Chromatogram, height: str | Quantity) -> Quantity:
    """Return `min_height` in the unit of the signal. A bare number is in that unit already."""
    kind = Annotated[Quantity, Kind("kinds.signal_height", chromatogram.unit or "1"), NOT_NEGATIVE]
    return arguments.setting("min_height", kind, height, chromatogram.unit)


def between(times: Floats, start: float, end: float) -> slice:
    """The points from `start` to `end`, both included."""
    return slice(int(np.searchsorted(times, start)), int(np.searchsorted(times, end, "right")))
