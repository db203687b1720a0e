"""Writes a quantity as text that reads back exactly, since a record keeps options as text."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pint
from uncertainties import UFloat

from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities import Q
from gasref.quantities.inputs import evaluation_of
from gasref.quantities.uncertain import elements
from gasref.quantities.units import unit_text


def with_typed_quantities(options: Any) -> Any:
    """Return options in which each quantity, at any depth, has become its text."""
    check_independent(options)
    return _typed(options)


def check_independent(options: Any) -> None:
    """Refuse quantities that share a source of uncertainty, since their texts would not."""
    seen: set[int] = set()
    for number in _uncertain_numbers(options):
        sources = {id(each) for each in number.derivatives if each.std_dev}
        if sources & seen:
            raise InputError(Message("records.job.correlated", value=str(number)))
        seen |= sources


def _uncertain_numbers(options: Any) -> Iterator[UFloat]:
    if isinstance(options, UFloat):
        yield options
    elif isinstance(options, pint.Quantity):
        yield from _uncertain_numbers(elements(options.magnitude))
    elif isinstance(options, Mapping | list | tuple):
        for each in options.values() if isinstance(options, Mapping) else options:
            yield from _uncertain_numbers(each)


def _typed(options: Any) -> Any:
    if isinstance(options, pint.Quantity | UFloat):
        return as_typed(options)
    if isinstance(options, Mapping):
        return {name: _typed(each) for name, each in options.items()}
    if isinstance(options, list | tuple):
        return [_typed(each) for each in options]
    return options


def as_typed(value: Any) -> str:
    """Write a quantity with all its digits.

    >>> as_typed(Q("99.8(3) kPa")), as_typed(Q([1, 2.5], "cm"))
    ('99.8 ± 0.3 kPa', '[1.0; 2.5] cm')
    """
    quantity = Q(value)
    unit = unit_text(quantity.units)
    return _numbers(quantity.magnitude) + ("" if unit == "1" else f" {unit}")


def _numbers(magnitude: Any) -> str:
    if np.ndim(magnitude):
        return f"[{'; '.join(map(_numbers, magnitude))}]"
    if not isinstance(magnitude, UFloat):
        return repr(float(magnitude))
    # Text stands for one normal variable. Anything else would come back with another budget.
    sources = list(magnitude.derivatives)
    if len(sources) > 1 or any(evaluation_of(each).distribution != "normal" for each in sources):
        raise InputError(Message("records.job.not_typable", value=str(magnitude)))
    return f"{float(magnitude.nominal_value)!r} ± {float(magnitude.std_dev)!r}"
