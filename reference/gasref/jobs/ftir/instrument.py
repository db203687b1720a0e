"""`gasref instrument fit` and `check`: the line shape, its stability, and their records."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import date as calendar_date
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from gasref.errors import GasrefError, InputError, about, warn
from gasref.formats.heading import refuse_two_values
from gasref.formats.job_file import Date, Section
from gasref.formats.saved.ftir import Check, HistoryFile, LineShapeFile, line_shape_kind
from gasref.jobs.ftir.analyser import JOB_KEYS, AnalyserJob, Cell, Files, origin_of, spectrum_rows
from gasref.jobs.registry import job
from gasref.messages import Listed, Message
from gasref.procedures.certification.line_shape_fit import fit_line_shape
from gasref.procedures.certification.stability import check_stability, limits
from gasref.quantities import Q
from gasref.quantities.arguments import single
from gasref.quantities.kinds import Pressure, Temperature
from gasref.records import Record, Result
from gasref.records.noise import within
from gasref.records.recorder import recording
from gasref.spectroscopy.instrument import Instrument, apodizations
from gasref.spectroscopy.retrieval import Retrieval

# Results this close come from the same spectra: noise alone would set two measurements apart.
_SAME_RESULT = 1e-6


class _ControlCell(Section):
    # The check has spectra of its own, and must not need these to be kept.
    spectra: Any


class _FittedCell(Section):
    spectra: Files


class _CheckJob(AnalyserJob):
    shapes: tuple[str, ...] = ()
    cell: _ControlCell | None = None


class _FitJob(AnalyserJob):
    shapes: tuple[str, ...] = ()
    cell: _FittedCell

    def candidates(self) -> list[Instrument]:
        own = self.instrument
        if own.line_shape and line_shape_kind(own.line_shape) == "saved":
            raise InputError(Message("certify_job.fit_from_fit").about("instrument.line_shape"))
        if self.shapes and own.apodization:
            raise InputError(Message("certify_job.shapes_twice").about("shapes"))
        analytic = apodizations()[:-1] if own.max_opd or own.resolution else []
        usual = [own.apodization] if own.apodization else analytic
        names = self.shapes or [*usual, *(["tabulated"] if own.line_shape else [])]
        return [self.shape(name) for name in dict.fromkeys(names)]


@dataclass(frozen=True)
class Fitted:
    """`retrieval` is the fit of the first spectrum with the new line shape."""

    file: LineShapeFile
    retrieval: Retrieval
    record: Record


@dataclass(frozen=True)
class Checked:
    history: HistoryFile
    record: Record


# Where a fit stops depends on the last bits, and a shift near 0 magnifies that.
@job("instrument fit", noisy={"inputs.instrument.shift": within(1e-8)}, iterated=True)
def instrument_fit(
    job: str | Path,
    *,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Fitted:
    """Do what `gasref instrument fit` does with a job file."""
    options = {"job": Path(job), "laboratory": laboratory, "heading": heading}
    with recording("instrument fit", options) as recorder, about(job, keys=JOB_KEYS):
        given = _FitJob.load(job)
        recorder.take_heading(given)
        shapes = given.candidates()
        start = given.analyser(shapes[0])
        with about("cell.spectra"):
            spectra = given.read(given.cell.spectra, start.setup)
        found = fit_line_shape(start, spectra, shapes)
        if found.rejected:
            warn(Message("certify_job.shapes_rejected", names=Listed(found.rejected)))
    initial, setup = found.initial, found.analyser.setup
    results = {
        "stretch": Result(**asdict(found.stretch), unit="1"),
        "asymmetry": Result(**asdict(found.asymmetry), unit="1"),
        "sum_of_squares": Result.of(Q(found.by_descent.sum_of_squares)),
        "initial": _amount(initial.mean, initial.repeatability),
    }
    tables = {
        "methods": [
            {"method": "coordinate_descent", **asdict(found.by_descent)},
            {"method": "least_squares", **asdict(found.candidates[0])},
        ],
        "shapes": [asdict(each) for each in found.candidates],
        "spectra": spectrum_rows(given.cell.spectra, found.fits, setup.gas),
    }
    record = recorder.record(
        inputs=given.understood(found.analyser), results=results, tables=tables
    )
    file = LineShapeFile(
        origin=origin_of(record), setup=setup, initial=initial.mean, spectra=initial.spectra
    )
    return Fitted(file, next(each for each in found.fits if each), record)


# The drift is a difference of two mole fractions, in %. This is 1e-9 of either.
_DRIFT = dict.fromkeys(("check.drift", "history.drift"), within(1e-7))


@job("instrument check", noisy=_DRIFT, iterated=True)
def instrument_check(
    job: str | Path,
    spectra: Sequence[str | Path],
    line_shape: str | Path,
    date: str | None = None,
    *,
    temperature: str | None = None,
    pressure: str | None = None,
    history: Mapping[str, Any] | None = None,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Checked:
    """Do what `gasref instrument check` does.

    `date` is today by default. `history` is the content of the history file, from `read_history`.
    The record keeps a copy, since the file grows.
    """
    date = date or calendar_date.today().isoformat()
    paths = [Path(each) for each in spectra]
    options = {"job": Path(job), "spectra": paths, "line_shape": Path(line_shape), "date": date}
    options |= {"temperature": temperature, "pressure": pressure, "history": history}
    options |= {"laboratory": laboratory, "heading": heading}
    with recording("instrument check", options) as recorder:
        day, saved = _day(date), LineShapeFile.read(line_shape)
        earlier = _earlier(history, saved.setup.instrument)
        given = _with_conditions(_CheckJob.load(job), temperature, pressure)
        with about(job, keys=JOB_KEYS):
            recorder.take_heading(given)
            refuse_two_values("heading.date", recorder.heading.get("date"), "date", day)
            analyser = given.analyser(saved.setup.line_shape.instrument())
            if changed := list(saved.setup.differences(analyser.setup)):
                raise InputError(
                    Message(
                        "certify_job.other_job", file=line_shape, differences=Listed(changed, "; ")
                    )
                )
            measured, fits = analyser.measure(given.read(paths, analyser.setup))
        for each in earlier:
            if each.date != day and set(each.spectra) & set(measured.spectra):
                warn(Message("certify_job.checked_before", date=each.date))
        found = check_stability(Q(measured.mean, "mol/mol"), Q(saved.initial, "mol/mol"))
        check = Check(
            date=day,
            line_shape=saved.checksum,
            spectra=measured.spectra,
            initial=saved.initial,
            control=measured.mean,
            drift=float(found.drift.magnitude),
            outcome=found.outcome,
        )
        checks = earlier if check in earlier else (*earlier, check)
        stable, refit = limits()
    if set(measured.spectra) & set(saved.spectra or _fitted_spectra(job, saved)):
        raise InputError(Message("certify_job.fitted_spectrum", file=line_shape))
    results = {
        "deviation": Result.of(found.deviation),
        "control": _amount(measured.mean, measured.repeatability),
        "initial": _amount(saved.initial, 0.0),
        "stable_limit": Result.of(stable),
        "refit_limit": Result.of(refit),
    }
    tables = {
        "check": [check.model_dump(mode="json")],
        "history": [each.model_dump(mode="json") for each in sorted(checks, key=lambda c: c.date)],
        "spectra": spectrum_rows(paths, fits, analyser.gas),
    }
    record = recorder.record(
        inputs=given.understood(analyser),
        results=results,
        tables=tables,
        verdict="pass" if found.outcome == "stable" else "fail",
    )
    return Checked(HistoryFile(instrument=saved.setup.instrument, checks=checks), record)


def read_history(path: Path | None) -> dict[str, Any] | None:
    """Return the content of a history file, or None if there is none yet."""
    return HistoryFile.read(path).model_dump(mode="json") if path and path.exists() else None


def _fitted_spectra(job: str | Path, saved: LineShapeFile) -> tuple[str, ...]:
    """For a file that does not list them: the job's own spectra, if they still give χ_init."""
    with warnings.catch_warnings(action="ignore"):
        try:
            given = _FitJob.load(job)
            analyser = given.analyser(saved.setup.line_shape.instrument())
            measured, _ = analyser.measure(given.read(given.cell.spectra, analyser.setup))
        except GasrefError:
            return ()
    same = math.isclose(measured.mean, saved.initial, rel_tol=_SAME_RESULT)
    return measured.spectra if same else ()


def _amount(value: float, percent: float) -> Result:
    return Result(value=value, u=value * percent / 100, unit="mol/mol")


def _day(text: str) -> str:
    try:
        return str(TypeAdapter(Date).validate_python(text).isoformat())
    except ValidationError:
        raise InputError(Message("certify_job.bad_date", text=text)) from None


def _earlier(history: Mapping[str, Any] | None, instrument: str) -> tuple[Check, ...]:
    if history is None:
        return ()
    try:
        kept = HistoryFile.model_validate(history)
    except ValidationError:
        raise InputError(Message("certify_job.not_a_history").about("history")) from None
    if kept.instrument != instrument:
        raise InputError(
            Message("certify_job.other_history", kept=kept.instrument, name=instrument)
        )
    return kept.checks


def _with_conditions(given: _CheckJob, temperature: str | None, pressure: str | None) -> _CheckJob:
    if temperature:
        single("temperature", Temperature, temperature)
    if pressure:
        single("pressure", Pressure, pressure)
    if temperature and not pressure:
        warn(Message("certify_job.sealed_cell"))
    own = given.conditions
    cell = Cell(
        temperature=temperature or own.temperature, pressure=pressure or own.pressure, path=own.path
    )
    return given.model_copy(update={"conditions": cell})
