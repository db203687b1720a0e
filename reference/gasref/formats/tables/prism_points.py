"""Reads the points of a prism calibration from a table."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.tables.reading import Table, name_and_unit
from gasref.messages import Listed, Message
from gasref.procedures.prism.points import Array, Point, Points, repeated
from gasref.quantities import Q


def _with_symbol(names: tuple[str, ...], *symbols: str) -> tuple[str, ...]:
    """A report heads a column with both its name and its symbol, as in "Wavenumber ν"."""
    return (*names, *(f"{name} {symbol}" for name in names for symbol in symbols))


WAVENUMBER = ("wavenumber", "wave number", "nu", "ν", "волновое число", "частота", "частоты")
READING = (
    "reading",
    "T",
    "Т",
    "отсчёт",
    "отсчёты",
    "деления барабана",
    "отсчёт по барабану",
    "отсчёт барабана",
    "отсчёты по барабану",
    "drum reading",
)
WAVENUMBER_HEADINGS = _with_symbol(WAVENUMBER, "ν", "v")
READING_HEADINGS = _with_symbol(READING, "T", "Т")
_OPTIONAL = {
    "u_reading": ("u_reading", "u_T", "неопределённость отсчёта"),
    "u_wavenumber": ("u_wavenumber", "u_nu", "неопределённость волнового числа"),
    "deviation": ("deviation", "ΔT", "среднее отклонение"),
}
_NUMBER = ("number", "no", "n", "№", "номер")
NAMES = (
    *WAVENUMBER_HEADINGS,
    *READING_HEADINGS,
    *(name for names in _OPTIONAL.values() for name in names),
)
_REPEAT = re.compile(r"(?:reading|t|отсч[её]т)[\s_-]*(\d*)", re.IGNORECASE)


def points_in(table: Table, exclude: Collection[int] = ()) -> Points:
    """`exclude` are rows to leave out, in the file's own numbering."""
    if absent := [row for row in exclude if row not in table.rows]:
        raise InputError(
            Message("prism_points.no_such_row", file=table.source, row=absent[0]).about("exclude")
        )
    kept = [at for at, row in enumerate(table.rows) if row not in exclude]
    if not kept:
        raise InputError(Message("prism_points.none_left").about(table.source))
    table = replace(
        table,
        rows=[table.rows[at] for at in kept],
        columns=[[column[at] for at in kept] for column in table.columns],
    )
    lines, drum = named_column(table, WAVENUMBER, WAVENUMBER_HEADINGS), _reading_columns(table)
    optional = {key: table.find(*names) for key, names in _OPTIONAL.items()}
    _warn_of_unused(table, {lines, *drum, *optional.values(), table.find(*_NUMBER)})
    readings = np.transpose([table.numbers(at, blanks=len(drum) > 1) for at in drum])
    if (blank := np.isnan(readings).all(axis=1)).any():
        raise table.error(int(blank.argmax()), Message("prism_points.no_reading"))
    if (huge := (abs(readings) > 1e9).any(axis=1)).any():
        raise table.error(int(huge.argmax()), Message("prism_points.huge_reading"))
    points = repeated(table.rows, wavenumbers_in(table, lines), readings)
    for key, at in optional.items():
        if at is not None:
            read = wavenumbers_in if key == "u_wavenumber" else Table.numbers
            values = read(table, at, blanks=True).tolist()
            points = [_given(p, key, value) for p, value in zip(points, values, strict=True)]
    with about(table.source):
        return Points.of(points)


def wavenumbers_in(table: Table, column: int, *, blanks: bool = False) -> Array:
    """In cm⁻¹, which is also the unit of a column that names none."""
    numbers, unit = table.numbers(column, blanks=blanks), table.unit(column)
    try:
        return numbers * float(Q(Q(1, unit or "1/cm"), "1/cm").magnitude)
    except InputError:
        name = table.names[column]
        raise InputError(
            Message("prism_points.column_unit", name=repr(name)).about(table.source)
        ) from None


def named_column(table: Table, names: Sequence[str], headings: Sequence[str]) -> int:
    """An error lists only the `names`, since the `headings` are many."""
    found = table.find(*headings)
    return table.require(*names) if found is None else found


def _reading_columns(table: Table) -> list[int]:
    matches = [_REPEAT.fullmatch(name_and_unit(name)[0]) for name in table.names]
    numbers = {at: match[1] for at, match in enumerate(matches) if match}
    if {"", "1"} <= set(numbers.values()):
        raise InputError(Message("prism_points.mean_and_single").about(table.source))
    return list(numbers) or [named_column(table, READING, READING_HEADINGS)]


def _given(point: Point, key: str, value: float) -> Point:
    return point if math.isnan(value) else replace(point, **{key: value})  # type: ignore[arg-type]


def _warn_of_unused(table: Table, used: Collection[int | None]) -> None:
    """A misspelt column of uncertainties must not vanish in silence."""
    for at, name in enumerate(table.names):
        if at not in used and table.is_numeric(at):
            warn(Message("prism_points.unused_column", name=repr(name), optional=Listed(_OPTIONAL)))
