"""`gasref normals`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import Force, Json

commands = typer.Typer()


@commands.command("normals")
def _normals(
    window: Annotated[
        str | None, typer.Argument(metavar="[LOW:HIGH]", help="Wavenumbers in cm-1.")
    ] = None,
    prism: Annotated[
        str | None, typer.Option(metavar="NAME", help="Lines that are listed for this prism.")
    ] = None,
    substance: Annotated[str | None, typer.Option(metavar="NAME", help="Such as HCl.")] = None,
    normal_class: Annotated[
        str | None, typer.Option("--class", metavar="CLASS", help="I, II or III.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Save the record in this folder or .json file."),
    ] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """List reference lines for calibrating a prism, with the slit that resolves each."""
    from gasref.cli.prism.old_display_prism import display_normals
    from gasref.cli.saving import deliver, record_path
    from gasref.jobs.prism.normals import normals

    path = record_path(out, force=force) if out else None
    record = normals(window, prism=prism, substance=substance, normal_class=normal_class)
    deliver(record, path, display_normals, as_json=as_json, force=force)
