"""The stored tables. Cells keep their printed digits, and a corrected cell keeps both values."""

import math
from decimal import Decimal, InvalidOperation
from functools import cache
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from gasref.errors import InputError, unknown_name
from gasref.locations import STANDARDS
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.values import as_difference
from gasref.standards.files import Stored, StoredFile, Text, read_toml
from gasref.standards.publications import PUBLICATIONS
from gasref.tracing import note_table


class Column(Stored):
    """A column with no unit holds text. A `supplied` one is not in the publication."""

    name: str
    unit: str | None = None
    scale: Decimal = Decimal(1)
    meaning: str | None = None
    supplied: bool = False


class CorrectedCell(Stored):
    """A misprinted cell, its right value, and the id of the erratum that explains it."""

    printed: str
    corrected: str
    erratum: str


class Table(StoredFile):
    """A stored table, or a list of reference lines. `len()` gives the number of rows.

    Attributes:
        format: The format number of its file.
        title: As `en` and `ru`.
        origin: Where it stands in its publication, or where else it comes from, in English.
        notes: What a user of the table should know, in English.
        columns: The name, unit, scale and meaning of each column.
        rows: The cells as text, with their printed digits. A corrected cell has both values.
        values: The figures of its caption and notes by name, each as text with its unit.
        labels: What the caption names, such as the prism or the gas.
    """

    title: Text
    origin: str
    notes: tuple[str, ...] = ()
    columns: tuple[Column, ...] = ()
    rows: tuple[tuple[str | CorrectedCell, ...], ...] = ()
    values: dict[str, str] = Field(default_factory=dict)
    labels: dict[str, str] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _cells_fit_columns(self) -> Self:
        for number, row in enumerate(self.rows, start=1):
            if len(row) != len(self.columns):
                sizes = {"cells": len(row), "columns": len(self.columns)}
                raise InputError(Message("standards.short_row", row=number, **sizes))
        for column in self.columns:
            if column.unit is not None:
                for cell in {*self.cells(column.name), *self.cells(column.name, printed=True)}:
                    try:
                        Decimal(cell or 0)
                    except InvalidOperation:
                        raise InputError(
                            Message("standards.not_a_number", cell=repr(cell), column=column.name)
                        ) from None
        return self

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        names = ", ".join(column.name for column in self.columns)
        rows = f"{len(self)} rows ({names}), " if self.rows else ""
        return f"<Table {self.title.en!r}: {rows}{len(self.values)} values>"

    def cells(self, name: str, *, printed: bool = False) -> list[str]:
        """Return the column `name` as text: corrected, or as `printed`."""
        cells = (row[self._position(name)] for row in self.rows)
        return [
            cell if isinstance(cell, str) else cell.printed if printed else cell.corrected
            for cell in cells
        ]

    def column(self, name: str, *, printed: bool = False) -> Quantity:
        """Return the column `name` as a quantity, corrected or as `printed`. A blank is NaN."""
        column = self._numeric(name)
        cells = self.cells(name, printed=printed)
        numbers = [float(Decimal(cell) * column.scale) if cell else math.nan for cell in cells]
        return Q(np.array(numbers), column.unit)

    def rounding(self, name: str) -> Quantity:
        """Return half a unit of the last digit of each cell of the column `name`."""
        column = self._numeric(name)
        places = [Decimal(cell).as_tuple().exponent if cell else None for cell in self.cells(name)]
        halves = [10.0**place / 2 if isinstance(place, int) else math.nan for place in places]
        return as_difference(Q(np.array(halves) * abs(float(column.scale)), column.unit))

    def value(self, name: str) -> Quantity:
        """Return the figure `name` of the caption or the notes, as a quantity."""
        if name not in self.values:
            raise unknown_name("standards.unknown.value", name, self.values)
        return Q(self.values[name])

    def where(self, **cells: str) -> Self:
        """Keep the rows that hold these texts in these columns, as in `where(gas="CO")`."""
        matches = [[cell == text for cell in self.cells(name)] for name, text in cells.items()]
        return self._keeping([all(row) for row in zip(*matches, strict=True)])

    def filled(self, name: str) -> Self:
        """Keep the rows in which the column `name` is not blank."""
        return self._keeping([bool(cell) for cell in self.cells(name)])

    def _keeping(self, wanted: list[bool]) -> Self:
        rows = tuple(row for row, keep in zip(self.rows, wanted, strict=True) if keep)
        return self.model_copy(update={"rows": rows})

    def _position(self, name: str) -> int:
        names = [column.name for column in self.columns]
        if name not in names:
            raise unknown_name("standards.unknown.column", name, names)
        return names.index(name)

    def _numeric(self, name: str) -> Column:
        column = self.columns[self._position(name)]
        if column.unit is None:
            raise InputError(Message("standards.text_column", name=name))
        return column


def table(identifier: str) -> Table:
    """Look up a stored table.

    Args:
        identifier: One of `table_ids()`, such as "aleksandrov1955.table-II".

    Returns:
        The table, whose `column` and `value` give quantities.

    Raises:
        InputError: The id is unknown.
    """
    if identifier not in _paths():
        raise unknown_name("standards.unknown.table", identifier, _paths())
    note_table(identifier)
    return _read(identifier)


def table_ids() -> list[str]:
    """List the stored tables.

    Returns:
        Their ids: by publication, and then the tables that belong to none.
    """
    return list(_paths())


@cache
def _paths() -> dict[str, Path]:
    printed = {
        f"{name}.{path.stem}": path
        for name in PUBLICATIONS
        for path in sorted((STANDARDS / name / "tables").glob("*.toml"))
    }
    return printed | {path.stem: path for path in sorted(STANDARDS.glob("*.toml"))}


@cache
def _read(identifier: str) -> Table:
    return read_toml(_paths()[identifier], Table)
