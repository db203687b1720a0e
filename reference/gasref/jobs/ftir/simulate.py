"""`gasref simulate`: a calculated spectrum, and its record."""

from dataclasses import dataclass, replace
from typing import Any

from gasref.errors import InputError
from gasref.jobs.ftir.conditions import Conditions
from gasref.jobs.registry import job
from gasref.messages import Message
from gasref.records import Record, Result
from gasref.records.record import typed_input
from gasref.records.recorder import recording
from gasref.spectroscopy import forward
from gasref.spectroscopy.forward import Layer
from gasref.spectroscopy.settings import even_grid, window_of
from gasref.spectroscopy.spectrum import Spectrum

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
        further = [name for each in typed.layers for name in each if name not in _CONDITIONS]
        first = typed.layer(typed.gases, [*typed.gases, *further])
        layers = [first, *(_further_layer(typed, first, each) for each in typed.layers)]
        instrument = typed.instrument()
        lines = typed.line_list({gas: None for layer in layers for gas in layer.mole_fractions})
        if lines is None:
            raise InputError(Message("simulation.no_gas"))
        spectrum = forward.simulate(
            lines,
            layers,
            even_grid(*window_of("window", typed.window), typed.step or None, instrument),
            instrument=instrument,
            y=typed.y,
            background_temperature=typed.background_temperature,
            model=typed.model(),
            noise=typed.noise or None,
            seed=typed.seed,
        )
        inputs = typed.understood(layers[0], instrument)
        amounts = zip(typed.gases.values(), layers[0].mole_fractions.items(), strict=True)
        inputs |= {f"x_{gas}": typed_input(text, amount) for text, (gas, amount) in amounts}
    unit = spectrum.y_label or ("%" if spectrum.y == "percent" else "1")
    values = spectrum.values
    summary = {"lowest": values.min(), "mean": values.mean(), "highest": values.max()}
    results = {name: Result(value=float(each), u=0, unit=unit) for name, each in summary.items()}
    results["points"] = Result(value=len(spectrum.values), u=0, unit="1")
    return Simulated(spectrum, recorder.record(inputs=inputs, results=results))


def _further_layer(typed: _Options, first: Layer, own: dict[str, str]) -> Layer:
    temperature, pressure, path = (own.get(name, getattr(typed, name)) for name in _CONDITIONS)
    gases = {name: text for name, text in own.items() if name not in _CONDITIONS}
    amounts = {
        name: text
        for each in (typed.gases, gases)
        for name, text in zip(forward.gas_names(each), each.values(), strict=True)
    }
    return replace(
        first, temperature=temperature, pressure=pressure, path=path, mole_fractions=amounts
    )
