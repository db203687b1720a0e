"""Reads a chromatogram from a table, and writes one as CSV."""

import re

import numpy as np

from gasref.errors import InputError
from gasref.formats.chromatograms.stored import (
    StoredChromatogram,
    names_time,
    signal_unit_of,
    time_unit_of,
)
from gasref.formats.parts import Part, choose, column_names
from gasref.formats.spectra import axes
from gasref.formats.spectra.delimited import COUNTER, may_be_decimal_commas, sheet_and_column
from gasref.formats.tables.numbers import decimal_mark
from gasref.formats.tables.reading import Table, from_grid, name_and_unit, parse_table
from gasref.formats.tables.workbook import is_workbook, pick_sheet, read_sheets
from gasref.formats.tables.writing import table_csv
from gasref.formats.text import quoted
from gasref.messages import Message
from gasref.procedures.chromatogram.trace import Chromatogram, Floats

_STEP = re.compile(r"step|шаг", re.IGNORECASE)
_OF_PEAKS = re.compile(
    r"(?<![a-z])(?:areas?|height|width|amount|peak ?(?:#|no|name|number))(?![a-z])|^peaks?$"
    r"|площад|высота|ширина|№ ?пика|^пик$|fläche|höhe|面积|峰高",
    re.IGNORECASE,
)
_MOST_PEAKS = 500
_SCALE = re.compile(r"multiplier|множитель", re.IGNORECASE)


def chromatogram_csv(chromatogram: Chromatogram) -> bytes:
    """One header line, then time in s and the signal, with every digit."""
    unit = chromatogram.unit or chromatogram.metadata.get("unit_label")
    rows = zip(chromatogram.times.tolist(), chromatogram.signal.tolist(), strict=True)
    return table_csv(["time (s)", f"signal ({unit})" if unit else "signal"], rows)


def table_and_column(
    content: bytes, source: str, part: Part, encoding: str | None, decimal: str | None
) -> tuple[Table, Part]:
    """`part` may pick a sheet, a column or both. Gives what is left of it for the column."""
    if not is_workbook(content):
        table = parse_table(content, source, encoding=encoding, decimal=decimal, fewest_columns=2)
        return table, part
    sheets = read_sheets(content)
    sheet, column = sheet_and_column(part, list(sheets))
    return from_grid(pick_sheet(sheets, sheet), source, decimal_mark(decimal)), column


def is_against_time(table: Table) -> bool:
    """A spectrum may have a column of times too."""
    return any(map(names_time, table.names)) and not any(map(axes.spectral_unit, table.names))


def parse_delimited_chromatogram(
    content: bytes, source: str, part: Part, encoding: str | None, decimal: str | None
) -> StoredChromatogram:
    table, part = table_and_column(content, source, part, encoding, decimal)
    labels = list(table.names) or [""] * table.width
    if area := next(filter(_OF_PEAKS.search, labels), None):
        raise InputError(Message("gc_files.table.of_peaks", column=quoted(area)))
    if scale := next(filter(_SCALE.search, table.titles), None):
        raise InputError(Message("gc_files.table.scaled", line=quoted(scale)))
    time, signal = _columns(table, labels, part)
    times = table.numbers(time)
    if _are_retention_times(times):
        raise InputError(Message("gc_files.table.uneven", count=len(times)))
    return StoredChromatogram(
        times,
        table.numbers(signal),
        labels[time],
        _unit_label(labels[signal]),
        {"format": "workbook" if is_workbook(content) else "text"},
        rows=table.rows,
    )


def _are_retention_times(times: Floats) -> bool:
    """A detector is sampled evenly, but for rounding and gaps. Peaks come when they will."""
    steps = np.diff(times)
    if not 3 <= len(times) <= _MOST_PEAKS or not ((steps > 0).all() or (steps < 0).all()):
        return False
    digits = next((n for n in range(9) if np.allclose(times, times.round(n), rtol=1e-12)), 9)
    usual = np.median(steps)
    uneven = np.abs(steps - usual) > max(0.2 * abs(usual), 1.01 * 10.0**-digits)
    return bool(uneven.mean() > 1 / 3)


def _unit_label(header: str) -> str:
    """The unit in `signal (pA)`, `signal/pA`, `signal_pA` or `pA`. `Channel A` has none."""
    if unit := name_and_unit(header)[1]:
        return unit
    last = re.split(r"[\s_/]", header.strip("()[] "))[-1]
    return last if len(last) > 1 and signal_unit_of(last) else ""


def _columns(table: Table, labels: list[str], part: Part) -> tuple[int, int]:
    """The column of time and that of the signal."""
    numeric = [at for at in range(table.width) if table.is_numeric(at) or table.width == 2]
    if len(numeric) < 2:
        raise InputError(Message("gc_files.table.one_column"))
    times = [at for at in numeric if names_time(labels[at])]
    if not times and axes.spectral_unit(labels[numeric[0]]):
        raise InputError(Message("gc_files.table.spectrum", column=quoted(labels[numeric[0]])))
    if times and len(numeric) > 2 and COUNTER.fullmatch(labels[numeric[0]]):
        numeric = numeric[1:]
    times = times or numeric[:1]
    signals = [
        at
        for at in numeric
        if at not in times and not (_STEP.match(labels[at]) and time_unit_of(labels[at]))
    ]
    if not signals:
        raise InputError(Message("gc_files.table.no_signal"))
    if part is None and len(signals) > 1 and may_be_decimal_commas(table):
        raise InputError(Message("gc_files.table.commas"))
    names = column_names(labels, signals)
    signal = signals[choose(part, names, "signal_columns")]
    return max((at for at in times if at < signal), default=times[0]), signal
