"""What a report consists of. Every string is plain text: nothing in it is read as markup."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from gasref.records.record import Software, Verdict

_MOST_COLUMNS = 20
# About two thirds of a page, in lines of so many characters.
_MOST_CLOSING_LINES, _LINE = 34, 90


@dataclass(frozen=True)
class Code:
    """An id, a path or a digest, set in a fixed-width font."""

    text: str


@dataclass(frozen=True)
class Strong:
    """Bold text, which is also red if it `failed`."""

    text: str
    failed: bool = False


@dataclass(frozen=True)
class Subscript:
    text: str


@dataclass(frozen=True)
class Superscript:
    text: str


# A line feed starts a new line. A tuple joins its pieces with nothing between them.
Piece: TypeAlias = str | Code | Strong | Subscript | Superscript
Text: TypeAlias = Piece | tuple[Piece, ...]


def plain(text: Text) -> str:
    pieces = text if isinstance(text, tuple) else (text,)
    return "".join(each if isinstance(each, str) else each.text for each in pieces)


def with_subscripts(symbols: str) -> tuple[Piece, ...]:
    """Lower what follows an underscore. It is for symbols, and not for a user's text.

    >>> with_subscripts("V_r, K")
    ('V', Subscript(text='r'), ', K')
    """
    parts = enumerate(re.split(r"(?<=[^\s_])_([^\W_]\w*)", symbols))
    return tuple(Subscript(part) if number % 2 else part for number, part in parts if part)


def with_superscripts(symbols: str) -> tuple[Piece, ...]:
    """Raise an exponent that is written as ^(…)."""
    parts = enumerate(re.split(r"\^\(([^()]*)\)", symbols))
    return tuple(Superscript(part) if number % 2 else part for number, part in parts if part)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    numbered: bool = True


@dataclass(frozen=True)
class Paragraph:
    text: Text
    small: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    small: bool = False


@dataclass(frozen=True)
class Fields:
    """Names and their values. A value of None is a blank line, to be filled in by hand."""

    rows: Sequence[tuple[Text, Text | None]]


@dataclass(frozen=True)
class Table:
    """Columns are fitted to the page, and the header repeats. `numbers` are set flush right."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Text]]
    numbers: Collection[int] = ()
    caption: str = ""
    is_budget: bool = False

    def __post_init__(self) -> None:
        if not 0 < len(self.headers) <= _MOST_COLUMNS:
            raise ValueError(f"a page has room for 1 to {_MOST_COLUMNS} columns")
        # Typst would let the cells flow on into the next row, under the wrong headers.
        if any(len(row) != len(self.headers) for row in self.rows):
            raise ValueError(f"each row needs one cell for each of {list(self.headers)}")


@dataclass(frozen=True)
class Figure:
    """`image` is a PNG or SVG file's content. `width` is a fraction of the text's width."""

    image: bytes
    caption: str = ""
    width: float = 1.0


# A kind and its parts. "text", "symbol" and "sign" hold one string. "row", "cases", "fraction",
# "power", "subscript", "sqrt", "abs" and "parentheses" hold further such tuples.
Math: TypeAlias = tuple[Any, ...]


@dataclass(frozen=True)
class Formula:
    """A formula, set as in print."""

    math: Math


@dataclass(frozen=True)
class VerdictBox:
    verdict: "Verdict"
    text: str
    detail: str = ""


@dataclass(frozen=True)
class Signatures:
    """For each role, lines for a signature, a name and a date. `names` fill in the first roles."""

    roles: Sequence[str]
    names: Sequence[str] = ()

    @property
    def signers(self) -> list[tuple[str, str]]:
        return list(zip_longest(self.roles, self.names, fillvalue=""))


@dataclass(frozen=True)
class Contents:
    """The headings of the first level, with their pages."""


@dataclass(frozen=True)
class PageBreak:
    pass


@dataclass(frozen=True)
class Landscape:
    """Blocks on pages of their own, turned on their side."""

    blocks: Sequence["Block"]


Block: TypeAlias = (
    Heading
    | Paragraph
    | Bullets
    | Fields
    | Table
    | Figure
    | Formula
    | VerdictBox
    | Signatures
    | Contents
    | PageBreak
    | Landscape
)


def kept_with_signatures(blocks: Sequence[Block]) -> range:
    """Return the places of the blocks that go to a new page together with the signatures.

    They are the whole last section if it is short, so that the signed page has the result.
    """
    ends = [number for number, each in enumerate(blocks) if isinstance(each, Signatures)]
    start = end = ends[0] if ends else 0
    headings = [number for number in range(end) if isinstance(blocks[number], Heading)]
    if headings and sum(map(_rough_lines, blocks[headings[-1] : end])) <= _MOST_CLOSING_LINES:
        return range(headings[-1], end)
    while start:
        start -= 1
        if not isinstance(blocks[start], Paragraph) or end - start > 2:
            break
    return range(start, end)


def _rough_lines(block: Block) -> int:
    match block:
        case Table(rows=rows) | Fields(rows):
            return len(rows) + 2
        case Paragraph(text):
            return len(plain(text)) // _LINE + 1
        case VerdictBox(detail=detail):
            return len(detail) // _LINE + detail.count("\n") + 3
    return 2 if isinstance(block, Heading) else _MOST_CLOSING_LINES


@dataclass(frozen=True)
class Letterhead:
    """A laboratory's name, further `lines` about it, and its `logo` as a PNG or JPEG file."""

    name: str
    lines: Sequence[str] = ()
    logo: bytes | None = None


@dataclass(frozen=True)
class Document:
    """The foot of each page has `running_title` and `software`, with its digest unless `short`."""

    title: str
    language: str
    software: "Software"
    blocks: Sequence[Block]
    subtitle: str = ""
    letterhead: Letterhead | None = None
    short: bool = False
    running_title: str = ""

    @property
    def footer(self) -> str:
        software = f"{self.software.name} {self.software.version}"
        if self.short:
            return " · ".join(filter(None, (self.running_title, software)))
        return f"{self.running_title}\n{software} · SHA-256 {self.software.digest}".lstrip()
