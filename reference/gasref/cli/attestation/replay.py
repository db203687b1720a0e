"""`gasref replay`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Force, Json, given
from gasref.errors import InputError
from gasref.messages import Message

commands = typer.Typer()


@commands.command("replay", help="records_cli.replay.about")
def _replay(
    record: Annotated[Path, typer.Argument(metavar="RECORD", help="records_cli.replay.record")],
    files: Annotated[
        list[Path] | None, typer.Option(metavar="PATH", help="records_cli.replay.files")
    ] = None,
    tolerance: Annotated[
        float | None, typer.Option(metavar="R", help="records_cli.replay.tolerance")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="records_cli.replay.strict")] = False,
    signer: Annotated[
        str | None, typer.Option(metavar="KEY", help="records_cli.replay.signer")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="records_cli.replay.out")] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.replay import replay
    from gasref.records.attachments import RECORD_FILE
    from gasref.records.saved_result import record_file_in
    from gasref.reports.replay import summary

    source = record_file_in(record)
    place = Destination("replay", out, force, optional=True)
    if out and place.path(RECORD_FILE, out).resolve() == source.resolve():
        raise InputError(Message("records.replay.overwrites", path=source))
    outcome = replay(
        source, strict=strict, signer=signer, **given(files=files, tolerance=tolerance)
    )
    place.deliver(outcome, summary(outcome, language.wording()), as_json=as_json)
