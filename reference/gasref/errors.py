"""The errors and the warning that gasref raises on purpose."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Self

from gasref.messages import Listed, Message

_MOST_CHOICES = 12


class _WithMessage(Exception):  # noqa: N818
    def __init__(self, message: Message | str = "", *details: object) -> None:
        super().__init__()
        self.message = Message.of(message)
        self._details = details

    @property
    def key(self) -> str:
        """The message's key in the catalogue."""
        return self.message.key

    @property
    def parameters(self) -> Mapping[str, Any]:
        """What the message says about this case, by name."""
        return self.message.parameters

    @property
    def args(self) -> tuple[Any, ...]:  # type: ignore[override]
        return (str(self), *self._details)

    def with_message(self, message: Message) -> Self:
        """Return a copy that has another message."""
        changed = copy(self)
        changed.message = message
        return changed

    def __str__(self) -> str:
        return str(self.message)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.args))})"

    def __reduce__(self) -> tuple[Any, ...]:
        # A subclass may have other arguments, so `__init__` is not called again.
        return Exception.__new__, (type(self),), vars(self)


class GasrefError(_WithMessage):
    """Base of every error whose message is meant for the user.

    `str(error)` is English, and `error.message.text("ru")` is Russian.

    Args:
        message: A `gasref.messages.Message`, or plain text.
        *details: Further `args`, as any exception takes them.
    """


class InputError(GasrefError, ValueError):
    """A value, name or file that cannot be used.

    Args:
        message: A `gasref.messages.Message`, or plain text.
        *details: Further `args`, as any exception takes them.
    """


class DomainError(InputError):
    """An argument that an equation does not accept.

    Args:
        equation: The id of the equation.
        argument: The name of the argument.
        problem: What is wrong with it. The attribute is the English text; `cause` is the message.
    """

    def __init__(self, equation: str, argument: str, problem: Message | str) -> None:
        self.equation = equation
        self.argument = argument
        self.cause = Message.of(problem)
        super().__init__(self.cause.about(argument).about(equation))

    @property
    def problem(self) -> str:
        return str(self.cause)

    @property
    def args(self) -> tuple[Any, ...]:  # type: ignore[override]
        return self.equation, self.argument, self.problem


class FitError(GasrefError):
    """A fit that did not converge, or whose result cannot be used.

    Args:
        message: A `gasref.messages.Message`, or plain text.
        *details: Further `args`, as any exception takes them.
    """


class GasrefWarning(_WithMessage, UserWarning):
    """Something that the user should know about a result. Records keep these.

    Args:
        message: A `gasref.messages.Message`, or plain text.
        *details: Further `args`, as any exception takes them.
    """

    @cached_property
    def ru(self) -> str:
        """The warning in Russian."""
        return self.message.text("ru")


def warn(message: Message) -> None:
    warnings.warn(GasrefWarning(message), stacklevel=2)


@contextmanager
def about(
    subject: object = None,
    *,
    keys: Mapping[str, str | None] | None = None,
    warnings_about: object = None,
) -> Iterator[None]:
    """Say what the errors of a block are about. An error keeps its class.

    Args:
        subject: A file, a job's key or a message, with which each error then starts.
        keys: The job's key for each setting that a message may name, or None where it has none.
        warnings_about: The subject for warnings, which otherwise get none.
    """

    def placed(message: Message, start: object) -> Message:
        message = message.in_job(keys) if keys else message
        return message if start is None else message.about(start)

    caught: list[warnings.WarningMessage] = []
    try:
        if keys or warnings_about is not None:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", GasrefWarning)
                yield
        else:
            yield
    except GasrefError as error:
        raise error.with_message(placed(error.message, subject)) from None
    finally:
        for each in caught:
            if isinstance(warning := each.message, GasrefWarning):
                warning = warning.with_message(placed(warning.message, warnings_about))
            warnings.warn(warning, stacklevel=3)


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    """Make the error for a name that does not exist, with the nearest ones that do.

    Args:
        what: The key of an entry that says "unknown gas" or the like.
        name: What the user gave.
        known: The names that exist.
    """
    by_lower_case = {each.lower(): each for each in known}
    matches = get_close_matches(name.lower(), by_lower_case, n=3, cutoff=0.6)
    named: dict[str, object] = {"unknown": Message(what), "name": repr(name)}
    if matches:
        nearest = Listed((by_lower_case[each] for each in matches), "or")
        return InputError(Message("common.unknown.nearest", **named, nearest=nearest))
    if 0 < len(by_lower_case) <= _MOST_CHOICES:
        known = by_lower_case.values()
        return InputError(Message("common.unknown.choices", **named, known=Listed(known)))
    return InputError(Message("common.unknown.name", **named))
