"""`gasref kfactor` and `gasref certify`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import Force, Json, Lang, Language, OutFolder

commands = typer.Typer()


@commands.command("kfactor")
def _kfactor(
    job: Annotated[Path, typer.Argument(metavar="JOB.toml", help="See 'gasref init kfactor'.")],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.json",
            help="The factors; the record and the report go beside them. Or a folder, by default "
            "a new dated one.",
        ),
    ] = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Find the correction factors K from spectra of primary mixtures."""
    from gasref.cli.ftir.old_certification import Destination
    from gasref.cli.ftir.old_display_certify import display_factors
    from gasref.jobs.ftir.kfactor import kfactor
    from gasref.reports.ftir.certify import factor_report

    place = Destination("kfactor", out, force, kept="k-factors.json")
    made = kfactor(job)
    report = factor_report(made.record, lang)
    place.deliver(made.record, report, display_factors, as_json, kept=made.file.to_bytes())


@commands.command("certify")
def _certify(
    job: Annotated[Path, typer.Argument(metavar="JOB.toml", help="See 'gasref init certify'.")],
    monte_carlo: Annotated[
        bool, typer.Option("--monte-carlo", help="Check the linear uncertainty by JCGM 101.")
    ] = False,
    draws: Annotated[
        int | None, typer.Option(metavar="N", help="Monte Carlo draws. By default, as needed.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The Monte Carlo seed.")] = 0,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Find the mole fraction in a cylinder, with its expanded uncertainty."""
    from gasref.cli.ftir.old_certification import Destination
    from gasref.cli.ftir.old_display_certify import display_certified
    from gasref.jobs.ftir.certify import certify
    from gasref.reports.ftir.certify import mixture_report

    place = Destination("certify", out, force)
    made = certify(job, monte_carlo=monte_carlo, draws=draws, seed=seed)
    report = mixture_report(made.record, made.retrieval, lang)
    place.deliver(made.record, report, display_certified, as_json)
