"""`gasref retrieve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli.ftir.conditions import given, with_conditions
from gasref.cli.options import Force, Json, Lang, Language, OutFolder
from gasref.cli.reading import Background, Decimal, Encoding, Part, XUnit, Y

commands = typer.Typer()


@commands.command("retrieve")
@with_conditions
def _retrieve(
    spectra: Annotated[list[Path], typer.Argument(metavar="SPECTRUM", help="One file or several.")],
    gas: Annotated[list[str], typer.Option(metavar="NAME", help="A gas to find; may be repeated.")],
    *,
    known: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=AMOUNT", help='A gas whose amount is not fitted: "H2O=1.0(2) %".'
        ),
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="nonlinear (default), cls or scaling.")
    ] = None,
    baseline: Annotated[
        str | None,
        typer.Option(metavar="DEGREE", help="Or none. By default 1, and none for scaling."),
    ] = None,
    fit_shift: Annotated[bool, typer.Option(help="Fit a shift of the wavenumber scale.")] = True,
    saturation: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help='Mask transmittances below this. By default "2 %".'),
    ] = None,
    stop: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help='End scaling at this change; the paper has "0.5 %".'),
    ] = None,
    intensity_uncertainty: Annotated[
        list[str] | None,
        typer.Option(metavar="[NAME=]U", help='Relative and standard, such as "2 %" or CO=2%.'),
    ] = None,
    reference: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TEXT",
            help='A standard gas: "gas=CO; file=co.csv; mole_fraction=51 ppm; temperature=103 °C", '
            "with pressure and path if they differ. May be repeated.",
        ),
    ] = None,
    background_temperature: Annotated[
        str | None, typer.Option(metavar="VALUE", help="For radiance: a black body behind the gas.")
    ] = None,
    radiance_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="Where the file does not give it.")
    ] = None,
    y: Y = None,
    background: Background = None,
    part: Part = None,
    x_unit: XUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    jobs: Annotated[
        int, typer.Option(metavar="N", min=1, max=256, help="Processes for a series.")
    ] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask cluster for a series.")
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on with the series in --out.")
    ] = False,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
    **conditions: Any,
) -> None:
    """Find mole fractions, with their uncertainty, in measured spectra."""
    from gasref.jobs.assignments import assignments

    pairs = (each.rpartition("=") for each in intensity_uncertainty or ())
    options = given(
        gases=gas,
        known=assignments(known),
        method=method,
        baseline=baseline,
        fit_shift=fit_shift,
        saturation=saturation,
        stop=stop,
        intensity_uncertainty={name.strip(): text for name, _, text in pairs},
        references=[assignments(each.strip("; ").split(";")) for each in reference or ()],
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
    if len(spectra) == 1 and not (resume or scheduler or jobs > 1):
        from gasref.cli.ftir import old_retrieval as retrieval

        retrieval.run(spectra[0], options, out, lang, as_json=as_json, force=force)
        return
    from gasref.cli.ftir import series

    status = series.run(
        spectra,
        options,
        out,
        jobs=jobs,
        scheduler=scheduler,
        resume=resume,
        as_json=as_json,
        force=force,
    )
    raise typer.Exit(status)
