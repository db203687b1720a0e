"""`gasref lines`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import Json

commands = typer.Typer()
_lines = typer.Typer(help="Look into a line list, or download one.", no_args_is_help=True)
commands.add_typer(_lines, name="lines")


@_lines.command("info")
def _info(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="HITRAN, HAPI or GEISA.")],
    as_json: Json = False,
) -> None:
    """Say what a line list holds, and what it lacks."""
    from gasref.cli.ftir import old_line_lists as line_lists

    line_lists.info(file, as_json=as_json)


@_lines.command("fetch")
def _fetch(
    gas: Annotated[str, typer.Argument(metavar="GAS", help="A formula, such as CO.")],
    span: Annotated[
        str, typer.Argument(metavar="LOW:HIGH", help="Wavenumbers in cm-1, such as 1900:2300.")
    ],
    cache: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            envvar="GASREF_CACHE",
            help="Where lists are kept. By default, the user's cache folder.",
        ),
    ] = None,
    api_key: Annotated[
        str | None,
        typer.Option(metavar="KEY", envvar="GASREF_HITRAN_KEY", help="Your HITRANonline key."),
    ] = None,
    server: Annotated[
        str, typer.Option(metavar="URL", envvar="GASREF_HITRAN_SERVER", help="The server to ask.")
    ] = "https://hitran.org",
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="How long the server may stay silent.")
    ] = 60.0,
    retries: Annotated[
        int, typer.Option(metavar="N", min=0, max=8, help="Further attempts after a failure.")
    ] = 2,
    force: Annotated[bool, typer.Option("--force", help="Download again what is cached.")] = False,
    as_json: Json = False,
) -> None:
    """Download the lines of a gas from HITRANonline into a cache."""
    from gasref.cli.ftir import old_line_lists as line_lists

    path, downloaded = line_lists.cached(
        gas,
        span,
        cache,
        server=server,
        api_key=api_key,
        timeout=timeout,
        retries=retries,
        force=force,
    )
    line_lists.info(path, as_json=as_json, downloaded=downloaded)
