"""Every equation, by its id."""

import functools
import inspect
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any, TypeVar

from gasref.equations.definition import RESULT, Equation
from gasref.errors import InputError, unknown_name
from gasref.messages import Listed, Message
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import ANY
from gasref.standards.publications import SOURCES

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

    The function gets a signature of plain names, and its docstring gets the symbol, the unit and
    the domain of each argument and result.

    Args:
        identifier: The publication and the printed number or a name.
        symbols: The publication's symbols for the arguments and then the result.
        form: The name of this form. The first one registered is the default.
        place: Where an unnumbered formula stands.
        supplement: Whether the publication uses this step but prints no formula for it.
        limited_by: The argument to name when the result leaves its own domain.
        pointwise: Whether the body takes one point at a time, so that arrays are looped over.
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

        checked.__doc__ = f"{inspect.getdoc(body)}\n\n{_described(entry)}"
        vars(checked)["__signature__"] = _plain_signature(entry.arguments)
        if RESULT not in entry.outputs:
            body.__annotations__["return"].__signature__ = _plain_signature(entry.outputs)
        return checked

    return register


def _plain_signature(names: Iterable[str]) -> inspect.Signature:
    """The names alone. Their annotations would fill pages, and the docstring says the same."""
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    return inspect.Signature([inspect.Parameter(name, kind) for name in names])


def find(identifier: str, form: str | None = None) -> Equation:
    """Look an equation up by its id.

    Args:
        identifier: Such as "konopelko2018.5" or "mp853.G1".
        form: The name of a form, such as "printed", or None for the default one.

    Returns:
        The equation, which is called like its function.

    Raises:
        InputError: If there is no such equation or form.
    """
    available = {each.form: each for each in forms(identifier)}
    if form is None:
        return next(iter(available.values()))
    if form not in available:
        raise InputError(
            Message("equation.no_form", id=identifier, form=repr(form), known=Listed(available))
        )
    return available[form]


def forms(identifier: str) -> list[Equation]:
    """List all forms of an equation.

    Args:
        identifier: The equation's id. The printed Г of mp853 may stand for G.

    Returns:
        The forms, the default first.

    Raises:
        InputError: If there is no such equation.
    """
    _register_all()
    latin = identifier.replace("Г.", "G").replace("Г", "G")
    if latin not in _forms:
        raise unknown_name("equation.unknown.equation", identifier, _forms)
    return list(_forms[latin].values())


def catalogue() -> list[Equation]:
    """List every equation in its default form.

    Returns:
        The equations by publication, the numbered ones first.
    """
    _register_all()
    return sorted((find(identifier) for identifier in _forms), key=_position)


@functools.cache
def _register_all() -> None:
    for publication in SOURCES:
        import_module(f"gasref.equations.{publication}")


def _described(entry: Equation) -> str:
    """Write the Args, Returns and Raises of an equation's docstring."""
    symbols = entry.symbols
    arguments = [f"{x}: {symbols[x]}, {_kind_text(kind)}" for x, kind in entry.arguments.items()]
    results = [
        f"{'' if name == RESULT else f'{name}: '}{symbols[name]}, {_kind_text(kind)}"
        for name, kind in entry.outputs.items()
    ]
    several = len(results) > 1
    sections = (
        [str(Message("equation.help.id", id=entry.id, form=entry.form))],
        ["Args:", *arguments],
        ["Returns:", *[str(Message("equation.help.named_tuple"))] * several, *results],
        ["Raises:", f"DomainError: {Message('equation.help.raises')}"],
    )
    return "\n\n".join("\n    ".join(lines) for lines in sections)


@functools.cache
def _kind_text(kind: Kind) -> str:
    unit = {None: "any_unit", "1": "no_unit"}.get(kind.unit, "unit")
    domain = None if kind.domain == ANY else kind.domain_message()
    return str(Message(f"equation.help.{unit}", kind=kind.message(), unit=kind.unit, domain=domain))


def _position(entry: Equation) -> tuple[int, bool, bool, int]:
    label = entry.id.partition(".")[2]
    number = int(label.removeprefix("G")) if entry.numbered else 0
    return SOURCES.index(entry.publication), not entry.numbered, label.startswith("G"), number
