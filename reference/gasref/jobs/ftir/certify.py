"""`gasref certify`: the mole fraction in one cylinder, and its record."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import ValidatorFunctionWrapHandler, WrapValidator

from gasref.errors import InputError, about, warn
from gasref.formats.job_file import ExistingFile, Section, Text
from gasref.formats.saved.ftir import FactorFile
from gasref.jobs.conformity import overall
from gasref.jobs.ftir.analyser import (
    JOB_KEYS,
    Amount,
    BalanceGas,
    Files,
    Name,
    spectrum_rows,
)
from gasref.jobs.ftir.kfactor import factor_rows
from gasref.jobs.ftir.release import ReleaseJob, release
from gasref.jobs.registry import job
from gasref.messages import Digits, Message, Translated
from gasref.procedures.certification import balance_gas, certified_value
from gasref.procedures.certification.certified_value import Certified
from gasref.procedures.certification.factors import Factors
from gasref.procedures.certification.model import SHARED
from gasref.procedures.certification.published import TABLE_3, PublishedFactor, deviation_limit
from gasref.quantities import Q, Quantity, budget
from gasref.quantities.uncertain import nominal
from gasref.records import Record, Result
from gasref.records.noise import of_largest
from gasref.records.record import Rows, typed_input
from gasref.records.recorder import Recorder, recording
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.retrieval import Retrieval

_ROUNDING = 1e-14
_KEYS = JOB_KEYS | {"calibration_balance": "calibration_balance"}


def _file_or_table(value: Any, as_file: ValidatorFunctionWrapHandler) -> Any:
    return None if value == TABLE_3 else as_file(value)


class _Mixture(Section):
    cylinder: Name
    spectra: Files
    nominal: Amount | None = None
    balance: Text = ""


class CertificationJob(ReleaseJob):
    # None stands for table 3.
    k_factors: Annotated[ExistingFile | None, WrapValidator(_file_or_table)]
    calibration_balance: BalanceGas = None
    mixture: _Mixture


@dataclass(frozen=True)
class Certification:
    """The result, the fit of the first spectrum, and the record."""

    certified: Certified
    retrieval: Retrieval
    record: Record


# What is left of a cancellation is a small difference, whose digits vary between machines.
_NOISY = {
    "budget.sensitivity": of_largest("contribution", 1e-6, per="u"),
    "budget.contribution": of_largest("contribution", 1e-6),
    "budget.share": of_largest("share", 1e-6),
    "common.in_result": of_largest("in_measured", 1e-6),
}


@job("certify", noisy=_NOISY, iterated=True)
def certify(
    job: str | Path,
    *,
    monte_carlo: bool = False,
    draws: int | None = None,
    seed: int = 0,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Certification:
    """Do what `gasref certify` does with a job file."""
    if not monte_carlo and (draws is not None or seed):
        raise InputError(Message("certify_job.needs_monte_carlo"))
    options = {"job": Path(job), "monte_carlo": monte_carlo, "draws": draws, "seed": seed}
    options |= {"laboratory": laboratory, "heading": heading}
    with recording("certify", options) as recorder, about(job, keys=_KEYS):
        given = CertificationJob.load(job)
        recorder.take_heading(given)
        mixture = given.mixture
        with about("mixture.balance"):
            balance = str(Balance.of(mixture.balance)) if mixture.balance.strip() else None
        analyser = given.analyser(balance=balance)
        with about("k_factors"):
            saved = FactorFile.read(given.k_factors) if given.k_factors else None
            factors = saved.factors if saved else PublishedFactor.of(analyser.gas)
        if isinstance(factors, Factors):
            if factors.setup.balance is None:
                # Such factors were found with the widths in air, whatever the balance was.
                analyser = replace(analyser, lines=replace(analyser.lines, broadeners={}))
            if given.calibration_balance:
                with about("calibration_balance"):
                    factors = factors.in_balance(given.calibration_balance)
            factors.check_fits(analyser.setup)
            if not balance:
                warn(Message("balance.calibration.assumed", now=None))
        else:
            balance_gas.check(None, balance, published=True)
        with about("mixture.spectra"):
            measured, fits = analyser.measure(given.read(mixture.spectra, analyser.setup))
        result = certified_value.certify(analyser.setup, measured, factors)
        results = _results(result)
        inputs = given.understood(analyser)
        inputs["mixture"] = {"cylinder": mixture.cylinder, "balance": mixture.balance}
        inputs["k_factors"] = _source(saved) | {"range": list(factors.range)}
        if saved and saved.typed:
            inputs["standards"] = {"typed": list(saved.typed)}
        if given.calibration_balance:
            inputs["calibration_balance"] = given.calibration_balance
        tables = {
            "spectra": spectrum_rows(mixture.spectra, fits, analyser.gas),
            "factors": factor_rows(saved.factors) if saved else [],
            "common": _common(result) if saved else [],
            **_budget_tables(result),
        }
        judged = release(given, mixture.cylinder, result, analyser, factors)
        inputs |= judged.inputs
        results |= judged.results
        tables |= judged.tables
        if mixture.nominal:
            inputs["nominal"] = typed_input(mixture.nominal, Q(mixture.nominal, "mol/mol"))
            deviation, passed = result.deviation_from(mixture.nominal)
            results["deviation"] = Result.of(deviation)
            results["deviation_limit"] = Result.of(deviation_limit())
            tables["nominal"] = [{"passed": passed}]
            judged.outcomes.append(passed)
        verdict = overall(judged.outcomes)
        if monte_carlo:
            tables["monte_carlo"] = _monte_carlo(result, draws, seed)
    if saved:
        _repeat_warnings(saved, recorder)
    record = recorder.record(inputs=inputs, results=results, tables=tables, verdict=verdict)
    return Certification(result, next(each for each in fits if each), record)


def _results(result: Certified) -> dict[str, Result]:
    def with_relative(quantity: Quantity, relative: Quantity, unit: str) -> Result:
        value = float(nominal(quantity.magnitude))
        return Result(value=value, u=value * float(relative.m_as("")), unit=unit)

    stated = result.expanded_uncertainty
    relative = {
        "U": stated,
        "U_budget": result.expanded_by_budget,
        "U_method": result.expanded_by_method,
        "U_table_4": result.expanded_in_table_4,
        "u_mean": result.mean_uncertainty,
        "u_K": result.factor_uncertainty,
        "u_combined": result.combined_uncertainty,
    }
    return {
        f"x_{result.gas}": with_relative(result.mole_fraction, stated / 2, "mol/mol"),
        "measured": with_relative(result.measured, result.mean_uncertainty, "mol/mol"),
        "K": with_relative(result.factor, result.factor_uncertainty, "1"),
        **{name: Result.of(each) for name, each in relative.items() if each is not None},
    }


def _source(saved: FactorFile | None) -> dict[str, Any]:
    if not saved:
        return {"factor": TABLE_3}
    own = {"factor": saved.factors.mode, "divisor": saved.factors.divisor}
    return own | {"checksum": saved.checksum, **saved.origin.model_dump()}


def _budget_tables(result: Certified) -> dict[str, Rows]:
    key, whole = f"x_{result.gas}", result.budget
    freedom = whole.degrees_of_freedom
    # A standard that is no neighbour of the sample has no part in an interpolated K.
    rows = [row for row in whole.rows if row.sensitivity or not row.name.startswith("standard_")]
    rows = [
        replace(row, sensitivity=0.0, contribution=0.0, share=0.0)
        if 0 < row.contribution < _ROUNDING * result.value
        else row
        for row in rows
    ]
    total = {
        "result": key,
        "u": whole.u,
        "correlation_share": whole.correlation_share,
        "coverage_factor": whole.coverage_factor(),
        "degrees_of_freedom": freedom if math.isfinite(freedom) else None,
    }
    return {"budget": [{"result": key, **asdict(row)} for row in rows], "budget_total": [total]}


def _common(result: Certified) -> Rows:
    """What each shared input adds to the relative uncertainty of X_meas, of K and of X, in %."""
    parts = {"measured": result.measured, "factor": result.factor, "result": result.mole_fraction}
    shared = {name: result.model.inputs[name] for name in SHARED}
    table: dict[str, dict[str, Any]] = {name: {"name": name} for name in shared}
    for part, quantity in parts.items():
        for row in budget(quantity, shared).rows:
            table[row.name][f"in_{part}"] = 100 * row.contribution / nominal(quantity.magnitude)
    return list(table.values())


def _monte_carlo(result: Certified, draws: int | None, seed: int) -> Rows:
    check = result.monte_carlo(draws=draws, seed=seed)
    reach = max(abs(end - result.value) for end in check.interval) / result.value
    if reach > 1.1 * result.expanded_uncertainty.m_as(""):
        warn(Message("certify_job.wide_interval", percent=Digits(100 * reach, ".2g")))
    row = {"result": f"x_{result.gas}", **asdict(check), "linear_is_valid": check.linear_is_valid}
    return [{name: list(x) if isinstance(x, tuple) else x for name, x in row.items()}]


def _repeat_warnings(saved: FactorFile, recorder: Recorder) -> None:
    """Add the calibration's warnings, since they bear on the result too."""
    for number, (english, russian) in enumerate(saved.warnings, start=1):
        if english in recorder.warnings:
            continue
        # Release 1.0.0 stored some warnings in English only, and some with a command-line flag.
        unfit = russian == english or " --" in russian
        pointer = Message("certify_job.see_factor_file", number=number).text("ru")
        stored = Translated(english, pointer if unfit else russian)
        recorder.warn(Message("certify_job.in_calibration", warning=stored))
