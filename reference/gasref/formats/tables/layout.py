"""Tells the titles, the header and the data of a table apart."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from gasref.errors import InputError, warn
from gasref.formats.tables.cells import Grid, check_size, commonest, spread, wide_words, words
from gasref.formats.tables.numbers import is_number
from gasref.formats.text import quoted
from gasref.messages import Message

_COMMENT_MARK = re.compile(r"(?:#+|//|;|%)(?: |$)|##|//")
_RULE = re.compile(r"(?=.*?[-=_*]{3})[-=_*+|:\s,;]+")
# What stands where a number failed: a spreadsheet's error, a dash, or mostly digits.
_FAILED_NUMBER = re.compile(
    r"#[\w/]+[!?]|#N/A|#Н/Д|#+|\*+|n[/.]?[ad]\.?|н[/.][до]\.?|null|none|error|[-–—?]+"
    r"|[-+−<>]?(?:[0-9.,]|[oо][.,])[0-9.,oо]*[^0-9]?[0-9.,oо]*",
    re.IGNORECASE,
)
# The first name of a header whose other names are numbers, such as `cm-1, 10, 20, 50`.
_AXIS_NAME = re.compile(r".*(?:\b[cnuµμ]m\b|wave|\bсм\b|волн|波).*", re.IGNORECASE)
_MOST_TITLES = 1000


@dataclass(frozen=True)
class Layout:
    titles: list[str]
    names: list[str]
    # Indices into the grid.
    body: Sequence[int]
    width: int


def find_layout(grid: Grid, source: str, is_name: Callable[[str], bool] | None = None) -> Layout:
    """Find the titles, the header and the rows of data.

    With `is_name`, the header is the first row with the most expected names, if any has one.
    """
    comments = _comments(grid)
    body = [index for index in range(len(grid.rows)) if index not in comments]
    if not body:
        raise InputError(Message("tables.no_table"))
    start = _after_known_header(grid, body, is_name) if is_name else None
    if start == len(body):
        raise InputError(Message("tables.no_data"))
    sample = _typical_rows([grid.rows[index] for index in spread(body[start:])])
    width = commonest(map(_filled_width, sample))
    numeric = [column for column in range(width) if _is_numeric(sample, column)]
    if not numeric:
        width = max(map(_filled_width, (grid.rows[index] for index in spread(body))))
    if start is None:
        start = _first_data_row(grid, body[:_MOST_TITLES], numeric, width, source)
    if start == len(body):
        raise InputError(Message("tables.no_data"))
    above = [index for index in range(body[start]) if not _RULE.fullmatch(grid.text(index))]
    names, used = _header(grid, above, width)
    if not names or (used[-1] in comments and any(map(is_number, names))):
        names, used = _header(grid, body[:start], width)
    if grid.separator == "," and not names and above:
        _check_commas(grid, above[-1], sample, width)
    for index in sorted(comments):
        row = grid.rows[index]
        among_data = index > body[start] or (used and index > used[-1])
        if among_data and numeric and len(row) == width and is_number(row[numeric[-1]]):
            _warn_not_data(grid, index, source)
    body = body[start:]
    width = _checked_width(grid, body, max(width, len(names)), commonest(map(len, sample)))
    titles = [grid.text(index) for index in above if index not in used]
    return Layout(titles, names + [""] * (width - len(names)) if names else [], body, width)


def _comments(grid: Grid) -> set[int]:
    marks = (*"#/;%=_*", "--", "+-")
    marked = [index for index, row in enumerate(grid.rows) if row[0].startswith(marks)]
    return {index for index in marked if _is_comment(grid, index)}


def _is_comment(grid: Grid, index: int) -> bool:
    text, row = grid.text(index), grid.rows[index]
    if _RULE.fullmatch(text):
        # Between rows of numbers, dashes or stars stand for values that are missing.
        neighbours = (grid.rows[index - 1 : index], grid.rows[index + 1 : index + 2])
        return not all(rows and any(map(is_number, rows[0])) for rows in neighbours)
    if re.fullmatch("#{3,}", row[0]) or (row[0] == "#" and grid.separator != " "):
        return False
    lone = not any(row[1:]) and re.fullmatch(r"#[^\W\d][^!?/]*", row[0])
    return bool(lone or _COMMENT_MARK.match(text))


def _after_known_header(
    grid: Grid, body: Sequence[int], is_name: Callable[[str], bool]
) -> int | None:
    counts = [sum(map(is_name, grid.rows[index])) for index in body[:_MOST_TITLES]]
    if not max(counts):
        return None
    start = counts.index(max(counts)) + 1
    has_units = start < len(body) and _are_units(grid.rows[body[start]])
    return start + (has_units and not any(map(is_number, grid.rows[body[start]])))


def _typical_rows(sample: Sequence[list[str]]) -> Sequence[list[str]]:
    """Leave out what may be titles, which can outnumber the data of a short file."""
    sample = [row for row in sample if any(map(is_number, row))] or sample
    only_numbers = [row for row in sample if all(is_number(cell) for cell in row if cell)]
    if len(only_numbers) > 1 and only_numbers[-1] is sample[-1]:
        return only_numbers
    return sample[len(sample) // 3 :]


def _warn_not_data(grid: Grid, index: int, source: str) -> None:
    skipped = Message("tables.row_skipped", row=grid.numbers[index], text=quoted(grid.text(index)))
    warn(skipped.about(source))


def _filled_width(row: Sequence[str]) -> int:
    return max((column for column, cell in enumerate(row, 1) if cell), default=0)


def _cells(row: Sequence[str], columns: Sequence[int]) -> list[str]:
    return [row[column] if column < len(row) else "" for column in columns]


def _is_numeric(rows: Sequence[Sequence[str]], column: int) -> bool:
    cells = [row[column] for row in rows if column < len(row) and row[column]]
    return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


def _first_data_row(
    grid: Grid, body: Sequence[int], numeric: Sequence[int], width: int, source: str
) -> int:
    """A damaged row at the top must count as data, so that it is reported and not passed over."""
    rows = [grid.rows[index] for index in body]
    if not numeric:
        full = (at for at, row in enumerate(rows) if _filled_width(row) >= width)
        return next(full, 0) + 1

    def is_valid(row: Sequence[str]) -> bool:
        fits = grid.separator != " " or len(row) == width
        return fits and all(map(is_number, _cells(row, numeric)))

    def is_header(row: Sequence[str]) -> bool:
        cells = _cells(row, numeric)
        return any(cells) and _filled_width(row) >= width and not any(map(_is_like_number, cells))

    start = next((at for at, row in enumerate(rows) if is_valid(row)), None)
    if start is None:
        start = next((at for at, row in enumerate(rows) if any(map(is_number, row))), 0)
    if start and numeric[0] == 0 and _has_numbers_for_names(rows[start - 1], width):
        return start
    # Under a header everything is data, however damaged, unless it is a list of settings.
    header = next((at for at in reversed(range(start)) if is_header(rows[at])), None)
    if header is not None and not _are_settings(grid, body[header : start + 1]):
        return header + 1
    while start and _is_damaged_data(rows[start - 1], numeric, width):
        start -= 1
    row = rows[start - 1]
    if start and _filled_width(row) == width and any(map(is_number, _cells(row, numeric))):
        _warn_not_data(grid, body[start - 1], source)
    return start


def _has_numbers_for_names(row: Sequence[str], width: int) -> bool:
    shaped = len(row) >= width > 1 and all(map(is_number, row[1:width]))
    return shaped and bool(_AXIS_NAME.fullmatch(row[0][:100]))


def _are_settings(grid: Grid, indices: Sequence[int]) -> bool:
    """Whether all but the last are `name, value` rows, ended by a word or by the only blank row."""
    *settings, _ = (grid.rows[index] for index in indices)
    if len(settings) < 2 or not all(_is_word(row[0]) for row in settings[1:]):
        return False
    if any(_is_like_number(row[0]) for row in settings):
        return False
    skips = [grid.numbers[b] - grid.numbers[a] > 1 for a, b in pairwise(indices)]
    return not any(settings[-1][1:]) or (skips[-1] and not any(skips[:-1]))


def _is_like_number(cell: str) -> bool:
    return is_number(cell) or (len(cell) < 40 and bool(_FAILED_NUMBER.fullmatch(cell)))


def _is_word(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]{2}", cell))


def _is_damaged_data(row: Sequence[str], numeric: Sequence[int], width: int) -> bool:
    cells = [cell for cell in _cells(row, numeric) if cell]
    if numeric[0] == 0 and is_number(row[0]):
        return True
    if not cells or _filled_width(row) < width:
        return False
    worded = any(_is_word(cell) and not _is_like_number(cell) for cell in cells)
    return all(map(_is_like_number, cells)) or (any(map(is_number, cells)) and not worded)


def _header(grid: Grid, above: Sequence[int], width: int) -> tuple[list[str], Sequence[int]]:
    """The names, and the rows that they take up."""
    if not above or not (names := _names(grid, above[-1], width)):
        return [], []
    upper = _names(grid, above[-2], width) if len(above) > 1 else []
    if _are_units(names) and upper and all(upper[:width]) and len(upper) >= len(names):
        names += [""] * (len(upper) - len(names))
        return [_with_unit(name, unit) for name, unit in zip(upper, names, strict=True)], above[-2:]
    return names, above[-1:]


def _are_units(row: Sequence[str]) -> bool:
    """A row under the names, with its cells in brackets or with none under a column of text."""
    return not row[0] or all(re.fullmatch(r"[(\[].*[)\]]|-?", cell) for cell in row)


def _with_unit(name: str, unit: str) -> str:
    bare = re.escape(unit[1:-1] if unit[:1] + unit[-1:] in ("()", "[]") else unit)
    if unit in ("", "-") or re.search(rf"(\({bare}\)|\[{bare}\]|[,/] ?{bare})$", name):
        return name
    return f"{name} {unit}" if unit[0] in "([" else f"{name} ({unit})"


def _names(grid: Grid, index: int, width: int) -> list[str]:
    row, line = list(grid.rows[index]), grid.text(index)
    if row[0] and (row[0] != "#" or grid.separator == " ") and (mark := _COMMENT_MARK.match(line)):
        line = line[mark.end() :].strip()
        row[0] = row[0][len(mark[0].strip()) :].strip()
    if grid.separator == " ":
        with_units = re.findall(r"[^\s,]+(?:, +\S+| +[(\[].{0,40}?[)\]])?", line)
        splits = (wide_words(line), words(line), with_units)
        return next((names for names in splits if len(names) == width), [])
    if grid.separator == "," and _filled_width(row) > width:
        # "Wavenumber, cm-1,Absorbance": the comma before a unit has a space after it.
        joined = re.split(r",(?! )", line.rstrip(","))
        if len(joined) == width and '"' not in line:
            return joined
    if len(row) < width or (width > 1 and not any(row[1:])):
        return []
    return [" ".join(name.split()) for name in row[: max(width, _filled_width(row))]]


def _check_commas(grid: Grid, header: int, sample: Sequence[Sequence[str]], width: int) -> None:
    names = _filled_width(grid.rows[header])
    if 1 < names < width and not any("." in cell for row in sample for cell in row):
        raise InputError(
            Message("tables.commas_twice", row=grid.numbers[header], names=names, cells=width)
        )


def _checked_width(grid: Grid, body: Sequence[int], width: int, usual: int) -> int:
    """A row that is longer than the others may be a number split in two, so it is an error."""
    widest = width
    for index in body:
        row = grid.rows[index]
        if len(row) == width or (grid.separator != " " and not any(row[width:])):
            continue
        if (
            grid.separator == " "
            or len(row) > usual
            or (grid.separator == "," and is_number(row[width]))
        ):
            raise InputError(
                Message(
                    "tables.row_width",
                    row=grid.numbers[index],
                    text=quoted(grid.text(index)),
                    cells=_filled_width(row),
                    width=width,
                )
            )
        widest = max(widest, _filled_width(row))
    check_size(len(body), len(body) * widest)
    return widest
