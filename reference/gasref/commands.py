"""Runs a command by its name, for the page and the self-test, and gives what to show and save."""

import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gasref.crosscheck import jobs as crosscheck
from gasref.crosscheck.tasks import Draw
from gasref.errors import GasrefWarning
from gasref.formats.forms.fields import Field, argument_fields
from gasref.jobs.ftir import convert, instrument, lines, series
from gasref.jobs.registry import find_job
from gasref.messages import Message, Wording
from gasref.records import Record
from gasref.records.attachments import RECORD_FILE
from gasref.records.typed_text import with_typed_quantities
from gasref.reports import evaluation, replay
from gasref.reports.crosscheck import report as crosscheck_report
from gasref.reports.crosscheck import summary as crosscheck_summary
from gasref.reports.document import Block, Document, Paragraph
from gasref.reports.ftir import (
    certify,
    certify_summary,
    convert_summary,
    instrument_summary,
    lines_summary,
    retrieve_summary,
    series_summary,
    simulate_summary,
)
from gasref.reports.ftir import instrument as instrument_reports
from gasref.reports.ftir.analyser import REPORT_FILE
from gasref.reports.gc import figures, papers
from gasref.reports.gc import summary as gc_summary
from gasref.reports.iso6143 import report as iso6143_report
from gasref.reports.plots import undrawn
from gasref.reports.prism import calibration_summary, lookup_summary
from gasref.reports.prism import files as prism_files
from gasref.reports.saving import File, Keeping, renderer
from gasref.reports.status import exit_status
from gasref.reports.workbooks import workbooks

Files = Mapping[str, File]


@dataclass(frozen=True)
class Delivery:
    """What a command gives.

    Attributes:
        content: What a case can name as an output: the record, or its like for a command that
            makes none.
        summary: What the terminal shows.
        files: What is saved, by name.
        warnings: With the remarks on the files.
        status: The exit status.
        record: None for a command that makes none.
        rendered: The documents that are among the `files` as PDFs already.
    """

    content: Mapping[str, Any]
    summary: Sequence[Block] = ()
    files: Files = field(default_factory=dict)
    warnings: Sequence[Message] = ()
    status: int = 0
    record: Record | None = None
    rendered: Mapping[str, Document] = field(default_factory=dict)


def deliver(command: str, options: Mapping[str, Any], language: str) -> Delivery:
    """Run a command in the current folder. No plot is drawn, and no PDF is rendered.

    The record is among the files.
    """
    with undrawn():
        made = run_command(command, options, Wording(language))
    own = {RECORD_FILE: made.record.to_json().encode()} if made.record else {}
    return replace(made, files={**own, **made.files})


def run_command(
    command: str, options: Mapping[str, Any], wording: Wording, keeping: Keeping | None = None
) -> Delivery:
    """Run a command. With `keeping`, a PDF that another file must contain is rendered."""
    if command in _OWN_WAY:
        return _OWN_WAY[command](wording, **options)
    own = {key: value for key, value in options.items() if key != "xlsx"}
    if command in _WITH_PAPERS:
        made = _WITH_PAPERS[command](wording, keeping, **own)
    else:
        made = _usual(command, own, wording)
    if options.get("xlsx") and made.record:
        return replace(made, files={**made.files, **workbooks(made.record, wording.language)})
    return made


def paper_options(command: str) -> tuple[Field, ...]:
    """Return the options that choose a command's documents, which its job does not take."""
    if command not in _WITH_PAPERS:
        return ()
    return argument_fields(_WITH_PAPERS[command], ["wording", "keeping"])


def _usual(command: str, options: Mapping[str, Any], wording: Wording) -> Delivery:
    made = _outcome(command, options)
    record = getattr(made, "record", made)
    summary = _SUMMARIES.get(command, lookup_summary.summary)
    shown = summary(made if command == "calibrate" else record, wording)
    files = _FILES[command](made, wording.language) if command in _FILES else {}
    return delivery_of(record, shown, files)


def _outcome(command: str, options: Mapping[str, Any]) -> Any:
    return find_job(command).function(**with_typed_quantities(options))


def delivery_of(
    record: Record, summary: Sequence[Block], files: Files, notes: Sequence[Message] = ()
) -> Delivery:
    messages = [*record.warning_messages(), *notes]
    return Delivery(record.model_dump(), summary, files, messages, exit_status(record), record)


def _verify_gc(
    wording: Wording,
    keeping: Keeping | None,
    *,
    certificate: bool = False,
    arshin: bool = False,
    short: bool = False,
    **options: Any,
) -> Delivery:
    verified = _outcome("verify-gc", options)
    render = renderer(verified.record, keeping) if keeping else lambda _: b"document"
    made = papers.papers(
        verified,
        wording.language,
        certificate=certificate,
        arshin=arshin,
        short=short,
        render=render,
    )
    files: Files = made.to_save if keeping else {**made.files, **made.documents}
    summary = gc_summary.verification_summary(verified.record, wording)
    delivery = delivery_of(verified.record, summary, files, made.notes)
    return replace(delivery, rendered=made.documents)


