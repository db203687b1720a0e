"""`gasref list`."""

from typing import Annotated

import typer

from gasref.cli.options import Json

commands = typer.Typer()


@commands.command("list")
def _list(
    publication: Annotated[
        str | None, typer.Argument(metavar="[PUBLICATION]", help="Only this one, such as mp853.")
    ] = None,
    tables: Annotated[bool, typer.Option("--tables", help="List the stored tables.")] = False,
    errata: Annotated[bool, typer.Option("--errata", help="List the errata.")] = False,
    as_json: Json = False,
) -> None:
    """List the equations, the tables or the errata."""
    from gasref.cli.library import old_display_listing as listing

    listing.run(publication, tables=tables, errata=errata, as_json=as_json)
