"""`gasref retrieve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli.ftir.conditions import with_conditions
from gasref.cli.options import Force, Json, OutFolder, Xlsx, for_excel, given
from gasref.cli.reading import Background, Decimal, Encoding, Part, XUnit, Y

commands = typer.Typer()


@commands.command("retrieve", help="spectra_cli.retrieve.about")
@with_conditions
def _retrieve(
    spectra: Annotated[
        list[Path], typer.Argument(metavar="SPECTRUM", help="spectra_cli.retrieve.spectra")
    ],
    gas: Annotated[list[str], typer.Option(metavar="NAME", help="spectra_cli.retrieve.gas")],
    *,
    known: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=AMOUNT", help="spectra_cli.retrieve.known"),
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="spectra_cli.retrieve.method")
    ] = None,
    baseline: Annotated[
        str | None,
        typer.Option(metavar="DEGREE", help="spectra_cli.retrieve.baseline"),
    ] = None,
    fit_shift: Annotated[bool | None, typer.Option(help="spectra_cli.retrieve.fit_shift")] = None,
    fit: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="spectra_cli.retrieve.fit")
    ] = None,
    saturation: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="spectra_cli.retrieve.saturation"),
    ] = None,
    stop: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="spectra_cli.retrieve.stop"),
    ] = None,
    intensity_uncertainty: Annotated[
        list[str] | None,
        typer.Option(metavar="[NAME=]U", help="spectra_cli.retrieve.intensity_uncertainty"),
    ] = None,
    width_uncertainty: Annotated[
        list[str] | None,
        typer.Option(metavar="[NAME=]U", help="spectra_cli.retrieve.width_uncertainty"),
    ] = None,
    reference: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TEXT",
            help="spectra_cli.retrieve.reference",
        ),
    ] = None,
    background_temperature: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="spectra_cli.retrieve.background_temperature"),
    ] = None,
    radiance_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="spectra_cli.retrieve.radiance_unit")
    ] = None,
    y: Y = None,
    background: Background = None,
    part: Part = None,
    x_unit: XUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    jobs: Annotated[
        int, typer.Option(metavar="N", min=1, max=256, help="spectra_cli.retrieve.jobs")
    ] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="spectra_cli.retrieve.scheduler")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="spectra_cli.retrieve.resume")] = False,
    interval: Annotated[
        str | None, typer.Option(metavar="TIME", help="spectra_cli.series.interval")
    ] = None,
    out: OutFolder = None,
    xlsx: Xlsx = False,
    as_json: Json = False,
    force: Force = False,
    **conditions: Any,
) -> None:
    from gasref.jobs.assignments import assignments
    from gasref.jobs.ftir.conditions import assignment_lists, by_gas

    options = given(
        gases=gas,
        known=assignments(known),
        method=method,
        baseline=baseline,
        fit_shift=fit_shift,
        saturation=saturation,
        stop=stop,
        fit=fit,
        width_uncertainty=by_gas(width_uncertainty),
        intensity_uncertainty=by_gas(intensity_uncertainty),
        width_scale=by_gas(conditions.pop("width_scale")),
        references=assignment_lists(reference),
        background_temperature=background_temperature,
        radiance_unit=radiance_unit,
        y=y,
        background=background,
        part=part,
        x_unit=x_unit,
        encoding=encoding,
        decimal=decimal,
        **conditions,
    )
    if len(spectra) == 1 and not (resume or scheduler or interval or jobs > 1):
        _one_spectrum(spectra[0], options, out, xlsx=xlsx, as_json=as_json, force=force)
        return
    from gasref.cli.ftir import series

    status = series.run(
        spectra,
        options,
        out,
        jobs=jobs,
        scheduler=scheduler,
        resume=resume,
        interval=interval,
        xlsx=xlsx,
        as_json=as_json,
        force=force,
    )
    raise typer.Exit(status)


def _one_spectrum(
    spectrum: Path,
    options: dict[str, Any],
    out: Path | None,
    *,
    xlsx: bool,
    as_json: bool,
    force: bool,
) -> None:
    from gasref.cli import language
    from gasref.cli.destination import Destination
    from gasref.jobs.ftir.retrieve import retrieve
    from gasref.reports.ftir.fit_plots import fit_figure
    from gasref.reports.ftir.retrieve_summary import PLOT_FILE, summary

    destination = Destination("retrieve", out, force, beside=[PLOT_FILE], xlsx=for_excel(xlsx))
    outcome = retrieve(spectrum, **options)
    files = {PLOT_FILE: fit_figure(outcome.retrieval, language.language.get(), png=True)}
    printed = summary(outcome.record, language.wording())
    destination.deliver(outcome.record, printed, files, as_json=as_json)
