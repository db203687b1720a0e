"""`gasref show`."""

from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Form, Json

commands = typer.Typer()


@commands.command("show", help="library_cli.show.about")
def _show(
    identifier: Annotated[str, typer.Argument(metavar="ID", help="library_cli.show.id")],
    form: Form = None,
    as_json: Json = False,
) -> None:
    from gasref.cli.terminal import print_json, show
    from gasref.reports.library.pages import page, page_data

    if as_json:
        print_json(page_data(identifier, form))
    else:
        show(page(identifier, form, language.wording()))
