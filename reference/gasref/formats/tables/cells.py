"""Splits delimited text into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from gasref.errors import InputError
from gasref.formats.tables.numbers import is_number
from gasref.formats.text import quoted
from gasref.messages import Message

MOST_ROWS = 5_000_000
MOST_CELLS = 20_000_000
LONGEST_LINE = 1_000_000
_LONGEST_QUOTE = 5

Item = TypeVar("Item")
Splitter = Callable[[str], list[str]]

_DECLARED = re.compile(r'"?sep=(.)"?[ \t;,]*', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r'"([^"]*)"(?![^ \t\u3000])|([^ \t\u3000]+)')
_GROUPED_WORD = re.compile(r"[-+−]?[1-9][0-9]{0,2}(?: [0-9]{3}(?![0-9]))+[^ \t]*|[^ \t]+")
_TWO_INTEGERS = re.compile(r"[-+−]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, with their numbers in the file, from 1.

    `separator` is " " for any run of spaces, and empty for one column or a workbook.
    """

    rows: list[list[str]]
    numbers: list[int]
    separator: str = ""
    lines: Sequence[str] = ()

    def text(self, index: int) -> str:
        """The row as the file has it."""
        if self.lines:
            return self.lines[self.numbers[index] - 1].strip()
        return "\t".join(self.rows[index]).strip()


def split_text(text: str, decimal: str | None, fewest_columns: int) -> Grid:
    check_size(text.count("\n"), 0)
    text = text.replace("，", ",").replace("；", ";")
    lines = text.split("\n")
    if max(map(len, lines)) > LONGEST_LINE:
        raise InputError(Message("tables.long_line", limit=LONGEST_LINE))
    if declared := _DECLARED.fullmatch(lines[0]):
        separator, lines[0] = declared[1], ""
    filled = [line for line in lines if line and not line.isspace()]
    if not declared:
        separator = _separator(filled, decimal, fewest_columns)
    check_size(0, _cell_count(text, filled, separator))
    if separator == " ":
        split = _space_splitter(filled)
        rows = [split(line) for line in lines]
    elif not separator:
        rows = [[line.strip().strip('"')] for line in lines]
    elif '"' in text:
        rows = _quoted_rows(lines, separator)
    else:
        rows = [[cell.strip() for cell in line.split(separator)] for line in lines]
    numbers = [number for number, row in enumerate(rows, 1) if any(row)]
    return Grid([rows[number - 1] for number in numbers], numbers, separator, lines)


def _cell_count(text: str, lines: Sequence[str], separator: str) -> int:
    """Count the cells without making them, so that a table past the limit is refused at once."""
    if separator == " ":
        return sum(len(line.split()) for line in lines)
    return len(lines) + (text.count(separator) if separator else 0)


