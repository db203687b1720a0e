"""Saves what the commands of the certification procedure make: all files or none."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import typer

from gasref.cli.options import CHECK_FAILED
from gasref.cli.saving import deliver, record_path, report_path
from gasref.errors import InputError
from gasref.records import Record
from gasref.records.output import check_free, new_dated_folder
from gasref.reports.document import Document
from gasref.reports.pdf import render

REPORT_FILE = "report.pdf"


@dataclass(frozen=True)
class Destination:
    """Refuses at once what could not be written after the calculation.

    A command may make a file for later jobs. It is called `kept`, unless `out` names it. Or it is
    `growing`: a history, which is only added to and so needs no --force.
    """

    command: str
    out: Path | None
    force: bool
    kept: str | None = None
    growing: Path | None = None

    def __post_init__(self) -> None:
        if self.growing:
            check_free(self.growing, force=True)
        if self.out:
            self._paths(self.out)

    def deliver(
        self,
        record: Record,
        report: Document,
        display: Callable[[Record], None],
        as_json: bool,
        *,
        kept: bytes = b"",
    ) -> None:
        pdf = render(report)
        path, pdf_path, kept_path = self._paths(self.out or new_dated_folder(self.command))
        files = {pdf_path: pdf} | ({kept_path: kept} if kept_path else {})
        deliver(record, path, display, as_json=as_json, force=True, reports=files)
        if record.verdict == "fail":
            raise typer.Exit(CHECK_FAILED)

    def _paths(self, out: Path) -> tuple[Path, Path, Path | None]:
        named = self.kept and out.suffix.lower() == ".json" and not out.is_dir()
        kept = out if named else out / self.kept if self.kept else None
        if kept:
            check_free(kept, force=self.force)
        record = record_path(out.with_suffix(".record.json") if named else out, force=self.force)
        report = report_path(kept if kept and named else record, REPORT_FILE, force=self.force)
        if self.growing and self.growing.resolve() in (record.resolve(), report.resolve()):
            raise InputError("--history: --out writes that file too; name another")
        return record, report, kept or self.growing
