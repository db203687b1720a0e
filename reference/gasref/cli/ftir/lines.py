"""`gasref lines`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Json

if TYPE_CHECKING:
    from gasref.jobs.ftir.lines import Contents

commands = typer.Typer()
_lines = typer.Typer(help="lines_cli.about", no_args_is_help=True)
commands.add_typer(_lines, name="lines")


@_lines.command("info", help="lines_cli.info.about")
def _info(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="lines_cli.info.file")],
    as_json: Json = False,
) -> None:
    from gasref.jobs.ftir.lines import info

    _print(info(file), as_json=as_json)


@_lines.command("fetch", help="lines_cli.fetch.about")
def _fetch(
    gas: Annotated[str, typer.Argument(metavar="GAS", help="lines_cli.fetch.gas")],
    span: Annotated[str, typer.Argument(metavar="LOW:HIGH", help="lines_cli.fetch.span")],
    balance: Annotated[
        list[str] | None, typer.Option(metavar="GAS", help="lines_cli.fetch.balance")
    ] = None,
    cache: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            envvar="GASREF_CACHE",
            help="lines_cli.fetch.cache",
        ),
    ] = None,
    api_key: Annotated[
        str | None,
        typer.Option(metavar="KEY", envvar="GASREF_HITRAN_KEY", help="lines_cli.fetch.api_key"),
    ] = None,
    server: Annotated[
        str | None,
        typer.Option(metavar="URL", envvar="GASREF_HITRAN_SERVER", help="lines_cli.fetch.server"),
    ] = None,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="lines_cli.fetch.timeout")
    ] = None,
    retries: Annotated[
        int | None, typer.Option(metavar="N", help="lines_cli.fetch.retries")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="lines_cli.fetch.force")] = False,
    as_json: Json = False,
) -> None:
    given = {name: value for name, value in locals().items() if value is not None}
    from gasref.jobs.ftir.lines import fetch

    del given["as_json"]
    _print(fetch(**given), as_json=as_json)


def _print(found: "Contents", *, as_json: bool) -> None:
    from gasref.cli.terminal import print_json, print_warnings, show
    from gasref.reports.ftir.lines_summary import json_content, summary

    if as_json:
        print_json(json_content(found))
    else:
        show(summary(found, language.wording()))
        print_warnings(found.warnings)
