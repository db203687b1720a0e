"""`gasref prism`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli.options import Force, Json
from gasref.cli.reading import Decimal, Encoding, Part

commands = typer.Typer()
_prism = typer.Typer(
    help="Use a prism calibration, and work out what bears on it.", no_args_is_help=True
)
commands.add_typer(_prism, name="prism")

_Position = Annotated[
    str, typer.Argument(metavar="POSITION", help='A wavenumber, or a wavelength such as "6.4 um".')
]
_Prism = Annotated[str, typer.Option(metavar="NAME", help="The material, such as NaCl.")]
_Out = Annotated[
    Path | None, typer.Option(metavar="PATH", help="Save the record in this folder or .json file.")
]


def _value(text: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar="VALUE", help=text)


def _run(command: str, arguments: dict[str, Any]) -> None:
    from gasref.cli.prism.old_display_prism import run

    run(f"prism {command}", **arguments)


@_prism.command("convert")
def _convert(
    calibration: Annotated[
        Path, typer.Argument(metavar="CALIBRATION", help="The calibration.json of calibrate.")
    ],
    readings: Annotated[
        list[str] | None, _value('Such as 1750.1 or "1750.1(2)"; may be repeated.', "--reading")
    ] = None,
    wavenumbers: Annotated[
        list[str] | None, _value("Find its reading; may be repeated.", "--wavenumber")
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option("--file", metavar="FILE", help="A table of readings, or else of wavenumbers."),
    ] = None,
    controls: Annotated[
        list[str] | None,
        typer.Option(
            "--control",
            metavar="LINE=READING",
            help="A control line as it reads now, such as 1559.6=1751.6; may be repeated.",
        ),
    ] = None,
    part: Part = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: _Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Turn readings into wavenumbers, or back, with their uncertainty."""
    readings, wavenumbers, controls = readings or [], wavenumbers or [], controls or []
    _run("convert", locals())


@_prism.command("temperature")
def _temperature(
    position: _Position,
    prism: _Prism,
    change: Annotated[str | None, _value('Warming since the calibration, such as "3 K".')] = None,
    error: Annotated[
        str | None, _value('Find the change that gives this error: cm-1, um or "0.1 %".')
    ] = None,
    out: _Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Find the shift of an uncompensated prism by (20), and the room's tolerance."""
    _run("temperature", locals())


@_prism.command("resolution")
def _resolution(
    position: _Position,
    prism: Annotated[
        str | None, typer.Option(metavar="NAME", help="The material, such as NaCl.")
    ] = None,
    preset: Annotated[
        str | None, typer.Option(metavar="NAME", help="IKS-11, whose geometry is inferred.")
    ] = None,
    slit: Annotated[str | None, _value('The width of the slits, such as "0.2 mm".')] = None,
    exit_slit: Annotated[str | None, _value("Where it differs from the entrance slit.")] = None,
    needed: Annotated[str | None, _value("Find the slit for this resolution, in cm-1.")] = None,
    apex_angle: Annotated[str | None, _value('Such as "60 deg".')] = None,
    base_length: Annotated[str | None, _value('Such as "7.5 cm".')] = None,
    passes: Annotated[str | None, _value("Through the prism; 2 in a Littrow mount.")] = None,
    focal_length: Annotated[str | None, _value('Of the collimator, such as "270 mm".')] = None,
    index: Annotated[str | None, _value("In place of the table's n.")] = None,
    dispersion: Annotated[
        str | None, _value('In place of the table\'s, such as "-0.0066 1/um".')
    ] = None,
    out: _Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Find the resolution by (21), or the slit that a resolution needs."""
    _run("resolution", locals())


@_prism.command("vacuum")
def _vacuum(
    position: _Position,
    temperature: Annotated[str | None, _value('Of the air. By default "20 degC".')] = None,
    pressure: Annotated[str | None, _value('By default "760 mmHg".')] = None,
    humidity: Annotated[str | None, _value('Relative, such as "50 %". By default dry.')] = None,
    vapour_pressure: Annotated[str | None, _value("Of water, in place of --humidity.")] = None,
    out: _Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Reduce a wavenumber or a wavelength from air to vacuum."""
    _run("vacuum", locals())


@_prism.command("stray-light")
def _stray_light(
    signal: Annotated[str, _value("The deflection with the sample.")],
    background: Annotated[str, _value("The deflection without it.")],
    stray: Annotated[str, _value("The deflection behind a filter that is opaque here.")],
    filter_material: Annotated[
        str | None,
        typer.Option("--filter", metavar="NAME", help="glass, quartz or mica, to be checked."),
    ] = None,
    position: Annotated[
        str | None, typer.Option("--at", metavar="POSITION", help="Where it must be opaque.")
    ] = None,
    out: _Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Correct a transmittance for stray light."""
    _run("stray-light", locals())


@_prism.command("material")
def _material(
    position: _Position,
    prism: _Prism,
    out: _Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Look up the refractive index, the dispersion and the temperature coefficient."""
    _run("material", locals())
