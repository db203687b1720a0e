"""`gasref replay`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import CHECK_FAILED, Force, Json

commands = typer.Typer()


@commands.command("replay")
def _replay(
    record: Annotated[
        Path,
        typer.Argument(metavar="RECORD", help="A record, its folder, or a file of one a line."),
    ],
    files: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="An input file that has moved, or a folder to look in."),
    ] = None,
    tolerance: Annotated[
        float | None,
        typer.Option(metavar="R", help="The relative difference to allow. By default 1e-9."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail also if gasref's version or digest differs.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Save the comparison in this folder or .json file."),
    ] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Check a record and its input files, compute it again, and report each difference."""
    from gasref.cli.attestation.old_display_replay import display
    from gasref.cli.saving import RECORD_FILE, deliver, record_path
    from gasref.errors import InputError
    from gasref.jobs.replay import replay
    from gasref.records.differences import TOLERANCE

    source = record / RECORD_FILE if record.is_dir() else record
    path = record_path(out, force=force) if out else None
    if path and path.resolve() == source.resolve():
        raise InputError(f"--out would overwrite {source}, the record that is being checked")
    allowed = TOLERANCE if tolerance is None else tolerance
    outcome = replay(source, files=files or (), tolerance=allowed, strict=strict)
    deliver(outcome, path, display, as_json=as_json, force=force)
    if outcome.verdict == "fail":
        raise typer.Exit(CHECK_FAILED)
