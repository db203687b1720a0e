"""Fits the widths of the lines and the instrument's line shape beside the mole fractions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gasref.equations import gao2006
from gasref.errors import FitError, InputError
from gasref.messages import Digits, Message
from gasref.quantities import Q, Quantity
from gasref.spectroscopy import methods
from gasref.spectroscopy.convolution import Observer, span_needed
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.methods import Solution
from gasref.spectroscopy.problem import Problem
from gasref.spectroscopy.scene import ModelParameters, Scene
from gasref.spectroscopy.spectrum import Floats

# The far ringing of a line shape meets other lines, and gives the sum of squares false minima.
# So the shape is first cut off at these numbers of periods.
_PERIODS = (4.25, 16.25)
_ROUGH, _SETTLED = 1e-3, 1e-8
# The field of view may blur a line by up to this many resolution widths.
_WIDEST_BLUR = 2
# The grid is made for lines and a line shape that are this much narrower than at the start.
_NARROWING = 0.5


class _Free(NamedTuple):
    """A parameter with its start, its limits and the step for its derivative."""

    name: str
    start: float
    lowest: float
    highest: float
    step: float


class FittedShape(NamedTuple):
    """The problem at the best shape, its solution, and the shape's values by name."""

    problem: Problem
    solution: Solution
    values: dict[str, float]


class ShapeFit:
    """The line shapes that a fit may try. They share one grid, and so the cross-sections.

    `wanted` is `FitOptions.fit`, `ends` are the wavenumbers to show in cm⁻¹, and `step` would
    resolve the lines and the line shape as they are given.
    """

    def __init__(
        self,
        wanted: Sequence[str],
        gases: Sequence[str],
        given: ModelParameters,
        instrument: Instrument,
        ends: tuple[float, float],
        step: float,
    ) -> None:
        self._instrument, self._step = instrument, step * _NARROWING
        self._free = _free_widths(wanted, gases, given)
        of_instrument = [each for each in _free_shape(instrument, ends[1]) if each.name in wanted]
        self._free += of_instrument
        self._reshaped = bool(of_instrument)
        self._reach = instrument.half_span
        if instrument.table is not None and instrument.reach is None and self._reshaped:
            self._reach /= _NARROWING
        widest = self._trial({each.name: each.highest for each in of_instrument}, self._reach)
        # Half a step keeps rounding from adding a point to one grid and not to another.
        bottom, top = (round(end / self._step) for end in span_needed(widest, *ends))
        self._span = (bottom - 1.5) * self._step, (top + 1.5) * self._step
        self.observer = self._observer(replace(instrument, reach=instrument.half_span))

    @property
    def names(self) -> list[str]:
        return [each.name for each in self._free]

    def __call__(
        self,
        problem: Problem,
        start: Floats,
        scene: Callable[[ModelParameters, Observer | None], Scene],
    ) -> FittedShape:
        values = {each.name: each.start for each in self._free}
        for periods in (*(_PERIODS if self._reshaped else ()), math.inf):
            reach = self._reach_for(values, periods)
            tolerance = _SETTLED if periods == math.inf else _ROUGH
            found = self._fit(problem, start, values, scene, reach, tolerance)
            start, values = found.solution.parameters, found.values
        for each in self._free:
            margin = 1e-3 * (each.highest - each.lowest)
            # A field of view of zero is a result, and no limit of the search.
            lowest = each.lowest + margin if each.lowest else -math.inf
            if not lowest < values[each.name] < each.highest - margin:
                stated = shape_quantity(each.name, values[each.name])
                name, _, gas = each.name.partition(".")
                what = Message(f"retrieval.fitted.{name}", **({"gas": gas} if gas else {}))
                value = Digits(stated.magnitude, ".3g")
                raise FitError(Message("retrieval.shape_at_limit", what=what, value=value))
        return found

    def _fit(
        self,
        problem: Problem,
        start: Floats,
        values: dict[str, float],
        scene: Callable[[ModelParameters, Observer | None], Scene],
        reach: float,
        tolerance: float,
    ) -> FittedShape:
        from scipy.optimize import least_squares

        count, free, before = len(start), self._free, problem.scene.given

        @lru_cache(len(free) + 1)
        def observer(*shape: tuple[str, float]) -> Observer:
            return self._observer(self._trial(dict(shape), reach)) if shape else self.observer

        @lru_cache(2)
        def at(*shape: float) -> Problem:
            named = dict(zip(values, shape, strict=True))
            scales = {name.partition(".")[2]: x for name, x in named.items() if "." in name}
            given = replace(before, width_scale={**before.width_scale, **scales})
            own = observer(*((name, x) for name, x in named.items() if "." not in name))
            return replace(problem, scene=scene(given, own))

        def residual(point: Floats) -> Floats:
            return at(*point[count:].tolist()).model(point[:count]) - problem.measured

        def jacobian(point: Floats) -> Floats:
            here, columns = residual(point), [at(*point[count:].tolist()).jacobian(point[:count])]
            for place, each in enumerate(free, start=count):
                moved = point + each.step * (np.arange(len(point)) == place)
                columns.append((residual(moved) - here) / each.step)
            return np.column_stack(columns)

        limits = np.full(count, np.inf)
        if problem.shift_limit:
            limits[problem.gas_count] = problem.shift_limit
        lowest = np.array([*-limits, *(each.lowest for each in free)])
        highest = np.array([*limits, *(each.highest for each in free)])
        first = np.clip([*start, *values.values()], lowest, highest)
        search: Any = least_squares(
            residual, first, jacobian, (lowest, highest), x_scale="jac", ftol=tolerance,
            xtol=tolerance / 10, gtol=None, max_nfev=methods.MOST_ITERATIONS,
        )  # fmt: skip
        if not search.success:
            raise methods.not_converged()
        shape = search.x[count:].tolist()
        solution = Solution(search.x[:count], search.jac, search.njev, search.jac[:, count:])
        return FittedShape(at(*shape), solution, dict(zip(values, shape, strict=True)))

    def _reach_for(self, values: dict[str, float], periods: float) -> float:
        """A cut-off within the grid, where the ringing that it drops has no net area."""
        instrument = self._instrument
        period = instrument.resolution * values.get("stretch", instrument.stretch.magnitude)
        if instrument.table is None and instrument.reach is None:
            periods = min(periods, math.floor(self._reach / period - 0.25 + 1e-9) + 0.25)
        return float(min(periods * period, self._reach))

    def _trial(self, values: dict[str, float], reach: float) -> Instrument:
        settings = {name: shape_quantity(name, value) for name, value in values.items()}
        return replace(self._instrument, reach=reach, **settings)

    def _observer(self, trial: Instrument) -> Observer:
        """Ask for the wavenumbers for which this shape needs just the common grid."""
        (bottom, top), shift = self._span, trial.shift.magnitude
        spread = gao2006.field_of_view_width("1 cm-1", trial.field_of_view).magnitude
        high = (top - trial.half_span) * (1 - spread) + shift
        return Observer(trial, bottom + trial.half_span + shift, high, self._step)


