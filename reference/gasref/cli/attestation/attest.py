"""`gasref attest`."""

from typing import Annotated

import typer

from gasref.cli.options import CHECK_FAILED, Force, Json, Lang, Language, OutFolder

commands = typer.Typer()

_PROTOCOL_FILE = "protocol.pdf"


@commands.command("attest")
def _attest(
    out: OutFolder = None,
    only: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Run only one publication's, equation's or table's cases."),
    ] = None,
    lang: Lang = Language.EN,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Validate every equation and table, and write the record and the PDF protocol."""
    from gasref.attestation import attest
    from gasref.cli.attestation.old_display_attest import display, progress_bar
    from gasref.cli.saving import RECORD_FILE, deliver, record_path, report_path
    from gasref.records.output import new_dated_folder
    from gasref.reports.attestation.protocol import protocol
    from gasref.reports.pdf import render

    path = record_path(out, force=force) if out else None
    if path:
        report_path(path, _PROTOCOL_FILE, force=force)
    outcome = attest(only=only, progress=progress_bar)
    pdf = render(protocol(outcome.record, lang))
    path = path or new_dated_folder("attest") / RECORD_FILE
    reports = {report_path(path, _PROTOCOL_FILE, force=force): pdf}
    deliver(outcome.record, path, display, as_json=as_json, force=force, reports=reports)
    if not outcome.passed:
        raise typer.Exit(CHECK_FAILED)
