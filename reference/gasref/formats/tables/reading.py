"""The one reader of users' tables, from delimited text or a workbook."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError, about
from gasref.formats.files import read_bytes
from gasref.formats.parts import Part, listed
from gasref.formats.tables import numbers as table_numbers
from gasref.formats.tables.cells import Grid, split_text, spread
from gasref.formats.tables.decoding import decode_table
from gasref.formats.tables.layout import find_layout
from gasref.formats.tables.workbook import is_workbook, pick_sheet, read_sheets
from gasref.formats.text import quoted
from gasref.messages import Listed, Message
from gasref.progress import stage

Column = int | str
_NAME_AND_UNIT = re.compile(r"(.+?)(?: ?\((.*)\)| ?\[(.*)\]|, ?(.+)| / (.+))")


@dataclass(frozen=True, eq=False)
class Table:
    """A user's table, with its cells as text. A column is asked for by name, or by index from 0.

    Attributes:
        source: The file's name, for messages.
        titles: The lines above the header.
        names: The header's names. It is empty if there is no header.
        rows: The file's own numbers of the rows of data, from 1.
        columns: The cells, column by column.
        separator: What separates cells: " " for any run of spaces, "" in a workbook or one column.
        decimal: The decimal mark that the user gave, "." or ",".
    """

    source: str
    titles: tuple[str, ...]
    names: tuple[str, ...]
    rows: Sequence[int]
    columns: Sequence[Sequence[str]]
    separator: str = ""
    decimal: str | None = None

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        names = f": {Message.of(listed(self.names))}" if self.names else ""
        return f"<Table {self.source!r}, {len(self)} × {self.width}{names}>"

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    def find(self, *names: str) -> int | None:
        """Return the index of the column with one of these names, in any case, or None.

        A unit after the name is ignored.
        """
        wanted = {_key(name) for name in names}
        found = [at for at, name in enumerate(self.names) if _key(name) in wanted] or [
            at for at, name in enumerate(self.names) if _key(name_and_unit(name)[0]) in wanted
        ]
        if len(found) > 1:
            raise self._error(Message("tables.same_name", count=len(found), name=repr(names[0])))
        return found[0] if found else None

    def require(self, *names: str) -> int:
        """Return a column's index as `find` does, but raise InputError if there is none."""
        if (found := self.find(*names)) is not None:
            return found
        wanted = Listed(map(repr, names), "or")
        if self.names:
            raise self._error(Message("tables.no_name", names=wanted, columns=listed(self.names)))
        raise self._error(Message("tables.no_header", names=wanted))

    def unit(self, column: Column) -> str:
        """Return the unit that the header has in brackets or after a comma, if any."""
        return name_and_unit(self.names[self._index(column)])[1] if self.names else ""

    def text(self, column: Column) -> list[str]:
        """Return the cells of a column as text."""
        return [str(cell) for cell in self.columns[self._index(column)]]

    def is_numeric(self, column: Column) -> bool:
        """Tell whether a column holds numbers, even if some of its cells are bad."""
        cells = spread([cell for cell in self.columns[self._index(column)] if cell])
        return any(map(table_numbers.is_number, cells))

    def numbers(
        self, column: Column, *, blanks: bool = False, gaps: bool = False
    ) -> NDArray[np.float64]:
        """Return a column as finite numbers, or raise an InputError that names the row.

        With `blanks`, an empty cell gives NaN. With `gaps`, a cell may say NaN or inf.
        """
        cells = self.columns[self._index(column)]
        if self.names and "%" in self.names[self._index(column)]:
            cells = [cell[:-1].rstrip() if cell[1:].endswith("%") else cell for cell in cells]
        mark = self._mark(cells)
        if mark and (values := table_numbers.plain_numbers(cells, mark, gaps=gaps)) is not None:
            return values
        if mark and not self.decimal and len(table_numbers.marks_shown(cells) | {mark}) > 1:
            mark = None
        try:
            return table_numbers.numbers(cells, mark, blanks=blanks, gaps=gaps)
        except table_numbers.CellError as error:
            raise self.error(error.index, error.problem, column) from None

    def error(self, index: int, problem: Message | str, column: Column | None = None) -> InputError:
        """Make the error for the row of data with this index, in the file's own numbering."""
        place = Message("tables.row", row=self.rows[index])
        if column is not None:
            at = self._index(column)
            name = self.names[at] if self.names else ""
            label = quoted(name) if name else at + 1
            place = Message("tables.row_and_column", row=self.rows[index], column=label)
        return self._error(Message.of(problem).about(place))

    def _error(self, problem: Message) -> InputError:
        return InputError(problem.about(self.source))

    def _index(self, column: Column) -> int:
        if isinstance(column, str):
            return self.require(column)
        if column >= self.width:
            raise self._error(Message("tables.no_column", column=column + 1))
        return column

    def _mark(self, cells: Sequence[str]) -> str | None:
        """The decimal mark by which to read 1,234 and 1.234, or None where it is in doubt."""
        if self.decimal:
            return self.decimal
        sample = spread(cells)
        if shown := table_numbers.marks_shown(sample) or self._marks_shown:
            if len(shown) > 1:
                return None
            (mark,) = shown
            other = "," if mark == "." else "."
            # Columns may come from different programs, so only the column itself proves grouping.
            grouped = any(mark in cell and other in cell for cell in sample)
            return mark if grouped or not any(other in cell for cell in cells) else None
        has_comma, has_point = (any(mark in cell for cell in cells) for mark in ",.")
        if not has_comma:
            return "."
        # A spreadsheet separates with semicolons because its comma is the decimal one.
        return "," if self.separator == ";" and not has_point else None

    @cached_property
    def _marks_shown(self) -> set[str]:
        return table_numbers.marks_shown(cell for each in self.columns for cell in spread(each))


