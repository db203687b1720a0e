"""`gasref instrument` and `gasref wavenumber-scale`."""

from datetime import date as calendar_date
from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.ftir.conditions import given
from gasref.cli.options import CHECK_FAILED, Force, Json, Lang, Language, OutFolder
from gasref.cli.reading import Background, Decimal, Encoding, Part, XUnit, Y

commands = typer.Typer()
_instrument = typer.Typer(
    help="Fit a line shape, or check that it is stable.", no_args_is_help=True
)
commands.add_typer(_instrument, name="instrument")

_Job = Annotated[Path, typer.Argument(metavar="JOB.toml", help="See 'gasref init instrument'.")]


@_instrument.command("fit")
def _fit(
    job: _Job,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.json",
            help="The line shape; the record and the report go beside it. Or a folder, by default "
            "a new dated one.",
        ),
    ] = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Find the line shape, its stretch and its asymmetry from a CO cell's spectrum."""
    from gasref.cli.ftir.old_certification import Destination
    from gasref.cli.ftir.old_display_instrument import display_fit
    from gasref.jobs.ftir.instrument import instrument_fit
    from gasref.reports.ftir.instrument import line_shape_report

    place = Destination("instrument-fit", out, force, kept="line-shape.json")
    made = instrument_fit(job)
    report = line_shape_report(made.record, made.retrieval, lang)
    place.deliver(made.record, report, display_fit, as_json, kept=made.file.to_bytes())


@_instrument.command("check")
def _check(
    job: _Job,
    spectra: Annotated[
        list[Path], typer.Argument(metavar="SPECTRUM", help="Of the same cell; one or several.")
    ],
    line_shape: Annotated[
        Path, typer.Option(metavar="FILE.json", help="What 'gasref instrument fit' saved.")
    ],
    history: Annotated[
        Path | None,
        typer.Option(metavar="FILE.json", help="Add the check to this file, and chart them all."),
    ] = None,
    temperature: Annotated[
        str | None, typer.Option(metavar="VALUE", help="Of the cell now. By default, the job's.")
    ] = None,
    pressure: Annotated[
        str | None, typer.Option(metavar="VALUE", help="In the cell now. By default, the job's.")
    ] = None,
    date: Annotated[
        str | None,
        typer.Option("--date", metavar="DATE", help="Of the spectra. By default, today."),
    ] = None,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Compare the cell's mole fraction with that found when the line shape was fitted."""
    from gasref.cli.ftir.old_certification import Destination
    from gasref.cli.ftir.old_display_instrument import display_check
    from gasref.formats.saved.ftir import HistoryFile
    from gasref.jobs.ftir.instrument import instrument_check
    from gasref.reports.ftir.instrument import stability_report

    place = Destination("instrument-check", out, force, growing=history)
    earlier = HistoryFile.read(history) if history and history.exists() else None
    made = instrument_check(
        job,
        spectra,
        line_shape,
        date or calendar_date.today().isoformat(),
        temperature=temperature,
        pressure=pressure,
        history=earlier.model_dump(mode="json") if earlier else None,
    )
    report = stability_report(made.record, lang)
    place.deliver(made.record, report, display_check, as_json, kept=made.history.to_bytes())


@commands.command("wavenumber-scale")
def _wavenumber_scale(
    spectrum: Annotated[Path, typer.Argument(metavar="SPECTRUM", help="Of a polystyrene film.")],
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="centroid (default) or minimum.")
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The film's bands by that method: position and expanded uncertainty, in cm-1.",
        ),
    ] = None,
    coverage_factor: Annotated[
        float | None, typer.Option(metavar="K", help="That of the certificate. By default 2.")
    ] = None,
    limit: Annotated[
        str | None, typer.Option(metavar="VALUE", help="The largest deviation allowed, in cm-1.")
    ] = None,
    y: Y = None,
    background: Background = None,
    part: Part = None,
    x_unit: XUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Check the wavenumber scale against the bands of a polystyrene film."""
    from gasref.cli.ftir.old_certification import Destination
    from gasref.cli.ftir.old_display_instrument import display_scale
    from gasref.jobs.ftir.wavenumber_scale import wavenumber_scale
    from gasref.reports.ftir.instrument import scale_report

    place = Destination("wavenumber-scale", out, force)
    film = given(method=method, certificate=certificate, coverage_factor=coverage_factor)
    reading = given(y=y, background=background, part=part, x_unit=x_unit)
    text = given(encoding=encoding, decimal=decimal)
    record = wavenumber_scale(spectrum=spectrum, limit=limit, **film, **reading, **text)
    place.deliver(record, scale_report(record, lang), display_scale, as_json)
    if limit and record.verdict is None:
        raise typer.Exit(CHECK_FAILED)
