"""Writes CSV in which a user's text cannot become a spreadsheet formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from gasref.messages import Message
from gasref.progress import stage

Cell = str | float | int | None
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
# Excel splits at semicolons where the comma is decimal, and then quotes protect nothing.
_INNER_FORMULA = re.compile(r'([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])')


def table_csv(names: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """Write UTF-8 CSV with commas and decimal points.

    Numbers keep every digit, and None is an empty cell. Text that is not ASCII brings a byte-order
    mark, without which Excel misreads it.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(as_text, names))
    with stage(Message("progress.writing")):
        writer.writerows([as_text(c) if isinstance(c, str) else c for c in row] for row in rows)
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig", errors="replace")


def as_text(cell: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> as_text("=1+1"), as_text("CO")
    ("'=1+1", 'CO')
    """
    return "'" * bool(_FORMULA.match(cell)) + _INNER_FORMULA.sub(r"\1'", cell).replace("\r", "\n")
