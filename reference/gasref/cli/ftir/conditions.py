"""The options that describe a measurement, which `simulate` and `retrieve` share."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

Command = TypeVar("Command", bound=Callable[..., None])


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def _conditions(
    *,
    temperature: Annotated[str, _option("VALUE", 'Of the gas, such as "191.0(5) °C".')],
    pressure: Annotated[str, _option("VALUE", 'Of the gas, such as "101.3(2) kPa".')],
    path: Annotated[str, _option("VALUE", 'The optical path, such as "5.11 m".')],
    window: Annotated[str, _option("LOW:HIGH", "Wavenumbers in cm-1, such as 2115:2255.")],
    lines: Annotated[
        list[Path] | None,
        _option("FILE", "A line list; may be repeated. Without one, CO and HCl are built in."),
    ] = None,
    max_opd: Annotated[
        str | None, _option("VALUE", 'The largest path difference L: "2 cm".')
    ] = None,
    resolution: Annotated[str | None, _option("VALUE", "In cm-1, taken as 1/L.")] = None,
    apodization: Annotated[
        str | None,
        _option(
            "NAME",
            "boxcar, triangular, happ-genzel, blackman-harris, blackman-harris-4, "
            "norton-beer-weak, norton-beer-medium, norton-beer-strong or gaussian.",
        ),
    ] = None,
    line_shape: Annotated[
        Path | None, _option("FILE", "From 'instrument fit', or a table of offset and response.")
    ] = None,
    field_of_view: Annotated[str | None, _option("ANGLE", 'The full angle: "28 mrad".')] = None,
    shift: Annotated[str | None, _option("VALUE", "How far up lines appear, in cm-1.")] = None,
    stretch: Annotated[str | None, _option("FACTOR", "Widens the line shape.")] = None,
    asymmetry: Annotated[str | None, _option("SHARE", "Widens its upper side.")] = None,
    reach: Annotated[str | None, _option("VALUE", "Where the line shape ends, in cm-1.")] = None,
    profile: Annotated[str | None, _option("NAME", "voigt (default), lorentz or gauss.")] = None,
    intensity_law: Annotated[
        str | None, _option("NAME", "cheng2013 (default) or konopelko2018.")
    ] = None,
    partition_sum: Annotated[str | None, _option("NAME", "tips (default) or cubic.")] = None,
    summation: Annotated[str | None, _option("NAME", "fast (default) or plain.")] = None,
    wing: Annotated[
        str | None, _option("VALUE", "Cut line wings here, in cm-1, to compare with a program.")
    ] = None,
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


def given(**options: Any) -> dict[str, Any]:
    """Leave out what the user did not give, so that each default is stated in one place."""
    return {name: value for name, value in options.items() if value is not None}
