"""Every equation, by its id."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

from gasref.equations.definition import Equation
from gasref.errors import InputError, unknown_name
from gasref.messages import Listed, Message
from gasref.standards import PUBLICATIONS

Returned = TypeVar("Returned")

# The first form registered under an id is its default.
_forms: dict[str, dict[str, Equation]] = {}


def equation(
    identifier: str,
    *,
    symbols: str,
    form: str = "printed",
    place: str = "",
    supplement: bool = False,
    limited_by: str | None = None,
    pointwise: bool = False,
) -> Callable[[Callable[..., Returned]], Callable[..., Returned]]:
    """Register a function, and have its arguments and result checked by their annotations.

    symbols: the publication's symbols for the arguments and then the result.
    place: where an unnumbered formula stands.
    supplement: the publication uses this step but prints no formula for it.
    limited_by: the argument to name when the result leaves its own domain.
    pointwise: the body takes one point at a time, and arrays are looped over.
    """

    def register(body: Callable[..., Returned]) -> Callable[..., Returned]:
        name = "supplement" if supplement and form == "printed" else form
        entry = Equation(identifier, name, body, symbols, place, supplement, limited_by, pointwise)
        if _forms.setdefault(identifier, {}).setdefault(name, entry) is not entry:
            raise RuntimeError(f"{identifier} is registered twice in the form {name}")

        @functools.wraps(body)
        def checked(*positional: Any, **named: Any) -> Returned:
            returned: Returned = entry(*positional, **named)
            return returned

        return checked

    return register


def find(identifier: str, form: str | None = None) -> Equation:
    """Look an equation up by id, in its default form or in a named one."""
    available = {each.form: each for each in forms(identifier)}
    if form is None:
        return next(iter(available.values()))
    if form not in available:
        raise InputError(
            Message("equation.no_form", id=identifier, form=repr(form), known=Listed(available))
        )
    return available[form]


def forms(identifier: str) -> list[Equation]:
    """All forms of an equation, the default first. The printed Г of mp853 may stand for G."""
    latin = identifier.replace("Г.", "G").replace("Г", "G")
    if latin not in _forms:
        raise unknown_name("equation.unknown.equation", identifier, _forms)
    return list(_forms[latin].values())


def catalogue() -> list[Equation]:
    """The default form of every equation: by publication, the numbered ones first."""
    return sorted((find(identifier) for identifier in _forms), key=_position)


def _position(entry: Equation) -> tuple[int, bool, bool, int]:
    label = entry.id.partition(".")[2]
    number = int(label.removeprefix("G")) if entry.numbered else 0
    return PUBLICATIONS.index(entry.publication), not entry.numbered, label.startswith("G"), number
