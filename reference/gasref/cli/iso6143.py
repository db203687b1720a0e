"""`gasref iso6143`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Docx, Force, HeadingKeys, Json, Laboratory, OutFolder, headed
from gasref.cli.reading import Decimal, Encoding, Part

commands = typer.Typer()


@commands.command("iso6143", help="iso6143_cli.about")
def _iso6143(
    source: Annotated[
        Path, typer.Argument(metavar="STANDARDS|JOB.toml", help="iso6143_cli.source")
    ],
    samples: Annotated[
        Path | None, typer.Option(metavar="FILE", help="iso6143_cli.samples")
    ] = None,
    function: Annotated[
        str | None, typer.Option(metavar="NAME", help="iso6143_cli.function")
    ] = None,
    unit: Annotated[
        str | None, typer.Option("--unit", metavar="UNIT", help="iso6143_cli.unit")
    ] = None,
    convention: Annotated[
        str | None, typer.Option(metavar="NAME", help="iso6143_cli.convention")
    ] = None,
    covariances: Annotated[
        Path | None, typer.Option(metavar="FILE", help="iso6143_cli.covariances")
    ] = None,
    weights: Annotated[str | None, typer.Option(metavar="NAME", help="iso6143_cli.weights")] = None,
    exclude: Annotated[
        list[int] | None, typer.Option(metavar="N", help="iso6143_cli.exclude")
    ] = None,
    gas: Annotated[str | None, typer.Option(metavar="FORMULA", help="iso6143_cli.gas")] = None,
    instrument: Annotated[
        str | None, typer.Option(metavar="TEXT", help="iso6143_cli.instrument")
    ] = None,
    part: Part = None,
    samples_part: Annotated[
        str | None, typer.Option(metavar="NAME", help="iso6143_cli.samples_part")
    ] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = {k: v for k, v in locals().items() if k not in ("out", "docx", "as_json", "force")}
    from gasref.cli.destination import Destination
    from gasref.jobs.iso6143.calibrate import iso6143
    from gasref.reports.iso6143.report import REPORT_FILE, files, summary

    place = Destination("iso6143", out, force, beside=[REPORT_FILE], docx=docx)
    made = iso6143(**options | headed(laboratory, heading))
    shown = summary(made.record, language.wording())
    place.deliver(made.record, shown, files(made, language.language.get()), as_json=as_json)
