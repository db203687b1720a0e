"""`gasref calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import (
    Docx,
    Force,
    HeadingKeys,
    Json,
    Laboratory,
    OutFolder,
    Xlsx,
    for_excel,
    headed,
)
from gasref.cli.reading import Decimal, Encoding, Part

commands = typer.Typer()


@commands.command("calibrate", help="prism_cli.calibrate.about")
def _calibrate(
    points: Annotated[Path, typer.Argument(metavar="POINTS", help="prism_cli.calibrate.points")],
    method: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="prism_cli.calibrate.method"),
    ] = None,
    prism: Annotated[
        str | None, typer.Option(metavar="NAME", help="prism_cli.calibrate.prism")
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(metavar="LOW:HIGH:STEP", help="prism_cli.calibrate.table"),
    ] = None,
    compare: Annotated[bool, typer.Option("--compare", help="prism_cli.calibrate.compare")] = False,
    constants: Annotated[
        str | None,
        typer.Option(metavar="WAY", help="prism_cli.calibrate.constants"),
    ] = None,
    degree: Annotated[
        int | None,
        typer.Option(metavar="N", help="prism_cli.calibrate.degree"),
    ] = None,
    resonance_squared: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="prism_cli.calibrate.resonance_squared"),
    ] = None,
    split: Annotated[
        str | None,
        typer.Option(metavar="WAVENUMBER", help="prism_cli.calibrate.split"),
    ] = None,
    reading_uncertainty: Annotated[
        str | None,
        typer.Option(metavar="U", help="prism_cli.calibrate.reading_uncertainty"),
    ] = None,
    line_error: Annotated[
        str | None,
        typer.Option(metavar="LIMIT", help="prism_cli.calibrate.line_error"),
    ] = None,
    control_point: Annotated[
        str | None, typer.Option(metavar="WAVENUMBER", help="prism_cli.calibrate.control_point")
    ] = None,
    exclude: Annotated[
        list[int] | None,
        typer.Option(metavar="ROW", help="prism_cli.calibrate.exclude"),
    ] = None,
    keep_suspects: Annotated[
        bool, typer.Option("--keep-suspects", help="prism_cli.calibrate.keep_suspects")
    ] = False,
    instrument: Annotated[
        str | None, typer.Option(metavar="TEXT", help="prism_cli.calibrate.instrument")
    ] = None,
    part: Part = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    xlsx: Xlsx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = {**locals(), "exclude": exclude or [], **headed(laboratory, heading)}
    from gasref.cli.destination import Destination
    from gasref.jobs.prism.calibrate import calibrate
    from gasref.reports.prism.calibration_summary import summary
    from gasref.reports.prism.files import NAMES, files

    for name in ("out", "docx", "xlsx", "as_json", "force"):
        del options[name]
    destination = Destination(
        "calibrate", out, force, beside=NAMES, docx=docx, xlsx=for_excel(xlsx)
    )
    outcome = calibrate(**options)
    destination.deliver(
        outcome.record,
        summary(outcome, language.wording()),
        files(outcome, language.language.get()),
        as_json=as_json,
    )
