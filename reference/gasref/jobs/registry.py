"""Finds the function behind a command, so that a record can be computed again."""

import inspect
import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from importlib import import_module
from pkgutil import walk_packages
from typing import Any, TypeVar, get_type_hints

from pydantic import PydanticUserError, TypeAdapter, ValidationError

from gasref import jobs
from gasref.errors import InputError, unknown_name
from gasref.invalid import first_problem
from gasref.records import Record

Job = TypeVar("Job", bound=Callable[..., object])


@dataclass(frozen=True)
class Registered:
    function: Callable[..., object]
    noisy: Collection[str]


_jobs: dict[str, Registered] = {}


def job(command: str, *, noisy: Collection[str] = ()) -> Callable[[Job], Job]:
    """Register a function whose arguments are the `options` of the record that it makes.

    It returns that record, or an object that holds it as `record`. It writes no file and starts
    no program, since a record from anywhere can call it. `noisy` names the columns of its tables
    that measure rounding error itself, and so differ between machines.
    """

    def register(function: Job) -> Job:
        _jobs[command] = Registered(function, noisy)
        return function

    return register


def find_job(command: str) -> Registered:
    if command not in _jobs:
        for module in walk_packages(jobs.__path__, f"{jobs.__name__}."):
            import_module(module.name)
    if command not in _jobs:
        raise InputError(f"no job can repeat it: {unknown_name('command', command, _jobs)}")
    return _jobs[command]


def run(command: str, /, **options: Any) -> Record:
    """Compute what a command does, and write no file.

    The options are those that the command's record lists under `options`.
    """
    outcome: Any = find_job(command).function(**options)
    record: Record = getattr(outcome, "record", outcome)
    return record


def repeat(record: Record) -> Record:
    _check_options(find_job(record.command).function, record.options)
    return run(record.command, **record.options)


def _check_options(function: Callable[..., object], options: Mapping[str, Any]) -> None:
    """A job that takes `**options` checks those itself."""
    signature = inspect.signature(function)
    try:
        signature.bind(**options)
    except TypeError as error:
        raise InputError(f"options: {error}") from None
    for name, hint in get_type_hints(function).items():
        parameter = signature.parameters.get(name)
        if name not in options or not parameter or parameter.kind is parameter.VAR_KEYWORD:
            continue
        try:
            TypeAdapter(hint).validate_json(json.dumps(options[name]), strict=True)
        except ValidationError as error:
            raise InputError(f"options.{name}: {first_problem(error)}") from None
        except PydanticUserError:
            continue  # a type that JSON has no word for
