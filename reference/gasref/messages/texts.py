"""Reads the catalogue, and holds what differs between languages: plurals and the decimal mark."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

CATALOGUE = Path(__file__).with_name("catalogue")
LANGUAGES = ("en", "ru")
DECIMAL_MARKS = {"en": ".", "ru": ","}
# The CLDR categories, in the order in which an entry lists its forms.
PLURAL_FORMS = {"en": ("one", "other"), "ru": ("one", "few", "many")}

# {name}, {count|line|lines}, {@setting} or {@setting=value}. Other braces are text.
PLACEHOLDER = re.compile(r"\{(?:(\w+)((?:\|[^{}|]*)*)|@(\w+)(?:=([^{}]+))?)\}")
OPTIONAL = re.compile("⟦(.*?)⟧", re.DOTALL)


def text(key: str, language: str) -> str:
    """Return the entry `<file>.<name>` in one language, with its placeholders unfilled."""
    topic, _, name = key.partition(".")
    return entries(topic)[name][language]


def is_key(key: str) -> bool:
    topic, _, name = key.partition(".")
    return topic in topics() and name in entries(topic)


@cache
def topics() -> frozenset[str]:
    return frozenset(path.stem for path in CATALOGUE.glob("*.toml"))


@cache
def entries(topic: str) -> dict[str, dict[str, str]]:
    """Read one file of the catalogue. Tables nest, and their names join with dots."""
    return dict(_flattened(tomllib.loads((CATALOGUE / f"{topic}.toml").read_text("utf-8-sig")), ""))


def plural_form(count: float, language: str) -> int:
    """Return which of an entry's forms goes with a number."""
    from babel import Locale

    category, forms = Locale(language).plural_form(abs(count)), PLURAL_FORMS[language]
    # A Russian fraction takes the genitive singular, as two to four do.
    return forms.index(category if category in forms else "few")


def with_decimal_mark(digits: str, language: str) -> str:
    return digits.replace(".", DECIMAL_MARKS[language])


def _flattened(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, dict[str, str]]]:
    for name, entry in table.items():
        if own := {key: each for key, each in entry.items() if isinstance(each, str)}:
            yield prefix + name, own
        nested = {key: each for key, each in entry.items() if key not in own}
        yield from _flattened(nested, f"{prefix}{name}.")
