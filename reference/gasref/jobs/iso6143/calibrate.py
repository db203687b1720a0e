"""`gasref iso6143`: the analysis function, the samples' contents, and their record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement
from pathlib import Path
from typing import Any

import numpy as np

from gasref.errors import FitError, InputError, about, warn
from gasref.jobs import conformity, control, mass_concentration
from gasref.jobs.iso6143.job_file import Control, Iso6143Job, Measurements
from gasref.jobs.registry import job
from gasref.messages import Digits, Message
from gasref.procedures.conformity import COVERAGE_FACTOR
from gasref.procedures.iso6143 import calibration as procedure
from gasref.procedures.iso6143.calibration import Calibration, Candidate, Fit, covariance
from gasref.procedures.iso6143.curves import SIZES
from gasref.procedures.iso6143.standards import Response
from gasref.quantities import Q
from gasref.quantities.functions import differ
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.records import Record, Result
from gasref.records.noise import within
from gasref.records.record import Rows
from gasref.records.recorder import recording

# With fewer replicates, Student's factor for 95 % is over 2.5.
_FEWEST_REPLICATES = 7
_NO_KEYS = ("source", "laboratory", "heading")
_FILES = ("source", "samples", "covariances")


@dataclass(frozen=True)
class Calibrated:
    fit: Fit
    record: Record


# A deviation is a small difference of large numbers, and may be rounding error alone.
_NOISY = dict.fromkeys(
    ("standards.deviation_x", "standards.deviation_y", "functions.S", "functions.gamma"),
    within(1e-6),
)


@job("iso6143", noisy=_NOISY, worded=("functions.problem", "functions.problem_ru"), iterated=True)
def iso6143(
    source: str | Path,
    *,
    samples: str | Path | None = None,
    function: str | None = None,
    unit: str | None = None,
    convention: str | None = None,
    covariances: str | Path | None = None,
    weights: str | None = None,
    exclude: Sequence[int] | None = None,
    gas: str | None = None,
    instrument: str | None = None,
    part: str | None = None,
    samples_part: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Calibrated:
    """Do what `gasref iso6143` does. `source` is a TOML job, or the file of standards."""
    options = {name: value for name, value in locals().items() if value is not None}
    options |= {name: Path(options[name]) for name in _FILES if name in options}
    with recording("iso6143", options) as recorder:
        keys = {name: value for name, value in options.items() if name not in _NO_KEYS}
        given = Iso6143Job.load(options["source"], keys)
        recorder.take_heading(given)
        read = given.read()
        with about(given.standards):
            fit, candidates = _fitted(given, read)
        calibration = Calibration(fit, given.convention)
        # With no admissible function there is none to prefer, unless the user has named one.
        evaluated = fit.admissible or given.function != "auto"
        with about(given.samples):
            found = [calibration.content(each) * read.scale for each in read.samples if evaluated]
        conversion = mass_concentration.conversion(read.gas, given.mass_concentration)
        tables = {
            **_fit_tables(calibration, candidates, read),
            **_sample_tables(read, found, conversion),
            "control": [],
            "conformity": [],
        }
        if given.control and evaluated:
            tables["control"] = [_control_row(given.control, calibration, read)]
        sound = [fit.admissible, *(row["passed"] for row in tables["control"])]
        if given.specification and all(sound):
            values = ((row["name"], row["x"], row["u"]) for row in tables["samples"])
            tables["conformity"] = given.specification.judge(values)
        _warn_of_weak_inputs(read, tables["samples"])
    inputs = {
        "function": fit.function,
        "chosen": given.function == "auto",
        "unit": read.unit,
        "response_unit": read.response_unit,
        "gas": read.gas,
        **given.model_dump(include={"convention", "weights", "instrument"}),
        "specification": given.specification and given.specification.inputs(),
        "mass_concentration": conversion,
        **({"control": {"typed": given.control.mole_fraction}} if given.control else {}),
    }
    verdict = conformity.overall([*sound, *(row["accepted"] for row in tables["conformity"])])
    results = _results(fit, tables)
    record = recorder.record(inputs=inputs, results=results, tables=tables, verdict=verdict)
    return Calibrated(fit, record)


def _fitted(given: Iso6143Job, read: Measurements) -> tuple[Fit, list[Candidate]]:
    # What stops this function stops the command, while the others are only shown.
    first = "linear" if given.function == "auto" else given.function
    fit = procedure.fit(first, read.standards, given.weights)
    candidates = procedure.compare(read.standards, given.weights)
    chosen = next(each for each in candidates if each.function == first)
    if given.function == "auto":
        chosen = procedure.choose(candidates)
        fit = chosen.fit or fit
    name = procedure.function_name(fit.function)
    if not fit.monotonic:
        raise FitError(Message("iso6143.not_monotonic", function=name))
    if not fit.admissible:
        standard = chosen.spoiler or fit.most_deviant()[0]
        warn(
            Message(
                f"iso6143.{'spoiler' if chosen.spoiler else 'most_deviant'}",
                function=name,
                gamma=Digits(fit.gamma, ".3g"),
                number=standard.number,
                place=standard.response.place,
            )
        )
    return fit, candidates


def _fit_tables(
    calibration: Calibration, candidates: Sequence[Candidate], read: Measurements
) -> dict[str, Rows]:
    """The coefficients are for contents in the job's unit. Other contents are in mol/mol."""
    fit, b, scale = calibration.fit, calibration.coefficients, read.scale
    columns = np.transpose([*fit.adjusted, *fit.deviations]).tolist()
    standards = [
        {
            "number": each.number,
            **_response_row(each.response),
            "x": each.x * scale,
            "u_x": each.u_x * scale,
            "adjusted_x": x * scale,
            "adjusted_y": y,
            "deviation_x": in_x,
            "deviation_y": in_y,
        }
        for each, (x, y, in_x, in_y) in zip(fit.standards.each, columns, strict=True)
    ]
    pairs = (("x", fit.standards.x_pairs, scale**2), ("y", fit.standards.y_pairs, 1))
    return {
        "functions": [*map(_candidate_row, candidates)],
        "coefficients": [
            {"name": f"b{at}", "value": float(nominal(each)), "u": standard_deviation(each)}
            for at, each in enumerate(b)
        ],
        "coefficient_covariance": [
            {"first": f"b{i}", "second": f"b{j}", "covariance": covariance(b[i], b[j])}
            for i, j in combinations_with_replacement(range(len(b)), 2)
        ],
        "standards": standards,
        "standard_covariance": [
            {"axis": axis, "first": i, "second": j, "covariance": value * factor}
            for axis, given, factor in pairs
            for (i, j), value in given.items()
            if value
        ],
    }


