"""`gasref kfactor` and `gasref certify`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import (
    Docx,
    Force,
    HeadingKeys,
    Json,
    Laboratory,
    OutFolder,
    Short,
    Xlsx,
    for_excel,
    given,
    headed,
)

commands = typer.Typer()


@commands.command("kfactor", help="certify_cli.kfactor.about")
def _kfactor(
    job: Annotated[Path, typer.Argument(metavar="JOB.toml", help="certify_cli.kfactor.job")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.json", help="certify_cli.kfactor.out"),
    ] = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.ftir.kfactor import kfactor
    from gasref.reports.ftir.analyser import REPORT_FILE
    from gasref.reports.ftir.certify import FACTOR_FILE, factor_files
    from gasref.reports.ftir.certify_summary import factor_summary

    place = Destination("kfactor", out, force, beside=[REPORT_FILE], kept=FACTOR_FILE, docx=docx)
    made = kfactor(job, **headed(laboratory, heading))
    summary = factor_summary(made.record, language.wording())
    files = factor_files(made, language.language.get())
    place.deliver(made.record, summary, files, as_json=as_json)


@commands.command("certify", help="certify_cli.certify.about")
def _certify(
    job: Annotated[Path, typer.Argument(metavar="JOB.toml", help="certify_cli.certify.job")],
    monte_carlo: Annotated[
        bool, typer.Option("--monte-carlo", help="certify_cli.certify.monte_carlo")
    ] = False,
    draws: Annotated[
        int | None, typer.Option(metavar="N", help="certify_cli.certify.draws")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="certify_cli.certify.seed")] = None,
    out: OutFolder = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    short: Short = False,
    docx: Docx = False,
    xlsx: Xlsx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.destination import Destination
    from gasref.jobs.ftir.certify import certify
    from gasref.reports.ftir.analyser import REPORT_FILE
    from gasref.reports.ftir.certify import mixture_files
    from gasref.reports.ftir.certify_summary import mixture_summary

    place = Destination(
        "certify", out, force, beside=[REPORT_FILE], docx=docx, xlsx=for_excel(xlsx)
    )
    made = certify(
        job, monte_carlo=monte_carlo, draws=draws, **given(seed=seed), **headed(laboratory, heading)
    )
    summary = mixture_summary(made.record, language.wording())
    files = mixture_files(made, language.language.get(), short=short)
    place.deliver(made.record, summary, files, as_json=as_json)
