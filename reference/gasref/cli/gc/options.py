"""The argument and the options of the commands that read a chromatogram."""

from pathlib import Path
from typing import Annotated

import typer

ChromatogramFile = Annotated[
    Path,
    typer.Argument(
        metavar="CHROMATOGRAM",
        help="AIA netCDF, a Chromeleon or Shimadzu export, text or a workbook.",
    ),
]
Channel = Annotated[
    str | None,
    typer.Option(
        "--part",
        metavar="NAME",
        help="One channel, column or sheet of several, by name or by number from 1.",
    ),
]
TimeUnit = Annotated[
    str | None,
    typer.Option(
        "--time-unit",
        metavar="UNIT",
        help="Of the times in a chromatogram that does not say: s, min, ms or h.",
    ),
]
SignalUnit = Annotated[
    str | None,
    typer.Option(
        "--signal-unit",
        metavar="UNIT",
        help="Of the signal in a chromatogram that does not say, such as uV or pA.",
    ),
]
