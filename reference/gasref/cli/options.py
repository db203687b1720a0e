"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

Json = Annotated[bool, typer.Option("--json", help="cli.option.json")]
Force = Annotated[bool, typer.Option("--force", help="cli.option.force")]
Form = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="cli.option.form"),
]
OutFolder = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="cli.option.out"),
]
Laboratory = Annotated[Path | None, typer.Option(metavar="FILE.toml", help="cli.option.laboratory")]
HeadingKeys = Annotated[
    list[str] | None, typer.Option("--heading", metavar="KEY=TEXT", help="cli.option.heading")
]
Docx = Annotated[bool, typer.Option("--docx", help="cli.option.docx")]
Xlsx = Annotated[bool, typer.Option("--xlsx", help="cli.option.xlsx")]
Short = Annotated[bool, typer.Option("--short", help="cli.option.short")]


def headed(laboratory: Path | None, heading: list[str] | None) -> dict[str, Any]:
    """Return the two arguments from which a job makes the heading of its report."""
    from gasref.jobs.assignments import assignments

    return {"laboratory": laboratory, "heading": assignments(heading)}


def for_excel(wanted: bool) -> str | None:
    """Return the language of a workbook, if one is wanted."""
    from gasref.cli import language

    return language.language.get() if wanted else None


def given(**options: Any) -> dict[str, Any]:
    """Leave out what the user did not give, so that each default is stated in one place."""
    return {name: value for name, value in options.items() if value is not None}
