"""`gasref prism convert`: readings to wavenumbers and back, by a saved calibration."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from gasref.errors import InputError, warn
from gasref.formats.saved.prism import read_calibration
from gasref.formats.tables.prism_points import (
    NAMES,
    READING,
    READING_HEADINGS,
    WAVENUMBER,
    WAVENUMBER_HEADINGS,
    named_column,
    wavenumbers_in,
)
from gasref.formats.tables.reading import read_table
from gasref.jobs.registry import job
from gasref.messages import Message
from gasref.procedures.prism.conversion import control_points, to_readings, to_wavenumbers
from gasref.quantities import Q, Quantity
from gasref.records import Record, Result
from gasref.records.recorder import recording


@job("prism convert")
def prism_convert(
    calibration: str | Path,
    *,
    readings: Sequence[str] = (),
    wavenumbers: Sequence[str] = (),
    file: str | Path | None = None,
    controls: Sequence[str] = (),
    part: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Record:
    """Do what `gasref prism convert` does. Each of `controls` is LINE=READING."""
    options = {**locals(), "calibration": Path(calibration), "file": file and Path(file)}
    if bool(readings) + bool(wavenumbers) + bool(file) != 1:
        raise InputError(Message("prism_calibration.one_input"))
    with recording("prism convert", options) as recorder:
        saved = read_calibration(calibration)
        values: Sequence[Quantity] = readings or wavenumbers
        forward = bool(readings)
        if file:
            values, forward = _column(file, part=part, encoding=encoding, decimal=decimal)
        shifts = control_points(saved, controls)
        rows = (to_wavenumbers if forward else to_readings)(saved, values, shifts)
        if count := sum(row.extrapolated for row in rows):
            warn(Message("prism_calibration.extrapolated_values", count=count))
    name, unit = ("wavenumber", "1/cm") if forward else ("reading", "1")
    found, u = ([getattr(row, key) for row in rows] for key in (name, f"u_{name}"))
    return recorder.record(
        results={
            name: Result(value=found, u=u, unit=unit),
            "coverage_factor": Result.of(Q(saved.coverage_factor)),
        },
        tables={
            "conversions": [asdict(row) for row in rows],
            "control_points": [asdict(each) for each in shifts],
        },
    )


def _column(
    file: str | Path, *, part: str | None, encoding: str | None, decimal: str | None
) -> tuple[list[Quantity], bool]:
    """The values, and whether they are readings."""
    table = read_table(file, part=part, encoding=encoding, decimal=decimal, expect=NAMES)
    if (column := table.find(*READING_HEADINGS)) is not None:
        return [Q(each) for each in table.numbers(column).tolist()], True
    lines = wavenumbers_in(table, named_column(table, (*WAVENUMBER, *READING), WAVENUMBER_HEADINGS))
    return [Q(each, "1/cm") for each in lines.tolist()], False
