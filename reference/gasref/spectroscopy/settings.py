"""Reads ranges and keyword settings as the command line spells them."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gasref.errors import InputError, unknown_name
from gasref.messages import Listed, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting, span
from gasref.quantities.kinds import Wavenumber
from gasref.spectroscopy.convolution import LARGEST_GRID
from gasref.spectroscopy.instrument import Instrument, apodizations
from gasref.spectroscopy.line_parameters import LineModel

MODEL_SETTINGS = ("profile", "intensity_law", "partition_sum", "summation", "wing")
INSTRUMENT_SETTINGS = (
    "apodization", "max_opd", "resolution", "field_of_view", "shift", "stretch", "asymmetry",
    "reach",
)  # fmt: skip


def check_names(settings: Mapping[str, Any], known: Collection[str]) -> None:
    for name in settings:
        if name not in known:
            raise unknown_name("cross_section.unknown.setting", name, known)


def picked(settings: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name in names}


def model_with(model: LineModel, settings: Mapping[str, Any]) -> LineModel:
    """Return the line model, changed by those of the settings that concern it."""
    changes = picked(settings, MODEL_SETTINGS)
    if "partition_sum" in changes:
        changes["partition"] = changes.pop("partition_sum")
    return replace(model, **changes) if changes else model


def instrument_with(
    instrument: Instrument | None, settings: Mapping[str, Any]
) -> Instrument | None:
    """Return the instrument, changed by the settings, or else the one that they describe."""
    if not (changes := picked(settings, INSTRUMENT_SETTINGS)):
        return instrument
    if instrument is None:
        if "apodization" not in changes:
            raise no_apodization()
        return Instrument(**changes)
    if changes.get("resolution") is not None:
        changes.setdefault("max_opd", None)
    return replace(instrument, **changes)


def no_apodization() -> InputError:
    functions = (name for name in apodizations() if name != "tabulated")
    return InputError(Message("simulation.no_apodization", known=Listed(functions)))


def window_of(name: str, window: str | tuple[Quantity, Quantity]) -> tuple[float, float]:
    """Return the ends in cm⁻¹ of "LOW:HIGH" or of a pair. Bare numbers are in cm⁻¹."""
    ends = span(name, Wavenumber, window) if isinstance(window, str) else window
    low, high = (setting(name, Wavenumber, end, "1/cm").magnitude for end in ends)
    if not low < high:
        raise InputError(Message("simulation.descending_window").about(name))
    return low, high


def grid_of(
    name: str, wavenumbers: Quantity, step: Quantity | None, instrument: Instrument | None = None
) -> Quantity:
    """Return evenly spaced wavenumbers for "LOW:HIGH", and any others as they are."""
    if isinstance(wavenumbers, str) and ":" in wavenumbers:
        return even_grid(*window_of(name, wavenumbers), step, instrument)
    if step is not None:
        raise InputError(Message("simulation.step_needs_range", name=name))
    return wavenumbers


def even_grid(
    low: float, high: float, step: Quantity | None, instrument: Instrument | None
) -> Quantity:
    """Return wavenumbers from `low` to `high`, by default a quarter of the resolution apart."""
    if step is not None:
        spacing = setting("step", Wavenumber, step, "1/cm").magnitude
    elif instrument:
        spacing = instrument.resolution / 4
    else:
        raise InputError(Message("simulation.no_step"))
    steps = (high - low) / spacing * (1 + 1e-9)
    if not 1 <= steps < LARGEST_GRID:
        raise InputError(Message("simulation.bad_step", limit=LARGEST_GRID))
    # Rounding keeps 2115.3 from being written as 2115.2999999999997.
    digits = 9 - math.floor(math.log10(spacing))
    return Q(np.round(low + spacing * np.arange(int(steps) + 1, dtype=float), digits), "1/cm")
