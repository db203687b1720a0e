"""The options that say how to read a user's spectrum or table."""

from pathlib import Path
from typing import Annotated

import typer

Y = Annotated[
    str | None,
    typer.Option("--y", metavar="KIND", help="files_cli.y"),
]
Background = Annotated[
    Path | None,
    typer.Option("--background", metavar="FILE", help="files_cli.background"),
]
Part = Annotated[
    str | None,
    typer.Option("--part", metavar="NAME", help="files_cli.part"),
]
XUnit = Annotated[
    str | None,
    typer.Option("--x-unit", metavar="UNIT", help="files_cli.x_unit"),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="files_cli.encoding"),
]
Decimal = Annotated[
    str | None,
    typer.Option("--decimal", metavar="MARK", help="files_cli.decimal"),
]
