"""Runs `gasref verify-gc`, and saves the record and the papers."""

from pathlib import Path

from gasref.cli.gc.old_display_verify_gc import display
from gasref.cli.options import CHECK_FAILED
from gasref.cli.saving import RECORD_FILE, deliver, record_path, report_path
from gasref.cli.terminal import console
from gasref.errors import InputError, about
from gasref.jobs.gc.verify import verify_gc
from gasref.records.output import new_dated_folder
from gasref.reports.gc import arshin as fund
from gasref.reports.gc import protocol as papers
from gasref.reports.gc.protocol_plots import figures
from gasref.reports.pdf import render

PROTOCOL_FILE = "protocol.pdf"
UPLOAD_FILE = "arshin.xml"

_STATUSES = {"fit": 0, "unfit": CHECK_FAILED, "void": CHECK_FAILED}
_PAPER_FILES = {"fit": "certificate.pdf", "unfit": "notice.pdf"}


def run(
    job: Path,
    out: Path | None,
    lang: str,
    *,
    encoding: str | None,
    certificate: bool,
    arshin: bool,
    as_json: bool,
    force: bool,
) -> int:
    path = record_path(out, force=force) if out else None
    if path:
        report_path(path, PROTOCOL_FILE, force=force)
    verified = verify_gc(job, encoding=encoding)
    record, outcome = verified.record, verified.verification.outcome
    plots = list(figures(record, verified.signals, lang))
    files = {PROTOCOL_FILE: render(papers.protocol(record, lang, plots))}
    notes = []
    if outcome == "void" and (certificate or arshin):
        notes.append("No verification took place, so there is no certificate, notice or upload.")
    with about(job):
        if certificate and outcome != "void":
            files[_PAPER_FILES[outcome]] = render(papers.certificate(record, lang))
        if arshin and outcome != "void":
            upload = fund.upload(record, files[PROTOCOL_FILE], PROTOCOL_FILE)
            files[UPLOAD_FILE] = upload.content
            if not upload.attached:
                notes.append(f"The protocol is not in {UPLOAD_FILE}: it would pass the 5 MB limit.")
    path = path or new_dated_folder("verify-gc") / RECORD_FILE
    for name in (*_PAPER_FILES.values(), UPLOAD_FILE):
        # An old certificate must not lie beside a new protocol that may contradict it.
        if name not in files and (old := report_path(path, name, force=True)).exists():
            raise InputError(f"{old} is from an earlier run; remove it, or choose another --out")
    reports = {report_path(path, name, force=force): content for name, content in files.items()}
    deliver(record, path, display, as_json=as_json, force=force, reports=reports)
    for note in notes:
        console(stderr=True).print(note, style="yellow")
    return _STATUSES[outcome]
