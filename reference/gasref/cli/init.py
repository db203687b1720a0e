"""`gasref init`."""

from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.options import Force, OutFolder
from gasref.messages import Listed

commands = typer.Typer()


@commands.command("init", help="cli.init.about")
def _init(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="cli.init.kind")],
    out: OutFolder = None,
    force: Force = False,
) -> None:
    from gasref.jobs.starters import starter
    from gasref.records.output import new_dated_folder, write_together

    chosen = starter(kind)
    files = chosen.files(language.language.get())
    folder = out or new_dated_folder("init")
    write_together({folder / name: content for name, content in files.items()}, force=force)
    print(language.text("cli.init.written", folder=folder, files=Listed(files)))
    if chosen.COMMANDS:
        print(language.text("cli.init.run"))
    for command in chosen.COMMANDS:
        print(f"    {command}{language.flag_to_repeat()}")
