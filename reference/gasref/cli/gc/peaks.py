"""`gasref peaks`."""

from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.gc.options import Channel, ChromatogramFile, SignalUnit, TimeUnit
from gasref.cli.options import Force, Json, OutFolder, Xlsx, for_excel
from gasref.cli.reading import Decimal, Encoding

commands = typer.Typer()


@commands.command("peaks", help="gc_cli.peaks.about")
def _peaks(
    chromatogram: ChromatogramFile,
    span: Annotated[
        str | None,
        typer.Option("--range", metavar="START:END", help="gc_cli.peaks.span"),
    ] = None,
    min_height: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="gc_cli.peaks.min_height"),
    ] = None,
    part: Channel = None,
    time_unit: TimeUnit = None,
    signal_unit: SignalUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    xlsx: Xlsx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.gc.peaks import peaks
    from gasref.reports.gc.figures import PEAKS_FILE, peaks_files
    from gasref.reports.gc.summary import peaks_summary

    destination = Destination("peaks", out, force, beside=[PEAKS_FILE], xlsx=for_excel(xlsx))
    found = peaks(
        chromatogram,
        span=span,
        min_height=min_height,
        part=part,
        time_unit=time_unit,
        signal_unit=signal_unit,
        encoding=encoding,
        decimal=decimal,
    )
    summary = peaks_summary(found.record, language.wording())
    files = peaks_files(found, language.language.get())
    destination.deliver(found.record, summary, files, as_json=as_json)
