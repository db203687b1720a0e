"""`gasref convert`."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.gc.options import SignalUnit, TimeUnit
from gasref.cli.options import Force
from gasref.cli.reading import Background, Decimal, Encoding, Part, XUnit, Y
from gasref.errors import GasrefWarning, InputError
from gasref.messages import Message

commands = typer.Typer()


@commands.command("convert", help="files_cli.convert.about")
def _convert(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="files_cli.convert.file"),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="files_cli.convert.out"),
    ] = None,
    y: Y = None,
    background: Background = None,
    part: Part = None,
    x_unit: XUnit = None,
    time_unit: TimeUnit = None,
    signal_unit: SignalUnit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    force: Force = False,
) -> None:
    from gasref.cli.terminal import console, show
    from gasref.jobs.ftir.convert import read_spectrum_or_chromatogram
    from gasref.records.output import check_free, new_dated_folder, write_whole
    from gasref.reports.ftir.convert_summary import as_csv, summary

    name = f"{file.stem}.csv"
    if out:
        out = out / name if out.is_dir() else out
        _check_not_an_input(out, file, background)
        check_free(out, force=force)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", GasrefWarning)
        content = read_spectrum_or_chromatogram(
            file,
            y=y,
            background=background,
            x_unit=x_unit,
            time_unit=time_unit,
            signal_unit=signal_unit,
            part=part,
            encoding=encoding,
            decimal=decimal,
        )
    out = out or new_dated_folder("convert") / name
    write_whole(out, as_csv(content), force=force)
    show(summary(content, language.wording()))
    for warning in caught:
        line = language.text("cli.warning", text=warning.message)
        console().print(line, style="yellow", soft_wrap=True)
    console().print(language.text("cli.written", path=out), soft_wrap=True)


def _check_not_an_input(out: Path, *inputs: Path | None) -> None:
    if out.exists() and any(each and each.exists() and out.samefile(each) for each in inputs):
        raise InputError(Message("files_cli.convert.out_is_input", path=out))
