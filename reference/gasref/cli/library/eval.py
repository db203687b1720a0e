"""`gasref eval`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli import language
from gasref.cli.options import (
    Docx,
    Force,
    Form,
    HeadingKeys,
    Json,
    Laboratory,
    Xlsx,
    for_excel,
    headed,
)

commands = typer.Typer()


@commands.command("eval", help="library_cli.eval.about")
def _eval(
    identifier: Annotated[str, typer.Argument(metavar="ID", help="library_cli.eval.id")],
    values: Annotated[
        list[str] | None, typer.Argument(metavar="NAME=VALUE", help="library_cli.eval.values")
    ] = None,
    unit: Annotated[
        str | None, typer.Option("--unit", metavar="UNIT", help="library_cli.eval.unit")
    ] = None,
    form: Form = None,
    bound: Annotated[
        list[str] | None, typer.Option(metavar="NAME=LIMIT", help="library_cli.eval.bound")
    ] = None,
    correlation: Annotated[
        list[str] | None, typer.Option(metavar="NAME,NAME=R", help="library_cli.eval.correlation")
    ] = None,
    monte_carlo: Annotated[
        bool, typer.Option("--monte-carlo", help="library_cli.eval.monte_carlo")
    ] = False,
    draws: Annotated[int | None, typer.Option(metavar="N", help="library_cli.eval.draws")] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="library_cli.eval.seed")] = None,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="library_cli.eval.out")] = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    xlsx: Xlsx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.assignments import assignments, correlations
    from gasref.jobs.eval import evaluate
    from gasref.reports.evaluation import files, summary

    destination = Destination(
        "eval", out, force, optional=not (docx or xlsx), docx=docx, xlsx=for_excel(xlsx)
    )
    given_seed: dict[str, Any] = {} if seed is None else {"seed": seed}
    record = evaluate(
        identifier,
        assignments(values),
        form=form,
        unit=unit,
        bounds=assignments(bound),
        correlations=correlations(correlation),
        monte_carlo=monte_carlo,
        draws=draws,
        **given_seed,
        **headed(laboratory, heading),
    )
    reports = files(record, language.language.get()) if out or docx else {}
    destination.deliver(record, summary(record, language.wording()), reports, as_json=as_json)
