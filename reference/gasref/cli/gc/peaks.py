"""`gasref peaks`."""

from typing import Annotated

import typer

from gasref.cli.gc.options import Channel, ChromatogramFile, SignalUnit, TimeUnit
from gasref.cli.options import Force, Json, Lang, Language, OutFolder
from gasref.cli.reading import Decimal, Encoding

commands = typer.Typer()


@commands.command("peaks")
def _peaks(
    chromatogram: ChromatogramFile,
    span: Annotated[
        str | None,
        typer.Option("--range", metavar="START:END", help="Integrate this one span, in s."),
    ] = None,
    min_height: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="List no lower peaks. By default in the file's unit."),
    ] = None,
    part: Channel = None,
    time_unit: TimeUnit = None,
    signal_unit: SignalUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Find and integrate the peaks of a chromatogram."""
    from gasref.cli.gc.old_display_chromatogram import run_peaks

    reading = {"part": part, "encoding": encoding, "decimal": decimal}
    options = {
        "span": span,
        "min_height": min_height,
        "time_unit": time_unit,
        "signal_unit": signal_unit,
    }
    run_peaks(chromatogram, options | reading, out, lang, as_json=as_json, force=force)
