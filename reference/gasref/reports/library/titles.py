"""The titles of equations, and their places in the publications, in a report's language."""

import re
from functools import cache
from pathlib import Path
from tomllib import loads

from gasref.equations import Equation

_ENGLISH_WORD = re.compile("[a-z]{2}")


def equation_title(equation: Equation, language: str) -> str:
    """An equation that has no Russian title yet keeps its English one."""
    titles = _russian()[equation.publication] if language == "ru" else {}
    return titles.get(equation.id.partition(".")[2], equation.title)


def place(english: str, language: str) -> str:
    """Translate the likes of "after (8)". What cannot be translated whole stays in English."""
    if language != "ru":
        return english
    text, phrases = english, _russian()["places"]
    for phrase in sorted(phrases, key=len, reverse=True):
        text = re.sub(rf"\b{re.escape(phrase)}\b", phrases[phrase], text, flags=re.IGNORECASE)
    return english if _ENGLISH_WORD.search(text) else text


@cache
def _russian() -> dict[str, dict[str, str]]:
    return loads(Path(__file__).with_name("old_equation_titles.toml").read_text("utf-8-sig"))
