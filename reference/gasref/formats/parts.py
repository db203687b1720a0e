"""Picks one of the spectra, blocks, columns or sheets of a file."""

from collections.abc import Sequence
from typing import Literal

from gasref.errors import InputError
from gasref.formats.text import quoted
from gasref.messages import LANGUAGES, Listed, Message

Part = str | int | None
Name = str | Message
PartKind = Literal["blocks", "chromatograms", "sheets", "signal_columns", "spectra", "y_columns"]
_LISTED = 12


def choose(part: Part, names: Sequence[Name], kind: PartKind, *, main: int | None = None) -> int:
    """Return the index of the part that the user asks for, by its number from 1 or by its name.

    `main` is the index to take when none is asked for.
    """
    choices = {"kind": Message(f"files.part.kind.{kind}"), "names": listed(names)}
    if part is None:
        if len(names) == 1 or main is not None:
            return main or 0
        raise InputError(Message("files.part.needed", count=len(names), **choices))
    wanted = str(part).strip().casefold()
    # A number comes first, so that the numbers in the list above always work.
    if wanted.isdecimal() and len(wanted) < 10 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    matches = [index for index, name in enumerate(names) if wanted in _spellings(name)]
    if len(matches) == 1:
        return matches[0]
    key = "files.part.ambiguous" if matches else "files.part.unknown"
    raise InputError(Message(key, part=quoted(str(part)), **choices))


def column_names(names: Sequence[str], columns: Sequence[int]) -> list[Name]:
    """The names of some columns. One that has none is called by its place in the table."""
    return [names[at] or Message("files.part.column", number=at + 1) for at in columns]


def listed(names: Sequence[Name]) -> Listed:
    """Number the names from 1, leaving out the middle of a long list."""
    entries: list[object] = [_entry(number, name) for number, name in enumerate(names, 1)]
    if len(entries) > _LISTED:
        entries[_LISTED - 1 : -1] = ["…"]
    return Listed(entries)


def _entry(number: int, name: Name) -> object:
    if isinstance(name, Message):
        return Listed([number, Message("common.quoted", text=name)], " ")
    return f"{number} {quoted(name)}" if name else number


def _spellings(name: Name) -> list[str]:
    texts = map(name.text, LANGUAGES) if isinstance(name, Message) else [name]
    return [text.strip().casefold() for text in texts]
