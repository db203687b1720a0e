"""`gasref verify-gc`."""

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
    headed,
)
from gasref.cli.reading import Encoding
from gasref.errors import InputError
from gasref.messages import Message

commands = typer.Typer()


@commands.command("verify-gc", help="gc_cli.verify.about", epilog="gc_cli.verify.statuses")
def _verify_gc(
    job: Annotated[
        Path,
        typer.Argument(metavar="JOB.toml", help="gc_cli.verify.job"),
    ],
    certificate: Annotated[
        bool, typer.Option("--certificate", help="gc_cli.verify.certificate")
    ] = False,
    arshin: Annotated[bool, typer.Option("--arshin", help="gc_cli.verify.arshin")] = False,
    encoding: Encoding = None,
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
    from gasref.jobs.gc.verify import verify_gc
    from gasref.reports.gc.papers import PROTOCOL_FILE, papers
    from gasref.reports.gc.summary import verification_summary
    from gasref.reports.saving import renderer

    destination = Destination(
        "verify-gc", out, force, beside=[PROTOCOL_FILE], docx=docx, xlsx=for_excel(xlsx)
    )
    verified = verify_gc(job, encoding=encoding, **headed(laboratory, heading))
    render = renderer(verified.record, destination.keeping)
    made = papers(
        verified,
        language.language.get(),
        certificate=certificate,
        arshin=arshin,
        short=short,
        render=render,
    )
    for name in made.absent:
        if out and (old := destination.path(name, out)).exists():
            raise InputError(Message("gc_cli.verify.stale", path=old))
    summary = verification_summary(verified.record, language.wording())
    destination.deliver(verified.record, summary, made.to_save, as_json=as_json, notes=made.notes)
