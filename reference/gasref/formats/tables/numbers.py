"""Reads the numbers in the cells of a table."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError
from gasref.formats.text import quoted
from gasref.messages import Digits, Message

_DECIMAL_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_SAME_MEANING = str.maketrans(
    dict.fromkeys("−‐‑‒–—－", "-")
    | dict.fromkeys("\xa0\u2007\u2009\u202f'’", " ")
    | dict.fromkeys("EеЕDd", "e")
    | dict(zip("０１２３４５６７８９．＋", "0123456789.+", strict=True))
    | dict.fromkeys("\u200b\u200e\u200f")
)
_NUMBER = re.compile(
    r"[-+]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?: [0-9]{3})+)(?:[.,](?:[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}))?"
    r"|[.,][0-9]+)(?:e[-+]?[0-9]{1,4})?"
)
# Thousands marks that cannot be decimal ones: there are two, or the other mark follows.
_GROUPED = {
    group: re.compile(
        rf"[-+]?[1-9][0-9]{{0,2}}(?:(?:\{group}[0-9]{{3}})+\{mark}[0-9]+|(?:\{group}[0-9]{{3}}){{2,}})"
    )
    for group, mark in (",.", ".,")
}
_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE)
_NOT_PLAIN = re.compile(r"[^0-9eE+\-.,\n]")


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its point is certainly the decimal mark."""

    __slots__ = ()


class CellError(Exception):
    """A cell that cannot be read, by its index in the column. `problem` quotes the cell."""

    def __init__(self, index: int, problem: Message) -> None:
        self.index = index
        self.problem = problem


def decimal_mark(option: str | None) -> str | None:
    if option is not None and option.lower() not in _DECIMAL_MARKS:
        raise InputError(Message("tables.decimal_mark", given=repr(option)))
    return _DECIMAL_MARKS[option.lower()] if option else None


def is_number(cell: str) -> bool:
    plain = cell.translate(_SAME_MEANING)
    return bool(_NUMBER.fullmatch(plain) or _NOT_FINITE.fullmatch(cell) or _group_mark(plain))


def ambiguous_mark(cell: str) -> str | None:
    """The mark of a cell such as 1,234, which may set off decimals or thousands."""
    found = _AMBIGUOUS.fullmatch(cell.translate(_SAME_MEANING))
    return found[1] if found else None


def plain_digits(cell: str) -> str:
    """Write a number with a point and without groups. A lone mark is taken for the decimal one."""
    plain = cell.translate(_SAME_MEANING)
    return plain.replace(_group_mark(plain) or " ", "").replace(",", ".")


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks of the cells that can be read in only one way."""
    marks = set()
    for cell in cells:
        plain = cell.translate(_SAME_MEANING)
        if isinstance(cell, StoredNumber) or _AMBIGUOUS.fullmatch(plain):
            continue
        if group := _group_mark(plain):
            marks.add("." if group == "," else ",")
        elif _NUMBER.fullmatch(plain):
            marks.update(mark for mark in ".," if mark in plain)
    return marks


def plain_numbers(cells: Sequence[str], mark: str, *, gaps: bool) -> NDArray[np.float64] | None:
    """Convert a column of only digits and the decimal mark `mark` quickly, or return None."""
    joined = "\n".join(cells)
    digits = joined.replace("nan", "").replace("NaN", "") if gaps else joined
    if _NOT_PLAIN.search(digits) or ("," if mark == "." else ".") in joined:
        return None
    try:
        values = np.array(joined.replace(",", ".").split("\n"), dtype=float)
    except ValueError:
        return None
    return values if len(values) == len(cells) and not np.isinf(values).any() else None


def numbers(
    cells: Sequence[str], mark: str | None, *, blanks: bool, gaps: bool
) -> NDArray[np.float64]:
    """Convert cells one by one. Without the decimal `mark`, a cell such as 1,234 is an error."""
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            values[index] = _number(cell, mark, blanks, gaps)
        except InputError as error:
            raise CellError(index, error.message) from None
    return values


def _number(cell: str, mark: str | None, blanks: bool, gaps: bool) -> float:
    if not cell:
        if blanks:
            return np.nan
        raise InputError(Message("tables.cell.empty_gap" if gaps else "tables.cell.empty"))
    if _NOT_FINITE.fullmatch(cell):
        if gaps:
            return float(cell)
        raise InputError(Message("tables.cell.not_finite", cell=quoted(cell)))
    plain = cell.translate(_SAME_MEANING)
    if (ambiguous := _AMBIGUOUS.fullmatch(plain)) and not isinstance(cell, StoredNumber):
        if mark is None:
            small, large = Digits(plain.replace(",", ".")), plain.replace(ambiguous[1], "")
            raise InputError(
                Message("tables.cell.ambiguous", cell=quoted(cell), small=small, large=large)
            )
        if ambiguous[1] != mark:
            plain = plain.replace(ambiguous[1], "")
    elif not _NUMBER.fullmatch(plain):
        if not (group := _group_mark(plain)):
            raise InputError(Message("tables.cell.not_a_number", cell=quoted(cell)))
        plain = plain.replace(group, "")
    value = float(plain.replace(" ", "").replace(",", "."))
    if np.isinf(value):
        raise InputError(Message("tables.cell.overflow", cell=quoted(cell)))
    return value


def _group_mark(plain: str) -> str | None:
    return next((group for group, form in _GROUPED.items() if form.fullmatch(plain)), None)
