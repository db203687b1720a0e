"""A detector's noise and areas: typed, from a table, or from chromatograms."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from gasref.errors import InputError, about
from gasref.formats.tables.reading import Table, read_table
from gasref.jobs.gc.injections import (
    Injection,
    file_name,
    read_series,
    read_source,
    refuse_repeats,
    seconds_of,
)
from gasref.jobs.gc.job_file import AreaSource, DetectorSection, NoiseSource
from gasref.jobs.gc.series_areas import SeriesAreas, series_areas
from gasref.messages import Message
from gasref.procedures.chromatogram.noise import Noise, measure_noise
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.quantities import Q, Quantity
from gasref.quantities.unit_parser import parse_unit
from gasref.quantities.units import ONE

SERIES = ("areas", "areas_24h")
_SOURCE_KEYS = {key: key for key in ("part", "encoding", "decimal", "time_unit", "signal_unit")}
_AREA_NAMES = ("area", "areas", "peak area", "площадь", "площадь пика", "S")
_SUMMARY = re.compile(
    r"\b(mean|average|avg|total|sum|r?sd|st\.? ?dev|m(in|ax)imum|средн\w*|итог\w*|сумма|о?ско)\b",
    re.IGNORECASE,
)


@dataclass
class Signals:
    """`baseline`, `injections` and `compared` are kept where they came from chromatograms.

    `origins` say whose the areas of each series are: typed, table, vendor or gasref.
    `saturated` says that the outcome hangs on a mild saturation, which the peaks suggest.
    """

    noise: Quantity | None = None
    areas: dict[str, Quantity] = field(default_factory=dict)
    baseline: tuple[Path, Chromatogram, Noise] | None = None
    injections: dict[str, list[Injection]] = field(default_factory=dict)
    compared: dict[str, SeriesAreas] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    saturated: bool = False

    def overloaded(self, series: str) -> list[int]:
        """The injections, numbered from 1, whose peak is flattened."""
        injections = enumerate(self.injections.get(series, ()), start=1)
        return [
            number
            for number, each in injections
            if self.saturated or (each.peak and each.peak.overloaded)
        ]


def read_signals(section: DetectorSection) -> Signals:
    signals = Signals(noise=Q(section.noise) if section.noise else None)
    if section.noise_from:
        with about("noise_from", keys=_SOURCE_KEYS):
            signals.baseline = _baseline(section.noise_from)
        signals.noise = signals.baseline[2].value
    for key in SERIES:
        source: AreaSource | None = getattr(section, f"{key}_from")
        with about(f"{key}_from" if source else key, keys=_SOURCE_KEYS):
            if source and source.table:
                signals.areas[key] = _from_table(source.table, source, section.area_unit)
                signals.origins[key] = "table"
            elif source:
                signals.origins[key] = by = source.integrated_by or "gasref"
                signals.injections[key] = found = read_series(source)
                with about(warnings_about=f"{section.name}, {key}_from"):
                    signals.compared[key] = series_areas(found, by, section.area_unit)
                signals.areas[key] = signals.compared[key].used
            elif getattr(section, key):
                signals.areas[key] = _typed(getattr(section, key), section.area_unit)
                signals.origins[key] = "typed"
    refuse_repeats([each for series in signals.injections.values() for each in series])
    if len(signals.areas) == len(SERIES):
        first, later = (each.magnitude for each in signals.areas.values())
        if np.array_equal(first, later):
            raise InputError(Message("gc_job.areas.repeated").about("areas_24h"))
    return signals


def _typed(texts: Sequence[str], unit: str | None) -> Quantity:
    areas = Q([Q(text, unit) for text in texts])
    if areas.units == ONE:
        raise InputError(Message("gc_job.areas.no_unit"))
    return areas


def _from_table(path: Path, source: AreaSource, area_unit: str | None) -> Quantity:
    number = int(source.column) if source.column and source.column.isdecimal() else 0
    # A number is no name to expect, or a row that holds it would be taken for the header.
    names = (source.column,) if source.column and not number else _AREA_NAMES
    table = read_table(
        path, part=source.part, encoding=source.encoding, decimal=source.decimal, expect=names
    )
    if number:
        column = number - 1
    else:
        column = 0 if table.width == 1 and not source.column else table.require(*names)
    _refuse_summaries(table, column)
    values = table.numbers(column, blanks=True)
    # The series after 24 h is usually the shorter column of the same table.
    filled = len(np.trim_zeros(np.isfinite(values), "b"))
    if not filled or np.isnan(values[:filled]).any():
        raise table.error(
            int(np.argmax(np.isnan(values))), Message("gc_job.table.empty_cell"), column
        )
    if not (unit := table.unit(column) or area_unit):
        raise InputError(Message("gc_job.table.no_unit").about(path))
    with about(path):
        if area_unit and parse_unit(unit) != parse_unit(area_unit):
            raise InputError(Message("gc_job.table.two_units", unit=unit, given=area_unit))
        return Q(values[:filled], unit)


def _refuse_summaries(table: Table, column: int) -> None:
    for index, area in enumerate(table.text(column)):
        for cells in table.columns:
            if area and _SUMMARY.search(cells[index]):
                raise table.error(
                    index, Message("gc_job.table.summary_row", cell=repr(cells[index]))
                )


def _baseline(source: NoiseSource) -> tuple[Path, Chromatogram, Noise]:
    chromatogram = read_source(source.chromatogram, source)
    with about(source.chromatogram, warnings_about=file_name(source.chromatogram)):
        noise = measure_noise(chromatogram, span=seconds_of(source.range) if source.range else None)
    return source.chromatogram, chromatogram, noise
