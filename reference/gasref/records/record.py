"""The traceability record: enough to repeat a calculation years later."""

import hashlib
import json
import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, PrivateAttr, ValidationError

from gasref.errors import InputError
from gasref.formats.files import read_bytes
from gasref.invalid import first_problem
from gasref.messages import Message, Translated
from gasref.quantities import Quantity
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.quantities.units import unit_text
from gasref.standards.files import check_format

FORMAT = 1
_DEEPEST = 50
_NOT_SPACE = re.compile(r"\S")

Verdict = Literal["pass", "fail"] | None
Rows = list[dict[str, Any]]


class _Part(BaseModel):
    # A later release may add keys within one format, and reading must not lose them.
    model_config = ConfigDict(extra="allow", frozen=True)


class Software(_Part):
    name: str
    version: str
    digest: str
    dependencies: dict[str, str]


class Result(_Part):
    """An unrounded value with its standard uncertainty; for an array, two nested lists."""

    value: int | float | list[Any]
    u: int | float | list[Any]
    unit: str

    @staticmethod
    def of(quantity: Quantity, unit: str | None = None) -> "Result":
        """`unit` spells the quantity's own unit in another way."""
        return Result(
            value=np.asarray(nominal(quantity.magnitude)).tolist(),
            u=np.asarray(standard_deviation(quantity.magnitude)).tolist(),
            unit=unit or unit_text(quantity.units),
        )


def typed_input(text: str, understood: Quantity) -> dict[str, Any]:
    """An entry of `Record.inputs`."""
    return {"typed": text, **dict(Result.of(understood))}


class Record(_Part):
    """What was computed, from what, by which equations and by which software."""

    format: int
    software: Software
    created: str
    command: str
    options: dict[str, Any]
    inputs: dict[str, Any]
    equations: list[str]
    forms: dict[str, list[str]]
    errata: list[str]
    results: dict[str, Result]
    tables: dict[str, Rows]
    warnings: list[str]
    warnings_ru: dict[str, str] = Field(default_factory=dict)
    verdict: Verdict
    record_digest: str | None = None
    # Kept while the record is in memory, so that a front end can name its own settings.
    _messages: dict[str, Message] = PrivateAttr(default_factory=dict)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.model_dump() == other.model_dump()

    def warning_messages(self) -> list[Message]:
        """Return the warnings as messages, which can be worded in either language."""
        return [
            self._messages.get(each)
            or Message.of(Translated(each, self.warnings_ru.get(each, each)))
            for each in self.warnings
        ]

    @property
    def intact(self) -> bool:
        return self.record_digest == content_digest(self._content())

    def sealed(self) -> "Record":
        """A copy whose `record_digest` is that of its present content."""
        return self.model_copy(update={"record_digest": content_digest(self._content())})

    def to_json(self, *, indent: int | None = 2, ascii_only: bool = False) -> str:
        text = json.dumps(self._content(), indent=indent, ensure_ascii=ascii_only, allow_nan=False)
        # A file name that is not valid Unicode can be written only as escapes.
        return text.encode(errors="backslashreplace").decode()

    def _content(self) -> dict[str, Any]:
        # A key that an earlier release did not write must not appear, or the digest would fail.
        return self.model_dump(exclude_unset=True)


def content_digest(content: Mapping[str, Any]) -> str:
    """SHA-256 of a record's canonical JSON. It shows an accident, and is no signature."""
    plain = json.loads(json.dumps({k: v for k, v in content.items() if k != "record_digest"}))
    canonical = json.dumps(plain, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


def read_record(path: str | Path) -> Record:
    """Open a record that this or an earlier release wrote."""
    first, *others = read_records(path)
    if others:
        raise InputError(f"{path} holds {len(others) + 1} records, not one")
    return first


def read_records(path: str | Path) -> list[Record]:
    """Open a file of one record, or of several one after another, as a series prints them."""
    raw = read_bytes(path)
    try:
        contents = list(_json_values(raw.decode(json.detect_encoding(raw))))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a record: {error}") from None
    if not contents:
        raise InputError(f"{path} is empty")
    return [
        _record(content, f"entry {number} of {path}" if len(contents) > 1 else str(path))
        for number, content in enumerate(contents, start=1)
    ]


def _json_values(text: str) -> Iterator[Any]:
    decoder = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)
    position = 0
    while start := _NOT_SPACE.search(text, position):
        content, position = decoder.raw_decode(text, start.start())
        _check_depth(content, _DEEPEST)
        yield content


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text} is not a finite number")
    return number


def _check_depth(content: Any, left: int) -> None:
    if not left:
        raise ValueError("it is nested too deeply")
    if isinstance(content, dict | list):
        for each in content.values() if isinstance(content, dict) else content:
            _check_depth(each, left - 1)


def _record(content: Any, name: str) -> Record:
    if not isinstance(content, dict) or "format" not in content:
        raise InputError(f"{name} is not a record: it has no format number")
    check_format(content["format"], FORMAT, name)
    try:
        return Record.model_validate(content, strict=True)
    except ValidationError as error:
        raise InputError(f"{name} is not a record: {first_problem(error)}") from None
