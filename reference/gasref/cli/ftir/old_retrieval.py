"""Runs `gasref retrieve` on one spectrum, and saves the record and the plot."""

from pathlib import Path
from typing import Any

from gasref.cli.ftir.old_display_retrieve import display
from gasref.cli.saving import RECORD_FILE, deliver, record_path, report_path
from gasref.jobs.ftir.retrieve import retrieve
from gasref.records.output import new_dated_folder
from gasref.reports.ftir.fit_plots import fit_figure

PLOT_FILE = "fit.png"


def run(
    spectrum: Path,
    options: dict[str, Any],
    out: Path | None,
    lang: str,
    *,
    as_json: bool,
    force: bool,
) -> None:
    path = record_path(out, force=force) if out else None
    if path:
        report_path(path, PLOT_FILE, force=force)
    outcome = retrieve(spectrum, **options)
    picture = fit_figure(outcome.retrieval, lang, png=True).image
    path = path or new_dated_folder("retrieve") / RECORD_FILE
    plots = {report_path(path, PLOT_FILE, force=force): picture}
    deliver(outcome.record, path, display, as_json=as_json, force=force, reports=plots)
