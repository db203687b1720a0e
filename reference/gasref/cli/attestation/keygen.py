"""`gasref keygen`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.keeping import PASSWORD_VARIABLE, ask_password
from gasref.errors import InputError
from gasref.messages import Message

commands = typer.Typer()


@commands.command("keygen", help="records_cli.keygen.about")
def _keygen(
    key: Annotated[Path, typer.Argument(metavar="FILE", help="records_cli.keygen.file")],
    password: Annotated[
        bool, typer.Option("--password", help="records_cli.keygen.password")
    ] = False,
) -> None:
    from gasref.records.signing import make_key

    public, digits = make_key(key, _new_password() if password else None)
    print(language.text("records_cli.keygen.made", private=key, public=public, digits=digits))


def _new_password() -> str:
    if password := os.environ.get(PASSWORD_VARIABLE):
        return password
    password = ask_password("records_cli.keygen.prompt")
    if not password or password != ask_password("records_cli.keygen.again"):
        raise InputError(Message("records_cli.keygen.mismatch"))
    return password
