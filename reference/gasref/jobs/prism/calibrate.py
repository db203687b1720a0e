"""`gasref calibrate`: the calibration of a prism spectrometer from a file of points."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from gasref.errors import FitError, InputError, warn
from gasref.formats.tables.prism_points import NAMES, points_in
from gasref.formats.tables.reading import read_table
from gasref.jobs.registry import job
from gasref.messages import Listed, Message
from gasref.procedures.prism import calibration as procedure
from gasref.procedures.prism import methods
from gasref.procedures.prism.calibration import Calibration
from gasref.procedures.prism.materials import prism_name
from gasref.procedures.prism.methods import Method, Score
from gasref.procedures.prism.tabulation import Row, table_readings, tabulate
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import PositiveNumber, Relative, Wavenumber
from gasref.records import Record, Result
from gasref.records.noise import within
from gasref.records.record import Rows, typed_input
from gasref.records.recorder import recording

_SETTINGS: dict[str, tuple[Any, str | None]] = {
    **methods.METHOD_QUANTITIES,
    "reading_uncertainty": (PositiveNumber, None),
    "line_error": (Relative, None),
    "control_point": (Wavenumber, "1/cm"),
}


@dataclass(frozen=True)
class Calibrated:
    calibration: Calibration
    record: Record
    scores: Sequence[Score] = ()


# Residuals and their like are differences of large numbers, and may be rounding error alone.
@job(
    "calibrate",
    noisy={"points.residual": within(1e-6), "calibration.u_method": within(1e-6)},
    worded=["comparison.problem"],
)
def calibrate(
    points: str | Path,
    *,
    method: str | None = None,
    prism: str | None = None,
    table: str | None = None,
    compare: bool = False,
    constants: str | None = None,
    degree: int | None = None,
    resonance_squared: str | None = None,
    split: str | None = None,
    reading_uncertainty: str | None = None,
    line_error: str | None = None,
    control_point: str | None = None,
    exclude: Sequence[int] = (),
    keep_suspects: bool = False,
    instrument: str | None = None,
    part: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Calibrated:
    """Do what `gasref calibrate` does. With no `method` it is II, or the best by `compare`."""
    options: dict[str, Any] = {**locals(), "points": Path(points)}
    with recording("calibrate", options) as recorder:
        typed = {
            name: setting(name, kind, options[name], unit)
            for name, (kind, unit) in _SETTINGS.items()
            if options[name] is not None
        }
        prism = prism_name(prism) if prism else None
        tuning = constants, degree, _number(typed, "resonance_squared"), _number(typed, "split")
        if compare and not method and any(each is not None for each in tuning):
            raise InputError(Message("prism_calibration.needs_method"))
        chosen = Method(method or "II", prism, *tuning)
        readings = None if table is None else table_readings(table)
        cells = read_table(points, part=part, encoding=encoding, decimal=decimal, expect=NAMES)
        measured = points_in(cells, exclude)
        if exclude:
            warn(Message("prism_calibration.excluded", rows=Listed(sorted(set(exclude)))))
        if u := _number(typed, "reading_uncertainty"):
            if measured.stated:
                raise InputError(
                    Message("prism_calibration.uncertainty_twice", file=points).about(
                        "reading_uncertainty"
                    )
                )
            measured = procedure.with_reading_uncertainty(measured, u)
        procedure.screen(measured, keep_suspects=keep_suspects)
        scores = methods.compare(measured, prism, chosen) if compare else []
        if scores and not method:
            if scores[0].problem:
                raise InputError(
                    Message("prism_calibration.none_compared", problem=scores[0].cause)
                )
            chosen = scores[0].method
        try:
            found = procedure.calibrate(
                measured,
                chosen,
                line_error=typed.get("line_error"),
                control=typed.get("control_point"),
            )
        except FitError as error:
            raise FitError(
                Message("prism_calibration.in_method", method=chosen.name, problem=error)
            ) from None
        tables = _tables(found, tabulate(found, readings), scores)
    inputs = {name: typed_input(options[name], value) for name, value in typed.items()}
    results = _results(found, tables["points"])
    return Calibrated(found, recorder.record(inputs=inputs, results=results, tables=tables), scores)


def _number(typed: dict[str, Quantity], name: str) -> float | None:
    return float(typed[name].magnitude) if name in typed else None


def _tables(found: Calibration, rows: list[Row], scores: list[Score]) -> dict[str, Rows]:
    at_points = found.at_readings(found.points.readings)
    errors = found.error_budget([row.entry for row in rows])
    (control,) = found.at_readings(found.control.reading)
    summary = {
        "method": found.method.name,
        "constants": found.method.constants,
        "prism": found.method.prism,
        "points": len(found.points),
        "series_terms": found.reference_fit.series.size,
        "degrees_of_freedom": found.reference_fit.degrees_of_freedom,
        "deviation_measured": found.mean_deviation[1],
    }
    return {
        "calibration": [
            {
                **asdict(row.entry),
                "difference": row.difference,
                "difference_extrapolated": row.difference_extrapolated,
            }
            for row in rows
        ],
        "error_budget": [
            {**asdict(budget), "extrapolated": row.entry.extrapolated}
            for budget, row in zip(errors, rows, strict=True)
        ],
        "control_point": [
            {
                "row": found.control.row,
                "wavenumber": found.control.wavenumber,
                "reading": found.control.reading,
                "calibrated": control.wavenumber,
            }
        ],
        "points": [
            {**asdict(point), "residual": point.wavenumber - entry.wavenumber}
            for point, entry in zip(found.points.each, at_points, strict=True)
        ],
        "fit": [summary],
        "constants": [each._asdict() for each in found.curve.constants()],
        "comparison": [_score_row(score) for score in scores],
    }


def _score_row(score: Score) -> dict[str, Any]:
    own = {name: value for name, value in vars(score).items() if name != "cause"}
    return {**own, "method": score.method.name, "constants": score.method.constants}


def _results(found: Calibration, points: Rows) -> dict[str, Result]:
    """The errors (1) to (3) are means over the points, like the figures of §1."""
    budget = found.mean_budget()

    def mean(name: str, unit: str) -> Result:
        return Result.of(Q(getattr(budget, name), unit))

    terms = "instrument_error", "line_error", "table_error", "total_error"
    # A curve through every point leaves rounding error, which another machine would not repeat.
    squares = sum(row["residual"] ** 2 for row in points if abs(row["residual"]) > 1e-8)
    return {
        **{name: mean(name, "1/cm") for name in terms},
        **{name: mean(name, "%") for name in ("relative_total_error", "margin")},
        "mean_deviation": Result.of(Q(found.mean_deviation[0])),
        "u_reading": Result.of(Q(found.u_reading)),
        "residual_rms": Result.of(Q((squares / len(points)) ** 0.5, "1/cm")),
        "coverage_factor": Result.of(Q(found.coverage_factor)),
    }
