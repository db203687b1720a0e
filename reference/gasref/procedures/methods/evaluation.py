"""Evaluates a checked formula, in any arithmetic. Values are in base units; a series is a list."""

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import Any, Protocol

from gasref.equations import Equation, find
from gasref.errors import InputError
from gasref.messages import Message
from gasref.procedures.methods.checking import (
    OVER_A_SERIES,
    SYNONYMS,
    Type,
    base_unit,
    bound_arguments,
)
from gasref.procedures.methods.scales import ICE_POINT, scale_of
from gasref.procedures.methods.syntax import COMPARISONS, Node, SlipError

OPERATIONS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "and": operator.and_, "or": operator.or_,
}  # fmt: skip


class Arithmetic(Protocol):
    """Numbers of one precision. An operation that has no value raises ArithmeticError."""

    def number(self, exact: Fraction) -> Any: ...

    def function(self, name: str, *arguments: Any) -> Any:
        """Compute `pi`, `power`, `student`, `sqrt`, `abs` or an elementary function."""

    def below(self, left: Any, right: Any) -> Any:
        """Say whether left < right, by more than rounding."""

    def choose(
        self, condition: Any, first: Callable[[], Any], second: Callable[[], Any]
    ) -> Any: ...

    def equation(
        self, equation: Equation, arguments: Mapping[str, tuple[Any, str]], unit: str
    ) -> Any:
        """Call a registered equation with each value and its unit, for a result in `unit`."""

    def checked(self, value: Any) -> Any:
        """Return a value that is finite."""


class Evaluator:
    """Evaluates the nodes of one method, given the `values` of its names."""

    def __init__(
        self, arithmetic: Arithmetic, types: Mapping[int, Type], values: Mapping[str, Any]
    ) -> None:
        self.arithmetic, self.types, self.values = arithmetic, types, values

    def value(self, node: Node) -> Any:
        try:
            return each(self.arithmetic.checked, getattr(self, f"_{node.kind}")(node))
        except SlipError:
            raise
        except InputError as error:
            raise SlipError(error.message, node.at) from None
        except ArithmeticError:
            raise SlipError(Message("methods.no_value"), node.at) from None

    def statistic(self, name: str, series: Sequence[Any]) -> Any:
        count = len(series)
        if name in ("min", "max"):
            return reduce(partial(self._extreme, name), series)
        if name == "count":
            return self.arithmetic.number(Fraction(count))
        if name == "sum":
            return sum(series)
        mean = sum(series) / count
        if name == "mean":
            return mean
        return self.arithmetic.function("sqrt", sum((x - mean) ** 2 for x in series) / (count - 1))

    def _number(self, node: Node) -> Any:
        return self.arithmetic.number(Fraction(node.text) * scale_of(node.unit or "1").factor)

    def _name(self, node: Node) -> Any:
        return self.values[node.text]

    def _operator(self, node: Node) -> Any:
        operands = list(map(self.value, node.parts))
        if len(operands) == 1:
            return each(operator.neg, *operands)
        if node.text in COMPARISONS:
            return each(partial(self._compare, node.text), *operands)
        if node.text == "^":
            return each(partial(self.arithmetic.function, "power"), *operands)
        return each(OPERATIONS[node.text], *operands)

    def _compare(self, sign: str, left: Any, right: Any) -> Any:
        less, more = self.arithmetic.below(left, right), self.arithmetic.below(right, left)
        strict = {"<": less, ">=": less, ">": more, "<=": more}.get(sign, less | more)
        return strict if sign in ("<", ">", "!=") else strict ^ True

    def _extreme(self, name: str, first: Any, second: Any) -> Any:
        beyond = self._compare("<" if name == "min" else ">", second, first)
        return self.arithmetic.choose(beyond, lambda: second, lambda: first)

    def _call(self, node: Node) -> Any:
        name, first = SYNONYMS.get(node.text, node.text), node.parts[0]
        if name == "if":
            return self._choice(node)
        if name in ("kelvin", "celsius"):
            return self._counted(first, celsius=name == "celsius")
        if name == "number":
            scale = scale_of(node.parts[1].unit)
            value = self._counted(first, celsius=scale.celsius)
            return each(operator.truediv, value, self.arithmetic.number(scale.factor))
        arguments = list(map(self.value, node.parts))
        if name not in OVER_A_SERIES:
            return each(partial(self.arithmetic.function, name), *arguments)
        if len(arguments) == 1:
            return self.statistic(name, arguments[0])
        return each(lambda *values: self.statistic(name, values), *arguments)

    def _choice(self, node: Node) -> Any:
        condition = self.value(node.parts[0])
        first, second = (partial(self.value, part) for part in node.parts[1:])
        # The case that does not apply may have no value, so it is evaluated only for a series.
        if not self.types[id(node)].series:
            return self.arithmetic.choose(condition, first, second)

        def chosen(holds: Any, one: Any, other: Any) -> Any:
            return self.arithmetic.choose(holds, lambda: one, lambda: other)

        return each(chosen, condition, first(), second())

    def _counted(self, node: Node, *, celsius: bool) -> Any:
        """Evaluate a node, and count a temperature from the ice point or from absolute zero."""
        shift = (self.types[id(node)].celsius - celsius) * ICE_POINT
        return each(operator.add, self.value(node), self.arithmetic.number(shift))

    def _equation(self, node: Node) -> Any:
        equation, parts = find(node.text), bound_arguments(node)
        values = {name: self.value(part) for name, part in parts.items()}
        units = {name: _held_in(self.types[id(part)]) for name, part in parts.items()}
        single = [name for name in parts if not equation.arguments[name].series]

        def call(*own: Any) -> Any:
            given = values | dict(zip(single, own, strict=True))
            arguments = {name: (given[name], units[name]) for name in parts}
            return self.arithmetic.equation(equation, arguments, _held_in(self.types[id(node)]))

        return each(call, *(values[name] for name in single))


def each(function: Callable[..., Any], *operands: Any) -> Any:
    """Apply a function to single values, or to each member of the series among them."""
    lengths = sorted({len(x) for x in operands if isinstance(x, list)})
    if not lengths:
        return function(*operands)
    if len(lengths) > 1:
        raise InputError(Message("methods.lengths", first=lengths[0], second=lengths[-1]))
    spread = (x if isinstance(x, list) else [x] * lengths[0] for x in operands)
    return [function(*members) for members in zip(*spread, strict=True)]


def _held_in(found: Type) -> str:
    return "degC" if found.celsius else base_unit(found.dimension)
