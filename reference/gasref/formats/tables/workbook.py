"""Reads a sheet of an xlsx, xls or ods workbook into rows of cells."""

import io

from gasref.errors import InputError
from gasref.formats.file_errors import library_errors
from gasref.formats.parts import Part, choose
from gasref.formats.tables.cells import Grid, check_size
from gasref.formats.tables.numbers import StoredNumber, is_number
from gasref.formats.tables.workbook_limits import check_archive
from gasref.formats.unread import COMPOUND_MARK, refuse_unread_format
from gasref.messages import Message

_ZIP_MARK = b"PK\x03\x04"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, COMPOUND_MARK))


def read_sheets(content: bytes) -> dict[str, Grid]:
    """Return the sheets that are not empty, by name."""
    from python_calamine import CalamineWorkbook

    refuse_unread_format(content)
    sheets = {}
    with library_errors(Message("tables.workbook")):
        if content.startswith(_ZIP_MARK):
            check_archive(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            check_size(sheet.height, sheet.height * sheet.width)
            rows = [[_cell(value) for value in row] for row in sheet.to_python()]
            if filled := [at for at, row in enumerate(rows) if any(row)]:
                first = sheet.start[0] + 1 if sheet.start else 1
                sheets[name] = Grid([rows[at] for at in filled], [first + at for at in filled])
    if not sheets:
        raise InputError(Message("tables.empty_sheets"))
    return sheets


def pick_sheet(sheets: dict[str, Grid], part: Part) -> Grid:
    """Return the sheet that `part` names, or else the only one with numbers."""
    grids = list(sheets.values())
    numeric = [
        at
        for at, grid in enumerate(grids)
        if any(is_number(cell) for row in grid.rows for cell in row)
    ]
    main = numeric[0] if len(numeric) == 1 else None
    return grids[choose(part, list(sheets), "sheets", main=main)]


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(repr(value).removesuffix(".0"))
    return str(value).strip()
