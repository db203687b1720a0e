"""`gasref attest`."""

from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Docx, Force, HeadingKeys, Json, Laboratory, OutFolder, headed

commands = typer.Typer()


@commands.command("attest", help="attestation_cli.about")
def _attest(
    out: OutFolder = None,
    only: Annotated[str | None, typer.Option(metavar="ID", help="attestation_cli.only")] = None,
    laboratory: Laboratory = None,
    heading: HeadingKeys = None,
    docx: Docx = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    from gasref.attestation import attest
    from gasref.cli.destination import Destination
    from gasref.cli.terminal import progress_bar
    from gasref.reports.attestation.protocol import PROTOCOL_FILE, protocol
    from gasref.reports.attestation.summary import summary

    destination = Destination("attest", out, force, beside=[PROTOCOL_FILE], docx=docx)
    record = attest(
        only=only, progress=progress_bar("attestation_cli.progress"), **headed(laboratory, heading)
    ).record
    files = {PROTOCOL_FILE: protocol(record, language.language.get())}
    destination.deliver(record, summary(record, language.wording()), files, as_json=as_json)
