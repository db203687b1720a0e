"""`gasref simulate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli.ftir.conditions import with_conditions
from gasref.cli.options import Force, Json, given

commands = typer.Typer()


@commands.command("simulate", help="spectra_cli.simulate.about")
@with_conditions
def _simulate(
    gas: Annotated[list[str], typer.Option(metavar="NAME=AMOUNT", help="spectra_cli.simulate.gas")],
    *,
    layer: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TEXT",
            help="spectra_cli.simulate.layer",
        ),
    ] = None,
    step: Annotated[
        str | None, typer.Option(metavar="VALUE", help="spectra_cli.simulate.step")
    ] = None,
    y: Annotated[
        str | None,
        typer.Option("--y", metavar="KIND", help="spectra_cli.simulate.y"),
    ] = None,
    background_temperature: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="spectra_cli.simulate.background_temperature"),
    ] = None,
    noise: Annotated[
        str | None,
        typer.Option(metavar="VALUE", help="spectra_cli.simulate.noise"),
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="spectra_cli.simulate.seed")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="spectra_cli.simulate.out"),
    ] = None,
    as_json: Json = False,
    force: Force = False,
    **conditions: Any,
) -> None:
    from gasref.cli import language
    from gasref.cli.ftir.spectrum_destination import SpectrumDestination
    from gasref.jobs.assignments import assignments
    from gasref.jobs.ftir.conditions import assignment_lists, by_gas
    from gasref.jobs.ftir.simulate import simulate
    from gasref.reports.ftir.simulate_summary import SPECTRUM_FILE, files, summary

    destination = SpectrumDestination("simulate", out, force, beside=[SPECTRUM_FILE])
    outcome = simulate(
        **given(
            gases=assignments(gas),
            layers=assignment_lists(layer),
            width_scale=by_gas(conditions.pop("width_scale")),
            step=step,
            y=y,
            background_temperature=background_temperature,
            noise=noise,
            seed=seed,
            **conditions,
        )
    )
    printed = summary(outcome.record, language.wording())
    destination.deliver(outcome.record, printed, files(outcome), as_json=as_json)