def shape_quantity(name: str, value: float, error: Any = None) -> Quantity:
    """A fitted value as the user gives it. The field of view is fitted as its square, in mrad²."""
    if name != "field_of_view":
        return Q(value if error is None else value + error)
    angle = math.sqrt(value)
    if error is None or not error.std_dev:
        return Q(angle, "mrad")
    # The slope of a root is infinite at zero, so the chord over one standard uncertainty is used.
    return Q(angle + error * (math.sqrt(value + error.std_dev) - angle) / error.std_dev, "mrad")


def _free_widths(
    wanted: Sequence[str], gases: Sequence[str], given: ModelParameters
) -> list[_Free]:
    named = [name.partition(".")[2] for name in wanted if "." in name]
    if others := [gas for gas in named if gas not in gases]:
        raise InputError(Message("retrieval.fit_of_other", gas=others[0]))
    starts = {
        gas: given.width_scale.get(gas, 1.0)
        for gas in gases
        if gas in named or "width_scale" in wanted
    }
    return [_Free(f"width_scale.{gas}", x, x / 4, 4 * x, x / 1000) for gas, x in starts.items()]


def _free_shape(instrument: Instrument, high: float) -> list[_Free]:
    stretch, asymmetry = instrument.stretch.magnitude, instrument.asymmetry.magnitude
    square = instrument.field_of_view.m_as("mrad") ** 2
    # The blur grows as the square of a small angle.
    blur = gao2006.field_of_view_width(Q(high, "1/cm"), "1 mrad").magnitude
    widest = square + _WIDEST_BLUR * instrument.resolution / blur
    skewed = (1 + abs(asymmetry)) / 2
    return [
        _Free("stretch", stretch, 0.4 * stretch, 2.5 * stretch, 1e-5),
        _Free("asymmetry", asymmetry, -skewed, skewed, 1e-5),
        _Free("field_of_view", square or widest / 20, 0, widest, 1e-5 * widest),
    ]
