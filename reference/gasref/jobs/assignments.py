"""Reads the NAME=VALUE words of a command line."""

from collections.abc import Sequence

from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities import Q
from gasref.quantities.units import ONE


def assignments(words: Sequence[str] | None) -> dict[str, str]:
    """Read NAME=VALUE words."""
    assigned: dict[str, str] = {}
    for word in words or ():
        name, equals, value = word.partition("=")
        name = name.strip().replace("-", "_")
        if not (equals and name):
            raise InputError(Message("assignments.malformed", word=repr(word)))
        if name in assigned:
            raise InputError(Message("assignments.twice", name=name))
        assigned[name] = value
    return assigned


def correlations(words: Sequence[str] | None) -> list[tuple[str, str, float]]:
    """Read NAME,NAME=R words."""
    coefficients = []
    for names, text in assignments(words).items():
        first, _, second = (name.strip() for name in names.partition(","))
        coefficient = Q(text)
        if not second or coefficient.units != ONE or not isinstance(coefficient.magnitude, float):
            raise InputError(Message("assignments.correlation"))
        coefficients.append((first, second, coefficient.magnitude))
    return coefficients
