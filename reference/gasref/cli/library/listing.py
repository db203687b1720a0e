"""`gasref list`."""

from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Json

commands = typer.Typer()


@commands.command("list", help="library_cli.list.about")
def _list(
    publication: Annotated[
        str | None, typer.Argument(metavar="[PUBLICATION]", help="library_cli.list.publication")
    ] = None,
    tables: Annotated[bool, typer.Option("--tables", help="library_cli.list.tables")] = False,
    errata: Annotated[bool, typer.Option("--errata", help="library_cli.list.errata")] = False,
    as_json: Json = False,
) -> None:
    from gasref.cli.terminal import print_json, show
    from gasref.reports.library.listing import listing, listing_data

    if as_json:
        print_json(listing_data(publication, tables=tables, errata=errata))
    else:
        show(listing(publication, language.wording(), tables=tables, errata=errata))
