"""Holds one computed output against what a case expects."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from gasref.errors import InputError
from gasref.formats.validation_cases import Expected, Numbers, OracleValue
from gasref.messages import Message, Translated
from gasref.quantities import Q, Quantity
from gasref.quantities.notation import typeset
from gasref.quantities.uncertain import elements, nominal, standard_deviation
from gasref.quantities.values import convert

# The one rule for oracle cases. A value has 12 digits, unless rounding its inputs to double
# precision already costs more; then it may be off by a few such roundings.
VALUE_TOLERANCE = Decimal("1e-12")
ROUNDINGS_ALLOWED = 8
UNCERTAINTY_TOLERANCE = Decimal("1e-9")
_MOST_DIGITS = 16.0


@dataclass(frozen=True)
class Comparison:
    """The outcome for one output. `digits` is the fewest that agree with the oracle's value."""

    problems: tuple[Message, ...]
    digits: float | None = None
    limited_by_conditioning: bool = False


def compare(name: str, computed: Any, expected: Expected) -> Comparison:
    if expected.equals is not None:
        plain = np.asarray(computed, dtype=object).tolist()
        if plain == expected.equals:
            return Comparison(())
        both = {"computed": repr(plain), "expected": repr(expected.equals)}
        return Comparison((Message("attestation_cases.problem.unequal", name=name, **both),))
    numbers = _computed(computed, expected.unit)
    if expected.value is None:
        lows = _stored(expected.at_least or "-inf", numbers, spread=True)
        highs = _stored(expected.at_most or "inf", numbers, spread=True)
    else:
        difference = _stored(expected.difference or "0", numbers, spread=True)
        centres = _stored(expected.value, numbers) + difference
        tolerances = _stored(expected.tolerance or "0", numbers, spread=True)
        tolerances = tolerances + _stored(expected.relative or "0", numbers, spread=True) * abs(
            centres
        )
        lows, highs = centres - tolerances, centres + tolerances
    return Comparison(tuple(_outside(name, numbers, lows, highs)))


def compare_with_oracle(
    name: str, computed: Quantity, expected: OracleValue, inputs: Mapping[str, Quantity]
) -> Comparison:
    """Compare the value, its uncertainty, and the signed sensitivity to each uncertain input."""
    magnitude = convert(computed, expected.unit).magnitude
    values = _decimals(nominal(magnitude))
    exact = _stored(expected.value, values)
    twelve_digits = VALUE_TOLERANCE * abs(exact)
    allowed = np.maximum(
        twelve_digits, ROUNDINGS_ALLOWED * _stored(expected.rounding_floor, values)
    )
    problems = list(_outside(name, values, exact - allowed, exact + allowed))

    spreads = _decimals(standard_deviation(magnitude))
    u = _stored(expected.u or "0", spreads, spread=expected.u is None)
    margin = UNCERTAINTY_TOLERANCE * u
    problems += _outside(f"u({name})", spreads, u - margin, u + margin)
    for argument, quantity in inputs.items():
        if np.any(standard_deviation(quantity.magnitude)):
            stored = expected.sensitivities[argument]
            problems += _sensitivity_problems(
                f"∂{name}/∂{argument}", magnitude, quantity, stored, u
            )

    errors = np.asarray(abs(values - exact))
    pairs = [
        (error, size) for error, size in zip(errors.flat, abs(exact).flat, strict=True) if size
    ]
    return Comparison(
        problems=tuple(problems),
        digits=min((_digits(error / size) for error, size in pairs), default=None),
        limited_by_conditioning=bool(np.any(errors > twelve_digits)),
    )


def _sensitivity_problems(
    label: str, result: Any, argument: Quantity, stored: Numbers, u: Any
) -> Iterator[Message]:
    variables = elements(argument.magnitude)
    slopes = _decimals(
        [[getattr(y, "derivatives", {}).get(x, 0.0) for x in variables] for y in elements(result)]
    )
    exact = _decimals(stored).reshape(slopes.shape)
    # A sensitivity that cancels to almost nothing is judged by what it adds to u.
    negligible = VALUE_TOLERANCE * u.reshape(-1, 1) / _decimals([x.std_dev for x in variables])
    margin = UNCERTAINTY_TOLERANCE * abs(exact) + negligible
    return _outside(label, slopes, exact - margin, exact + margin)


def _computed(value: Any, unit: str) -> Any:
    if isinstance(value, Decimal | int) and not unit:
        return _decimals(value)
    if isinstance(value, list) and all(isinstance(each, int | float) for each in value):
        value = np.asarray(value, dtype=float)
    return _decimals(nominal(convert(Q(value), unit).magnitude))


def _stored(numbers: Numbers, like: Any, *, spread: bool = False) -> Any:
    stored = _decimals(numbers)
    if stored.shape != like.shape and not (spread and stored.size == 1):
        shapes = {"expected": stored.shape, "computed": like.shape}
        raise InputError(Message("attestation_cases.problem.shape", **shapes))
    return np.broadcast_to(stored, like.shape)


def _decimals(numbers: Any) -> Any:
    # Decimal keeps the stored digits, which a float would round before they are compared.
    array = np.atleast_1d(np.asarray(numbers, dtype=object))
    if array.size == 0:
        raise InputError(Message("attestation_cases.problem.empty"))
    return np.array([Decimal(str(each)) for each in array.flat], dtype=object).reshape(array.shape)


def _outside(label: str, numbers: Any, lows: Any, highs: Any) -> Iterator[Message]:
    rows = zip(numbers.flat, lows.flat, highs.flat, strict=True)
    for index, (number, low, high) in enumerate(rows, start=1):
        if not (number.is_finite() and low <= number <= high):
            where = f"{label}[{index}]" if numbers.size > 1 else label
            yield Message(
                "attestation_cases.problem.outside",
                name=where,
                number=_in_full(number),
                low=_in_full(low),
                high=_in_full(high),
            )


def _in_full(number: Decimal) -> Translated:
    """Write every digit that a double has, since only the last may differ."""
    digits = f"{number:.17g}"
    return Translated(digits, typeset(digits.replace("Infinity", "∞"), "ru"))


def _digits(relative_error: Decimal) -> float:
    if not relative_error.is_finite():
        return 0.0
    return min(_MOST_DIGITS, max(0.0, -math.log10(float(relative_error) or 1e-99)))
