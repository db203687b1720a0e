"""`gasref attest`."""

from collections.abc import Iterable, Sequence

from rich.progress import track

from gasref.cli.terminal import console, heading, print_table, say
from gasref.formats.validation_cases import KINDS, Case
from gasref.records import Record
from gasref.records.record import Rows

_PROBLEMS_SHOWN = 3


def progress_bar(cases: Sequence[Case]) -> Iterable[Case]:
    bar = console(stderr=True)
    return track(cases, "Validating", console=bar, transient=True, disable=not bar.is_terminal)


def display(record: Record) -> None:
    cases, gaps = record.tables["cases"], record.tables["gaps"]
    say(f"gasref {record.software.version}", style="bold")
    say(f"SHA-256 {record.software.digest}")
    heading("Cases passed, of those run")
    _print_summary(record.tables["summary"])
    say()
    tables = {table for case in cases for table in case["tables"]}
    say(f"Equations run: {len(record.equations)}. Tables checked: {len(tables)}.")
    if limited := sum(case["limited_by_conditioning"] and case["passed"] for case in cases):
        say(f"Oracle cases in which conditioning forbids 12 digits: {limited}.")
    say("A transcribed table is checked for consistency; it is not reproduced.")
    missing = len(record.tables["not_reproduced"])
    say(f"Errata that bear on them: {len(record.errata)}. Printed items not reproduced: {missing}.")
    say("'gasref show PUBLICATION' lists both.")
    failures = [case for case in cases if not case["passed"]]
    if failures:
        heading("Failed cases")
    for case in failures:
        say(f"{case['id']}: {case['title']}", style="red")
        for problem in case["problems"][:_PROBLEMS_SHOWN]:
            say(f"    {problem}")
    if gaps:
        heading("Without evidence")
    for gap in gaps:
        say(f"{gap['subject']}: {gap['problem']}", style="red")
    say()
    if record.verdict == "pass":
        say(f"PASS: all {len(cases)} cases", style="bold green")
    else:
        say(f"FAIL: {len(failures)} of {len(cases)} cases failed; gaps: {len(gaps)}", "bold red")


def _print_summary(summary: Rows) -> None:
    def cell(rows: Rows) -> str:
        passed, run = (sum(row[key] for row in rows) for key in ("passed", "cases"))
        return f"{passed}/{run}" if rows else "-"

    def line(name: str, rows: Rows) -> list[str]:
        return [name, *(cell([row for row in rows if row["kind"] == kind]) for kind in KINDS)]

    names = dict.fromkeys(row["publication"] for row in summary)
    lines = [line(name, [row for row in summary if row["publication"] == name]) for name in names]
    print_table(["", *KINDS], [*lines, line("all", summary)], numbers=range(1, len(KINDS) + 1))
