"""`gasref prism`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gasref.cli.options import Force, Json
from gasref.cli.prism.delivery import Out, look_up
from gasref.cli.reading import Decimal, Encoding, Part

commands = typer.Typer()
_prism = typer.Typer(help="prism_cli.about", no_args_is_help=True)
commands.add_typer(_prism, name="prism")

_Position = Annotated[str, typer.Argument(metavar="POSITION", help="prism_cli.position")]
_Prism = Annotated[str, typer.Option(metavar="NAME", help="prism_cli.prism")]


def _value(key: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar="VALUE", help=key)


@_prism.command("convert", help="prism_cli.convert.about")
def _convert(
    calibration: Annotated[
        Path, typer.Argument(metavar="CALIBRATION", help="prism_cli.convert.calibration")
    ],
    readings: Annotated[list[str] | None, _value("prism_cli.convert.reading", "--reading")] = None,
    wavenumbers: Annotated[
        list[str] | None, _value("prism_cli.convert.wavenumber", "--wavenumber")
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option("--file", metavar="FILE", help="prism_cli.convert.file"),
    ] = None,
    controls: Annotated[
        list[str] | None,
        typer.Option(
            "--control",
            metavar="LINE=READING",
            help="prism_cli.convert.control",
        ),
    ] = None,
    part: Part = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    readings, wavenumbers, controls = readings or [], wavenumbers or [], controls or []
    options = dict(locals())
    from gasref.jobs.prism.convert import prism_convert

    look_up(prism_convert, **options)


@_prism.command("temperature", help="prism_cli.temperature.about")
def _temperature(
    position: _Position,
    prism: _Prism,
    change: Annotated[str | None, _value("prism_cli.temperature.change")] = None,
    error: Annotated[str | None, _value("prism_cli.temperature.error")] = None,
    out: Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = dict(locals())
    from gasref.jobs.prism.lookups import prism_temperature

    look_up(prism_temperature, **options)


@_prism.command("resolution", help="prism_cli.resolution.about")
def _resolution(
    position: _Position,
    prism: Annotated[str | None, typer.Option(metavar="NAME", help="prism_cli.prism")] = None,
    preset: Annotated[
        str | None, typer.Option(metavar="NAME", help="prism_cli.resolution.preset")
    ] = None,
    slit: Annotated[str | None, _value("prism_cli.resolution.slit")] = None,
    exit_slit: Annotated[str | None, _value("prism_cli.resolution.exit_slit")] = None,
    needed: Annotated[str | None, _value("prism_cli.resolution.needed")] = None,
    apex_angle: Annotated[str | None, _value("prism_cli.resolution.apex_angle")] = None,
    base_length: Annotated[str | None, _value("prism_cli.resolution.base_length")] = None,
    passes: Annotated[str | None, _value("prism_cli.resolution.passes")] = None,
    focal_length: Annotated[str | None, _value("prism_cli.resolution.focal_length")] = None,
    index: Annotated[str | None, _value("prism_cli.resolution.index")] = None,
    dispersion: Annotated[str | None, _value("prism_cli.resolution.dispersion")] = None,
    out: Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = dict(locals())
    from gasref.jobs.prism.lookups import prism_resolution

    look_up(prism_resolution, **options)


@_prism.command("vacuum", help="prism_cli.vacuum.about")
def _vacuum(
    position: _Position,
    temperature: Annotated[str | None, _value("prism_cli.vacuum.temperature")] = None,
    pressure: Annotated[str | None, _value("prism_cli.vacuum.pressure")] = None,
    humidity: Annotated[str | None, _value("prism_cli.vacuum.humidity")] = None,
    vapour_pressure: Annotated[str | None, _value("prism_cli.vacuum.vapour_pressure")] = None,
    out: Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = dict(locals())
    from gasref.jobs.prism.lookups import prism_vacuum

    look_up(prism_vacuum, **options)


@_prism.command("stray-light", help="prism_cli.stray_light.about")
def _stray_light(
    signal: Annotated[str, _value("prism_cli.stray_light.signal")],
    background: Annotated[str, _value("prism_cli.stray_light.background")],
    stray: Annotated[str, _value("prism_cli.stray_light.stray")],
    filter_material: Annotated[
        str | None,
        typer.Option("--filter", metavar="NAME", help="prism_cli.stray_light.filter"),
    ] = None,
    position: Annotated[
        str | None, typer.Option("--at", metavar="POSITION", help="prism_cli.stray_light.at")
    ] = None,
    out: Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = dict(locals())
    from gasref.jobs.prism.lookups import prism_stray_light

    look_up(prism_stray_light, **options)


@_prism.command("material", help="prism_cli.material.about")
def _material(
    position: _Position,
    prism: _Prism,
    out: Out = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    options = dict(locals())
    from gasref.jobs.prism.lookups import prism_material

    look_up(prism_material, **options)
