"""Saves and prints what a command has made, in the same way for every command."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import typer

from gasref.cli import language
from gasref.cli.encoding import needs_ascii
from gasref.cli.terminal import console, print_warnings, show
from gasref.errors import InputError
from gasref.messages import Message
from gasref.progress import steps
from gasref.records import Record
from gasref.records.output import check_free, new_dated_folder, write_together
from gasref.reports.document import Block, Document, Figure
from gasref.reports.status import exit_status

RECORD_FILE = "record.json"


@dataclass(frozen=True)
class Destination:
    """Where a command's files go. It refuses at once what could not be written afterwards.

    Attributes:
        command: Names the dated folder that is made if there is no `out`.
        out: A folder, or the record's own `.json` file.
        force: Whether files may be overwritten.
        beside: The names of the files that the command always writes beside its record.
        optional: Without `out`, nothing is saved.
        kept: The name of a file that later jobs read. A `.json` in `out` then names that file.
        history: A file elsewhere that the command adds to, which `out` must not name too.
    """

    command: str
    out: Path | None
    force: bool
    beside: Sequence[str] = ()
    optional: bool = False
    kept: str | None = None
    history: Path | None = None

    def __post_init__(self) -> None:
        if self.history:
            check_free(self.history, force=True)
        if self.out:
            for name in filter(None, (self.kept, RECORD_FILE, *self.beside)):
                path = self.path(name, self.out)
                check_free(path, force=self.force)
                if self.history and self.history.resolve() == path.resolve():
                    raise InputError(Message("cli.history_is_output"))

    def path(self, name: str, out: Path) -> Path:
        """Return a file's place: `name`, or `run-7.<name>` beside one called `run-7.json`."""
        if out.suffix.lower() != ".json" or out.is_dir():
            return out / name
        if name == (self.kept or RECORD_FILE):
            return out
        plain = out.name == RECORD_FILE and name != RECORD_FILE
        return out.with_name(name if plain else f"{out.stem}.{name}")

    def deliver(
        self,
        record: Record,
        summary: Iterable[Block],
        files: Mapping[str, Document | Figure | bytes] | None = None,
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
        contents = {RECORD_FILE: f"{record.to_json()}\n".encode()}
        for name, file in steps(Message("progress.rendering"), list((files or {}).items())):
            contents[name] = _content(file)
        placed: dict[Path, bytes] = {}
        if self.out or not self.optional:
            out = self.out or new_dated_folder(self.command)
            placed = {self.path(name, out): content for name, content in contents.items()}
        for path in placed:
            check_free(path, force=self.force)
        written = {**placed, **(updated or {})}
        write_together(written, force=True)
        if as_json:
            print(record.to_json(ascii_only=needs_ascii()))
        else:
            show(summary)
            print_warnings(record.warning_messages())
        for number, path in enumerate(written):
            line = language.text("cli.written" if number else "cli.record", path=path)
            console(stderr=as_json).print(line, soft_wrap=True)
        for note in notes:
            console(stderr=True).print(language.wording()(note), style="yellow")
        if status := exit_status(record):
            raise typer.Exit(status)


def _content(file: Document | Figure | bytes) -> bytes:
    if isinstance(file, Document):
        from gasref.reports.pdf import render

        return render(file)
    return file.image if isinstance(file, Figure) else file
