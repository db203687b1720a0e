"""Turns what was typed in a form into the keys of a job, and a job into a filled form.

The entries of a form are text by key. A section is a dictionary, or a list of them. Text that is
pasted in place of a file stands under the file's key with `PASTED` added.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import tomli_w

from gasref.errors import InputError, about, unknown_name
from gasref.formats.forms.fields import Field
from gasref.formats.forms.pasted import pasted_values
from gasref.formats.job_file import JobFile, newest_format
from gasref.formats.job_syntax import TypedFloat
from gasref.formats.tables.numbers import is_number, plain_digits
from gasref.messages import Message

Entries = dict[str, Any]
# Saves pasted text under a name, and returns the name that the file got.
Keep = Callable[[str, bytes], str]

PASTED = ":pasted"
# The two entries of a series.
SERIES = (Field("numbers", many=True), Field("unit"))


def keys_of(fields: Sequence[Field], entries: Entries, language: str, keep: Keep) -> dict[str, Any]:
    """Return the keys that are filled in. An error starts with the sections and the key."""
    keys = {}
    for field in fields:
        entry = entries.get(field.key)
        if field.kind == "section" and field.many:
            value: Any = []
            for number, item in enumerate(entry or (), start=1):
                with about(f"{field.key}[{number}]"):
                    value.append(keys_of(field.fields, item, language, keep))
        else:
            with about(field.key):
                value = _value(field, entries, language, keep)
        if value not in ("", [], {}) or (field.required and value == {}):
            keys[field.key] = value
    return keys


def not_given(fields: Sequence[Field], keys: Mapping[str, Any]) -> Iterator[Message]:
    """Name the blank fields that a function needs. A job's model does that for itself."""
    for field in fields:
        if field.required and field.key not in keys:
            yield Message("invalid.missing").about(field.key)
        elif field.kind == "section" and not field.many and field.key in keys:
            yield from (each.about(field.key) for each in not_given(field.fields, keys[field.key]))


def written_job(model: type[JobFile], keys: Mapping[str, Any]) -> bytes:
    """Write an ordinary job file, in the newest format."""
    return tomli_w.dumps({"format": newest_format(model), **keys}).encode()


def entries_of(fields: Sequence[Field], keys: Mapping[str, Any]) -> Entries:
    """Fill a form with a job's keys. What the form cannot hold is refused, and never dropped."""
    known, entries = {each.key: each for each in fields}, {}
    for key, value in keys.items():
        if key not in known:
            raise unknown_name("common.unknown.key", key, known)
        with about(key):
            entries[key] = _entry(known[key], value)
    return entries


def is_blank(entry: Any) -> bool:
    if isinstance(entry, dict | list):
        return all(map(is_blank, entry.values() if isinstance(entry, dict) else entry))
    return not (entry or "").strip()


def lines_of(text: str) -> list[str]:
    return [line for each in text.splitlines() if (line := each.strip())]


def _value(field: Field, entries: Entries, language: str, keep: Keep) -> Any:
    entry = entries.get(field.key)
    if field.kind == "section":
        return keys_of(field.fields, entry or {}, language, keep)
    if field.kind == "series":
        return _series(entry or {}, language)
    text = (entry or "").strip()
    if not is_blank(pasted := entries.get(field.key + PASTED, "")):
        if text:
            raise InputError(Message("forms.file_and_text"))
        text = keep(f"{field.key}{field.pasted_as}", pasted.encode())
    if field.kind == "pairs":
        return _pairs(text)
    if field.many:
        items = lines_of(text) if field.kind == "file" else pasted_values(text, language)
        return [_single(field, each) for each in items]
    return text and _single(field, text)


def _single(field: Field, text: str) -> Any:
    if field.kind == "flag":
        return {"true": True, "false": False}.get(text, text)
    if field.kind == "choice":
        return next((each for each in field.choices if str(each) == text), text)
    if field.kind == "whole":
        if not re.fullmatch(r"-?[0-9]{1,18}", digits := re.sub(r"\s", "", text)):
            raise InputError(Message("invalid.whole"))
        return int(digits)
    if field.kind == "number":
        if not is_number(text):
            raise InputError(Message("invalid.number"))
        return float(plain_digits(text))
    return text


def _series(entry: Entries, language: str) -> str:
    """A column and its unit, as one value. A list in brackets is passed on as it was typed."""
    text = entry.get("numbers", "").strip()
    if text and not text.startswith("["):
        cells = pasted_values(text, language)
        text = cells[0] if len(cells) == 1 else f"[{'; '.join(cells)}]"
    return text and f"{text} {entry.get('unit', '')}".strip()


def _pairs(text: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for line in lines_of(text):
        name, equals, value = (each.strip() for each in line.partition("="))
        if not (name and equals):
            raise InputError(Message("assignments.malformed", word=repr(line)))
        if name in pairs:
            raise InputError(Message("assignments.twice", name=name))
        pairs[name] = value
    return pairs


def _entry(field: Field, value: Any) -> Any:
    if field.many and isinstance(value, list):
        items = [_item(field, each) for each in value]
        return items if field.kind == "section" else "\n".join(items)
    if field.many and field.kind == "section":
        raise InputError(Message("invalid.list"))
    return _item(field, value)


def _item(field: Field, value: Any) -> Any:
    if field.kind in ("section", "pairs"):
        if not isinstance(value, dict):
            raise InputError(Message("invalid.table"))
        if field.kind == "section":
            return entries_of(field.fields, value)
        return "\n".join(f"{name} = {each}" for name, each in value.items())
    if field.kind == "series":
        found = re.fullmatch(r"\[([^\[\]]*)\]([^\[\]]*)", value)
        if not found:
            return {"numbers": value}
        numbers = "\n".join(re.split("; ?|, ", found[1]))
        return {"numbers": numbers, "unit": found[2].strip()}
    if isinstance(value, dict | list):
        raise InputError(Message("invalid.text"))
    if isinstance(value, TypedFloat):
        return value.text
    return str(value).lower() if isinstance(value, bool) else str(value)
