"""Inputs around one ordinary example: near it, far from it, and ill-conditioned."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise, product
from random import Random
from typing import Any, Literal

from gasref.crosscheck.by_hand import CONSTANTS, procedure_of
from gasref.crosscheck.numbers import (
    MOST_DIGITS,
    Values,
    between,
    exactly,
    flat,
    in_range,
    mapped,
    name_of,
    pick,
    relative_slopes,
    replaced,
    rounded,
)
from gasref.crosscheck.subject import NO_VALUE, Subject
from gasref.reports.crosscheck.limits import ILL_CONDITIONED

_TRIES = 12
_STEPS = 40
_ROUTES = 3
# An input for typing has digits enough for so many values on each side of the example.
_TYPED_VALUES = 10


@dataclass(frozen=True)
class _Route:
    """A way to raise the condition number of one output, by moving the named inputs."""

    output: str
    names: tuple[str, ...]
    towards: Literal["zero", "pole", "each other"]
    # Where the route begins, if not at ordinary inputs.
    start: Values | None = None


class SearchedSubject(Subject):
    """A subject whose tasks are found from an example. `in_double` tells it the domain."""

    example: Values
    # By label, the most by which an ordinary input differs from the example. Otherwise 30 %.
    spreads: Values = {}  # noqa: RUF012
    # Inputs at the edges of the domain.
    edges: Sequence[Values] = ()
    counts: tuple[str, ...] = ()
    # Groups of lists that may be of any one length.
    resizable: tuple[tuple[str, ...], ...] = ()

    def propose(self, random: Random, difficulty: float) -> Values | None:
        start = self._ordinary(random)
        if start is None or difficulty < 1 / 3:
            return start
        if difficulty > 2 / 3 and self._routes:
            target = between(random, 1.5, 3) * ILL_CONDITIONED * 1000 ** (3 * difficulty - 2)
            route = pick(random, self._routes)
            return self._follow(route, route.start or start, target)
        if self.edges and random.random() < 0.4:
            return pick(random, self.edges)
        return self._far(random, start)

    def propose_by_hand(self, random: Random, difficulty: float) -> Values | None:
        procedure, inputs = procedure_of(self.id, self.publication, self.inputs), {}
        near = self._near(random, 1, typed=True)
        for name, example in self.example.items():
            if name in procedure.values:
                inputs[name] = procedure.values[name].drawn(random)
            elif name in procedure.lengths:
                # A series grows at its start, so that an outlier at its end stays the only one.
                length = pick(random, procedure.lengths[name])
                more = [self._near(random, 1, typed=True)[name][0] for _ in range(length)]
                inputs[name] = (more + near[name])[-length:]
            else:
                inputs[name] = example if name in CONSTANTS else near[name]
        return inputs if procedure.allows(inputs) else None

    def _admits(self, inputs: Values) -> bool:
        try:
            return in_range(flat(self.in_double(inputs) or {}).values())
        except NO_VALUE:
            return False

    def _sensitivities(self, inputs: Values) -> dict[str, dict[str, float]]:
        """(x / y) ∂y/∂x by output and input."""
        answer = flat(self.solve(exactly(inputs)))
        return {
            output: {
                label: float(slope / answer[output])
                for label, slope in slopes.items()
                if name_of(label) not in self.counts
            }
            for output, slopes in relative_slopes(self.solve, inputs).items()
        }

    @cached_property
    def _steps(self) -> dict[str, float]:
        """How far each input may move, so that a wavenumber stays near its line."""
        sensitivities = self._sensitivities(self.example).values()
        steps = {}
        for label, x in flat(self.example).items():
            largest = max(abs(each.get(label, 0)) for each in sensitivities)
            step = abs(x) * min(0.3, 2 / (largest or 1))
            gap = _smallest_rise(self.example[name_of(label)])
            steps[label] = min(step, self.spreads.get(label) or math.inf, 0.4 * gap)
        return steps

    def _ordinary(self, random: Random) -> Values | None:
        for attempt in range(_TRIES):
            inputs = self._near(random, 0.8**attempt)
            for names in self.resizable:
                others = self._near(random, 0.8**attempt)
                length = len(inputs[names[0]])
                length = pick(random, range(min(3, length), 2 * length + 1))
                inputs |= {name: (inputs[name] + others[name])[:length] for name in names}
            if self._admits(inputs):
                return inputs
        return None

    def _near(self, random: Random, scale: float, *, typed: bool = False) -> Values:
        changes = {}
        for label, x in flat(self.example).items():
            if name_of(label) in self.counts:
                changes[label] = float(pick(random, range(1, int(x) + 3)))
            elif step := self._steps[label]:
                digits = min(MOST_DIGITS, 4 + math.ceil(math.log10(abs(x) / step)))
                if typed:
                    digits = _typed_digits(x, step)
                changes[label] = rounded(x + scale * between(random, -step, step), digits)
        return replaced(self.example, changes)

    def _far(self, random: Random, start: Values) -> Values | None:
        for attempt in range(_TRIES):
            inputs = dict(start)
            for name in start:
                if name not in self.counts and random.random() < 0.9 ** (2 * attempt + 2):
                    inputs[name] = self._moved_far(random, name, start[name])
            if self._admits(inputs):
                return inputs
        return None

    def _moved_far(self, random: Random, name: str, value: Any) -> Any:
        # A factor would take a wavenumber past the near wings of its line every time.
        if name in self._steps and self._steps[name] < abs(value) / 1000 and random.random() < 0.7:
            step = pick(random, (-1, 1)) * self._steps[name] * 10 ** between(random, 0.5, 2.5)
            return rounded(value + rounded(step, 3))
        factor = rounded(10 ** between(random, -1, 1), 2)
        return mapped(lambda x: rounded(x * factor), value)

    @cached_property
    def _routes(self) -> list[_Route]:
        def working(start: Values | None) -> Iterator[_Route]:
            for route in self._possible_routes(start):
                if self._follow(route, start or self.example, 10 * ILL_CONDITIONED):
                    yield route

        # Far from a pole its pull may be too weak to follow, but an edge case may lie close to it.
        from_edges = (
            route for edge in filter(self._is_steep, self.edges) for route in working(edge)
        )
        return list(islice(working(None), _ROUTES)) or list(islice(from_edges, 1))

    def _is_steep(self, inputs: Values) -> bool:
        if not self._admits(inputs):
            return False
        try:
            sensitivities = self._sensitivities(inputs).values()
        except NO_VALUE:
            return False
        return any(sum(map(abs, each.values())) > 100 for each in sensitivities)

    def _possible_routes(self, start: Values | None) -> Iterator[_Route]:
        movable = tuple(name for name in self.inputs if name not in self.counts)
        groups = dict.fromkeys([*((name,) for name in movable), movable])
        outputs = list(flat(self.solve(exactly(start or self.example))))
        for names, output in product(groups, outputs):
            yield _Route(output, names, "zero", start)
            yield _Route(output, names, "pole", start)
        for unit, output in product(dict.fromkeys(self.inputs.values()), outputs):
            names = tuple(name for name in movable if self.inputs[name] == unit)
            yield _Route(output, names, "each other", start)

    def _follow(self, route: _Route, inputs: Values, target: float) -> Values | None:
        """Step on until the condition number reaches the target, or stalls."""
        conditions: list[float] = []
        for _ in range(_STEPS):
            try:
                slopes = self._sensitivities(inputs)[route.output]
            except (*NO_VALUE, KeyError):
                return None
            condition = sum(map(abs, slopes.values()))
            if condition >= target:
                digits = min(MOST_DIGITS, 4 + math.ceil(math.log10(condition)))
                return {name: rounded(value, digits) for name, value in inputs.items()}
            conditions.append(condition)
            if len(conditions) > 3 and condition < 1.5 * max(conditions[:-3]):
                return None
            own = {label: s for label, s in slopes.items() if name_of(label) in route.names}
            moved = self._step(inputs, own, route, min(0.9, max(0.2, 1 - condition / target)))
            if moved is None:
                return None
            inputs = moved
        return None

    def _step(
        self, inputs: Values, slopes: dict[str, float], route: _Route, share: float
    ) -> Values | None:
        numbers = {label: x for label, x in flat(inputs).items() if label in slopes and x}
        if not numbers:
            return None
        if route.towards == "each other":
            full = _contraction(numbers, slopes)
        else:
            full = _newton_step(numbers, slopes, one_unit=len(route.names) == 1)
            share *= 1 if route.towards == "zero" else -1
        for shrink in (1, 0.5, 0.25):
            changes = {label: x + shrink * share * full[label] for label, x in numbers.items()}
            if self._admits(moved := replaced(inputs, changes)):
                return moved
        return None


def _newton_step(numbers: Values, slopes: Values, *, one_unit: bool) -> Values:
    """The shortest step that would bring a linear output to zero. A pole lies as far behind."""
    scales = {label: 1.0 if one_unit else x for label, x in numbers.items()}
    gradient = {label: slopes[label] * scales[label] / x for label, x in numbers.items()}
    norm = sum(each * each for each in gradient.values()) or math.inf
    return {label: -scales[label] * each / norm for label, each in gradient.items()}


def _contraction(numbers: Values, slopes: Values) -> Values:
    """Draws like numbers together, and shrinks smaller ones in step: a line grows narrower."""
    pivot = numbers[max(numbers, key=lambda label: abs(slopes[label]))]
    one_list = len(set(map(name_of, numbers))) == 1
    return {
        label: pivot - x if one_list or abs(x - pivot) < abs(pivot) / 2 else -x
        for label, x in numbers.items()
    }


def _typed_digits(example: float, step: float) -> int:
    """No fewer than the example was typed with."""
    last_place = math.floor(math.log10(step / _TYPED_VALUES))
    own = next(n for n in range(1, MOST_DIGITS + 3) if rounded(example, n) == example)
    return min(MOST_DIGITS, max(own, math.floor(math.log10(abs(example))) - last_place + 1))


def _smallest_rise(value: object) -> float:
    """The finest spacing of an ascending list, which must stay ascending."""
    if not isinstance(value, list) or isinstance(value[0], list):
        return math.inf
    rise = min((b - a for a, b in pairwise(value)), default=0)
    return rise if rise > 0 else math.inf
