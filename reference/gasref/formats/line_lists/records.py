"""Text with one record a line and fields in fixed columns, read a column at a time."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError
from gasref.formats.text import decode_label
from gasref.messages import Digits, Message
from gasref.spectroscopy.spectrum import Floats

MOST_LINES = 5_000_000
Cells = NDArray[np.bytes_]

# Fortran drops the letter of a three-digit exponent: 2.700-164.
_NUMBER = re.compile(rb"([-+]?(?:\d+\.?\d*|\.\d+))(?:[EeDd]([-+]?\d+)|([-+]\d{3}))?")
_EXACT_DIGITS = 15
_WIDEST_CELL = 40
_MISSING = (b"", b"#")
_FORTRAN_EXPONENT = bytes.maketrans(b"Dd", b"EE")


def as_ascii(content: bytes) -> bytes:
    """One byte for each character, so that columns stay where they were."""
    if content.isascii() and b"\0" not in content:
        return content
    # What cannot be decoded becomes ?, which is an error only inside a number.
    text = decode_label(content)
    return text.replace("−", "-").replace("\xa0", " ").encode("ascii", errors="replace")


def field_name(name: str) -> Message:
    return Message(f"line_lists.field.{name}")


def _as_floats(cells: Cells) -> Floats:
    """Convert numbers. Where all have their point in one column, arithmetic is quicker."""
    point = bytes(cells[0]).find(b".")
    columns = np.ascontiguousarray(cells.view(np.uint8).reshape(len(cells), -1).T)
    if point < 0 or not 2 <= len(columns) <= _EXACT_DIGITS or np.any(columns[point] != ord(".")):
        return cells.astype(np.float64)
    digits = np.delete(columns, point, axis=0) - np.uint8(ord("0"))
    is_digit, blank, minus = digits < 10, columns[:point] == ord(" "), columns[:point] == ord("-")
    # Before the point come blanks, perhaps a minus, and digits. After it come only digits.
    in_order = np.all(is_digit[:point] | blank | minus) and np.all(is_digit[1:point] | blank[:-1])
    if not (in_order and is_digit[point:].all() and is_digit[-1].all()):
        return cells.astype(np.float64)
    whole = np.zeros(len(cells))
    for column in digits * is_digit:
        whole *= 10
        whole += column
    # Both numbers are exact, so their quotient is rounded as the text would be.
    whole /= 10 ** (len(digits) - point)
    return np.where(minus.any(axis=0), -whole, whole)


@dataclass(frozen=True)
class Records:
    """The lines that are not blank, with no trailing spaces, and their numbers in the file."""

    source: str | Message
    texts: list[bytes]
    numbers: NDArray[np.intp]
    ends_with_line_break: bool

    @staticmethod
    def of(text: bytes, source: str | Message) -> "Records":
        if max(text.count(b"\n"), text.count(b"\r")) > MOST_LINES:
            raise InputError(Message("line_lists.too_many", file=source, most=MOST_LINES))
        # DOS ends a file with Ctrl-Z, and a text-mode copy on Windows doubles each CR.
        text = text.rstrip(b"\x1a").replace(b"\r\r\n", b"\n")
        lines = [line.rstrip() for line in text.splitlines()]
        numbers = np.flatnonzero([bool(line) for line in lines]) + 1
        if not len(numbers):
            raise InputError(Message("line_lists.empty", file=source))
        ended = numbers[-1] < len(lines) or text.endswith((b"\n", b"\r"))
        return Records(source, [line for line in lines if line], numbers, bool(ended))

    def __len__(self) -> int:
        return len(self.texts)

    def error(self, position: int, problem: Message) -> InputError:
        place = Message("line_lists.place", source=self.source, line=int(self.numbers[position]))
        return InputError(problem.about(place))

    def refuse(
        self, wrong: NDArray[np.bool_], key: str, shown: NDArray[Any], **parameters: object
    ) -> None:
        """Raise the message `key` for the first wrong record. Its `value` comes from `shown`."""
        if wrong.any():
            position = int(wrong.argmax())
            value = shown[position].item()
            text = repr(value.decode().strip()) if isinstance(value, bytes) else Digits(value)
            raise self.error(position, Message(key, value=text, **parameters))

    def check_lengths(self, what: Message, whole: Collection[int]) -> None:
        """`whole` are the lengths that a record can have once its trailing blanks are gone."""
        lengths = np.fromiter(map(len, self.texts), np.intp, len(self))
        wrong = ~np.isin(lengths, list(whole))
        if not self.ends_with_line_break:
            wrong[-1] |= lengths[-1] < lengths[:-1].min(initial=max(whole))
        self.refuse(wrong, "line_lists.length", lengths, record=what, length=max(whole))

    def cut(self, columns: dict[str, tuple[int, int]]) -> dict[str, Cells]:
        """The cells of each field, from the columns where it starts and ends."""
        width = max(end for _, end in columns.values())
        grid = np.array(self.texts, dtype=f"S{width}").view(np.uint8).reshape(-1, width)
        return {
            name: np.ascontiguousarray(grid[:, start:end]).view(f"S{end - start}")[:, 0]
            for name, (start, end) in columns.items()
        }

    def separated(
        self, start: int, separator: bytes, names: Sequence[str], wanted: Collection[str]
    ) -> dict[str, Cells]:
        """The cells of the `wanted` among the fields `names`, which follow column `start`."""
        if not self.ends_with_line_break:
            raise self.error(len(self) - 1, Message("line_lists.hapi.no_line_break"))
        # After fixed columns, a separator comes before the first field too.
        fields = ["", *names] if start else list(names)
        places = {name: at for at, name in enumerate(fields) if name in wanted}
        cells: dict[str, list[bytes]] = {name: [] for name in places}
        for position, text in enumerate(self.texts):
            found = text[start:].split(separator)
            if len(found) != len(fields) or (start and found[0]):
                raise self.error(position, Message("line_lists.hapi.fields", count=len(names)))
            for name, at in places.items():
                if len(found[at]) > _WIDEST_CELL:
                    raise self.error(position, Message("line_lists.hapi.not_a_number", name=name))
                cells[name].append(found[at])
        return {name: np.array(column, dtype="S") for name, column in cells.items()}

    def floats(self, name: str, cells: Cells) -> Floats:
        """NaN stands for a cell that is blank or holds HITRANonline's #."""
        values = self._parsed(name, cells)
        self.refuse(np.isinf(values), "line_lists.too_large", cells, field=field_name(name))
        # Fortran would place the point by the format, so .0797 and 00797 would be one number.
        pointless = (np.strings.find(cells, b".") < 0) & (np.abs(values) > 1)
        self.refuse(pointless, "line_lists.no_point", cells, field=field_name(name))
        return values

    def integers(self, name: str, cells: Cells) -> NDArray[np.int64]:
        values = self._parsed(name, cells)
        wrong = (values != np.floor(values)) | (np.abs(values) > 9999)
        self.refuse(wrong, "line_lists.bad_number", cells, field=field_name(name))
        return values.astype(np.int64)

    def _parsed(self, name: str, cells: Cells) -> Floats:
        text = cells.tobytes().translate(_FORTRAN_EXPONENT)
        # The test keeps out what Python alone takes for a number: nan, inf, 1_0.
        if not text.translate(None, b"0123456789.+-Ee \0"):
            with suppress(ValueError), np.errstate(over="ignore"):
                return _as_floats(np.frombuffer(text, cells.dtype))
        values = np.full(len(cells), np.nan)
        for position, cell in enumerate(np.strings.strip(cells).tolist()):
            if match := _NUMBER.fullmatch(cell):
                values[position] = float(match[1] + b"e" + (match[2] or match[3] or b"0"))
            elif cell not in _MISSING:
                field, value = field_name(name), repr(cell.decode())
                problem = Message("line_lists.not_a_number", field=field, value=value)
                raise self.error(position, problem)
        return values
