"""`gasref init`."""

from typing import Annotated

import typer

from gasref.cli.options import Force, OutFolder
from gasref.jobs.starters import kinds, starter

commands = typer.Typer()


@commands.command("init")
def _init(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of {', '.join(kinds())}.")],
    out: OutFolder = None,
    force: Force = False,
) -> None:
    """Write a commented job with made-up data, which runs offline."""
    from gasref.records.output import new_dated_folder, write_together

    chosen = starter(kind)
    files = chosen.files()
    folder = out or new_dated_folder("init")
    write_together({folder / name: content for name, content in files.items()}, force=force)
    print(f"Written to {folder}: {', '.join(files)}", "In that folder, run:", sep="\n")
    for command in chosen.COMMANDS:
        print(f"    {command}")
