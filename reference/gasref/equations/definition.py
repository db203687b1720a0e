"""One registered equation, and the checks that surround its body."""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_origin, get_type_hints

import numpy as np
import pint

from gasref.errors import DomainError, InputError, unknown_name
from gasref.messages import Listed, Message
from gasref.quantities.kind import Kind, axis_name
from gasref.quantities.uncertain import is_finite
from gasref.quantities.unit_parser import parse_unit
from gasref.quantities.units import Quantity, registry, same_kind, unit_text
from gasref.quantities.values import Q
from gasref.tracing import note_equation

RESULT = "result"

Shape = tuple[int, ...]


def require(condition: Any, argument: str, problem: Message) -> None:
    """State a condition of the domain that ties several arguments together."""
    if not np.all(condition):
        raise DomainError("", argument, problem)


@dataclass(frozen=True)
class Equation:
    """One form of one equation. Calling it checks the arguments, and then the result.

    Attributes:
        id: The publication and the printed number or a name, such as "mp853.6".
        form: "printed", "corrected", "supplement", or the name of an alternative.
        body: The function that holds the formula, without the checks.
        symbol_list: The publication's symbols for the arguments and then the results, separated
            by spaces.
        place: Where an unnumbered formula stands in the publication; empty for a numbered one.
        supplement: Whether the publication uses this step but prints no formula for it.
        limited_by: The argument to name when the result leaves its own domain, or None.
        pointwise: Whether the body takes one point at a time, so that arrays are looped over.
    """

    id: str
    form: str
    body: Callable[..., Any]
    symbol_list: str
    place: str
    supplement: bool
    limited_by: str | None
    pointwise: bool

    @property
    def publication(self) -> str:
        """The id of the publication, such as "mp853"."""
        return self.id.partition(".")[0]

    @property
    def numbered(self) -> bool:
        """Whether the publication gives the formula a number."""
        return bool(re.fullmatch(r"G?\d+", self.id.partition(".")[2]))

    @property
    def function(self) -> str:
        """The name under which a program imports it."""
        return f"gasref.equations.{self.publication}.{self.body.__name__}"

    @property
    def title(self) -> str:
        """What the equation computes, in one line."""
        return self._paragraphs[0].rstrip(".")

    @property
    def formula(self) -> str:
        """The formula in LaTeX."""
        return self._paragraphs[1].removeprefix(".. math:: ")

    @property
    def remarks(self) -> str:
        """The notes that follow the formula, or empty text."""
        return " ".join(each for each in self._paragraphs[2:] if not each.startswith(">>>"))

    @cached_property
    def arguments(self) -> dict[str, Kind]:
        """The kind of each argument, by name, with its unit and its domain."""
        return {name: Kind.of(hint) for name, hint in self._hints.items() if name != "return"}

    @cached_property
    def outputs(self) -> dict[str, Kind]:
        """The kind of `result`, or of each field where the equation gives several values."""
        returned = self._hints["return"]
        if get_origin(returned):
            return {RESULT: Kind.of(returned)}
        fields = get_type_hints(returned, include_extras=True)
        return {name: Kind.of(hint) for name, hint in fields.items()}

    @property
    def symbols(self) -> dict[str, str]:
        """The publication's symbol for each argument and output."""
        return dict(zip([*self.arguments, *self.outputs], self.symbol_list.split(), strict=True))

    def __repr__(self) -> str:
        return f"<Equation {self.id}, {self.form}: {self.title}>"

    def __call__(self, *positional: Any, **named: Any) -> Any:
        arguments, common = self._accept(self.bind(positional, named))
        note_equation(self.id, self.form)
        try:
            with np.errstate(all="ignore"):
                return self._finish(self._evaluate(arguments, common), common)
        except DomainError as error:
            # The user called this equation, and need not know of the ones that it calls.
            raise DomainError(self.id, error.argument, error.cause) from None
        except InputError as error:
            raise DomainError(self.id, RESULT, error.message) from None
        except pint.DimensionalityError:
            raise self._mismatch(arguments) from None
        except (OverflowError, ZeroDivisionError):
            raise self._overflow() from None

    def bind(self, positional: tuple[Any, ...], named: Mapping[str, Any]) -> dict[str, Any]:
        """Match values to arguments, each of which must be given once."""
        if len(positional) > len(self.arguments):
            raise InputError(Message("equation.too_many", id=self.id, names=Listed(self.arguments)))
        given = dict(zip(self.arguments, positional, strict=False))
        for name, value in named.items():
            if name not in self.arguments:
                unknown = unknown_name("equation.unknown.argument", name, self.arguments)
                raise InputError(unknown.message.about(self.id))
            if name in given:
                raise DomainError(self.id, name, Message("equation.given_twice"))
            given[name] = value
        if missing := [name for name in self.arguments if name not in given]:
            raise InputError(Message("equation.missing", id=self.id, names=Listed(missing)))
        return given

    def named_outputs(self, returned: Any) -> dict[str, Quantity]:
        """Give what a call returned by name. A single value is named `result`."""
        return {RESULT: returned} if RESULT in self.outputs else dict(returned._asdict())

    @cached_property
    def _hints(self) -> dict[str, Any]:
        return get_type_hints(self.body, include_extras=True)

    @cached_property
    def _paragraphs(self) -> list[str]:
        return [" ".join(each.split()) for each in (inspect.getdoc(self.body) or "").split("\n\n")]

    def _accept(self, given: Mapping[str, Any]) -> tuple[dict[str, Quantity], Shape]:
        """The checked arguments, and the shape that they broadcast to."""
        accepted = {}
        lengths: dict[str, tuple[int, str]] = {}
        common: Shape = ()
        for name, kind in self.arguments.items():
            try:
                accepted[name] = kind.accept(given[name])
            except InputError as error:
                raise DomainError(self.id, name, error.message) from None
            outer, inner = _split_shape(accepted[name], kind)
            for axis, length in zip(kind.axes, inner, strict=True):
                wanted, other = lengths.setdefault(axis, (length, name))
                if length != wanted:
                    problem = Message(
                        "equation.lengths",
                        length=length,
                        axis=axis_name(axis),
                        other=other,
                        wanted=wanted,
                    )
                    raise DomainError(self.id, name, problem)
            try:
                common = np.broadcast_shapes(common, outer)
            except ValueError:
                problem = Message("equation.shapes", shape=str(outer), others=str(common))
                raise DomainError(self.id, name, problem) from None
        return accepted, common

    def _evaluate(self, arguments: Mapping[str, Quantity], common: Shape) -> Any:
        if not (self.pointwise and common):
            return self.body(**arguments)
        spread = {name: _spread(arguments[name], k, common) for name, k in self.arguments.items()}
        points = [
            self.body(**{name: quantity[at] for name, quantity in spread.items()})
            for at in np.ndindex(common)
        ]
        magnitudes = np.array([point.m_as(points[0].units) for point in points])
        return registry.Quantity(magnitudes.reshape(common), points[0].units)

    def _finish(self, returned: Any, common: Shape) -> Any:
        results = {
            name: self._finish_one(quantity, self.outputs[name], common)
            for name, quantity in self.named_outputs(returned).items()
        }
        return results[RESULT] if RESULT in results else type(returned)(**results)

    def _finish_one(self, quantity: Quantity, kind: Kind, common: Shape) -> Quantity:
        unit = quantity.units if kind.unit is None else parse_unit(kind.unit)
        if not same_kind(quantity.units, unit):
            raise pint.DimensionalityError(quantity.units, unit)
        result = Q(quantity.to(unit))
        if _split_shape(result, kind)[0] != common:
            # An output that ignores some argument still has one value for each of its values.
            result = _spread(result, kind, common).copy()
        if not is_finite(result.magnitude):
            raise self._overflow()
        try:
            kind.check(result)
        except InputError as error:
            if self.limited_by:
                problem = Message("equation.result_outside", problem=error)
                raise DomainError(self.id, self.limited_by, problem) from None
            raise
        return result

    def _overflow(self) -> DomainError:
        return DomainError(self.id, RESULT, Message("equation.overflow"))

    def _mismatch(self, arguments: Mapping[str, Quantity]) -> DomainError:
        free = [name for name, kind in self.arguments.items() if kind.unit is None]
        units = Listed(
            Message("equation.in_unit", name=name, unit=unit_text(arguments[name].units))
            for name in free
        )
        return DomainError(self.id, free[-1], Message("equation.units", units=units))


def _split_shape(quantity: Quantity, kind: Kind) -> tuple[Shape, Shape]:
    """The axes that broadcast, and the axes that the equation itself runs over."""
    shape = np.shape(quantity.magnitude)
    cut = len(shape) - len(kind.axes)
    return shape[:cut], shape[cut:]


def _spread(quantity: Quantity, kind: Kind, common: Shape) -> Quantity:
    _, inner = _split_shape(quantity, kind)
    return registry.Quantity(np.broadcast_to(quantity.magnitude, common + inner), quantity.units)
