"""`gasref crosscheck export`, `score` and `run`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import CHECK_FAILED, Force, Json, Lang, Language, OutFolder
from gasref.cli.reading import Decimal, Encoding

commands = typer.Typer()
_group = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
commands.add_typer(_group, name="crosscheck", help="Check another program against the oracle.")

Equations = Annotated[
    list[str] | None,
    typer.Option("--equation", metavar="ID", help="An equation, such as mp853.3. May be repeated."),
]
Procedures = Annotated[
    list[str] | None,
    typer.Option("--procedure", metavar="NAME", help="Such as detection-limit or straight-line."),
]
Publications = Annotated[
    list[str] | None,
    typer.Option("--publication", metavar="ID", help="All of one publication, such as mp853."),
]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same tasks.")]
Count = Annotated[int, typer.Option(metavar="N", help="Tasks for each equation or procedure.")]
Ordinary = Annotated[
    bool, typer.Option("--ordinary", help="Only inputs near ordinary laboratory values.")
]
Tolerance = Annotated[
    float, typer.Option(metavar="R", help="The relative error that an answer may have.")
]


@_group.command("export")
def _export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the files go.")],
    equations: Equations = None,
    procedures: Procedures = None,
    publications: Publications = None,
    seed: Seed = 0,
    count: Count = 12,
    ordinary: Ordinary = False,
    withhold: Annotated[
        bool, typer.Option("--withhold-answers", help="Leave out the reference answers.")
    ] = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Write tasks as CSV and JSON. By default, for every equation and procedure."""
    from gasref.cli.old_display_crosscheck import display_export, progress
    from gasref.cli.terminal import print_json
    from gasref.crosscheck.jobs import export
    from gasref.crosscheck.selection import select
    from gasref.crosscheck.tasks import Draw

    subjects = select(equations or (), procedures or (), publications or ())
    draw = Draw(seed, count, ordinary)
    summary = export(folder, subjects, draw, withhold=withhold, force=force, progress=progress)
    if as_json:
        print_json(summary)
    else:
        display_export(summary, folder)


@_group.command("score")
def _score(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that export wrote.")],
    results: Annotated[
        Path, typer.Argument(metavar="RESULTS", help="The answers, as CSV or a spreadsheet.")
    ],
    equations: Equations = None,
    procedures: Procedures = None,
    publications: Publications = None,
    tolerance: Tolerance = 1e-9,
    part: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet, by its name or number.")
    ] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Score a program's answers to exported tasks."""
    from gasref.cli.old_display_crosscheck import check_out, report
    from gasref.crosscheck.jobs import score_file
    from gasref.crosscheck.task_files import TASKS

    check_out(out, force=force)
    record = score_file(
        folder / TASKS,
        results,
        equations=equations or (),
        procedures=procedures or (),
        publications=publications or (),
        tolerance=tolerance,
        part=part,
        encoding=encoding,
        decimal=decimal,
    )
    report(record, out, lang, as_json=as_json, force=force)
    if record.verdict != "pass":
        raise typer.Exit(CHECK_FAILED)


@_group.command("run")
def _run(
    command: Annotated[
        list[str] | None,
        typer.Argument(metavar="-- COMMAND...", help="The program and its arguments."),
    ] = None,
    equations: Equations = None,
    procedures: Procedures = None,
    publications: Publications = None,
    seed: Seed = 0,
    count: Count = 12,
    ordinary: Ordinary = False,
    tolerance: Tolerance = 1e-9,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="The longest wait for the next answer.")
    ] = 30.0,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Ask a program over JSON lines, and score it.

    By default it is offered every equation and procedure, and may decline some. One that is
    named must be implemented.
    """
    from gasref.cli.old_display_crosscheck import check_out, progress, report
    from gasref.crosscheck.jobs import run_program
    from gasref.crosscheck.tasks import Draw

    check_out(out, force=force)
    record = run_program(
        command or (),
        equations=equations or (),
        procedures=procedures or (),
        publications=publications or (),
        draw=Draw(seed, count, ordinary),
        tolerance=tolerance,
        timeout=timeout,
        progress=progress,
    )
    report(record, out, lang, as_json=as_json, force=force)
    if record.verdict != "pass":
        raise typer.Exit(CHECK_FAILED)
