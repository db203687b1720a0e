"""The argument and the options of the commands that read a chromatogram."""

from pathlib import Path
from typing import Annotated

import typer

ChromatogramFile = Annotated[
    Path,
    typer.Argument(
        metavar="CHROMATOGRAM",
        help="gc_cli.option.chromatogram",
    ),
]
Channel = Annotated[
    str | None,
    typer.Option(
        "--part",
        metavar="NAME",
        help="gc_cli.option.part",
    ),
]
TimeUnit = Annotated[
    str | None,
    typer.Option(
        "--time-unit",
        metavar="UNIT",
        help="gc_cli.option.time_unit",
    ),
]
SignalUnit = Annotated[
    str | None,
    typer.Option(
        "--signal-unit",
        metavar="UNIT",
        help="gc_cli.option.signal_unit",
    ),
]