def read_table(
    path: str | Path,
    *,
    part: Part = None,
    encoding: str | None = None,
    decimal: str | None = None,
    expect: Sequence[str] = (),
    fewest_columns: int = 1,
) -> Table:
    """Read a table from delimited text or from an xlsx, xls or ods workbook.

    Args:
        path: The file, which may be compressed.
        part: A workbook's sheet, by name or by number from 1. By default the only one with numbers.
        encoding: Such as "cp1251". It is needed only where an error asks for it.
        decimal: "point" or "comma". It is needed only where an error asks for it.
        expect: Names that the header may have. Give them if a column holds text, since its rows
            can look like titles.
        fewest_columns: With 2, the row `12,5` is two cells and not one number.

    Returns:
        The cells as text. `numbers(column)` converts a column, and `unit(column)` gives its unit.

    Raises:
        InputError: The file holds no table, or can be read in more than one way.
    """
    return parse_table(
        read_bytes(path),
        str(path),
        part=part,
        encoding=encoding,
        decimal=decimal,
        expect=expect,
        fewest_columns=fewest_columns,
    )


def parse_table(
    content: bytes,
    source: str,
    *,
    part: Part = None,
    encoding: str | None = None,
    decimal: str | None = None,
    expect: Sequence[str] = (),
    fewest_columns: int = 1,
) -> Table:
    """Read a table from bytes, as `read_table` does from a file.

    Args:
        content: Delimited text, or a workbook.
        source: The name by which messages refer to it.
        part: A workbook's sheet, by name or by number from 1. By default the only one with numbers.
        encoding: Such as "cp1251". It is needed only where an error asks for it.
        decimal: "point" or "comma". It is needed only where an error asks for it.
        expect: Names that the header may have. Give them if a column holds text, since its rows
            can look like titles.
        fewest_columns: With 2, the row `12,5` is two cells and not one number.

    Returns:
        The cells as text. `numbers(column)` converts a column, and `unit(column)` gives its unit.

    Raises:
        InputError: The file holds no table, or can be read in more than one way.
    """
    mark = table_numbers.decimal_mark(decimal)
    with about(source), stage(Message("progress.reading")):
        if is_workbook(content):
            grid = pick_sheet(read_sheets(content), part)
        elif part is None:
            grid = split_text(decode_table(content, source, encoding), mark, fewest_columns)
        else:
            raise InputError(Message("tables.not_a_workbook"))
        return from_grid(grid, source, mark, expect)


def from_grid(grid: Grid, source: str, mark: str | None, expect: Sequence[str] = ()) -> Table:
    wanted = set(map(_key, expect))

    def is_name(cell: str) -> bool:
        return _key(cell) in wanted or _key(name_and_unit(cell)[0]) in wanted

    layout = find_layout(grid, source, is_name if wanted else None)
    rows = [grid.rows[index] for index in layout.body]
    columns = [[row[at] if at < len(row) else "" for row in rows] for at in range(layout.width)]
    names = layout.names
    # Empty columns before the table are a margin.
    while len(columns) > 1 and not any(columns[0]) and not any(names[:1]):
        columns, names = columns[1:], names[1:]
    numbers = [grid.numbers[index] for index in layout.body]
    return Table(source, tuple(layout.titles), tuple(names), numbers, columns, grid.separator, mark)


def name_and_unit(header: str) -> tuple[str, str]:
    """Split a column's header into its name and its unit.

    >>> name_and_unit("Площадь, пА·с"), name_and_unit("area (pA*s)"), name_and_unit("area")
    (('Площадь', 'пА·с'), ('area', 'pA*s'), ('area', ''))
    """
    plain = header.replace("（", "(").replace("）", ")")
    if len(plain) < 200 and (match := _NAME_AND_UNIT.fullmatch(plain)):
        return match[1].strip(), next(
            unit for unit in match.groups()[1:] if unit is not None
        ).strip()
    return header, ""


def _key(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", name).casefold()).replace("ё", "е")
