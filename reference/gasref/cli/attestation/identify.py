"""`gasref identify`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Force, Json
from gasref.reports.status import CHECK_FAILED

commands = typer.Typer()


@commands.command("identify", help="records_cli.identify.about")
def _identify(
    expect: Annotated[
        str | None, typer.Option(metavar="DIGEST", help="records_cli.identify.expect")
    ] = None,
    manifest: Annotated[
        Path | None, typer.Option(metavar="FILE", help="records_cli.identify.manifest")
    ] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from dataclasses import asdict

    from gasref.cli.terminal import print_json, show
    from gasref.records import identification
    from gasref.records.output import write_whole
    from gasref.reports.identification import summary

    found = identification.identify()
    matches = None if expect is None else found.matches(expect)
    if manifest:
        write_whole(manifest, identification.manifest(), force=force)
    if as_json:
        print_json({**asdict(found), "matches": matches})
    else:
        show(summary(found, matches, manifest, language.wording()))
    if matches is False:
        raise typer.Exit(CHECK_FAILED)
