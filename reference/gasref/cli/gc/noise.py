"""`gasref noise`."""

from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.gc.options import Channel, ChromatogramFile, SignalUnit, TimeUnit
from gasref.cli.options import Force, Json, OutFolder
from gasref.cli.reading import Decimal, Encoding

commands = typer.Typer()


@commands.command("noise", help="gc_cli.noise.about")
def _noise(
    chromatogram: ChromatogramFile,
    span: Annotated[
        str | None,
        typer.Option("--range", metavar="START:END", help="gc_cli.noise.span"),
    ] = None,
    excursions: Annotated[
        str, typer.Option(metavar="all|printed", help="gc_cli.noise.excursions")
    ] = "all",
    part: Channel = None,
    time_unit: TimeUnit = None,
    signal_unit: SignalUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.gc.noise import noise
    from gasref.reports.gc.figures import NOISE_FILE, noise_files
    from gasref.reports.gc.summary import noise_summary

    destination = Destination("noise", out, force, beside=[NOISE_FILE])
    found = noise(
        chromatogram,
        span=span,
        excursions=excursions,
        part=part,
        time_unit=time_unit,
        signal_unit=signal_unit,
        encoding=encoding,
        decimal=decimal,
    )
    summary = noise_summary(found.record, language.wording())
    files = noise_files(found, language.language.get())
    destination.deliver(found.record, summary, files, as_json=as_json)
