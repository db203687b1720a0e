"""`gasref crosscheck`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from rich.progress import track

from gasref.cli.saving import deliver, record_path, report_path
from gasref.cli.terminal import console, heading, print_table, say
from gasref.records import Record
from gasref.records.output import new_dated_folder
from gasref.reports.crosscheck.report import Findings, document
from gasref.reports.pdf import render

_REPORT_FILE = "report.pdf"


def progress(subjects: list[Any]) -> Iterable[Any]:
    bar = console(stderr=True)
    return track(subjects, "Making tasks", console=bar, transient=True, disable=not bar.is_terminal)


def display_export(summary: dict[str, Any], folder: Path) -> None:
    subjects = summary["subjects"]
    lacking = "not sought" if summary["ordinary"] else "none found"
    rows = [
        [s["id"], f"{s['largest_condition']:.2g}", "yes" if s["has_ill_conditioned"] else lacking]
        for s in subjects
    ]
    print_table(["Subject", "Largest condition number", "Ill-conditioned tasks"], rows, range(1, 2))
    say()
    say(f"Tasks: {summary['tasks']}. Subjects: {len(subjects)}. Seed: {summary['seed']}.")
    say(f"Checksum of the tasks: {summary['checksum']}")
    names = dict.fromkeys(name.split("/")[0] + "/" * ("/" in name) for name in summary["files"])
    console().print(f"Written to {folder}: {', '.join(names)}", soft_wrap=True)
    say("Fill in a copy of template.csv, and give it to 'gasref crosscheck score'.")


def check_out(out: Path | None, *, force: bool) -> None:
    if out:
        report_path(record_path(out, force=force), _REPORT_FILE, force=force)


def report(record: Record, out: Path | None, language: str, *, as_json: bool, force: bool) -> None:
    pdf = render(document(record, language))
    path = record_path(out or new_dated_folder("crosscheck"), force=force)
    reports = {report_path(path, _REPORT_FILE, force=force): pdf}
    deliver(record, path, _display, as_json=as_json, force=force, reports=reports)


def _display(record: Record) -> None:
    findings = Findings(record, "en")
    words = findings.words
    say(findings.rule())
    for name, (headers, rows) in (("grades", findings.grades()), ("subjects", findings.subjects())):
        if rows:
            heading(words(f"heading.{name}"))
            print_table(headers, rows, numbers=range(1, 6))
    if findings.causes():
        heading(words("heading.causes"))
    for subject, text in findings.causes():
        say(f"{subject}: {text}")
    for name, lines in (("failures", findings.failures()), ("notes", findings.notes())):
        if lines:
            heading(words(f"heading.{name}"))
        for line in lines:
            say(line)
    say()
    verdict, detail = findings.verdict()
    say(f"{verdict}: {detail}", style="bold green" if record.verdict == "pass" else "bold red")
