"""Gathers the commands, and turns an error into a message and an exit status."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from gasref.cli import language
from gasref.cli.encoding import spell_out_missing_characters
from gasref.cli.options import BAD_INPUT, CHECK_FAILED
from gasref.errors import GasrefError, InputError, unknown_name
from gasref.messages import LANGUAGES
from gasref.messages.texts import is_key
from gasref.version import __version__

_MODULES = {
    "attest": "attestation.attest",
    "calibrate": "prism.calibrate",
    "certify": "ftir.certify",
    "cite": "library.cite",
    "convert": "ftir.convert",
    "crosscheck": "crosscheck",
    "eval": "library.eval",
    "identify": "attestation.identify",
    "init": "init",
    "instrument": "ftir.instrument",
    "kfactor": "ftir.certify",
    "lines": "ftir.lines",
    "list": "library.listing",
    "noise": "gc.noise",
    "normals": "prism.normals",
    "peaks": "gc.peaks",
    "prism": "prism.lookups",
    "replay": "attestation.replay",
    "retrieve": "ftir.retrieve",
    "show": "library.show",
    "simulate": "ftir.simulate",
    "verify-gc": "gc.verify",
    "wavenumber-scale": "ftir.instrument",
}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"gasref {__version__}")
        raise typer.Exit


def _common(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="cli.option.version"
        ),
    ] = False,
) -> None:
    pass


def _in_words(command: Any) -> None:
    """Replace the keys in a command's help by their texts, and give it --lang."""
    for part in (command, *command.params):
        for name in ("help", "epilog"):
            if is_key(key := getattr(part, name, None) or ""):
                setattr(part, name, language.text(key))
    # The whole first paragraph, which the list of commands would otherwise cut.
    command.short_help = " ".join((command.help or "").partition("\n\n")[0].split())
    if not any("--lang" in each.opts for each in command.params):
        command.params.append(_language_option())
    for inner in getattr(command, "commands", {}).values():
        _in_words(inner)


def _language_option() -> Any:
    def check(name: str | None) -> None:
        if name is not None and not language.code_of(name):
            raise unknown_name("common.unknown.language", name, LANGUAGES)

    def holder(
        lang: Annotated[str | None, typer.Option(metavar="en|ru", callback=check)] = None,
    ) -> None:
        pass

    app = typer.Typer(add_completion=False)
    app.command()(holder)
    option: Any = typer.main.get_command(app).params[0]
    option.help, option.expose_value = language.text("cli.option.lang"), False
    return option


class _Alphabetical(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return sorted(self.commands)


def build(wanted: str = "") -> Any:
    """Make the command line, with only the `wanted` command's module, since all take time."""
    app = typer.Typer(
        cls=_Alphabetical,
        help="cli.about",
        epilog="cli.statuses",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_common)
    modules = [_MODULES[wanted]] if wanted in _MODULES else dict.fromkeys(_MODULES.values())
    for name in modules:
        app.add_typer(import_module(f"gasref.cli.{name}").commands)
    command = typer.main.get_command(app)
    _in_words(command)
    return command


def main(arguments: Sequence[str] | None = None) -> None:
    spell_out_missing_characters()
    # gasref's matrices are small. Threads only slow them, and make the last bits vary.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python's last search for garbage is a seventh of the time of a short command.
    atexit.register(gc.freeze)
    words = sys.argv[1:] if arguments is None else arguments
    earlier = language.language.set(language.chosen(words))
    try:
        build(words[0] if words else "")(args=arguments, prog_name="gasref")
    except GasrefError as error:
        print(f"gasref: {language.wording()(error)}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else CHECK_FAILED)
    finally:
        language.language.reset(earlier)
