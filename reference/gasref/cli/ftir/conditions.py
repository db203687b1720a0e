"""The options that describe a measurement, which `simulate` and `retrieve` share."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

Command = TypeVar("Command", bound=Callable[..., None])


def _option(metavar: str, key: str) -> Any:
    return typer.Option(metavar=metavar, help=key)


def _conditions(
    *,
    temperature: Annotated[str, _option("VALUE", "spectra_cli.conditions.temperature")],
    pressure: Annotated[str, _option("VALUE", "spectra_cli.conditions.pressure")],
    path: Annotated[str, _option("VALUE", "spectra_cli.conditions.path")],
    window: Annotated[str, _option("LOW:HIGH", "spectra_cli.conditions.window")],
    lines: Annotated[
        list[Path] | None,
        _option("FILE", "spectra_cli.conditions.lines"),
    ] = None,
    balance: Annotated[str | None, _option("GAS", "spectra_cli.conditions.balance")] = None,
    width_scale: Annotated[
        list[str] | None, _option("[NAME=]FACTOR", "spectra_cli.conditions.width_scale")
    ] = None,
    max_opd: Annotated[str | None, _option("VALUE", "spectra_cli.conditions.max_opd")] = None,
    resolution: Annotated[str | None, _option("VALUE", "spectra_cli.conditions.resolution")] = None,
    apodization: Annotated[
        str | None,
        _option(
            "NAME",
            "spectra_cli.conditions.apodization",
        ),
    ] = None,
    line_shape: Annotated[Path | None, _option("FILE", "spectra_cli.conditions.line_shape")] = None,
    field_of_view: Annotated[
        str | None, _option("ANGLE", "spectra_cli.conditions.field_of_view")
    ] = None,
    shift: Annotated[str | None, _option("VALUE", "spectra_cli.conditions.shift")] = None,
    stretch: Annotated[str | None, _option("FACTOR", "spectra_cli.conditions.stretch")] = None,
    asymmetry: Annotated[str | None, _option("SHARE", "spectra_cli.conditions.asymmetry")] = None,
    reach: Annotated[str | None, _option("VALUE", "spectra_cli.conditions.reach")] = None,
    profile: Annotated[str | None, _option("NAME", "spectra_cli.conditions.profile")] = None,
    intensity_law: Annotated[
        str | None, _option("NAME", "spectra_cli.conditions.intensity_law")
    ] = None,
    partition_sum: Annotated[
        str | None, _option("NAME", "spectra_cli.conditions.partition_sum")
    ] = None,
    summation: Annotated[str | None, _option("NAME", "spectra_cli.conditions.summation")] = None,
    wing: Annotated[str | None, _option("VALUE", "spectra_cli.conditions.wing")] = None,
) -> None:
    """Only the signature is used."""


def with_conditions(command: Command) -> Command:
    """Give a command these options. They reach it through its `**conditions`."""
    own = list(inspect.signature(command).parameters.values())
    first = [each for each in own if each.kind is each.POSITIONAL_OR_KEYWORD]
    last = [each for each in own if each.kind is each.KEYWORD_ONLY]
    shared = list(inspect.signature(_conditions).parameters.values())
    command.__signature__ = inspect.Signature([*first, *shared, *last])  # type: ignore[attr-defined]
    command.__annotations__ |= _conditions.__annotations__
    return command
