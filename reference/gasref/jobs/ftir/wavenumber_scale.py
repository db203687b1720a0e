"""`gasref wavenumber-scale`: the bands of a polystyrene film, and their record."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.spectra.reading import read_spectrum
from gasref.formats.tables.reading import read_table
from gasref.jobs.ftir.conditions import Typed
from gasref.jobs.registry import job
from gasref.messages import Message
from gasref.procedures.certification.wavenumber_scale import check_wavenumber_scale
from gasref.quantities import Q, Quantity, type_b
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import Wavenumber
from gasref.records import Record, Result
from gasref.records.record import Verdict
from gasref.records.recorder import recording

_VERDICTS: dict[bool | None, Verdict] = {True: "pass", False: "fail", None: None}


class _Options(Typed):
    spectrum: Path
    method: str = "centroid"
    certificate: Path | None = None
    coverage_factor: float = 2.0
    limit: str | None = None
    y: str | None = None
    background: Path | None = None
    part: str | None = None
    x_unit: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    laboratory: Path | None = None
    heading: dict[str, str] | None = None


@job("wavenumber-scale")
def wavenumber_scale(**options: Any) -> Record:
    """Do what `gasref wavenumber-scale` does. The arguments are its options."""
    typed = _Options.of(options)
    with recording("wavenumber-scale", typed.model_dump()) as recorder:
        limit = setting("limit", Wavenumber, typed.limit, "1/cm") if typed.limit else None
        reading = {"y", "background", "part", "x_unit", "encoding", "decimal"}
        spectrum = read_spectrum(typed.spectrum, **typed.model_dump(include=reading))
        references = _certificate(typed.certificate, typed) if typed.certificate else None
        found = check_wavenumber_scale(spectrum, references, method=typed.method)
        results = {"largest_deviation": Result(**asdict(found.worst.deviation), unit="1/cm")}
        verdict = None
        if limit is not None:
            results["limit"] = Result.of(limit)
            if (verdict := _VERDICTS[found.meets(limit)]) is None:
                warn(Message("certify_job.scale.undecided"))
    bands = [
        {
            "reference": band.reference.value,
            "u_reference": band.reference.u,
            "found": band.found.value,
            "step": band.step,
            "deviation": band.deviation.value,
            "u": band.deviation.u,
        }
        for band in found.bands
    ]
    return recorder.record(results=results, tables={"bands": bands}, verdict=verdict)


def _certificate(path: Path, typed: _Options) -> list[Quantity]:
    """A column of positions, and perhaps one of their expanded uncertainties."""
    table = read_table(path, encoding=typed.encoding, decimal=typed.decimal)
    with about(path):
        if table.width > 2:
            raise InputError(Message("certify_job.scale.columns"))
        columns = [
            Q(Q(table.numbers(at), table.unit(at) or "1/cm"), "1/cm") for at in range(table.width)
        ]
        if not all(np.all(each.magnitude > 0) for each in columns):
            raise InputError(Message("certify_job.scale.positive"))
        if table.width == 1:
            warn(Message("certify_job.scale.no_uncertainty"))
            return list(columns[0])
        if np.any(columns[1] >= columns[0]):
            raise InputError(Message("certify_job.scale.order"))
        pairs = zip(*columns, strict=True)
        return [type_b(x, u, "normal", coverage_factor=typed.coverage_factor) for x, u in pairs]
