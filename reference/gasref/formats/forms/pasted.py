"""Reads a column or a row that was copied from a spreadsheet."""

import re

from gasref.errors import InputError
from gasref.formats.tables.numbers import ambiguous_mark, is_number, marks_shown, plain_digits
from gasref.formats.text import quoted
from gasref.messages import Message
from gasref.messages.texts import DECIMAL_MARKS

# 604 618 596 may be three readings, or one with its thousands set off.
_ROW_OR_NUMBER = re.compile(r"[-+]?[1-9]\d{0,2}(?:(?: \d{3})+|(?:,\d{3}){2,})(?:[.,]\d+)?")


def pasted_values(text: str, language: str) -> list[str]:
    """Return the cells in their order. A number gets a decimal point, and keeps all its digits.

    Whether 52,470 has decimals or thousands is decided by the other cells. If they do not tell,
    a point is the decimal mark, and so is a comma in a language that writes one.

    >>> pasted_values("52 470,50\\r\\n52 610,25\\r\\n", "ru")
    ['52470.50', '52610.25']
    """
    rows = [cells for line in text.splitlines() if (cells := _cells(line))]
    if len(rows) > 1 and (width := max(map(len, rows))) > 1:
        raise InputError(Message("forms.block", rows=len(rows), columns=width))
    cells = [cell for row in rows for cell in row]
    if len(cells) == 1 and _ROW_OR_NUMBER.fullmatch(cells[0]):
        whole = plain_digits(cells[0])
        raise InputError(Message("forms.row_or_number", cell=quoted(cells[0]), whole=whole))
    marks = marks_shown(cells) or {".", DECIMAL_MARKS[language]}
    for cell in cells:
        if (mark := ambiguous_mark(cell)) and mark not in marks:
            whole = plain_digits(cell).replace(".", "")
            raise InputError(Message("forms.ambiguous", cell=quoted(cell), whole=whole))
    return [plain_digits(cell) if is_number(cell) else cell for cell in cells]


def _cells(line: str) -> list[str]:
    cells = [cell for each in re.split("[\t;]", line) if (cell := each.strip())]
    if len(cells) == 1 and not is_number(cells[0]):
        # A row that was typed with spaces: 52,47 52,61 or 52.47, 52.61.
        words = re.split(",? +", cells[0])
        if all(map(is_number, words)):
            return words
    return cells
