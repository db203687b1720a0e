"""Checks: the calculations behind those cases that need more than one equation."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, TypeAlias, TypeVar

from gasref.errors import InputError
from gasref.messages import Message

Outputs: TypeAlias = Mapping[str, Any]
Check = TypeVar("Check", bound=Callable[..., Outputs])

_PACKAGE = "gasref.attestation.checks"
_checks: dict[str, Callable[..., Outputs]] = {}


def check(function: Check) -> Check:
    """Let a case name this function. It computes, and the case holds what is expected."""
    _checks[f"{function.__module__}.{function.__name__}"] = function
    return function


def find_check(name: str) -> Callable[..., Outputs]:
    """Look a check up as `module.function`."""
    import_module(f"{_PACKAGE}.{name.rpartition('.')[0]}")
    if f"{_PACKAGE}.{name}" not in _checks:
        raise InputError(Message("attestation_cases.unknown_check", name=repr(name)))
    return _checks[f"{_PACKAGE}.{name}"]
