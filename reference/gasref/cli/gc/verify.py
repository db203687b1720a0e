"""`gasref verify-gc`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli.options import Force, Json, Lang, Language, OutFolder
from gasref.cli.reading import Encoding

commands = typer.Typer()


@commands.command("verify-gc", epilog="Exit status: 0 fit, 1 unfit or not verified, 2 bad input.")
def _verify_gc(
    job: Annotated[
        Path,
        typer.Argument(metavar="JOB.toml", help="A job file; 'gasref init verify-gc' writes one."),
    ],
    certificate: Annotated[
        bool, typer.Option("--certificate", help="Also draft the certificate or unfitness notice.")
    ] = False,
    arshin: Annotated[
        bool, typer.Option("--arshin", help="Also write the upload file for FGIS Arshin.")
    ] = False,
    encoding: Encoding = None,
    out: OutFolder = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Verify a gas chromatograph by МП-853-2025, and write the protocol."""
    from gasref.cli.gc import old_verification as verification

    status = verification.run(
        job,
        out,
        lang,
        encoding=encoding,
        certificate=certificate,
        arshin=arshin,
        as_json=as_json,
        force=force,
    )
    raise typer.Exit(status)
