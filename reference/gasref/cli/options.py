"""Options and exit statuses that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.reports.status import BAD_INPUT as BAD_INPUT
from gasref.reports.status import CHECK_FAILED as CHECK_FAILED


class Language(StrEnum):
    EN = "en"
    RU = "ru"


Lang = Annotated[Language, typer.Option("--lang", help="The language of the report.")]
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


def given(**options: Any) -> dict[str, Any]:
    """Leave out what the user did not give, so that each default is stated in one place."""
    return {name: value for name, value in options.items() if value is not None}
