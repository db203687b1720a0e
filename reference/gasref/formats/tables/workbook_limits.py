"""Refuses a workbook that would fill the memory, before its reader allocates for it."""

import io
import re
import zipfile

from gasref.errors import InputError
from gasref.formats.tables.cells import check_size
from gasref.messages import Message

LARGEST_UNPACKED = 2**29

_CELL = re.compile(rb"""\s(?:r|ref)\s*=\s*["'](?:[A-Za-z]+[0-9]+:)?([A-Za-z]+)([0-9]+)["']""")
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c(\s[^<>]*[^/<>])>")
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>")
_REPEATED = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["']([0-9]{1,18})""")
_STRINGS = re.compile(rb"""uniqueCount\s*=\s*["']([0-9]{1,18})""")


def check_archive(content: bytes) -> None:
    """A sheet is held as a full rectangle, so one far cell costs as much as all before it."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(Message("tables.unpacks_too_large", limit=LARGEST_UNPACKED >> 20))
        for member in archive.infolist():
            # Reading stops at the declared size, and fails if the member is really longer.
            with archive.open(member) as file:
                xml = file.read(member.file_size + 1)
            check_size(*_ods_extent(xml) if b"<table:table" in xml else _xlsx_extent(xml))
            if strings := _STRINGS.search(xml[:2000]):
                check_size(0, int(strings[1]))


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    places = [place for cell in _XLSX_CELL.findall(xml) if (place := _CELL.search(cell))]
    rows = max((int(place[2][:18]) for place in places), default=0)
    letters = {place[1].upper()[:12] for place in places}
    columns = max(
        (
            sum((letter - 64) * 26**power for power, letter in enumerate(each[::-1]))
            for each in letters
        ),
        default=0,
    )
    return rows, rows * columns


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """Empty rows and cells are repeated up to the sheet's edge, and cost nothing there."""
    row = column = rows = columns = 0
    for tag, attributes in _ODS_TAG.findall(xml):
        times = int(repeated[1]) if (repeated := _REPEATED.search(attributes)) else 1
        if tag == b"table":
            row = 0
        elif tag == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in attributes or b"formula" in attributes:
                rows, columns = max(rows, row), max(columns, column)
    return rows, rows * columns