def _candidate_row(candidate: Candidate) -> dict[str, Any]:
    fit, problem = candidate.fit, candidate.problem
    return {
        "function": candidate.function,
        "S": fit and fit.sum_of_squares,
        "gamma": fit and fit.gamma,
        "degrees_of_freedom": fit and len(fit.standards) - SIZES[fit.function],
        "monotonic": fit and fit.monotonic,
        "admissible": bool(fit and fit.admissible),
        "spoiler": candidate.spoiler and candidate.spoiler.number,
        "problem": problem and str(problem),
        "problem_ru": problem and problem.text("ru"),
    }


def _response_row(response: Response) -> dict[str, Any]:
    return {key: getattr(response, key) for key in ("name", "y", "u_y", "replicates")}


def _sample_tables(
    read: Measurements, found: Sequence[Any], conversion: dict[str, Any] | None
) -> dict[str, Rows]:
    rows: Rows = []
    for number, (response, content) in enumerate(zip(read.samples, found, strict=False), start=1):
        x, u = float(nominal(content)), standard_deviation(content)
        if not 0 <= x <= 1:
            warn(Message("iso6143.unphysical").about(response.place))
        row = {"number": number, **_response_row(response), "name": response.name or str(number)}
        row |= {"x": x, "u": u, "U": COVERAGE_FACTOR * u}
        if conversion:
            factor = conversion["factor"]
            row |= {"mass_concentration": x * factor, "u_mass_concentration": u * factor}
        rows.append(row)
    pairs = [
        {"first": i + 1, "second": j + 1, "covariance": covariance(found[i], found[j])}
        for i, j in combinations(range(len(found)), 2)
    ]
    return {"samples": rows, "sample_covariance": pairs}


def _control_row(given: Control, calibration: Calibration, read: Measurements) -> dict[str, Any]:
    response, certified = given.measured(), Q(given.mole_fraction, "mol/mol").magnitude
    for each in calibration.fit.standards.each:
        same_content = not differ(Q(each.x * read.scale), Q(nominal(certified)))
        if same_content and each.response.y == response.y:
            raise InputError(Message("conformity.control.not_independent", number=each.number))
    found = calibration.content(response) * read.scale
    return control.by_uncertainty(
        given.cylinder,
        float(nominal(certified)),
        standard_deviation(certified),
        float(nominal(found)),
        standard_deviation(found),
    )


def _warn_of_weak_inputs(read: Measurements, samples: Rows) -> None:
    if counts := [n for each in read.samples if 0 < (n := each.replicates) < _FEWEST_REPLICATES]:
        warn(Message("iso6143.few_replicates", count=min(counts)))
    order = np.argsort(read.standards.x)
    x, u_x = (each[order] * read.scale for each in (read.standards.x, read.standards.u_x))
    # The standards' error at a sample is the expanded uncertainty of those on either side.
    errors = [(COVERAGE_FACTOR * float(np.interp(row["x"], x, u_x)), row) for row in samples]
    if errors:
        error, row = max(errors, key=lambda pair: pair[0] / pair[1]["U"])
        control.warn_of_coarse_standards(row["name"], error, row["U"])


def _results(fit: Fit, tables: dict[str, Rows]) -> dict[str, Result]:
    results = {
        row["name"]: Result(value=row["value"], u=row["u"], unit="1")
        for row in tables["coefficients"]
    }
    results |= {"S": Result.of(Q(fit.sum_of_squares)), "gamma": Result.of(Q(fit.gamma))}
    for row in tables["samples"]:
        results[f"x_{row['number']}"] = Result(value=row["x"], u=row["u"], unit="mol/mol")
    return results | conformity.probability_result(tables["conformity"])
