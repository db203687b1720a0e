"""`gasref kfactor`: correction factors from primary mixtures, and their record."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

from pydantic import model_validator

from gasref.equations import konopelko2018
from gasref.errors import InputError, about, warn
from gasref.formats.job_file import Section, Text, typed
from gasref.formats.saved.ftir import FactorFile
from gasref.jobs.ftir.analyser import (
    JOB_KEYS,
    Amount,
    AnalyserJob,
    BalanceGas,
    Exact,
    Files,
    origin_of,
    spectrum_rows,
)
from gasref.jobs.registry import job
from gasref.messages import Listed, Message
from gasref.procedures.certification import balance_gas
from gasref.procedures.certification.certified_value import leave_one_out
from gasref.procedures.certification.factors import (
    Divisor,
    Factors,
    Mode,
    PrimaryMixture,
    calibrate,
)
from gasref.quantities import Q
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    POSITIVE,
    Pressure,
    Relative,
    Temperature,
    TemperatureChange,
)
from gasref.quantities.uncertain import nominal
from gasref.records import Record, Result
from gasref.records.noise import within
from gasref.records.record import Rows
from gasref.records.recorder import recording

_KEYS = JOB_KEYS | {
    "mode": "factor",
    "temperature_tolerance": "tolerance.temperature",
    "pressure_tolerance": "tolerance.pressure",
}


class _Standard(Section):
    mole_fraction: Amount
    relative_error: Annotated[str, typed(Annotated[Relative, POSITIVE]), Exact] | None = None
    absolute_error: Amount | None = None
    spectra: Files
    balance: BalanceGas = None
    temperature: Annotated[str, typed(Temperature), Exact] | None = None
    pressure: Annotated[str, typed(Pressure), Exact] | None = None
    cylinder: Text = ""
    certificate: Text = ""
    traceable_to: Text = ""

    @model_validator(mode="after")
    def _one_error(self) -> Self:
        if (self.relative_error is None) == (self.absolute_error is None):
            raise InputError(Message("certify_job.one_error"))
        return self

    def mixture(self) -> PrimaryMixture:
        bound = self.relative_error or konopelko2018.relative_error(
            self.absolute_error, self.mole_fraction
        )
        names = self.cylinder, self.certificate, self.traceable_to
        return PrimaryMixture(self.mole_fraction, bound, *names)


class _Tolerance(Section):
    temperature: Annotated[str, typed(Annotated[TemperatureChange, NOT_NEGATIVE]), Exact] = "2 K"
    pressure: Annotated[str, typed(Relative), Exact] = "2 %"


class FactorJob(AnalyserJob):
    factor: Mode = "interpolated"
    divisor: Divisor = "m"
    tolerance: _Tolerance = _Tolerance()
    standard: tuple[_Standard, ...]

    def common_balance(self) -> str | None:
        first = self.standard[0].balance if self.standard else None
        for number, each in enumerate(self.standard, start=1):
            if not balance_gas.same(each.balance, first):
                names = {"now": balance_gas.shown(each.balance), "before": balance_gas.shown(first)}
                problem = Message("balance.calibration.mixed", **names)
                raise InputError(problem.about(f"standard[{number}].balance"))
        return first


@dataclass(frozen=True)
class Calibrated:
    file: FactorFile
    record: Record


@job("kfactor", noisy={"leave_one_out.deviation": within(1e-7)}, iterated=True)
def kfactor(
    job: str | Path,
    *,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Calibrated:
    """Do what `gasref kfactor` does with a job file."""
    options = {"job": Path(job), "laboratory": laboratory, "heading": heading}
    with recording("kfactor", options) as recorder, about(job, keys=_KEYS):
        given = FactorJob.load(job)
        recorder.take_heading(given)
        analyser = given.analyser(balance=given.common_balance())
        standards, spectra = [], []
        for number, standard in enumerate(given.standard, start=1):
            with about(f"standard[{number}].spectra"):
                own = analyser.under(temperature=standard.temperature, pressure=standard.pressure)
                measured, fits = own.measure(given.read(standard.spectra, analyser.setup))
            standards.append((standard.mixture(), measured))
            certified = {"certified": Q(standard.mole_fraction).m_as("")}
            spectra += [certified | r for r in spectrum_rows(standard.spectra, fits, analyser.gas)]
        factors = calibrate(
            analyser.setup,
            standards,
            mode=given.factor,
            divisor=given.divisor,
            temperature_tolerance=given.tolerance.temperature,
            pressure_tolerance=given.tolerance.pressure,
        )
        tables = {
            "factors": factor_rows(factors),
            "leave_one_out": _left_out(factors),
            "spectra": spectra,
        }
        results = _results(factors)
        values = (each.mole_fraction for each in given.standard)
        typed = sorted(values, key=lambda text: nominal(Q(text).m_as("")))
    inputs = given.understood(analyser) | {"factor": factors.mode, "divisor": factors.divisor}
    inputs["tolerance"] = {
        "temperature": factors.temperature_tolerance,
        "pressure": factors.pressure_tolerance,
    }
    inputs["standards"] = {"typed": typed}
    record = recorder.record(inputs=inputs, results=results, tables=tables)
    warnings = tuple((each, record.warnings_ru.get(each, each)) for each in record.warnings)
    return Calibrated(
        FactorFile(
            origin=origin_of(record), warnings=warnings, factors=factors, typed=tuple(typed)
        ),
        record,
    )


def factor_rows(factors: Factors) -> Rows:
    """`u_factor` is u_K of (8) in %, for a sample like that standard."""
    return [
        {
            "number": number,
            "cylinder": point.cylinder,
            "certificate": point.certificate,
            "traceable_to": point.traceable_to,
            "certified": point.mole_fraction,
            "relative_error": point.relative_error,
            "measured": point.measured.mean,
            "temperature": point.measured.temperature,
            "pressure": point.measured.pressure,
            "spectra": len(point.measured.determinations),
            "repeatability": point.measured.repeatability,
            "factor": point.factor,
            "u_factor": float(factors.uncertainty(point.measured.mean).magnitude),
        }
        for number, point in enumerate(factors.points, start=1)
    ]


def _results(factors: Factors) -> dict[str, Result]:
    single, u = factors.mean_factor(), factors.single_uncertainty()
    return {
        "K": Result(value=single, u=single * float(u.m_as("")), unit="1"),
        "u_K": Result.of(u),
        "S_K": Result.of(factors.spread()),
        "largest_departure": Result.of(factors.largest_departure()),
        "interpolation_error": Result.of(factors.interpolation_error()[0]),
    }


def _left_out(factors: Factors) -> Rows:
    rows = leave_one_out(factors)
    if missed := [row.number for row in rows if not row.covered]:
        warn(Message("certify_job.left_out_missed", numbers=Listed(missed)))
    return [
        {
            "number": row.number,
            "certified": row.point.mole_fraction,
            "found": row.certified.value,
            "deviation": float(row.deviation.magnitude),
            "expanded_uncertainty": float(row.certified.expanded_uncertainty.magnitude),
            "expanded_by_method": float(row.certified.expanded_by_method.magnitude),
            "covered": row.covered,
        }
        for row in rows
    ]
