"""A laboratory's own method as a subject: its formulas in the oracle's precision."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, partial
from random import Random
from typing import Any

from gasref.crosscheck.by_hand import Steps
from gasref.crosscheck.method_faults import free_constants, structural_variants
from gasref.crosscheck.numbers import (
    Values,
    between,
    exactly,
    flat,
    in_range,
    mapped,
    name_of,
    pick,
    replaced,
)
from gasref.crosscheck.subject import NO_VALUE, Constant, Margin, Subject, Variant
from gasref.equations import Equation
from gasref.errors import InputError
from gasref.formats.method_file import MethodFile
from gasref.jobs.method import description
from gasref.messages import Listed, Message
from gasref.procedures.methods.evaluation import Evaluator, each
from gasref.procedures.methods.method import Input, exact_value
from gasref.procedures.methods.scales import ICE_POINT, scale_of
from gasref.quantities import Q
from gasref.quantities.functions import ROUNDING_TOLERANCE
from gasref.quantities.uncertain import nominal
from gasref.quantities.units import unit_text
from gasref_oracle.arguments import SIGNAL
from gasref_oracle.binding import with_signal
from gasref_oracle.precision import Real, mp, real
from gasref_oracle.procedures.gum import student_factor
from gasref_oracle.registry import FORMULAS

METHOD = "method"
# The readings of a series lie within this share of their level, or within five steps.
_SCATTER = 0.02
# The tasks for a limit aim at this share of it on either side.
_NEAR = 0.01
_SEARCH_STEPS = 1000
# A wrong variant may reach arguments that would take hours in this precision.
_LARGEST_ARGUMENT = 1e4


class MethodSubject(Subject):
    """Tasks stay inside each input's range, on its steps, and keep the constants."""

    id = METHOD

    def __init__(self, file: MethodFile) -> None:
        file.check_examples()
        self.file, self.method = file, file.method
        self.title = file.title
        self.statement = "; ".join(f"{n} = {x.text}" for n, x in self.method.results.items())
        self.inputs = {name: each.unit for name, each in self.method.inputs.items()}
        self.outputs = {name: each.unit for name, each in self.method.results.items()}
        nodes = (node for tree in self.method.trees.values() for node in tree.walk())
        self.equations = tuple(dict.fromkeys(x.text for x in nodes if x.kind == "equation"))
        self.constants = {n: real(exact_value(x)) for n, x in self.method.constants.items()}
        limits = file.limits.items()
        self._ends = [(n, side, end) for n, own in limits for side, end in own if end is not None]
        inputs = self.method.inputs.items()
        if lacking := [name for name, x in inputs if None in (x.low, x.high, x.step)]:
            raise InputError(Message("methods.no_range", names=Listed(lacking)))

    def solve(self, point: Values, evaluator: Callable[..., Evaluator] = Evaluator) -> Values:
        """`point` may replace constants."""
        return self.method.solve(self.constants | point, FiftyDigits(), evaluator)

    def in_double(self, inputs: Values) -> Values:
        given = self.file.accept({name: Q(x, self.inputs[name]) for name, x in inputs.items()})
        found = {name: nominal(x.magnitude) for name, x in self.method.evaluate(given).items()}
        return {name: x.tolist() if hasattr(x, "tolist") else x for name, x in found.items()}

    def propose(self, random: Random, difficulty: float, scatter: float = _SCATTER) -> Values:
        ranges = dict.fromkeys(x.count for x in self.method.inputs.values() if x.count)
        counts = {each: pick(random, range(each[0], each[1] + 1)) for each in ranges}
        inputs: Values = {}
        for name, own in self.method.inputs.items():
            level = _level(own, random, at_an_end=difficulty > 2 / 3 and random.random() < 0.5)
            reach = max(scatter * abs(level), 5 * (own.step or 0))
            readings = range(counts[own.count] if own.count else 0)
            series = [_on_a_step(own, level + between(random, -reach, reach)) for _ in readings]
            inputs[name] = series or _on_a_step(own, level)
        return inputs

    def propose_by_hand(self, random: Random, difficulty: float) -> Values:
        return self.propose(random, difficulty)

    def description(self) -> dict[str, Any]:
        return description(self.file)

    def margins(self, inputs: Values) -> list[Margin]:
        if not self._ends:
            return []
        point = exactly(inputs)
        known = self.constants | point | self.solve(point)
        return [self._margin(known, *each) for each in self._ends]

    def aims(self) -> list[Callable[[Random], Values | None]]:
        """A task just outside each limit, and one just inside."""
        ends = range(len(self._ends))
        return [partial(self._near_a_limit, at, sign) for sign in (-1, 1) for at in ends]

    def variants(self) -> Iterator[Variant]:
        return structural_variants(self)

    def free_constants(self) -> Iterator[Constant]:
        return free_constants(self)

    def _margin(self, known: Values, name: str, side: str, end: str) -> Margin:
        """Of a series, the member that is worst placed counts."""
        if end in known:
            value, unit = known[end], self.method.unit(end)
        else:
            value, unit = real(exact_value(Q(end))), unit_text(Q(end).units)
        limits = mapped(_conversion(unit, self.outputs[name]), value)
        sign = 1 if side == "at_least" else -1
        found = each(lambda y, x: Margin(name, side, x, sign * (y - x)), known[name], limits)
        members: list[Margin] = found if isinstance(found, list) else [found]
        return min(members, key=lambda margin: margin.size)

    def _near_a_limit(self, at: int, sign: int, random: Random) -> Values:
        """A random search, which draws anew or moves one number. It gives the nearest found."""

        def miss(inputs: Values) -> tuple[bool, bool, Real]:
            try:
                margins = self.margins(inputs)
                if not in_range(flat(self.solve(exactly(inputs))).values()):
                    raise ArithmeticError
            except NO_VALUE:
                return True, True, mp.inf
            own = margins.pop(at)
            wrong_side = own.is_at_the_limit or sign * own.size < 0
            distance = abs(sign * own.size / (abs(own.limit) or 1) - _NEAR)
            return wrong_side, not all(each.is_met for each in margins), distance

        best = self.propose(random, 0)
        least = miss(best)
        for _ in range(_SEARCH_STEPS):
            if least < (False, False, _NEAR / 2):
                break
            if random.random() < 0.3:
                other = self.propose(random, random.random(), 10 ** between(random, -3, -0.3))
            else:
                label, x = pick(random, list(flat(best).items()))
                own = self.method.inputs[name_of(label)]
                move = pick(random, (-1, 1)) * (abs(x) * 10 ** between(random, -3, 0) + own.step)
                other = replaced(best, {label: _on_a_step(own, x + move)})
            if (found := miss(other)) < least:
                best, least = other, found
        return best


