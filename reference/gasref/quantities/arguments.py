"""Checks the arguments of a procedure as those of an equation are checked."""

from typing import Any

import numpy as np

from gasref.errors import InputError, about
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.kind import Kind
from gasref.quantities.uncertain import is_uncertain
from gasref.quantities.units import ONE, unit_text


def single(
    name: str | Message, annotation: Any, value: Any, bare_unit: str | None = None
) -> Quantity:
    """One value of a kind, in the kind's unit. A bare number is in `bare_unit`, if one is given."""
    with about(name):
        if bare_unit and (bare := Q(value)).units == ONE:
            value = Q(bare.magnitude, bare_unit)
        quantity = Kind.of(annotation).accept(value)
    if np.ndim(quantity.magnitude):
        raise InputError(Message("argument.single").about(name))
    return quantity


def setting(
    name: str | Message, annotation: Any, value: Any, bare_unit: str | None = None
) -> Quantity:
    """Check one value as `single` does, and refuse an uncertainty, which nothing would use."""
    quantity = single(name, annotation, value, bare_unit)
    if is_uncertain(quantity.magnitude):
        raise InputError(Message("argument.setting").about(name))
    return quantity


def span(name: str | Message, annotation: Any, text: str) -> tuple[Quantity, Quantity]:
    """Read LOW:HIGH. Bare numbers are in the kind's unit, and a unit at the end serves both."""
    if text.count(":") != 1:
        raise InputError(Message("argument.span_form", text=repr(text)).about(name))
    first, second = text.split(":")
    high = setting(name, annotation, second, Kind.of(annotation).unit)
    typed_unit = Q(second).units
    low = setting(
        name, annotation, first, unit_text(high.units if typed_unit == ONE else typed_unit)
    )
    if not low < high:
        raise InputError(Message("argument.span_order", text=text).about(name))
    return low, high
