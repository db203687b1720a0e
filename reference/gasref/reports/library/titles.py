"""The titles, remarks and places of equations, and the prose of tables, in a given language."""

from functools import cache

from gasref.equations import Equation
from gasref.messages import Message, texts


def equation_title(equation: Equation, language: str) -> str:
    """Return the title of one form of an equation."""
    return _equation_text(equation, "title", language)


def equation_remarks(equation: Equation, language: str) -> str:
    """Return what the docstring says after the formula, which may be nothing."""
    return _equation_text(equation, "remarks", language)


def equation_place(equation: Equation, language: str) -> str:
    """Say where an equation stands in its publication, such as "after (8)" or "equation (3)"."""
    if equation.place:
        return _equation_text(equation, "place", language)
    return Message("library.equation.numbered", number=printed_number(equation)).text(language)


def printed_number(equation: Equation) -> str:
    """Return the number as the publication prints it: Г.1 for mp853.G1."""
    return equation.id.partition(".")[2].replace("G", "Г.")


def place(english: str, language: str) -> str:
    """Translate the place of an equation or the origin of a table. Any other text is kept."""
    return _translations("equation_texts", language).get(english) or table_text(english, language)


def table_text(english: str, language: str) -> str:
    """Translate a table's origin, note, label, column meaning or cell. Any other text is kept."""
    return _translations("table_texts", language).get(english, english)


def _equation_text(equation: Equation, part: str, language: str) -> str:
    key = f"equation_texts.{equation.id}.{equation.form}.{part}"
    if language != "en" and texts.is_key(key):
        return texts.text(key, language)
    return str(getattr(equation, part))


@cache
def _translations(topic: str, language: str) -> dict[str, str]:
    return {entry["en"]: entry[language] for entry in texts.entries(topic).values()}
