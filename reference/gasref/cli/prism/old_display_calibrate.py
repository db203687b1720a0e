"""What `gasref calibrate` writes and prints."""

from pathlib import Path
from typing import Any

from gasref.cli.saving import RECORD_FILE, deliver, record_path, report_path
from gasref.cli.terminal import heading, print_table, say
from gasref.formats.saved.prism import calibration_json
from gasref.formats.tables.writing import table_csv
from gasref.jobs.prism.calibrate import calibrate
from gasref.records import Record
from gasref.records.output import new_dated_folder
from gasref.reports.pdf import render
from gasref.reports.prism.calibration import calibration_report, places
from gasref.reports.prism.calibration_plots import overview

_FILES = ("calibration.json", "table.csv", "calibration.png", "report.pdf")
_COLUMNS = ("reading", "wavenumber", "u", "extrapolated", "difference", "difference_extrapolated")


def run(
    options: dict[str, Any], out: Path | None, lang: str, *, as_json: bool, force: bool
) -> None:
    path = record_path(out, force=force) if out else None
    if path:
        for name in _FILES:
            report_path(path, name, force=force)
    outcome = calibrate(**options)
    found, record = outcome.calibration, outcome.record
    contents = (
        calibration_json(found),
        table_csv(
            _COLUMNS, ([row[key] for key in _COLUMNS] for row in record.tables["calibration"])
        ),
        overview(found, lang, png=True).image,
        render(calibration_report(record, found, lang)),
    )
    path = path or new_dated_folder("calibrate") / RECORD_FILE
    paths = [report_path(path, name, force=force) for name in _FILES]
    files = dict(zip(paths, contents, strict=True))
    deliver(record, path, _display, as_json=as_json, force=force, reports=files)


def _display(record: Record) -> None:
    fit, control = record.tables["fit"][0], record.tables["control_point"][0]
    value = {name: result.value for name, result in record.results.items()}
    say(
        f"Method {_label(fit)}, {fit['points']} points, "
        f"residual {value['residual_rms']:.2g} cm-1 (root mean square)",
        style="bold",
    )
    constants = (
        f"{row['symbol']} = {row['value']:.7g} {row['unit']}".removesuffix(" 1")
        for row in record.tables["constants"]
    )
    say("; ".join(constants))
    if record.tables["comparison"]:
        _print_comparison(record)
    heading(f"Table, in cm-1. u is standard; for 95 % multiply by {value['coverage_factor']:.2f}")
    _print_rows(record)
    say(f"Control point: {control['wavenumber']:g} cm-1 at {control['reading']:.6g}")
    heading("Errors, as means over the points")
    say(
        f"(1) instrument {value['instrument_error']:.2g} + lines {value['line_error']:.2g} "
        f"+ table {value['table_error']:.2g} = {value['total_error']:.2g} cm-1"
    )
    say(f"(2) {value['relative_total_error']:.2g} %")
    met = "met" if record.results["margin"].value > 0 else "not met"  # type: ignore[operator]
    say(f"(3) {met}: the table's error must be below the instrument's")
    say()


def _print_rows(record: Record) -> None:
    table = record.tables["calibration"]
    rows = [
        [
            f"{row['reading']:.10g}",
            *(f"{row[key]:.{places(row['u'])}f}" for key in ("wavenumber", "u")),
            "" if row["difference"] is None else f"{row['difference']:.{places(row['u'])}f}",
            "extrapolated"
            if row["extrapolated"]
            else "difference extrapolated" * row["difference_extrapolated"],
        ]
        for row in table
    ]
    print_table(["reading", "wavenumber", "u", "difference", ""], rows, numbers=range(4))


def _print_comparison(record: Record) -> None:
    heading("Leave-one-out error at the inner points")
    rows = [
        [_label(row), "", "", "", "", row["problem"]]
        if row["problem"]
        else [
            _label(row),
            *(f"{row[key]:.3g}" for key in ("relative_rms", "rms", "largest")),
            str(row["largest_row"]),
            "",
        ]
        for row in record.tables["comparison"]
    ]
    headers = ["method", "rms, %", "rms, cm-1", "largest, cm-1", "in row", ""]
    print_table(headers, rows, numbers=range(1, 5))


def _label(row: dict[str, Any]) -> str:
    return f"{row['method']} ({row['constants']})" if row["constants"] else str(row["method"])
