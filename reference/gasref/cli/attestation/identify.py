"""`gasref identify`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import CHECK_FAILED, Force, Json

commands = typer.Typer()


@commands.command("identify")
def _identify(
    expect: Annotated[
        str | None,
        typer.Option(metavar="DIGEST", help="Fail unless one of the two digests is this one."),
    ] = None,
    manifest: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write the list of files that the digests are taken over."
        ),
    ] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Print the name, the version and the digests of the metrologically significant part."""
    from gasref.cli.attestation.old_display_identify import display
    from gasref.records import identification
    from gasref.records.output import write_whole

    found = identification.identify()
    matches = None if expect is None else found.matches(expect)
    if manifest:
        write_whole(manifest, identification.manifest(), force=force)
    display(found, matches, manifest, as_json=as_json)
    if matches is False:
        raise typer.Exit(CHECK_FAILED)
