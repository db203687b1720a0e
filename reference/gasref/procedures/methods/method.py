"""A checked method, and its results for given values."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.messages import Message
from gasref.procedures.methods.checking import Checker, Type
from gasref.procedures.methods.doubles import Doubles, stacked
from gasref.procedures.methods.evaluation import Arithmetic, Evaluator, each
from gasref.procedures.methods.scales import ICE_POINT, dimension_text, scale_of
from gasref.procedures.methods.syntax import Node, SlipError, parse
from gasref.quantities import Q, Quantity
from gasref.quantities.functions import clearly_less
from gasref.quantities.kind import Kind
from gasref.quantities.notation import WithUnit
from gasref.quantities.uncertain import nominal
from gasref.quantities.units import ONE, unit_text
from gasref.quantities.values import convert

LONGEST_SERIES = 1000
_FRACTIONS = ("%", "ppm", "umol/mol")


@dataclass(frozen=True)
class Input:
    """`low`, `high` and `step` are in `unit`. A series has the fewest and the most in `count`."""

    unit: str
    title: str = ""
    low: float | None = None
    high: float | None = None
    step: float | None = None
    count: tuple[int, int] | None = None

    def accept(self, value: Any) -> Quantity:
        """Check a user's value. It keeps its own unit, which is that of the budget."""
        given = Q(value)
        Kind("kinds.number", "mol/mol" if self.unit in _FRACTIONS else self.unit).check_typed(value)
        if given.units == ONE and self.unit != "1":
            raise InputError(Message("methods.input.no_unit", unit=self.unit))
        numbers = np.asarray(nominal(convert(given, self.unit).magnitude))
        if numbers.ndim != bool(self.count):
            raise InputError(
                Message("methods.input.series" if self.count else "methods.input.single")
            )
        if self.count and not self.count[0] <= len(numbers) <= self.count[1]:
            low, high = self.count
            raise InputError(Message("methods.input.count", low=low, high=high, count=len(numbers)))
        for x in numbers.flat:
            for limit, key, pair in ((self.low, "low", 1), (self.high, "high", -1)):
                if limit is not None and clearly_less(*(x, limit)[::pair]):
                    shown = WithUnit(limit, self.unit, ".12g"), WithUnit(x, self.unit, ".12g")
                    raise InputError(
                        Message(f"methods.input.{key}", limit=shown[0], value=shown[1])
                    )
        return given


@dataclass(frozen=True)
class Formula:
    text: str
    unit: str
    title: str = ""


@dataclass
class Method:
    """Formulas in their order, over inputs and constants. Making one checks every dimension."""

    inputs: Mapping[str, Input]
    constants: Mapping[str, Quantity]
    results: Mapping[str, Formula]
    trees: dict[str, Node] = field(default_factory=dict, init=False, repr=False)
    types: dict[int, Type] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        names = {"pi": Type()}
        for name, own in self.inputs.items():
            with about(f"inputs.{name}"):
                names[name] = Type.of(own.unit, series=bool(own.count))
        for name, constant in self.constants.items():
            with about(f"constants.{name}"):
                names[name] = Type.of(self.unit(name), value=exact_value(constant))
        checker = Checker(names)
        for name, formula in self.results.items():
            with self._slips_in(name):
                self.trees[name] = parse(formula.text)
                found = checker.value(self.trees[name])
                names[name] = Type.of(formula.unit, series=found.series)
                _check_result(self.trees[name], found, names[name], formula.unit)
                for node in _conversion_factors(self.trees[name]):
                    warn(Message("methods.factor", factor=node.text).about(f"results.{name}"))
        self.types = checker.types

    def unit(self, name: str) -> str:
        """Return the unit of an input, a constant or a result."""
        if name in self.constants:
            return unit_text(self.constants[name].units)
        return (self.inputs[name] if name in self.inputs else self.results[name]).unit

    def evaluate(self, given: Mapping[str, Quantity]) -> dict[str, Quantity]:
        """Return each result. `given` has every input, and may replace constants."""
        numbers = {}
        for name, quantity in {**self.constants, **given}.items():
            magnitude = convert(quantity, self.unit(name)).magnitude
            is_series = name in self.inputs and self.inputs[name].count
            numbers[name] = list(np.moveaxis(magnitude, -1, 0)) if is_series else magnitude
        with np.errstate(all="ignore"):
            found = {name: stacked(x) for name, x in self.solve(numbers, Doubles()).items()}
        for name, value in found.items():
            if not np.all(np.isfinite(nominal(value))):
                raise InputError(Message("methods.no_value").about(f"results.{name}"))
        return {name: Q(value, self.unit(name)) for name, value in found.items()}

    def solve(
        self,
        numbers: Mapping[str, Any],
        arithmetic: Arithmetic,
        evaluator: Callable[..., Evaluator] = Evaluator,
    ) -> dict[str, Any]:
        """Compute the results from the inputs and constants, each as a number in its own unit."""

        def factor(name: str) -> Any:
            return arithmetic.number(scale_of(self.unit(name)).factor)

        values = {"pi": arithmetic.function("pi")}
        values |= {name: each(lambda x, k: x * k, x, factor(name)) for name, x in numbers.items()}
        walker, results = evaluator(arithmetic, self.types, values), {}
        for name, tree in self.trees.items():
            in_kelvins = self.types[id(tree)].celsius and not scale_of(self.unit(name)).celsius
            with self._slips_in(name):
                values[name] = walker.value(tree)
            if in_kelvins:
                values[name] = each(lambda t: t + arithmetic.number(ICE_POINT), values[name])
            results[name] = each(lambda x, k: x / k, values[name], factor(name))
        return results

    @contextmanager
    def _slips_in(self, name: str) -> Iterator[None]:
        with about(f"results.{name}"):
            try:
                yield
            except SlipError as slip:
                raise slip.shown_in(self.results[name].text) from None


def exact_value(constant: Quantity) -> Fraction:
    """Return a constant as the decimal that was typed, without its uncertainty."""
    return Fraction(repr(float(nominal(constant.magnitude))))


def _check_result(tree: Node, found: Type, wanted: Type, unit: str) -> None:
    if found.dimension != wanted.dimension:
        texts = dimension_text(found.dimension), dimension_text(wanted.dimension)
        raise InputError(Message("methods.result.unit", found=texts[0], unit=unit, wanted=texts[1]))
    if wanted.celsius and not found.celsius:
        raise InputError(Message("methods.result.celsius"))
    if unit.strip() == "%" and (hundreds := [x for x in _factors(tree) if _is_bare(x, [2])]):
        raise SlipError(Message("methods.result.percent"), hundreds[0].at)


def _factors(node: Node) -> Iterator[Node]:
    if node.kind == "operator" and node.text in ("*", "/"):
        for part in node.parts[: 2 if node.text == "*" else 1]:
            yield from _factors(part)
    else:
        yield node


def _conversion_factors(tree: Node) -> Iterator[Node]:
    """Yield bare powers of ten in products, which a printed formula has for converting units."""
    if any(node.kind == "call" and node.text == "number" for node in tree.walk()):
        return
    products = (node for node in tree.walk() if node.kind == "operator" and node.text in ("*", "/"))
    powers = [n for n in range(-12, 13) if abs(n) > 1]
    yield from (part for node in products for part in node.parts if _is_bare(part, powers))


def _is_bare(node: Node, powers: Sequence[int]) -> bool:
    is_number = node.kind == "number" and not node.unit
    return is_number and any(math.isclose(float(node.text), 10.0**n) for n in powers)
