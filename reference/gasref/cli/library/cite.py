"""`gasref cite`."""

from typing import Annotated

import typer

from gasref.cli.options import Form, Json, Lang, Language

commands = typer.Typer()


@commands.command("cite")
def _cite(
    identifier: Annotated[
        str | None,
        typer.Argument(metavar="[ID]", help="An equation, a table, an erratum or a publication."),
    ] = None,
    form: Form = None,
    lang: Lang = Language.RU,
    bibtex: Annotated[bool, typer.Option("--bibtex", help="Print only the BibTeX.")] = False,
    as_json: Json = False,
) -> None:
    """Cite a source and this copy of gasref, in GOST R 7.0.5 style and BibTeX."""
    from gasref.cli.library.old_display_cite import display
    from gasref.reports.library.citation import cite

    display(cite(identifier, form, lang), only_bibtex=bibtex, as_json=as_json)
