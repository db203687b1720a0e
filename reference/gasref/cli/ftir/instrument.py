"""`gasref instrument` and `gasref wavenumber-scale`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli import language
from gasref.cli.options import (
    Docx,
    Force,
    HeadingKeys,
    Json,
    Laboratory,
    OutFolder,
    given,
    headed,
)
from gasref.cli.reading import Background, Decimal, Encoding, Part, XUnit, Y

commands = typer.Typer()
_instrument = typer.Typer(help="certify_cli.instrument.about", no_args_is_help=True)
commands.add_typer(_instrument, name="instrument")

_Job = Annotated[Path, typer.Argument(metavar="JOB.toml", help="certify_cli.instrument.job")]


@_instrument.command("fit", help="certify_cli.fit.about")
def _fit(
    job: _Job,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.json", help="certify_cli.fit.out"),
    ] = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.ftir.instrument import instrument_fit
    from gasref.reports.ftir.analyser import REPORT_FILE
    from gasref.reports.ftir.instrument import LINE_SHAPE_FILE, line_shape_files
    from gasref.reports.ftir.instrument_summary import line_shape_summary

    place = Destination(
        "instrument-fit", out, force, beside=[REPORT_FILE], kept=LINE_SHAPE_FILE, docx=docx
    )
    made = instrument_fit(job, **headed(laboratory, heading))
    summary = line_shape_summary(made.record, language.wording())
    files = line_shape_files(made, language.language.get())
    place.deliver(made.record, summary, files, as_json=as_json)


@_instrument.command("check", help="certify_cli.check.about")
def _check(
    job: _Job,
    spectra: Annotated[
        list[Path], typer.Argument(metavar="SPECTRUM", help="certify_cli.check.spectra")
    ],
    line_shape: Annotated[
        Path, typer.Option(metavar="FILE.json", help="certify_cli.check.line_shape")
    ],
    history: Annotated[
        Path | None,
        typer.Option(metavar="FILE.json", help="certify_cli.check.history"),
    ] = None,
    temperature: Annotated[
        str | None, typer.Option(metavar="VALUE", help="certify_cli.check.temperature")
    ] = None,
    pressure: Annotated[
        str | None, typer.Option(metavar="VALUE", help="certify_cli.check.pressure")
    ] = None,
    date: Annotated[
        str | None,
        typer.Option("--date", metavar="DATE", help="certify_cli.check.date"),
    ] = None,
    out: OutFolder = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.ftir.instrument import instrument_check, read_history
    from gasref.reports.ftir.analyser import REPORT_FILE
    from gasref.reports.ftir.instrument import stability_report
    from gasref.reports.ftir.instrument_summary import stability_summary

    place = Destination(
        "instrument-check", out, force, beside=[REPORT_FILE], history=history, docx=docx
    )
    cell: dict[str, Any] = {"temperature": temperature, "pressure": pressure}
    made = instrument_check(
        job,
        spectra,
        line_shape,
        date,
        **cell,
        history=read_history(history),
        **headed(laboratory, heading),
    )
    summary = stability_summary(made.record, language.wording())
    files = {REPORT_FILE: stability_report(made.record, language.language.get())}
    updated = {history: made.history.to_bytes()} if history else None
    place.deliver(made.record, summary, files, as_json=as_json, updated=updated)


@commands.command("wavenumber-scale", help="certify_cli.scale.about")
def _wavenumber_scale(
    spectrum: Annotated[
        Path, typer.Argument(metavar="SPECTRUM", help="certify_cli.scale.spectrum")
    ],
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="certify_cli.scale.method")
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="certify_cli.scale.certificate"),
    ] = None,
    coverage_factor: Annotated[
        float | None, typer.Option(metavar="K", help="certify_cli.scale.coverage_factor")
    ] = None,
    limit: Annotated[
        str | None, typer.Option(metavar="VALUE", help="certify_cli.scale.limit")
    ] = None,
    y: Y = None,
    background: Background = None,
    part: Part = None,
    x_unit: XUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.ftir.wavenumber_scale import wavenumber_scale
    from gasref.reports.ftir.analyser import REPORT_FILE
    from gasref.reports.ftir.instrument import scale_report
    from gasref.reports.ftir.instrument_summary import scale_summary

    place = Destination("wavenumber-scale", out, force, beside=[REPORT_FILE], docx=docx)
    film = given(method=method, certificate=certificate, coverage_factor=coverage_factor)
    reading = given(y=y, background=background, part=part, x_unit=x_unit)
    text = given(encoding=encoding, decimal=decimal)
    record = wavenumber_scale(
        spectrum=spectrum, limit=limit, **film, **reading, **text, **headed(laboratory, heading)
    )
    files = {REPORT_FILE: scale_report(record, language.language.get())}
    place.deliver(record, scale_summary(record, language.wording()), files, as_json=as_json)
