"""`gasref show`."""

from typing import Annotated

import typer

from gasref.cli.options import Form, Json

commands = typer.Typer()


@commands.command("show")
def _show(
    identifier: Annotated[str, typer.Argument(metavar="ID", help="As 'gasref list' gives it.")],
    form: Form = None,
    as_json: Json = False,
) -> None:
    """Show an equation, a table, an erratum or a publication."""
    from gasref.cli.library import old_display_show as show

    show.run(identifier, form, as_json=as_json)