def _certify(
    wording: Wording, keeping: Keeping | None, *, short: bool = False, **options: Any
) -> Delivery:
    made = _outcome("certify", options)
    files = certify.mixture_files(made, wording.language, short=short)
    return delivery_of(made.record, certify_summary.mixture_summary(made.record, wording), files)


def _instrument_check(wording: Wording, *, history: str | None = None, **options: Any) -> Delivery:
    earlier = instrument.read_history(Path(history) if history else None)
    made = _outcome("instrument check", {**options, "history": earlier})
    files: dict[str, Document | bytes] = {
        REPORT_FILE: instrument_reports.stability_report(made.record, wording.language)
    }
    files |= {history: made.history.to_bytes()} if history else {}
    return delivery_of(
        made.record, instrument_summary.stability_summary(made.record, wording), files
    )


def _series(
    wording: Wording,
    *,
    spectra: Sequence[str],
    resume: bool = False,
    xlsx: bool = False,
    **options: Any,
) -> Delivery:
    paths, job = series.distinct_paths(map(Path, spectra)), series.Series(**options)
    saved = Path(series_summary.RECORDS_FILE)
    done = series.reusable_records(job, saved, paths, force=False) if resume else {}
    summary = series_summary.SeriesSummary(job.gases, wording)
    outcomes = list(series.resumed_run(job, paths, done, None))
    for outcome in outcomes:
        summary.add(outcome)
    records = [each.record for each in outcomes if each.record]
    text = [*map(summary.line, outcomes), *summary.warnings(), summary.totals(len(done))]
    files = {
        saved.name: b"".join(map(series.record_line, records)),
        series_summary.SUMMARY_FILE: summary.csv(),
    }
    files |= {series_summary.WORKBOOK_FILE: summary.xlsx()} if xlsx else {}
    messages = [each.message for each in outcomes if each.message]
    messages += [message for each in records for message in each.warning_messages()]
    content = {"records": [each.model_dump() for each in records], "resumed": len(done)}
    return Delivery(content, [*map(Paragraph, text)], files, messages, summary.status)


def _convert(wording: Wording, *, file: str, **options: Any) -> Delivery:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", GasrefWarning)
        read = convert.read_spectrum_or_chromatogram(Path(file), **options)
    messages = [each.message.message for each in caught if isinstance(each.message, GasrefWarning)]
    files = {"converted.csv": convert_summary.as_csv(read)}
    return Delivery(vars(read), convert_summary.summary(read, wording), files, messages)


def _lines_info(wording: Wording, *, file: str) -> Delivery:
    found = lines.info(Path(file))
    summary = lines_summary.summary(found, wording)
    return Delivery(lines_summary.json_content(found), summary, warnings=found.warnings)


def _export(
    wording: Wording, *, folder: str, draw: Mapping[str, Any] | None = None, **options: Any
) -> Delivery:
    exported = crosscheck.export(
        Path(folder), draw=Draw(**(draw or {})), language=wording.language, **options
    )
    summary = crosscheck_summary.export_summary(exported, Path(folder), wording)
    return Delivery(json.loads(json.dumps(exported)), summary)


def _replay(wording: Wording, **options: Any) -> Delivery:
    from gasref.jobs.replay import replay as run

    record = run(**options)
    return delivery_of(record, list(replay.summary(record, wording)), {})


_WITH_PAPERS: dict[str, Callable[..., Delivery]] = {"verify-gc": _verify_gc, "certify": _certify}
# The commands that make no record, or have options that their record does not hold.
_OWN_WAY: dict[str, Callable[..., Delivery]] = {
    "instrument check": _instrument_check,
    "series": _series,
    "convert": _convert,
    "lines info": _lines_info,
    "crosscheck export": _export,
    "replay": _replay,
}
# The look-ups of `prism` and `normals` share one summary, and are not listed.
_SUMMARIES: dict[str, Callable[[Any, Wording], Sequence[Block]]] = {
    "eval": evaluation.summary,
    "noise": gc_summary.noise_summary,
    "peaks": gc_summary.peaks_summary,
    "simulate": simulate_summary.summary,
    "retrieve": retrieve_summary.summary,
    "kfactor": certify_summary.factor_summary,
    "instrument fit": instrument_summary.line_shape_summary,
    "wavenumber-scale": instrument_summary.scale_summary,
    "calibrate": calibration_summary.summary,
    "iso6143": iso6143_report.summary,
    "crosscheck score": crosscheck_summary.summary,
}
_FILES: dict[str, Callable[[Any, str], Files]] = {
    "eval": evaluation.files,
    "noise": figures.noise_files,
    "peaks": figures.peaks_files,
    "simulate": lambda made, _: simulate_summary.files(made),
    "kfactor": certify.factor_files,
    "instrument fit": instrument_reports.line_shape_files,
    "wavenumber-scale": lambda record, language: {
        REPORT_FILE: instrument_reports.scale_report(record, language)
    },
    "calibrate": prism_files.files,
    "iso6143": iso6143_report.files,
    "crosscheck score": lambda record, language: {
        crosscheck_report.REPORT_FILE: crosscheck_report.document(record, language)
    },
}
