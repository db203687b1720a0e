"""A detector's noise and areas: typed, from a table, or from chromatograms."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.chromatograms.reading import read_chromatogram
from gasref.formats.tables.reading import Table, read_table
from gasref.jobs.gc.job_file import AreaSource, DetectorSection, NoiseSource
from gasref.messages import Digits, Listed, Message
from gasref.procedures.chromatogram.noise import Noise, measure_noise
from gasref.procedures.chromatogram.peaks import Peak, find_peaks, integrate
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.procedures.verification.readings import Seconds
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting, span
from gasref.quantities.uncertain import nominal
from gasref.quantities.unit_parser import parse_unit
from gasref.quantities.units import ONE

SERIES = ("areas", "areas_24h")
# How far a peak may lie from its retention time, as a fraction of it, unless a window is given.
_WINDOW = 0.05
_SOURCE_KEYS = {key: key for key in ("part", "encoding", "decimal", "time_unit", "signal_unit")}
_AREA_NAMES = ("area", "areas", "peak area", "площадь", "площадь пика", "S")
_SUMMARY = re.compile(
    r"\b(mean|average|avg|total|sum|r?sd|st\.? ?dev|m(in|ax)imum|средн\w*|итог\w*|сумма|о?ско)\b",
    re.IGNORECASE,
)


class Injection(NamedTuple):
    path: Path
    chromatogram: Chromatogram
    peak: Peak


@dataclass
class Signals:
    """`baseline` and `injections` are kept where they came from chromatograms."""

    noise: Quantity | None = None
    areas: dict[str, Quantity] = field(default_factory=dict)
    baseline: tuple[Path, Chromatogram, Noise] | None = None
    injections: dict[str, list[Injection]] = field(default_factory=dict)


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
            elif source:
                paths = source.chromatograms or ()
                found = [each for path in paths for each in _injections(path, source)]
                signals.injections[key] = found
                # The scatter of the series already holds the noise of each area.
                areas = [Q(nominal(each.peak.area.m), each.peak.area.units) for each in found]
                signals.areas[key] = Q(areas)
            elif getattr(section, key):
                signals.areas[key] = _typed(getattr(section, key), section.area_unit)
    _refuse_repeats([each for series in signals.injections.values() for each in series])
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
    chromatogram = _read(source.chromatogram, source)
    with about(source.chromatogram, warnings_about=source.chromatogram.name):
        noise = measure_noise(chromatogram, span=_span(source.range) if source.range else None)
    return source.chromatogram, chromatogram, noise


def _injections(path: Path, source: AreaSource) -> list[Injection]:
    chromatogram = _read(path, source)
    with about(path, warnings_about=path.name):
        if source.range:
            peaks = [integrate(chromatogram, *_span(source.range))]
        else:
            found = find_peaks(chromatogram)
            times: Sequence[str | None] = source.peak_times or [source.retention_time]
            peaks = [_only_peak(found, time, source.window) for time in times]
        if any(any(peak.fused) for peak in peaks):
            warn(Message("gc_job.peak.fused"))
    return [Injection(path, chromatogram, peak) for peak in peaks]


def _only_peak(peaks: Sequence[Peak], expected: str | None, window: str | None) -> Peak:
    near, where = peaks, None
    if expected:
        time = setting("retention_time", Seconds, expected).magnitude
        reach = setting("window", Seconds, window).magnitude if window else _WINDOW * time
        near = [each for each in peaks if abs(each.time - time) <= reach]
        where = Message("gc_job.peak.within", reach=Digits(reach), time=Digits(time))
    if len(near) == 1:
        return near[0]
    largest = sorted(near or peaks, key=lambda each: -nominal(each.area.m))[:5]
    times = Listed((Digits(each.time, ".1f") for each in largest), "; ") if largest else None
    advice = Message("gc_job.peak.change_window" if expected else "gc_job.peak.give_time")
    if not near:
        raise InputError(Message("gc_job.peak.none", where=where, times=times, advice=advice))
    raise InputError(
        Message("gc_job.peak.several", count=len(near), where=where, times=times, advice=advice)
    )


def _read(path: Path, source: NoiseSource | AreaSource) -> Chromatogram:
    chromatogram = read_chromatogram(
        path,
        part=source.part,
        time_unit=source.time_unit,
        signal_unit=source.signal_unit,
        encoding=source.encoding,
        decimal=source.decimal,
    )
    if not chromatogram.unit:
        raise InputError(Message("gc_job.peak.no_unit").about(path))
    return chromatogram


def _span(text: str) -> tuple[float, float]:
    start, end = span("range", Seconds, text)
    return start.magnitude, end.magnitude


def _refuse_repeats(injections: Sequence[Injection]) -> None:
    """One run that is listed twice would make the repeatability look better than it is."""
    for one, other in combinations(injections, 2):
        overlap = max(one.peak.start, other.peak.start) < min(one.peak.end, other.peak.end)
        if overlap and np.array_equal(one.chromatogram.signal, other.chromatogram.signal):
            time = Digits(other.peak.time, ".1f")
            raise InputError(
                Message("gc_job.peak.counted_twice", first=one.path, second=other.path, time=time)
            )
