"""`gasref convert`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.gc.options import SignalUnit, TimeUnit
from gasref.cli.options import Force
from gasref.cli.reading import Background, Decimal, Encoding, Part, XUnit, Y

commands = typer.Typer()


@commands.command("convert")
def _convert(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="Text, a workbook, JCAMP-DX, SPC, OPUS, OMNIC SPA, AIA netCDF, "
            "or a Chromeleon or Shimadzu export.",
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="The file to write. By default, in a dated folder."),
    ] = None,
    y: Y = None,
    background: Background = None,
    part: Part = None,
    x_unit: XUnit = None,
    time_unit: TimeUnit = None,
    signal_unit: SignalUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    force: Force = False,
) -> None:
    """Write a spectrum or chromatogram as CSV: x in cm-1 or s, and y as the file holds it."""
    from gasref.cli.ftir import old_display_convert as convert

    convert.run(
        file,
        out,
        force=force,
        of_spectrum={"y": y, "background": background, "x_unit": x_unit},
        of_chromatogram={"time_unit": time_unit, "signal_unit": signal_unit},
        part=part,
        encoding=encoding,
        decimal=decimal,
    )
