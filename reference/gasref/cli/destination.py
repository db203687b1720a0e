"""Saves and prints what a command has made, in the same way for every command."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import typer

from gasref.cli import language
from gasref.cli.encoding import needs_ascii
from gasref.cli.keeping import keeping
from gasref.cli.streams import OutputError
from gasref.cli.terminal import console, print_warnings, show
from gasref.messages import Message
from gasref.records import Record
from gasref.reports.document import Block
from gasref.reports.saving import File, Keeping, Placement, Saved, save_result
from gasref.reports.status import exit_status


@dataclass(frozen=True)
class Destination(Placement):
    """Where a command's files go, and what its options ask to keep with them."""

    keeping: Keeping = field(default_factory=keeping)

    def deliver(
        self,
        record: Record,
        summary: Iterable[Block],
        files: Mapping[str, File] | None = None,
        *,
        as_json: bool,
        updated: Mapping[Path, bytes] | None = None,
        notes: Iterable[Message] = (),
    ) -> None:
        """Write all files or none, print the summary, and exit if a check has failed.

        Args:
            record: Saved, and printed in place of the summary if `as_json`.
            summary: What the terminal shows.
            files: By name.
            as_json: Whether standard output gets the record and nothing else.
            updated: Files elsewhere that are replaced without --force, such as a history.
            notes: Remarks on the files, which go to standard error after their list.
        """
        saved = save_result(self, record, files or {}, self.keeping, updated=updated)
        try:
            if as_json:
                print(record.to_json(ascii_only=needs_ascii()))
            else:
                show(summary)
                print_warnings(record.warning_messages())
            print_saved(saved, notes, stderr=as_json)
            sys.stdout.flush()
        except OutputError as error:
            error.saved = next(iter(saved.files), None)
            raise
        if status := exit_status(record):
            raise typer.Exit(status)


def print_saved(saved: Saved, notes: Iterable[Message] = (), *, stderr: bool) -> None:
    lines = [
        language.text("cli.written" if number else "cli.record", path=path)
        for number, path in enumerate(saved.files)
    ]
    lines += [language.text("cli.inputs", path=saved.inputs)] if saved.inputs else []
    for line in lines:
        console(stderr=stderr).print(line, soft_wrap=True)
    for note in (*saved.notes, *notes):
        console(stderr=True).print(language.wording()(note), style="yellow")
