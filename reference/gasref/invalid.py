"""Turns pydantic's account of an invalid file into a message."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from gasref.messages import EnglishOnly, Listed, Message

# By the start of pydantic's name for the error.
_EXPECTED = {
    "missing": "missing", "extra_": "extra", "unexpected_": "extra", "string_type": "text",
    "int_": "whole", "float_": "number", "decimal_": "number", "finite_": "finite",
    "bool_": "boolean", "list_": "list", "tuple_": "list", "sequence_": "list", "dict_": "table",
    "mapping_": "table", "model_": "table", "dataclass_": "table", "path_": "path", "date": "date",
}  # fmt: skip
_LIMITS = {
    "greater_than": "gt", "greater_than_equal": "ge", "less_than": "lt", "less_than_equal": "le",
    "too_short": "min_length", "too_long": "max_length", "string_too_short": "min_length",
    "string_too_long": "max_length",
}  # fmt: skip


def first_problem(error: ValidationError) -> Message:
    """Return the first problem, about its key. Lists are numbered from 1: `standard[2].error`."""
    return _problem(error.errors()[0])


def all_problems(error: ValidationError) -> list[Message]:
    return [_problem(each) for each in error.errors()]


def _problem(problem: Mapping[str, Any]) -> Message:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"])
    key = "".join(parts).removeprefix(".")
    message = _message(problem["type"], problem.get("ctx", {}), problem["msg"])
    return message.about(key) if key else message


def _message(kind: str, context: Mapping[str, Any], english: str) -> Message:
    if isinstance(context.get("error"), Exception):
        return Message.of(context["error"])
    if kind in ("literal_error", "enum"):
        # pydantic gives the choices only as finished text.
        choices = re.findall(r"'[^']*'|-?\d+|True|False|None", context["expected"])
        return Message("invalid.choice", choices=Listed(choices, "or"))
    if kind == "string_pattern_mismatch":
        return Message("invalid.pattern", pattern=context["pattern"])
    if kind in _LIMITS:
        return Message(f"invalid.{kind}", limit=context[_LIMITS[kind]])
    for start, name in _EXPECTED.items():
        if kind.startswith(start):
            return Message(f"invalid.{name}")
    return Message("invalid.other", detail=EnglishOnly(english))