def check_size(rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise InputError(Message("tables.too_large", rows=MOST_ROWS, cells=MOST_CELLS))


def spread(items: Sequence[Item], count: int = 200) -> Sequence[Item]:
    """Return about `count` evenly spaced items, the last among them."""
    return items[:: -max(1, len(items) // count)][::-1]


def commonest(values: Iterable[int]) -> int:
    """Return the most frequent value, or the largest of those that tie."""
    return max(((times, value) for value, times in Counter(values).items()), default=(0, 0))[1]


def words(line: str) -> list[str]:
    return [inside or bare for inside, bare in _WORD.findall(line.strip())]


def wide_words(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"[ \t]{2,}|\t", line.strip())]


def _grouped_words(line: str) -> list[str]:
    return _GROUPED_WORD.findall(line.strip())


def _data_lines(lines: Sequence[str]) -> list[str]:
    """A sample of the lines that hold numbers. In a short file, titles may outnumber them."""
    sample = [line for line in spread(lines) if not re.match(r"\s*(#|//|[;%] )", line)]
    pieces = [re.findall(r'[^\s,;|"]+', line)[:50] for line in sample]
    shares = [sum(map(is_number, each)) / max(1, len(each)) for each in pieces]
    with_numbers = [line for line, share in zip(sample, shares, strict=True) if share]
    only_numbers = [line for line, share in zip(sample, shares, strict=True) if share == 1]
    if len(only_numbers) > 1 and with_numbers[-1] == only_numbers[-1]:
        return only_numbers
    return with_numbers[len(with_numbers) // 3 :] or sample


def _header_line(lines: Sequence[str]) -> str:
    """The last line without a number that comes before the numbers."""
    header = ""
    for line in lines[:200]:
        pieces = [is_number(piece) for piece in re.findall(r'[^\s,;|"]+', line)[:50]]
        if header and pieces and all(pieces):
            break
        if pieces and not any(pieces):
            header = line.strip()
    return header


def _separator(lines: Sequence[str], decimal: str | None, fewest_columns: int) -> str:
    data = [_QUOTED.sub('""', line) for line in _data_lines(lines)]
    header = _QUOTED.sub('""', _header_line(lines))

    def usual(found: Callable[[str], object]) -> bool:
        return 2 * sum(bool(found(line)) for line in data) >= max(1, len(data))

    for mark in ";|\t":
        # A mark that only ends the line, or a tab that only pads a comma, separates nothing.
        between = re.compile(rf"[^\s,{mark}] *[{mark}]+\s*[^\s{mark}]")
        if usual(between.search) or (
            between.search(header) and usual(re.compile(f"[{mark}]").search)
        ):
            return mark
    if usual(lambda line: line.rstrip().endswith(";")):
        return ";"
    if usual(_has_separating_comma):
        return ","
    names = len(header.rstrip(",").split(",")) if header else 0
    if usual(lambda line: len(words(line)) > 1):
        fits_commas = names > 1 and usual(lambda line: line.count(",") + 1 == names)
        return "," if fits_commas and ", " not in header and decimal != "," else " "
    doubtful = next((line for line in data if _TWO_INTEGERS.fullmatch(line.strip())), None)
    if doubtful is None:
        return "," if names > 1 and ", " not in header else ""
    if fewest_columns > 1 or decimal == ".":
        return ","
    if decimal == "," or names == 1:
        return ""
    if (names > 1 and ", " not in header) or any(map(_has_separating_comma, data)):
        return ","
    raise InputError(Message("tables.one_or_two", text=quoted(doubtful.strip())))


def _has_separating_comma(line: str) -> bool:
    """Whether a comma is not a decimal one. In 1,234.5 it is taken to separate."""
    return any(
        "," in word and not (is_number(word) and re.fullmatch("[^.,]*[0-9],[0-9][^.,]*", word))
        for word in words(line)
    ) and not _spaced_with_grouping(line)


def _spaced_with_grouping(line: str) -> bool:
    """Whether the commas only group thousands, as in `1,234.5 0.25`."""
    cells = words(line)
    return (
        len(cells) > 1
        and all(is_number(cell) and "," not in (cell[0], cell[-1]) for cell in cells)
        and not all(is_number(cell.strip()) for cell in line.split(","))
    )


def _space_splitter(lines: Sequence[str]) -> Splitter:
    """Tell the spaces between cells from those inside a name or between thousands."""
    data = _data_lines(lines)
    plain = [words(line) for line in data]
    wide = [wide_words(line) for line in data]
    grouped = [_grouped_words(line) for line in data]

    def widths(rows: list[list[str]]) -> set[int]:
        return set(map(len, rows))

    def all_numbers(cell: str) -> bool:
        return not is_number(cell) and all(map(is_number, cell.split()))

    fused = any(all_numbers(cell) for row in wide for cell in row)
    if wide != plain and commonest(map(len, wide)) > 1 and len(widths(wide)) == 1 and not fused:
        return wide_words
    if grouped == plain or len(widths(grouped)) > 1:
        return words
    names = len(re.sub(r", +\S+| [(\[].{0,40}?[)\]]", "", _header_line(lines)).split())
    if widths(plain) == {names}:
        return words
    leading_zero = any(re.search(r" 0[0-9]{2}", cell) for row in grouped for cell in row)
    if leading_zero or len(widths(plain)) > 1 or widths(grouped) == {names}:
        return _grouped_words
    return words


def _quoted_rows(lines: Sequence[str], separator: str) -> list[list[str]]:
    """A quoted cell may hold a few line ends, but a stray quote must not swallow rows."""
    rows: list[list[str]] = []
    while (at := len(rows)) < len(lines):
        cells, taken = lines[at].split(separator), 1
        if '"' in lines[at]:
            tidy = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', lines[at])
            for count in range(1, _LONGEST_QUOTE + 1):
                try:
                    record = "\n".join([tidy, *lines[at + 1 : at + count]])
                    reader = csv.reader(
                        [record], delimiter=separator, skipinitialspace=True, strict=True
                    )
                    cells, taken = next(reader), count
                    break
                except (csv.Error, ValueError, TypeError):
                    if _all_numbers(lines[at + count : at + count + 1], separator):
                        break
        rows.append([cell.strip() for cell in cells])
        rows.extend([] for _ in range(taken - 1))
    return rows


def _all_numbers(lines: Sequence[str], separator: str) -> bool:
    return all(is_number(cell.strip()) for line in lines for cell in line.split(separator))
