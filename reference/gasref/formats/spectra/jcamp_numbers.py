"""Decodes the numbers of JCAMP-DX: AFFN, PAC, SQZ, DIF and DUP, in any mixture."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gasref.errors import InputError
from gasref.formats.text import quoted
from gasref.messages import Digits, Message


def _digits(positive: str, negative: str) -> dict[str, str]:
    return {letter: str(digit) for digit, letter in enumerate(positive)} | {
        letter: str(-digit) for digit, letter in enumerate(negative, 1)
    }


# In each of the three forms, a letter stands for the sign and the first digit.
_VALUE = _digits("@ABCDEFGHI", "abcdefghi")
_DIFFERENCE = _digits("%JKLMNOPQR", "jklmnopqr")
_REPEAT = {letter: str(digit) for digit, letter in enumerate("STUVWXYZs", 1)}

_FIXED = r"[-+]?(?:[0-9]{1,40}+\.?[0-9]{0,40}+|\.[0-9]{1,40}+)(?![0-9.])"
_WHOLE_NUMBER = re.compile(rf"{_FIXED}(?:[Ee][-+]?[0-9]+(?![0-9.]))?")
# The last choice takes what is no number whole, so that it is reported and not read in pieces.
_PLAIN = re.compile(rf"{_WHOLE_NUMBER.pattern}|[0-9.]+|[^\s,;]")
_COMPRESSED = re.compile(
    r"[-+]?[0-9]{0,40}\.[0-9]{1,40}[Ee][-+][0-9]+|"
    rf"{_FIXED}|[@%A-Za-s][0-9]*(?:\.[0-9]*)?|[0-9.]+|[^\s,;]"
)
_COMPRESSION = re.compile("[@%A-DF-Za-df-s]")


class Line(NamedTuple):
    number: int
    text: str


class Mark(NamedTuple):
    """The x that starts a line, and the index of the point that it belongs to."""

    line: int
    x: str
    point: int


@dataclass
class Ordinates:
    values: list[float] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    # Some programs write zero for the check value that closes the table.
    last_line_unchecked: bool = False


def decode_ordinates(lines: Sequence[Line], count: int) -> Ordinates:
    """Decode `(X++(Y..Y))`, which must hold `count` points and pass every Y check."""
    if any(_COMPRESSION.search(line.text) for line in lines):
        return _decode(lines, count, _COMPRESSED)
    try:
        return _decode(lines, count, _PLAIN)
    except InputError as error:
        # E is both an exponent and the SQZ digit 5. The count of points tells which.
        try:
            return _decode(lines, count, _COMPRESSED)
        except InputError:
            raise error from None


def decode_pairs(lines: Sequence[Line], count: int) -> tuple[list[float], list[float]]:
    """Decode `(XY..XY)`."""
    numbers = [_plain(token, line) for line in lines for token in _PLAIN.findall(line.text)]
    if len(numbers) != 2 * count:
        raise _count_error(Digits(len(numbers) / 2), count)
    return numbers[::2], numbers[1::2]


def _decode(lines: Sequence[Line], count: int, form: re.Pattern[str]) -> Ordinates:
    table = Ordinates()
    values = table.values
    check_is_due = False
    for line in lines:
        x, *tokens = form.findall(line.text) or [""]
        if not tokens or math.isnan(_plain(x, line)):
            raise InputError(Message("spectra.jcamp.short_line", line=line.number))
        table.marks.append(Mark(line.number, x, len(values) - check_is_due))
        row, ends_in_difference = _row(tokens, line, count - len(values) + check_is_due, count)
        if check_is_due and not math.isclose(row[0], values[-1], rel_tol=1e-10, abs_tol=1e-10):
            if line is not lines[-1] or row != [0]:
                raise InputError(
                    Message(
                        "spectra.jcamp.y_check",
                        line=line.number,
                        found=Digits(row[0], ".12g"),
                        expected=Digits(values[-1], ".12g"),
                    )
                )
            table.last_line_unchecked = True
        values += row[check_is_due:]
        check_is_due = ends_in_difference
    if len(values) != count:
        raise _count_error(len(values), count)
    return table


def _row(tokens: Sequence[str], line: Line, room: int, count: int) -> tuple[list[float], bool]:
    row: list[float] = []
    step: float | None = None
    repeatable = False
    for token in tokens:
        letter, rest = token[0], token[1:]
        if letter in _REPEAT:
            if not repeatable or "." in rest:
                raise InputError(
                    Message("spectra.jcamp.misplaced_repeat", line=line.number, text=quoted(token))
                )
            more = float(_REPEAT[letter] + rest) - 1
            if len(row) + more > room:
                times = Digits(more + 1, ".0f")
                raise InputError(
                    Message("spectra.jcamp.long_repeat", line=line.number, times=times, count=count)
                )
            last = row[-1]
            row += (last + (step or 0) * n for n in range(1, int(more) + 1))
        elif letter in _DIFFERENCE:
            if not row or math.isnan(row[-1]):
                raise InputError(Message("spectra.jcamp.misplaced_difference", line=line.number))
            step = float(_DIFFERENCE[letter] + rest)
            row.append(row[-1] + step)
        else:
            step = None
            row.append(float(_VALUE[letter] + rest) if letter in _VALUE else _plain(token, line))
        repeatable = letter not in _REPEAT
    return row, step is not None


def _plain(token: str, line: Line) -> float:
    if token == "?":
        return math.nan
    if not _WHOLE_NUMBER.fullmatch(token):
        raise InputError(
            Message("spectra.jcamp.not_a_number", line=line.number, text=quoted(token))
        )
    return float(token)


def _count_error(found: Digits | int, count: int) -> InputError:
    return InputError(Message("spectra.jcamp.count", found=found, count=count))
