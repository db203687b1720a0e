"""Derives the fields of a form from a job's model, or from a function's arguments."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, is_dataclass, replace
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel

from gasref.formats.job_file import ExistingPath

Kind = Literal["text", "whole", "number", "flag", "choice", "file", "pairs", "series", "section"]
# The first type that a key accepts decides. Anything else is typed as text.
_KINDS: dict[type, Kind] = {Path: "file", str: "text", bool: "flag", float: "number", int: "whole"}


@dataclass(frozen=True)
class Field:
    """One key of a job, or one argument.

    Attributes:
        many: Whether it is a list.
        default: What holds if it is left blank. It is only shown, and never written.
        fields: The keys of a section.
        folders: Whether a folder may stand for a file.
        pasted_as: The suffix of the file that pasted text becomes, where text may be pasted.
    """

    key: str
    kind: Kind = "text"
    many: bool = False
    required: bool = False
    default: Any = None
    choices: tuple[Any, ...] = ()
    fields: tuple["Field", ...] = ()
    folders: bool = False
    pasted_as: str | None = None


def model_fields(model: type[BaseModel]) -> tuple[Field, ...]:
    """Return a field for each key of a model, but for the number of the format."""
    return tuple(
        _field(each.alias or name, each.rebuild_annotation(), each.is_required(), each.default)
        for name, each in model.model_fields.items()
        if name != "format"
    )


def argument_fields(
    function: Callable[..., object], hidden: Collection[str] = ()
) -> tuple[Field, ...]:
    """Return a field for each named argument of a function, or of a dataclass."""
    hints = get_type_hints(function, include_extras=True)
    return tuple(
        _field(name, hints[name], each.default is each.empty, each.default)
        for name, each in inspect.signature(function).parameters.items()
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL) and name not in hidden
    )


def with_pasting(fields: Sequence[Field], suffixes: Mapping[str, str]) -> tuple[Field, ...]:
    """Let text be pasted in place of the files under these keys, at any depth."""
    return tuple(
        replace(
            each,
            fields=with_pasting(each.fields, suffixes),
            pasted_as=suffixes.get(each.key) if each.kind == "file" else None,
        )
        for each in fields
    )


def without(fields: Sequence[Field], keys: Collection[str]) -> tuple[Field, ...]:
    return tuple(each for each in fields if each.key not in keys)


def _field(key: str, annotation: Any, required: bool, default: Any) -> Field:
    shown = default if isinstance(default, str | int | float) and default != "" else None
    return _described(Field(key, required=required, default=shown), annotation)


def _described(field: Field, annotation: Any) -> Field:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        folders = field.folders or get_args(ExistingPath)[1] in inner[1:]
        return _described(replace(field, folders=folders), inner[0])
    if origin in (Union, UnionType):
        options = [_described(field, each) for each in inner if each is not NoneType]
        order = ["section", *_KINDS.values(), "choice", "pairs"]
        return min(options, key=lambda each: (not each.many, order.index(each.kind)))
    if origin is Literal:
        return replace(field, kind="choice", choices=inner)
    if origin in (list, tuple, Sequence):
        return _described(replace(field, many=True), inner[0])
    if origin in (dict, Mapping):
        return replace(field, kind="pairs")
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return replace(field, kind="section", fields=model_fields(annotation))
    if isinstance(annotation, type) and is_dataclass(annotation):
        return replace(field, kind="section", fields=argument_fields(annotation))
    return replace(field, kind=_KINDS.get(annotation, "text"))
