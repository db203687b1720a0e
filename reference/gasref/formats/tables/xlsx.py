"""Writes Excel workbooks in which numbers are numbers and text is never a formula."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from gasref.errors import InputError
from gasref.formats.tables.writing import Cell
from gasref.messages import Message

_MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_LONGEST_TITLE = 31
_WIDTHS = (10, 45)
# A fixed date makes equal tables give equal files, which a digest can then name.
_CREATED = datetime(2000, 1, 1)


@dataclass(frozen=True)
class Sheet:
    """A header of `names` above `rows`. None is an empty cell.

    `formats` gives Excel's number format, such as "0.00", by the index of the column.
    """

    title: str
    names: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    formats: Mapping[int, str] = field(default_factory=dict)


def table_xlsx(names: Sequence[str], rows: Iterable[Sequence[Cell]], title: str = "") -> bytes:
    """Write a workbook of one sheet. It takes what `table_csv` takes."""
    return workbook_xlsx([Sheet(title, names, rows)])


def workbook_xlsx(sheets: Iterable[Sheet]) -> bytes:
    """Write a workbook. A number keeps the 16 digits that the format's writer gives it."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        titles: list[str] = []
        for sheet in sheets:
            titles.append(_title(sheet.title, titles))
            _fill(book, book.add_worksheet(titles[-1]), sheet)
    return file.getvalue()


def _fill(book: Any, page: Any, sheet: Sheet) -> None:
    head = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
    # Excel keeps a cell with this mark as text even after it is edited.
    text = book.add_format({"quote_prefix": True})
    numbers = {i: book.add_format({"num_format": each}) for i, each in sheet.formats.items()}
    widths = {i: min(len(name), _WIDTHS[1] // 2) for i, name in enumerate(sheet.names)}
    for column, name in enumerate(sheet.names):
        _write_text(page, 0, column, name, head)
    for row, cells in enumerate(sheet.rows, start=1):
        if row > _MOST_ROWS:
            raise InputError(Message("tables.xlsx.too_long", most=_MOST_ROWS))
        for column, cell in enumerate(cells):
            if isinstance(cell, bool):
                page.write_boolean(row, column, cell)
            elif isinstance(cell, str) or (cell is not None and not math.isfinite(cell)):
                _write_text(page, row, column, str(cell), text)
                widths[column] = max(widths.get(column, 0), len(str(cell)))
            elif cell is not None:
                page.write_number(row, column, cell, numbers.get(column))
    for column, width in widths.items():
        page.set_column(column, column, min(max(width, _WIDTHS[0]), _WIDTHS[1]) + 2)
    page.freeze_panes(1, 0)


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    text = text.encode(errors="replace").decode()[:_LONGEST_TEXT]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a text into the file as XML. In pieces, it escapes it.
        page.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    elif text:
        page.write_string(row, column, text, style)


def _title(wanted: str, taken: Sequence[str]) -> str:
    """Excel wants short, distinct titles without some signs."""
    plain = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", wanted).strip()[:_LONGEST_TITLE].strip()
    if plain and plain.casefold() not in {"history", *map(str.casefold, taken)}:
        return plain
    number = str(len(taken) + 1)
    return _title(f"{plain[: _LONGEST_TITLE - len(number) - 1]} {number}", ["", *taken])
