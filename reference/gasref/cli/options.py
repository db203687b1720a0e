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


def given(**options: Any) -> dict[str, Any]:
    """Leave out what the user did not give, so that each default is stated in one place."""
    return {name: value for name, value in options.items() if value is not None}
