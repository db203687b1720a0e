"""`gasref peaks`: the peaks of a chromatogram in a file, and their record."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gasref.errors import InputError, about, warn
from gasref.jobs.gc.chromatogram_input import read_input
from gasref.jobs.registry import job
from gasref.messages import Digits, Listed, Message
from gasref.procedures.chromatogram.peaks import Peak, find_peaks, integrate
from gasref.procedures.chromatogram.trace import Chromatogram, signal_height
from gasref.procedures.chromatogram.vendor_areas import (
    NOTABLE_DIFFERENCE,
    area_scale,
    differences,
    paired,
)
from gasref.quantities.uncertain import nominal
from gasref.records import Record, Result
from gasref.records.record import typed_input
from gasref.records.recorder import recording


@dataclass(frozen=True)
class IntegratedPeaks:
    chromatogram: Chromatogram
    peaks: list[Peak]
    record: Record


@job("peaks")
def peaks(
    chromatogram: str | Path,
    *,
    span: str | None = None,
    min_height: str | None = None,
    part: str | None = None,
    time_unit: str | None = None,
    signal_unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> IntegratedPeaks:
    """Integrate the peaks in a file: all of them, or the one `span` START:END, in s."""
    options = {**locals(), "chromatogram": Path(chromatogram)}
    if span is not None and min_height is not None:
        raise InputError(Message("gc_job.span_and_height"))
    with recording("peaks", options) as recorder:
        given = read_input(options)
        trace, inputs, lowest = given.trace, dict(given.inputs), None
        if min_height is not None:
            height = signal_height(trace, min_height)
            inputs["min_height"], lowest = typed_input(min_height, height), float(height.m)
        with about(chromatogram):
            if given.span:
                found = [integrate(trace, *given.span)]
            else:
                found = find_peaks(trace, min_height=lowest, negative=True)
        vendors = list(_vendor_columns(trace, found)) if trace.vendor_peaks else [{}] * len(found)
        _warn_of_differences(trace, found, whole=not given.span and lowest is None)
    area_unit = f"{trace.unit}*s" if trace.unit else "s"
    rows = [_row(each, area_unit) | more for each, more in zip(found, vendors, strict=True)]
    record = recorder.record(
        inputs=inputs,
        results={"area": Result.of(found[0].area, area_unit)} if given.span else {},
        tables={"peaks": rows},
    )
    return IntegratedPeaks(trace, found, record)


def _row(peak: Peak, area_unit: str) -> dict[str, Any]:
    row: dict[str, Any] = {"time": peak.time, "start": peak.start, "end": peak.end}
    sizes = {"area": Result.of(peak.area, area_unit), "height": Result.of(peak.height)}
    for name, size in sizes.items():
        row |= {name: size.value, f"u_{name}": size.u, f"{name}_unit": size.unit}
    return row | {
        "baseline_at_start": peak.baseline[0],
        "baseline_at_end": peak.baseline[1],
        "drop_at_start": peak.fused[0],
        "drop_at_end": peak.fused[1],
        "skimmed": peak.skimmed,
        "overloaded": peak.overloaded,
    }


def _warn_of_differences(trace: Chromatogram, peaks: list[Peak], *, whole: bool) -> None:
    """`whole` says that `peaks` are all that were found, so a row with none was missed."""
    listed = paired(trace, peaks).values()
    times = [
        Digits(row.time, ".1f")
        for row, share in differences(trace, peaks).items()
        if abs(share) > NOTABLE_DIFFERENCE and (whole or row in listed)
    ]
    if times:
        found = {"count": len(times), "times": Listed(times, "; ")}
        limit = Digits(100 * NOTABLE_DIFFERENCE)
        warn(Message("gc_chromatogram.peak.vendor_differs", limit=limit, **found))


def _vendor_columns(trace: Chromatogram, peaks: list[Peak]) -> Iterator[dict[str, Any]]:
    """The vendor's area in gasref's unit, and by how many per cent gasref's size exceeds it."""
    rows = paired(trace, peaks)
    scale = area_scale(peaks, rows)
    if scale != 1 and "area_unit" not in trace.metadata:
        warn(Message("gc_chromatogram.peak.vendor_scale", factor=Digits(scale)))
    for at, peak in enumerate(peaks):
        row = rows.get(at)
        area = scale * row.area if row and row.area else None
        yield {
            "vendor_name": row.name if row else "",
            "vendor_area": area,
            "vendor_difference": 100 * (abs(nominal(peak.area.m) / area) - 1) if area else None,
        }
