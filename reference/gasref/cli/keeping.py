"""The options --sign and --keep-inputs, which every command that saves a record takes."""

import os
import sys
from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gasref.cli import language
from gasref.cli.options import given

if TYPE_CHECKING:
    from gasref.reports.saving import Keeping

PASSWORD_VARIABLE = "GASREF_KEY_PASSWORD"
# These write files, but no record.
_NO_RECORD = {"convert", "init", "identify", "keygen", "export", "fetch"}
_chosen: ContextVar[dict[str, Any]] = ContextVar("gasref_keeping")


def add_options(command: Any) -> None:
    """Give the two options to each command in a group that saves a record."""
    _chosen.set({})
    for inner in getattr(command, "commands", {}).values():
        add_options(inner)
    writes = command.name == "app" or any(each.name == "force" for each in command.params)
    if writes and command.name not in _NO_RECORD:
        command.params.extend(_options())


def keeping() -> "Keeping":
    """Return what the options of this run ask for. It opens the key, so call it before the work."""
    from gasref.records.signing import PasswordNeededError, read_key
    from gasref.reports.saving import Keeping

    chosen, key = _chosen.get({}), None
    if path := chosen.get("sign"):
        try:
            key = read_key(Path(path), os.environ.get(PASSWORD_VARIABLE))
        except PasswordNeededError:
            if not (sys.stdin and sys.stdin.isatty()):
                raise
            key = read_key(Path(path), ask_password("records_cli.keygen.prompt"))
    return Keeping(key=key, **given(megabytes=chosen.get("keep_inputs")))


def ask_password(prompt: str) -> str:
    from getpass import getpass

    try:
        return getpass(f"{language.text(prompt)} ")
    except EOFError:
        return ""


def _options() -> list[Any]:
    def note(name: str) -> Callable[[Any], None]:
        return lambda value: _chosen.get().update({name: value})

    key = typer.Option(
        metavar="KEY", envvar="GASREF_SIGN", help="records_cli.sign", callback=note("sign")
    )
    size = typer.Option(
        metavar="MB",
        envvar="GASREF_KEEP_INPUTS",
        help="records_cli.keep_inputs",
        callback=note("keep_inputs"),
    )

    def holder(
        sign: Annotated[str | None, key] = None, keep_inputs: Annotated[float | None, size] = None
    ) -> None:
        """Only the signature is used."""

    app = typer.Typer(add_completion=False)
    app.command()(holder)
    options = list(typer.main.get_command(app).params)
    for each in options:
        each.expose_value = False
    return options
