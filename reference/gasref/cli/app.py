"""Gathers the commands, and turns an error into a message and an exit status."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from gasref.cli import keeping, language, usage
from gasref.cli.encoding import spell_out_missing_characters
from gasref.cli.progress_line import showing_progress
from gasref.cli.streams import OutputError, guarded_streams
from gasref.errors import GasrefError
from gasref.reports.status import BAD_INPUT, error_status
from gasref.version import __version__

_MODULES = {
    "app": "page",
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
    "keygen": "attestation.keygen",
    "iso6143": "iso6143",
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


def build(wanted: str = "") -> Any:
    """Make the command line, with only the `wanted` command's module, since all take time."""
    app = typer.Typer(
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
    keeping.add_options(command)
    usage.prepare(command)
    return command


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command line, and exit with its status.

    Args:
        arguments: The words after `gasref`. By default, those of this process.
    """
    spell_out_missing_characters()
    # gasref's matrices are small. Threads only slow them, and make the last bits vary.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python's last search for garbage is a seventh of the time of a short command.
    atexit.register(gc.freeze)
    words = sys.argv[1:] if arguments is None else arguments
    earlier = language.language.set(language.chosen(words))
    try:
        with guarded_streams():
            sys.exit(_run_and_flush(words))
    finally:
        language.language.reset(earlier)


def _run_and_flush(words: Sequence[str]) -> int:
    try:
        status = _run(words)
        sys.stdout.flush()
    except OutputError as error:
        problem = language.text("cli.no_output", cause=error.cause, saved=error.saved)
        print(f"gasref: {problem}", file=sys.stderr)
        return BAD_INPUT
    return status


def _run(words: Sequence[str]) -> int:
    try:
        command = build(words[0] if words else "")
        with showing_progress():
            return command(args=list(words), prog_name="gasref", standalone_mode=False) or 0
    except Exception as error:
        if complaint := usage.complaint(error):
            print(complaint, file=sys.stderr)
            return BAD_INPUT
        if not isinstance(error, GasrefError):
            raise
        print(f"gasref: {language.wording()(error)}", file=sys.stderr)
        return error_status(error)
