"""Nested lists of numbers, as doubles and in the oracle's precision."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from random import Random
from typing import Any, TypeVar

from gasref_oracle.precision import Real, mp

# By name: a number, or lists of numbers nested to any depth.
Values = dict[str, Any]
Choice = TypeVar("Choice")

ROUNDOFF = 2.0**-53
# What a spreadsheet keeps, so that an input means the same double everywhere.
MOST_DIGITS = 15


def mapped(function: Callable[[Any], Any], value: Any) -> Any:
    return (
        [mapped(function, each) for each in value] if isinstance(value, list) else function(value)
    )


def indexed(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Each number with its label, counted from 1: `result`, `areas[2]`, `spectra[1][3]`."""
    if isinstance(value, list):
        for position, each in enumerate(value, start=1):
            yield from indexed(f"{name}[{position}]", each)
    else:
        yield name, value


def flat(values: Mapping[str, Any]) -> Values:
    return {label: x for name, value in values.items() for label, x in indexed(name, value)}


def name_of(label: str) -> str:
    return label.partition("[")[0]


def replaced(values: Values, changes: Mapping[str, Any]) -> Values:
    """A copy in which the numbers with these labels are changed."""

    def rebuilt(label: str, value: Any) -> Any:
        if isinstance(value, list):
            return [rebuilt(f"{label}[{i}]", each) for i, each in enumerate(value, start=1)]
        return changes.get(label, value)

    touched = set(map(name_of, changes))
    return {name: rebuilt(name, x) if name in touched else x for name, x in values.items()}


def exactly(values: Values) -> Values:
    """The same doubles, bit for bit, in the oracle's precision."""
    return {name: mapped(mp.mpf, value) for name, value in values.items()}


def rounded(value: Any, digits: int = MOST_DIGITS) -> Any:
    """The double nearest to a decimal of so many significant digits; a list for a list."""
    return mapped(lambda x: float(f"{float(x):.{digits - 1}e}"), value)


def in_range(numbers: Iterable[Any]) -> bool:
    """Whether none is zero and all fit single precision, so that no task is about overflow."""
    return all(1e-32 < abs(each) < 1e32 for each in numbers)


def relative_slopes(solve: Callable[[Values], Values], inputs: Values) -> dict[str, Values]:
    """x ∂y/∂x by the label of the output y, then of the input x."""
    point, step = exactly(inputs), mp.ldexp(1, -90)
    centre = flat(solve(point))
    slopes: dict[str, Values] = {label: {} for label in centre}
    for label, x in flat(point).items():
        for output, y in flat(solve(replaced(point, {label: x * (1 + step)}))).items():
            slopes[output][label] = (y - centre[output]) / step
    return slopes


def rounding_floor(slopes: Values) -> Real:
    """How far an output can move when each input is rounded once to double precision."""
    return ROUNDOFF * mp.fsum(slopes.values(), absolute=True)


# Only `Random.random` is promised to give the same numbers in every version of Python.
def between(random: Random, low: float, high: float) -> float:
    return low + (high - low) * random.random()


def pick(random: Random, choices: Sequence[Choice]) -> Choice:
    return choices[int(random.random() * len(choices))]
