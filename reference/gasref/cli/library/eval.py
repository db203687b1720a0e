"""`gasref eval`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import CHECK_FAILED, Force, Form, Json

commands = typer.Typer()


@commands.command("eval")
def _eval(
    identifier: Annotated[str, typer.Argument(metavar="ID", help="An equation, such as mp853.3.")],
    values: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="NAME=VALUE",
            help='Such as pressure="99.8(3) kPa" or areas="[8412; 8390; 8455] pA*s".',
        ),
    ] = None,
    unit: Annotated[
        str | None, typer.Option("--unit", metavar="UNIT", help="The unit of the result.")
    ] = None,
    form: Form = None,
    bound: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=LIMIT", help="Add an error within ± LIMIT, as rectangular."),
    ] = None,
    correlation: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME,NAME=R", help="The correlation coefficient of two inputs."),
    ] = None,
    monte_carlo: Annotated[
        bool, typer.Option("--monte-carlo", help="Check the linear uncertainty by JCGM 101.")
    ] = False,
    draws: Annotated[
        int | None, typer.Option(metavar="N", help="Monte Carlo draws. By default, as needed.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The Monte Carlo seed.")] = 0,
    out: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Save the record in this folder or .json file."),
    ] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Evaluate one equation, with its uncertainty budget."""
    from gasref.cli.library.old_display_eval import display
    from gasref.cli.saving import deliver, record_path
    from gasref.jobs.assignments import assignments, correlations
    from gasref.jobs.eval import evaluate

    path = record_path(out, force=force) if out else None
    record = evaluate(
        identifier,
        assignments(values),
        form=form,
        unit=unit,
        bounds=assignments(bound),
        correlations=correlations(correlation),
        monte_carlo=monte_carlo,
        draws=draws,
        seed=seed,
    )
    deliver(record, path, display, as_json=as_json, force=force)
    if record.verdict == "fail":
        raise typer.Exit(CHECK_FAILED)
