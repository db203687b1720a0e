"""What a report consists of. Every string is plain text: nothing in it is read as markup."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from gasref.records.record import Software, Verdict

_MOST_COLUMNS = 20


@dataclass(frozen=True)
class Code:
    """An id, a path or a digest, set in a fixed-width font."""

    text: str


@dataclass(frozen=True)
class Strong:
    """Bold text, which is also red if it `failed`."""

    text: str
    failed: bool = False


# A line feed starts a new line. A tuple joins its pieces with nothing between them.
Text: TypeAlias = str | Code | Strong | tuple[str | Code | Strong, ...]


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


@dataclass(frozen=True)
class Fields:
    """Names and their values. A value of None is a blank line, to be filled in by hand."""

    rows: Sequence[tuple[str, Text | None]]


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
    """For each role, blank lines for a signature, a name and a date."""

    roles: Sequence[str]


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


@dataclass(frozen=True)
class Document:
    """`software` is that of the record, and is named at the foot of each page."""

    title: str
    language: str
    software: "Software"
    blocks: Sequence[Block]
    subtitle: str = ""
