"""Writes Excel workbooks in which numbers are numbers and text is never a formula."""

import io
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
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
_WIDTH_TO_FILL = 15
# A fixed date makes equal tables give equal files, which a digest can then name.
_CREATED = datetime(2000, 1, 1)


@dataclass(frozen=True)
class Sheet:
    """A header of `names` above `rows`. None is an empty cell.

    `formats` gives Excel's number format, such as "0.00", by the index of the column.
    `remarks` are lines above the table, the first of them a heading, and `captions` stand above
    the names. The columns `to_fill` lie beyond the cells of `rows`, and are left empty and yellow.
    """

    title: str
    names: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    formats: Mapping[int, str] = field(default_factory=dict)
    remarks: Sequence[str] = ()
    captions: Sequence[str] = ()
    to_fill: Collection[int] = ()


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
    if sheet.to_fill:
        # Whoever copies a number must see at once which header it stands under.
        head.set_align("right")
    # Excel keeps a cell with this mark as text even after it is edited.
    text = book.add_format({"quote_prefix": True})
    numbers = {i: book.add_format({"num_format": each}) for i, each in sheet.formats.items()}
    widths = {i: min(len(name), _WIDTHS[1] // 2) for i, name in enumerate(sheet.names)}
    blank = book.add_format({"bg_color": "#FFF7CC", "border": 1, "border_color": "#BFBFBF"})
    widths |= {i: max(widths[i], _WIDTH_TO_FILL) for i in sheet.to_fill}
    top = _write_preamble(book, page, sheet)
    for column, name in enumerate(sheet.names):
        _write_text(page, top, column, name, head)
    for row, cells in enumerate(sheet.rows, start=top + 1):
        for column in sheet.to_fill:
            page.write_blank(row, column, None, blank)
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
    if sheet.to_fill:
        page.set_landscape()
        page.fit_to_pages(1, 0)
    # Under remarks, a frozen header would take up much of the screen.
    page.freeze_panes(*((0, 1) if sheet.remarks else (top + 1, 0)))


def _write_preamble(book: Any, page: Any, sheet: Sheet) -> int:
    """Write what stands above the header, and return the header's row."""
    for row, remark in enumerate(sheet.remarks):
        _write_text(page, row, 0, remark, book.add_format({"bold": not row, "quote_prefix": True}))
    top = len(sheet.remarks) + bool(sheet.remarks)
    small = book.add_format({"text_wrap": True, "font_size": 9, "font_color": "#555555"})
    small.set_align("right")
    for column, caption in enumerate(sheet.captions):
        _write_text(page, top, column, caption, small)
    return top + any(sheet.captions)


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
