"""The absorption cross-section of a gas, line by line."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gasref.errors import InputError, about
from gasref.messages import Digits, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import Wavenumber
from gasref.spectroscopy import broadening
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.built_in_lines import built_in_lines
from gasref.spectroscopy.fast_sum import fast_sum
from gasref.spectroscopy.line_parameters import (
    DEFAULT_MODEL,
    LineModel,
    LineParameters,
    exact,
    line_parameters,
)
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.plain_sum import plain_sum, window_sum
from gasref.spectroscopy.settings import MODEL_SETTINGS, check_names, grid_of, model_with
from gasref.spectroscopy.spectrum import Floats

# Up to this many points, or pairs of a line and a point, the plain sum is the quicker one.
_FEW_POINTS = 6
_FEW_PAIRS = 30_000


def cross_section(
    lines: LineList | str,
    grid: Quantity,
    *,
    temperature: Quantity,
    pressure: Quantity,
    mole_fraction: Quantity = 0,
    model: LineModel = DEFAULT_MODEL,
    step: Quantity | None = None,
    balance: str | None = None,
    **settings: Any,
) -> Quantity:
    """Calculate the absorption cross-section of one gas, line by line.

    Every line counts, however far from the grid.

    Args:
        lines: The lines of one gas, or "CO" or "HCl" for the built-in ones.
        grid: Wavenumbers with their unit, in any order; or "LOW:HIGH" in cm⁻¹, with `step`.
        temperature: Of the gas, such as "191 °C".
        pressure: The total pressure, such as "1 atm".
        mole_fraction: Of the gas, such as "51 ppm". It acts only through self-broadening.
        model: How lines become a cross-section.
        step: The spacing of a "LOW:HIGH" grid, in cm⁻¹.
        balance: The rest of the mixture, such as "He" or "He=80%, H2=20%". By default air.
        **settings: Changes to `model`: profile, intensity_law, partition_sum, summation, wing.

    Returns:
        The cross-section in cm² per molecule, in the shape of the grid and with no uncertainty.
    """
    check_names(settings, MODEL_SETTINGS)
    model = model_with(model, settings)
    lines = _built_in(lines) if isinstance(lines, str) else lines
    grid = grid_of("grid", grid, step)
    with about("grid"):
        grid = Kind.of(Wavenumber).accept(grid)
    wavenumbers = np.asarray(exact("grid", grid).magnitude, dtype=float)
    rest = Balance.of(balance)
    conditions = {"temperature": temperature, "pressure": pressure, "mole_fraction": mole_fraction}
    values = summed_lines(lines, wavenumbers, model, rest, {}, **conditions)
    broadening.check(lines, rest, scaled=model.width_scale != 1)
    return values


def summed_lines(
    lines: LineList,
    wavenumbers: Floats,
    model: LineModel,
    balance: Balance,
    others: Mapping[str, float],
    **conditions: Quantity,
) -> Quantity:
    """The cross-section at wavenumbers in cm⁻¹, beside `others` in the given mole fractions."""
    found = line_parameters(lines, model=model, balance=balance, others=others, **conditions)
    if model.profile == "lorentz" and np.any(flat := found.lorentz_width == 0):
        raise InputError(
            Message("cross_section.no_lorentz_width", centre=Digits(lines.centre[flat][0], ""))
        )
    order = np.argsort(wavenumbers, axis=None, kind="stable")
    values = np.empty(wavenumbers.size)
    values[order] = _sum(found, lines.centre, wavenumbers.ravel()[order], model)
    return Q(values.reshape(wavenumbers.shape), "cm^2")


def _built_in(gas: str) -> LineList:
    if not gas.isalnum():
        raise InputError(Message("cross_section.not_a_formula", text=repr(gas)))
    return built_in_lines(gas)


def _sum(lines: LineParameters, listed_centre: Floats, grid: Floats, model: LineModel) -> Floats:
    if model.wing is not None:
        # As in HAPI, the cut does not move with the pressure shift.
        ends = [listed_centre - model.wing, listed_centre + model.wing]
        starts, stops = np.searchsorted(grid, ends, side="right")
        return window_sum(lines, grid, model.profile, starts, stops)
    few = len(grid) <= _FEW_POINTS or len(lines) * len(grid) <= _FEW_PAIRS
    if model.summation == "plain" or few:
        return plain_sum(lines, grid, model.profile)
    return fast_sum(lines, grid, model.profile)
