"""`gasref noise`."""

from typing import Annotated

import typer

from gasref.cli.gc.options import Channel, ChromatogramFile, SignalUnit, TimeUnit
from gasref.cli.options import Force, Json, Lang, Language, OutFolder
from gasref.cli.reading import Decimal, Encoding

commands = typer.Typer()


@commands.command("noise")
def _noise(
    chromatogram: ChromatogramFile,
    span: Annotated[
        str | None,
        typer.Option("--range", metavar="START:END", help="Only this part of the record, in s."),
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
    """Measure the noise of a baseline by МП-853-2025, without drift and single excursions."""
    from gasref.cli.gc.old_display_chromatogram import run_noise

    reading = {"part": part, "encoding": encoding, "decimal": decimal}
    options = {"span": span, "time_unit": time_unit, "signal_unit": signal_unit}
    run_noise(chromatogram, options | reading, out, lang, as_json=as_json, force=force)
