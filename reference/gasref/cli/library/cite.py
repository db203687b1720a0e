"""`gasref cite`."""

from dataclasses import asdict
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.encoding import keep_files_in_utf8
from gasref.cli.options import Form, Json

commands = typer.Typer()


@commands.command("cite", help="library_cli.cite.about")
def _cite(
    identifier: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="library_cli.cite.id")
    ] = None,
    form: Form = None,
    bibtex: Annotated[bool, typer.Option("--bibtex", help="library_cli.cite.bibtex")] = False,
    as_json: Json = False,
) -> None:
    from gasref.cli.terminal import print_json, show
    from gasref.reports.library.citation import cite, summary

    citation = cite(identifier, form, language.language.get())
    if as_json:
        print_json(asdict(citation))
    else:
        keep_files_in_utf8()
        show(summary(citation, language.wording(), only_bibtex=bibtex))
