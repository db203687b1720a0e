"""`gasref simulate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli.ftir.conditions import given, with_conditions
from gasref.cli.options import Force, Json

commands = typer.Typer()


@commands.command("simulate")
@with_conditions
def _simulate(
    gas: Annotated[
        list[str], typer.Option(metavar="NAME=AMOUNT", help="Such as CO=51ppm; may be repeated.")
    ],
    *,
    layer: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TEXT",
            help='A further layer, nearer the instrument: "temperature=250 K; CO=80 ppb". '
            "What it does not name is as in the first.",
        ),
    ] = None,
    step: Annotated[
        str | None, typer.Option(metavar="VALUE", help="In cm-1. By default, a quarter of 1/L.")
    ] = None,
    y: Annotated[
        str | None,
        typer.Option(
            "--y", metavar="KIND", help="transmittance (default), percent, absorbance or radiance."
        ),
    ] = None,
    background_temperature: Annotated[
        str | None, typer.Option(metavar="VALUE", help="For radiance: a black body behind the gas.")
    ] = None,
    noise: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="Add white noise of this standard deviation in y."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of the noise.")] = 0,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.csv", help="The record goes beside it. By default, a new dated folder."
        ),
    ] = None,
    as_json: Json = False,
    force: Force = False,
    **conditions: Any,
) -> None:
    """Calculate the spectrum that an instrument would show."""
    from gasref.cli.ftir.old_display_simulate import deliver_spectrum, destinations
    from gasref.jobs.assignments import assignments
    from gasref.jobs.ftir.simulate import simulate

    paths = destinations(out, force=force) if out else None
    outcome = simulate(
        **given(
            gases=assignments(gas),
            layers=[assignments(each.strip("; ").split(";")) for each in layer or ()],
            step=step,
            y=y,
            background_temperature=background_temperature,
            noise=noise,
            seed=seed,
            **conditions,
        )
    )
    deliver_spectrum(outcome, paths, as_json=as_json, force=force)
