"""`gasref normals`."""

from typing import Annotated

import typer

from gasref.cli.options import Force, Json
from gasref.cli.prism.delivery import Out, look_up

commands = typer.Typer()


@commands.command("normals", help="prism_cli.normals.about")
def _normals(
    window: Annotated[
        str | None, typer.Argument(metavar="[LOW:HIGH]", help="prism_cli.normals.window")
    ] = None,
    prism: Annotated[
        str | None, typer.Option(metavar="NAME", help="prism_cli.normals.prism")
    ] = None,
    substance: Annotated[
        str | None, typer.Option(metavar="NAME", help="prism_cli.normals.substance")
    ] = None,
    normal_class: Annotated[
        str | None, typer.Option("--class", metavar="CLASS", help="prism_cli.normals.class")
    ] = None,
    out: Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = dict(locals())
    from gasref.jobs.prism.normals import normals

    look_up(normals, **options)