class FiftyDigits:
    """The oracle's arithmetic. A registered equation is the oracle's own."""

    def number(self, exact: Fraction) -> Real:
        return real(exact)

    def function(self, name: str, *arguments: Real) -> Real:
        if name in ("exp", "power") and abs(arguments[-1]) > _LARGEST_ARGUMENT:
            raise OverflowError
        if name == "student":
            return _student(*arguments)
        if name == "pi":
            return +mp.pi
        return getattr(mp, {"lg": "log10", "abs": "fabs"}.get(name, name))(*arguments)

    def below(self, left: Real, right: Real) -> bool:
        # As in double precision: a typed 0.1 must count as equal to a limit of 0.1.
        return bool(left < right - ROUNDING_TOLERANCE * abs(right))

    def choose(self, condition: bool, first: Callable[[], Any], second: Callable[[], Any]) -> Any:
        return first() if condition else second()

    def equation(
        self, equation: Equation, arguments: Mapping[str, tuple[Any, str]], unit: str
    ) -> Real:
        formula = FORMULAS[equation.id, None]
        signal = next(
            (arguments[n][1] for n, a in formula.arguments.items() if a.unit == SIGNAL), ""
        )
        converted = {}
        for name, (value, own) in arguments.items():
            printed = with_signal(formula.arguments[name].unit, signal)
            step = formula.arguments[name].difference
            converted[name] = mapped(_conversion(own, printed, difference=step), value)
        (printed,) = formula.outputs.values()
        return _conversion(with_signal(printed, signal), unit)(formula.function(**converted))

    def checked(self, value: Any) -> Any:
        if not isinstance(value, bool) and (isinstance(value, mp.mpc) or not mp.isfinite(value)):
            raise ArithmeticError
        return value


def _conversion(source: str, target: str, *, difference: bool = False) -> Callable[[Real], Real]:
    old, new = scale_of(source or "1"), scale_of(target or "1")
    if old.dimension != new.dimension:
        raise InputError(
            Message("crosscheck_errors.task.no_conversion", source=source, target=target)
        )
    shift = 0 if difference else (old.celsius - new.celsius) * ICE_POINT
    return lambda x: (x * real(old.factor) + real(shift)) / real(new.factor)


@cache
def _student(probability: Real, freedom: Real) -> Real:
    if not (0 < probability < 1 and freedom >= 1):
        raise ArithmeticError
    return student_factor(freedom, probability)


def _level(own: Input, random: Random, *, at_an_end: bool) -> float:
    low, high = own.low or 0.0, own.high or 0.0
    if at_an_end:
        return pick(random, (low, high))
    # Half the levels are even on a logarithmic scale, so that a wide range has small ones too.
    if low > 0 and random.random() < 0.5:
        return math.exp(between(random, math.log(low), math.log(high)))
    return between(random, low, high)


def _on_a_step(own: Input, value: float) -> float:
    return Steps(own.low or 0.0, own.high or 0.0, own.step or 0.0).nearest(value)
