"""The arithmetic of `eval`: doubles with their uncertainty, or arrays of Monte Carlo draws."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from gasref.equations import Equation
from gasref.errors import InputError
from gasref.messages import Message
from gasref.procedures.methods.checking import LARGEST_POWER
from gasref.quantities import Q
from gasref.quantities.functions import clearly_less
from gasref.quantities.uncertain import is_uncertain, linearised, nominal
from gasref.quantities.values import convert

# Each function with its derivative.
_FUNCTIONS: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
    "sqrt": (np.sqrt, lambda x: 0.5 / np.sqrt(x)),
    "abs": (np.abs, lambda x: np.copysign(1.0, x)),
    "exp": (np.exp, np.exp),
    "ln": (np.log, np.reciprocal),
    "lg": (np.log10, lambda x: 1 / (x * math.log(10))),
    "sin": (np.sin, np.cos),
    "cos": (np.cos, lambda x: -np.sin(x)),
    "tan": (np.tan, lambda x: 1 / np.cos(x) ** 2),
    "asin": (np.arcsin, lambda x: 1 / np.sqrt(1 - x**2)),
    "acos": (np.arccos, lambda x: -1 / np.sqrt(1 - x**2)),
    "atan": (np.arctan, lambda x: 1 / (1 + x**2)),
}


class Doubles:
    def number(self, exact: Fraction) -> float:
        return float(exact)

    def function(self, name: str, *arguments: Any) -> Any:
        at = [np.asarray(nominal(each), dtype=float)[()] for each in arguments]
        with np.errstate(all="ignore"):
            if name == "pi":
                return math.pi
            if name == "student":
                return _student(*arguments)
            if name == "power":
                value, slopes = _power(*at)
            else:
                value, slopes = _FUNCTIONS[name][0](at[0]), [_FUNCTIONS[name][1](at[0])]
        self.checked(value)
        pairs = zip(arguments, slopes, strict=True)
        return linearised(value, *(pair for pair in pairs if is_uncertain(pair[0])))

    def below(self, left: Any, right: Any) -> Any:
        return clearly_less(nominal(left), nominal(right))

    def choose(self, condition: Any, first: Callable[[], Any], second: Callable[[], Any]) -> Any:
        if np.all(condition):
            return first()
        return np.where(condition, first(), second()) if np.any(condition) else second()

    def equation(
        self, equation: Equation, arguments: Mapping[str, tuple[Any, str]], unit: str
    ) -> Any:
        given = {name: Q(stacked(x), own) for name, (x, own) in arguments.items()}
        return convert(equation(**given), unit).magnitude

    def checked(self, value: Any) -> Any:
        # A draw may have no value in a case that is not chosen, so arrays are checked at the end.
        if not (np.ndim(value) or math.isfinite(nominal(value))):
            raise ArithmeticError
        return value


def stacked(value: Any) -> Any:
    """Turn a series into an array with its members along the last axis."""
    return np.stack(np.broadcast_arrays(*value), axis=-1) if isinstance(value, list) else value


def _power(base: Any, exponent: Any) -> tuple[Any, list[Any]]:
    if np.any(np.abs(exponent) > LARGEST_POWER):
        raise InputError(Message("methods.check.large_power", limit=LARGEST_POWER))
    value = np.power(base, exponent)
    return value, [exponent * np.power(base, exponent - 1), value * np.log(base)]


def _student(probability: Any, freedom: Any) -> Any:
    """Return the two-sided factor: the t within which this probability lies."""
    from scipy.special import stdtrit

    exact = not (is_uncertain(probability) or is_uncertain(freedom))
    if not (exact and np.all((probability > 0) & (probability < 1) & (freedom >= 1))):
        raise InputError(Message("methods.student"))
    return stdtrit(freedom, (1 + probability) / 2)
