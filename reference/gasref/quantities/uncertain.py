"""Takes uncertain magnitudes apart and puts them together, alike for scalars and arrays."""

import math
from typing import Any, TypeAlias

import numpy as np
from uncertainties import UFloat

from gasref.errors import InputError
from gasref.messages import Message

# A float, an `uncertainties` number, or an array of either.
Magnitude: TypeAlias = Any


def is_uncertain(magnitude: Magnitude) -> bool:
    return isinstance(magnitude, UFloat) or getattr(magnitude, "dtype", None) == np.dtype(object)


def elements(magnitude: Magnitude) -> list[Any]:
    """The scalars of a magnitude, in row order."""
    return list(np.asarray(magnitude, dtype=object).flat)


def labelled(name: str, magnitude: Magnitude) -> list[tuple[str, Any]]:
    """The scalars of a magnitude, named like `areas[3]`. Positions start at one."""
    positions = [",".join(str(index + 1) for index in at) for at in np.ndindex(np.shape(magnitude))]
    names = [f"{name}[{position}]" if position else name for position in positions]
    return list(zip(names, elements(magnitude), strict=True))


def components(scalar: Magnitude) -> dict[Any, float]:
    """What one standard deviation of each independent variable adds to a scalar, with sign."""
    if not isinstance(scalar, UFloat):
        return {}
    return {
        variable: slope * variable.std_dev
        for variable, slope in scalar.derivatives.items()
        if variable.std_dev
    }


def nominal(magnitude: Magnitude) -> Magnitude:
    """The value without its uncertainty."""
    if not is_uncertain(magnitude):
        return magnitude
    return _shaped(magnitude, [getattr(x, "nominal_value", x) for x in elements(magnitude)])


def standard_deviation(magnitude: Magnitude) -> Magnitude:
    """The standard uncertainty; zero for an exact value."""
    if not is_uncertain(magnitude):
        return np.zeros_like(magnitude) if np.ndim(magnitude) else 0.0
    # hypot neither overflows nor underflows where a sum of squares would.
    return _shaped(magnitude, [math.hypot(*components(x).values()) for x in elements(magnitude)])


def is_finite(magnitude: Magnitude) -> bool:
    """Whether every value and every uncertainty is a finite number."""
    if is_uncertain(magnitude) and not np.all(np.isfinite(standard_deviation(magnitude))):
        return False
    return bool(np.all(np.isfinite(nominal(magnitude))))


def linearised(value: Magnitude, *dependencies: tuple[Magnitude, Magnitude]) -> Magnitude:
    """Give a plain `value` its uncertainty, from pairs of an argument and the slope along it."""
    for argument, slope in dependencies:
        if is_uncertain(argument):
            value = _add_dependency(value, argument, slope)
    return value


def _add_one_dependency(value: Magnitude, argument: Magnitude, slope: float) -> Magnitude:
    if not isinstance(argument, UFloat) or not math.isfinite(nominal(value)):
        return value
    if not math.isfinite(slope):
        raise InputError(Message("uncertainty.no_derivative"))
    return value + float(slope) * (argument - argument.nominal_value)


_add_dependency = np.frompyfunc(_add_one_dependency, 3, 1)


def _shaped(like: Magnitude, values: list[float]) -> Magnitude:
    shape = np.shape(like)
    return np.array(values, dtype=float).reshape(shape) if shape else float(values[0])
