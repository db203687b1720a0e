"""`gasref simulate`: a calculated spectrum, and its record."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np

from gasref.errors import InputError
from gasref.jobs.ftir.conditions import Conditions
from gasref.jobs.registry import job
from gasref.quantities import Q
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import NOT_NEGATIVE, Number, Wavenumber
from gasref.records import Record, Result
from gasref.records.record import typed_input
from gasref.records.recorder import recording
from gasref.spectroscopy import forward
from gasref.spectroscopy.convolution import LARGEST_GRID
from gasref.spectroscopy.forward import Layer
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.spectrum import Floats, Spectrum

_CONDITIONS = ("temperature", "pressure", "path")


class _Options(Conditions):
    gases: dict[str, str]
    layers: tuple[dict[str, str], ...] = ()
    step: str | None = None
    y: str = "transmittance"
    background_temperature: str | None = None
    noise: str | None = None
    seed: int = 0


@dataclass(frozen=True)
class Simulated:
    spectrum: Spectrum
    record: Record


@job("simulate")
def simulate(**options: Any) -> Simulated:
    """Do what `gasref simulate` does. The arguments are its options, as text.

    `gases` maps each gas to its mole fraction. Each of `layers` adds a layer nearer the
    instrument, and holds the conditions and gases in which it differs from the first.
    """
    typed = _Options.of(options)
    with recording("simulate", typed.model_dump()) as recorder:
        layers = [typed.layer(typed.gases), *(_further_layer(typed, each) for each in typed.layers)]
        instrument = typed.instrument()
        lines = typed.line_list({gas: None for layer in layers for gas in layer.mole_fractions})
        if lines is None:
            raise InputError("name at least one gas, such as --gas CO=51ppm")
        spectrum = forward.simulate(
            lines,
            layers,
            Q(_wavenumbers(typed, instrument), "1/cm"),
            instrument=instrument,
            y=typed.y,
            background_temperature=typed.background_temperature,
            model=typed.model(),
        )
        if typed.noise:
            spectrum = _with_noise(spectrum, typed.noise, typed.seed)
        inputs = typed.understood(layers[0], instrument)
        amounts = zip(typed.gases.values(), layers[0].mole_fractions.items(), strict=True)
        inputs |= {f"x_{gas}": typed_input(text, amount) for text, (gas, amount) in amounts}
    unit = spectrum.y_label or ("%" if spectrum.y == "percent" else "1")
    values = spectrum.values
    summary = {"lowest": values.min(), "mean": values.mean(), "highest": values.max()}
    results = {name: Result(value=float(each), u=0, unit=unit) for name, each in summary.items()}
    results["points"] = Result(value=len(spectrum.values), u=0, unit="1")
    return Simulated(spectrum, recorder.record(inputs=inputs, results=results))


def _further_layer(typed: _Options, own: dict[str, str]) -> Layer:
    temperature, pressure, path = (own.get(name, getattr(typed, name)) for name in _CONDITIONS)
    gases = {name: text for name, text in own.items() if name not in _CONDITIONS}
    amounts = {
        name: text
        for each in (typed.gases, gases)
        for name, text in zip(forward.gas_names(each), each.values(), strict=True)
    }
    return Layer(temperature, pressure, path, amounts)


def _wavenumbers(typed: _Options, instrument: Instrument | None) -> Floats:
    low, high = (end.magnitude for end in typed.window_ends())
    if typed.step:
        step = setting("step", Wavenumber, typed.step, "1/cm").magnitude
    elif instrument:
        step = instrument.resolution / 4
    else:
        raise InputError("a spectrum with no instrument needs a --step")
    steps = (high - low) / step * (1 + 1e-9)
    if not 1 <= steps < LARGEST_GRID:
        raise InputError(f"step: must give from 2 to {LARGEST_GRID} points in the window")
    # Rounding keeps 2115.3 from being written as 2115.2999999999997.
    digits = 9 - math.floor(math.log10(step))
    return np.asarray(np.round(low + step * np.arange(int(steps) + 1), digits), dtype=float)


def _with_noise(spectrum: Spectrum, text: str, seed: int) -> Spectrum:
    if seed < 0:
        raise InputError(f"seed: must not be negative, but is {seed}")
    if spectrum.y == "percent":
        text = text.removesuffix("%")
    size = setting("noise", Annotated[Number, NOT_NEGATIVE], text).magnitude
    noise = np.random.default_rng(seed).normal(0, size, len(spectrum.values))
    return replace(spectrum, values=spectrum.values + noise)
