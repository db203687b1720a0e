"""Any registered equation as a subject, from the oracle and its stored cases alone."""

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache, cached_property, partial
from typing import Any

from gasref.crosscheck.numbers import Values, flat, mapped, rounded
from gasref.crosscheck.search import SearchedSubject
from gasref.crosscheck.subject import Exact, Variant
from gasref.crosscheck.traits import EQUATION_TRAITS, Traits
from gasref.equations import find, forms
from gasref.errors import InputError
from gasref.formats.validation_cases import OracleCase, load_cases
from gasref.locations import CASES
from gasref.messages import Message
from gasref.quantities import Q
from gasref.quantities.values import convert
from gasref_oracle import expected
from gasref_oracle.arguments import SIGNAL
from gasref_oracle.binding import nested, with_signal
from gasref_oracle.precision import Real, real
from gasref_oracle.reader import read
from gasref_oracle.registry import FORMULAS
from gasref_oracle.units import conversion

# An ordinary input stays within so many of the example's standard uncertainties.
_SPREAD = 50


class EquationSubject(SearchedSubject):
    """The default form of an equation, in the units of its ordinary oracle case."""

    def __init__(self, identifier: str) -> None:
        self._equation = equation = find(identifier)
        self.id, self.title, self.statement = equation.id, equation.title, equation.formula
        self.publication, self.equations = equation.publication, (equation.id,)
        self.traits = EQUATION_TRAITS.get(equation.id, Traits())
        self._cases = _stored_cases().get(equation.id, [])
        case = next((each for each in self._cases if each.aspect == "ordinary"), None)
        if case is None or (self.id, None) not in FORMULAS:
            raise InputError(Message("crosscheck_errors.task.no_case", equation=self.id))
        typed = {name: read(case.inputs[name]) for name in equation.arguments}
        self.inputs = {name: each.unit or "1" for name, each in typed.items()}
        self.outputs = {name: case.expected[name].unit or "1" for name in equation.outputs}
        self.example = {n: nested(list(map(float, t.values)), t.shape) for n, t in typed.items()}
        self.spreads = flat(
            {
                name: nested([_SPREAD * float(u) for u in each.uncertainties], each.shape)
                for name, each in typed.items()
            }
        )
        self.counts = tuple(name for name, k in equation.arguments.items() if k.domain.whole)
        self.resizable = self._resizable()
        self.edges = [each for each in map(self._edge, self._cases) if each]

    def solve(self, point: Values, form: str | None = None) -> Values:
        formula = FORMULAS[self.id, form]
        arguments = {
            name: mapped(partial(_linear, *self._to_printed[name]), value)
            for name, value in point.items()
        }
        returned = formula.function(**arguments)
        results = returned if len(formula.outputs) > 1 else [returned]
        return {
            name: mapped(partial(_linear, self._from_printed[name], 0), result)
            for name, result in zip(formula.outputs, results, strict=True)
        }

    def reference(self, inputs: Values) -> dict[str, Exact]:
        typed = {name: f"{_typed(x)} {_bare(self.inputs[name])}" for name, x in inputs.items()}
        tables = expected(self.id, None, typed, {n: _bare(u) for n, u in self.outputs.items()})
        values, floors = (
            flat({name: table[column] for name, table in tables.items()})
            for column in ("value", "rounding_floor")
        )
        return {label: Exact(real(values[label]), real(floors[label])) for label in values}

    def in_double(self, inputs: Values) -> Values:
        returned = self._equation(**{name: Q(x, self.inputs[name]) for name, x in inputs.items()})
        return {
            name: _plain(convert(quantity, self.outputs[name]).magnitude)
            for name, quantity in self._equation.named_outputs(returned).items()
        }

    def variants(self) -> Iterator[Variant]:
        for other in forms(self.id)[1:]:
            if (self.id, other.form) in FORMULAS:
                cause = "printed-form" if other.form == "printed" else "other-form"
                yield Variant(cause, partial(self.solve, form=other.form), other.form)

    @cached_property
    def _signal(self) -> str:
        arguments = FORMULAS[self.id, None].arguments
        return next((self.inputs[n] for n, a in arguments.items() if a.unit == SIGNAL), "")

    @cached_property
    def _to_printed(self) -> dict[str, tuple[Real, Real]]:
        factors = {}
        for name, argument in FORMULAS[self.id, None].arguments.items():
            printed = with_signal(argument.unit, self._signal)
            scale, zero = _conversion(self.inputs[name], printed, argument.same_number_in)
            factors[name] = scale, 0 if argument.difference else zero
        return factors

    @cached_property
    def _from_printed(self) -> dict[str, Real]:
        return {
            name: _conversion(with_signal(printed, self._signal), self.outputs[name])[0]
            for name, printed in FORMULAS[self.id, None].outputs.items()
        }

    def _resizable(self) -> tuple[tuple[str, ...], ...]:
        groups: dict[str, list[str]] = {}
        fixed: set[str] = set()
        for name, kind in self._equation.arguments.items():
            if series := kind.series:
                groups.setdefault(series.axes[-1], []).append(name)
                if len(series.axes) > 1 or series.ascending or series.most < math.inf:
                    fixed.update(series.axes)
        return tuple(tuple(names) for axis, names in groups.items() if axis not in fixed)

    def _edge(self, case: OracleCase) -> Values | None:
        """The inputs of an edge case, if they are one task in units that convert."""
        if case.aspect != "edge":
            return None
        inputs = {}
        for name, kind in self._equation.arguments.items():
            typed = read(case.inputs[name])
            found = conversion(typed.unit, self.inputs[name])
            if found is None or len(typed.shape) != len(kind.axes):
                return None
            scale, zero = found[0], 0 if kind.difference else found[1]
            inputs[name] = nested([rounded(x * scale + zero) for x in typed.values], typed.shape)
            # Leave out cases that test the order of operations with unrealistic values.
            sizes = [abs(x) for x in flat({name: self.example[name]}).values()]
            own = filter(None, flat({name: inputs[name]}).values())
            if not all(min(sizes) / 20 <= abs(x) <= max(sizes) * 1000 for x in own):
                return None
        return inputs


@cache
def _stored_cases() -> Mapping[str, list[OracleCase]]:
    cases: dict[str, list[OracleCase]] = {}
    for case in load_cases(CASES / "oracle"):
        if isinstance(case, OracleCase) and case.form is None:
            cases.setdefault(case.equation, []).append(case)
    return cases


def _conversion(source: str, target: str, second_target: str | None = None) -> tuple[Real, Real]:
    found = conversion(source, target) or conversion(source, second_target or target)
    if found is None:
        raise InputError(
            Message("crosscheck_errors.task.no_conversion", source=source, target=target)
        )
    return real(found[0]), real(found[1])


def _linear(scale: Real, zero: Real, x: Real) -> Real:
    return x * scale + zero


def _typed(value: Any) -> str:
    """Every digit of the double, and not the short decimal that it was rounded from."""
    if isinstance(value, list):
        return f"[{'; '.join(map(_typed, value))}]"
    return str(Decimal(value))


def _bare(unit: str) -> str:
    return "" if unit == "1" else unit


def _plain(magnitude: Any) -> Any:
    return magnitude.tolist() if hasattr(magnitude, "tolist") else magnitude
