"""Finds the function behind a command, so that a record can be computed again."""

import inspect
import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pkgutil import walk_packages
from typing import Any, TypeVar, get_type_hints

from pydantic import PydanticUserError, TypeAdapter, ValidationError

from gasref import jobs
from gasref.errors import InputError, unknown_name
from gasref.invalid import first_problem
from gasref.messages import Message
from gasref.records import Record
from gasref.records.noise import Noise
from gasref.records.typed_text import with_typed_quantities

Job = TypeVar("Job", bound=Callable[..., object])


@dataclass(frozen=True)
class Registered:
    function: Callable[..., object]
    noisy: Mapping[str, Noise] = field(default_factory=dict)
    worded: Collection[str] = ()
    iterated: bool = False


_jobs: dict[str, Registered] = {}


def job(
    command: str,
    *,
    noisy: Mapping[str, Noise] | None = None,
    worded: Collection[str] = (),
    iterated: bool = False,
) -> Callable[[Job], Job]:
    """Register a function whose arguments are the `options` of the record that it makes.

    It returns that record, or an object that holds it as `record`. It writes no file and starts
    no program, since a record from anywhere can call it. Columns are named as `<table>.<column>`.
    `noisy` gives a tolerance for each that is partly rounding error, and so differs between
    machines. `worded` lists those that hold wording, which is outside the significant part.
    `iterated` says that its numbers come from a fit that stops short of the last bits.
    """

    def register(function: Job) -> Job:
        _jobs[command] = Registered(function, noisy or {}, worded, iterated)
        return function

    return register


def find_job(command: str) -> Registered:
    if command not in _jobs:
        for module in walk_packages(jobs.__path__, f"{jobs.__name__}."):
            import_module(module.name)
    if command not in _jobs:
        raise InputError(
            Message("records.job.none", cause=unknown_name("records.job.unknown", command, _jobs))
        )
    return _jobs[command]


def run(command: str, /, **options: Any) -> Record:
    """Compute what a command does, and write no file.

    Args:
        command: Its name, such as "retrieve" or "instrument fit".
        **options: Those that the command's record lists under `options`. A value with a unit may
            be text, as on the command line, or a quantity.

    Returns:
        The record.

    >>> flows = {"split_flow": Q("20.0(2) cm3/min"), "column_flow": "2 cm3/min"}
    >>> run("eval", identifier="mp853.6", values=flows).options["values"]["split_flow"]
    '20.0 ± 0.2 cm^3/min'
    """
    outcome: Any = find_job(command).function(**with_typed_quantities(options))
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
        raise InputError(Message("records.job.options", cause=error).about("options")) from None
    for name, hint in get_type_hints(function).items():
        parameter = signature.parameters.get(name)
        if name not in options or not parameter or parameter.kind is parameter.VAR_KEYWORD:
            continue
        try:
            TypeAdapter(hint).validate_json(json.dumps(options[name]), strict=True)
        except ValidationError as error:
            raise InputError(first_problem(error).about(f"options.{name}")) from None
        except PydanticUserError:
            continue  # a type that JSON has no word for
