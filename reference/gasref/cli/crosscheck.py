"""`gasref crosscheck export`, `score` and `run`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Docx, Force, HeadingKeys, Json, Laboratory, OutFolder, headed
from gasref.cli.reading import Decimal, Encoding
from gasref.crosscheck import defaults

if TYPE_CHECKING:
    from gasref.cli.destination import Destination
    from gasref.records import Record

commands = typer.Typer()
_group = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
commands.add_typer(_group, name="crosscheck", help="crosscheck_cli.about")

Equations = Annotated[
    list[str] | None, typer.Option("--equation", metavar="ID", help="crosscheck_cli.equation")
]
Procedures = Annotated[
    list[str] | None, typer.Option("--procedure", metavar="NAME", help="crosscheck_cli.procedure")
]
Publications = Annotated[
    list[str] | None, typer.Option("--publication", metavar="ID", help="crosscheck_cli.publication")
]
Method = Annotated[Path | None, typer.Option(metavar="FILE.toml", help="crosscheck_cli.method")]
Seed = Annotated[int, typer.Option(metavar="N", help="crosscheck_cli.seed")]
Count = Annotated[int, typer.Option(metavar="N", help="crosscheck_cli.count")]
Ordinary = Annotated[bool, typer.Option("--ordinary", help="crosscheck_cli.ordinary")]
ByHand = Annotated[bool, typer.Option("--by-hand", help="crosscheck_cli.by_hand")]
Digits = Annotated[list[str] | None, typer.Option(metavar="N", help="crosscheck_cli.digits")]
Decimals = Annotated[list[str] | None, typer.Option(metavar="N", help="crosscheck_cli.decimals")]
Tolerance = Annotated[float, typer.Option(metavar="R", help="crosscheck_cli.tolerance")]


@_group.command("export", help="crosscheck_cli.export.about")
def _export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="crosscheck_cli.export.folder")],
    equations: Equations = None,
    procedures: Procedures = None,
    publications: Publications = None,
    method: Method = None,
    seed: Seed = defaults.SEED,
    count: Count = defaults.COUNT,
    ordinary: Ordinary = False,
    by_hand: ByHand = False,
    withhold: Annotated[
        bool, typer.Option("--withhold-answers", help="crosscheck_cli.export.withhold")
    ] = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.terminal import print_json, progress_bar, show
    from gasref.crosscheck.jobs import export
    from gasref.crosscheck.tasks import Draw
    from gasref.reports.crosscheck.summary import export_summary

    exported = export(
        folder,
        equations=equations or (),
        procedures=procedures or (),
        publications=publications or (),
        method=method,
        draw=Draw(seed, count, ordinary, by_hand),
        withhold=withhold,
        language=language.language.get(),
        force=force,
        progress=progress_bar("crosscheck_cli.progress"),
    )
    if as_json:
        print_json(exported)
    else:
        show(export_summary(exported, folder, language.wording()))


@_group.command("score", help="crosscheck_cli.score.about")
def _score(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="crosscheck_cli.score.folder")],
    results: Annotated[
        Path, typer.Argument(metavar="RESULTS", help="crosscheck_cli.score.results")
    ],
    equations: Equations = None,
    procedures: Procedures = None,
    publications: Publications = None,
    method: Method = None,
    tolerance: Tolerance = defaults.TOLERANCE,
    digits: Digits = None,
    decimals: Decimals = None,
    part: Annotated[
        str | None, typer.Option(metavar="NAME", help="crosscheck_cli.score.part")
    ] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.crosscheck.jobs import score_file
    from gasref.crosscheck.task_files import TASKS

    destination = _destination(out, force=force, docx=docx)
    record = score_file(
        folder / TASKS,
        results,
        equations=equations or (),
        procedures=procedures or (),
        publications=publications or (),
        method=method,
        tolerance=tolerance,
        digits=",".join(digits) if digits else None,
        decimals=",".join(decimals) if decimals else None,
        part=part,
        encoding=encoding,
        decimal=decimal,
        **headed(laboratory, heading),
    )
    _deliver(record, destination, as_json=as_json)


@_group.command("run", help="crosscheck_cli.run.about")
def _run(
    command: Annotated[
        list[str] | None, typer.Argument(metavar="-- COMMAND...", help="crosscheck_cli.run.command")
    ] = None,
    equations: Equations = None,
    procedures: Procedures = None,
    publications: Publications = None,
    method: Method = None,
    seed: Seed = defaults.SEED,
    count: Count = defaults.COUNT,
    ordinary: Ordinary = False,
    by_hand: ByHand = False,
    tolerance: Tolerance = defaults.TOLERANCE,
    digits: Digits = None,
    decimals: Decimals = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="crosscheck_cli.run.timeout")
    ] = defaults.TIMEOUT,
    out: OutFolder = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.cli.terminal import progress_bar
    from gasref.crosscheck.jobs import run_program
    from gasref.crosscheck.tasks import Draw

    destination = _destination(out, force=force, docx=docx)
    record = run_program(
        command or (),
        equations=equations or (),
        procedures=procedures or (),
        publications=publications or (),
        method=method,
        draw=Draw(seed, count, ordinary, by_hand),
        tolerance=tolerance,
        digits=",".join(digits) if digits else None,
        decimals=",".join(decimals) if decimals else None,
        timeout=timeout,
        **headed(laboratory, heading),
        progress=progress_bar("crosscheck_cli.progress"),
    )
    _deliver(record, destination, as_json=as_json)


def _destination(out: Path | None, *, force: bool, docx: bool) -> "Destination":
    from gasref.cli.destination import Destination
    from gasref.reports.crosscheck.report import REPORT_FILE

    return Destination("crosscheck", out, force, beside=[REPORT_FILE], docx=docx)


def _deliver(record: "Record", destination: "Destination", *, as_json: bool) -> None:
    from gasref.reports.crosscheck.report import REPORT_FILE, document
    from gasref.reports.crosscheck.summary import summary

    files = {REPORT_FILE: document(record, language.language.get())}
    destination.deliver(record, summary(record, language.wording()), files, as_json=as_json)
