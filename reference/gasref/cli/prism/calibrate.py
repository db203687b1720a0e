"""`gasref calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import Force, Json, Lang, Language, OutFolder
from gasref.cli.reading import Decimal, Encoding, Part

commands = typer.Typer()


@commands.command("calibrate")
def _calibrate(
    points: Annotated[
        Path, typer.Argument(metavar="POINTS", help="A table with columns wavenumber and reading.")
    ],
    method: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="I to V. By default II, or the best of --compare."),
    ] = None,
    prism: Annotated[
        str | None, typer.Option(metavar="NAME", help="Such as NaCl; it picks printed constants.")
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(metavar="LOW:HIGH:STEP", help="The rows of the table, in drum divisions."),
    ] = None,
    compare: Annotated[
        bool, typer.Option("--compare", help="Compare all methods by leave-one-out error.")
    ] = False,
    constants: Annotated[
        str | None,
        typer.Option(metavar="WAY", help="Method III: table or solve. Method IV: solve or graph."),
    ] = None,
    degree: Annotated[
        int | None,
        typer.Option(metavar="N", help="Of the curve in I, II and V. By default, from the data."),
    ] = None,
    resonance_squared: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="The constant in the denominator of (9), in cm-2."),
    ] = None,
    split: Annotated[
        str | None,
        typer.Option(metavar="WAVENUMBER", help="Where the short-wave region of method V begins."),
    ] = None,
    reading_uncertainty: Annotated[
        str | None,
        typer.Option(metavar="U", help="Standard, in divisions. By default, from the scatter."),
    ] = None,
    line_error: Annotated[
        str | None,
        typer.Option(metavar="LIMIT", help='Of the lines\' wavenumbers. By default "0.01 %".'),
    ] = None,
    control_point: Annotated[
        str | None, typer.Option(metavar="WAVENUMBER", help="The line to print under the table.")
    ] = None,
    exclude: Annotated[
        list[int] | None,
        typer.Option(metavar="ROW", help="Leave out this row of the file; may be repeated."),
    ] = None,
    keep_suspects: Annotated[
        bool, typer.Option("--keep-suspects", help="Only warn of a line that seems misidentified.")
    ] = False,
    instrument: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Its type and number, for the report.")
    ] = None,
    part: Part = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Calibrate a prism spectrometer from the drum readings of known lines."""
    options = {**locals(), "exclude": exclude or []}
    from gasref.cli.prism.old_display_calibrate import run

    for name in ("out", "lang", "as_json", "force"):
        del options[name]
    run(options, out, lang, as_json=as_json, force=force)
