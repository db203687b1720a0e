"""The centre, intensity and widths of each line at given conditions."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from numbers import Real
from typing import Any, Literal, get_args, get_type_hints

import numpy as np

from gasref.equations import cheng2013, gao2006, konopelko2018
from gasref.equations.constants import REFERENCE_TEMPERATURE
from gasref.errors import InputError, unknown_name, warn
from gasref.messages import Listed, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting, single
from gasref.quantities.kinds import (
    MoleFraction,
    Number,
    PositiveNumber,
    Pressure,
    Temperature,
    Wavenumber,
)
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.spectroscopy import broadening
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.lines import Broadener, LineList
from gasref.spectroscopy.molecules import is_linear, isotopologue_mass, molecule_name, partition_sum
from gasref.spectroscopy.spectrum import Floats
from gasref.tracing import Remembered

Profile = Literal["voigt", "lorentz", "gauss"]


@dataclass(frozen=True, kw_only=True)
class LineModel:
    """How lines become a cross-section.

    Attributes:
        profile: "voigt", "lorentz" or "gauss".
        intensity_law: The publication whose intensity and Lorentz width are used: "cheng2013"
            or "konopelko2018".
        partition: The partition sum, "tips" or "cubic". Only cheng2013's law has one.
        wing: Cuts each line this many cm⁻¹ from its listed centre, only to compare with programs
            that do so. Text and quantities are converted.
        summation: "fast" or "plain".
        width_scale: A factor on the widths by which other gases broaden the lines.
        self_width_scale: A factor on the widths by which the gas broadens its own lines.
        exponent_offset: What is added to the temperature exponent of every width.
    """

    profile: Profile = "voigt"
    intensity_law: Literal["cheng2013", "konopelko2018"] = "cheng2013"
    partition: Literal["tips", "cubic"] = "tips"
    wing: float | None = None
    summation: Literal["fast", "plain"] = "fast"
    width_scale: float = 1.0
    self_width_scale: float = 1.0
    exponent_offset: float = 0.0

    def __post_init__(self) -> None:
        for name, hint in get_type_hints(LineModel).items():
            if hint is float:
                kind = Number if name == "exponent_offset" else PositiveNumber
                if not (isinstance(value := getattr(self, name), float) and 0 < value < math.inf):
                    object.__setattr__(self, name, float(setting(name, kind, value).magnitude))
            elif name != "wing" and getattr(self, name) not in get_args(hint):
                raise unknown_name(
                    f"cross_section.unknown.{name}", str(getattr(self, name)), get_args(hint)
                )
        if isinstance(self.wing, str) or hasattr(self.wing, "units"):
            wing = setting("wing", Wavenumber, self.wing, "1/cm")
            object.__setattr__(self, "wing", wing.magnitude)
        if self.wing is not None:
            is_number = isinstance(self.wing, Real) and not isinstance(self.wing, bool)
            if not (is_number and 0 < self.wing < math.inf):
                raise InputError(Message("cross_section.bad_wing", value=repr(self.wing)))
            object.__setattr__(self, "wing", float(self.wing))


DEFAULT_MODEL = LineModel()


@dataclass(frozen=True, eq=False)
class LineParameters:
    """One array for each parameter: `intensity` in cm per molecule, and the rest in cm⁻¹.

    `lorentz_width` is the half width at half maximum, and `gauss_width` that at 1/e. A width
    that the profile does not use is zero.
    """

    centre: Floats
    intensity: Floats
    lorentz_width: Floats
    gauss_width: Floats

    def __len__(self) -> int:
        return len(self.centre)

    def select(self, wanted: Any) -> "LineParameters":
        """The lines that a mask, a slice or an array of positions picks."""
        return LineParameters(*(getattr(self, each.name)[wanted] for each in fields(self)))


def line_parameters(
    lines: LineList,
    *,
    temperature: Quantity,
    pressure: Quantity,
    mole_fraction: Quantity = 0,
    model: LineModel = DEFAULT_MODEL,
    balance: Balance = Balance(),  # noqa: B008
    others: Mapping[str, float] | None = None,
) -> LineParameters:
    """The lines of one gas in a balance. `others` are the mole fractions of further gases."""
    if not isinstance(lines, LineList):
        raise InputError(
            Message(
                "cross_section.wrong_type",
                name="lines",
                wanted="LineList",
                given=type(lines).__name__,
            )
        )
    if not isinstance(model, LineModel):
        raise InputError(
            Message(
                "cross_section.wrong_type",
                name="model",
                wanted="LineModel",
                given=type(model).__name__,
            )
        )
    temperature = exact("temperature", single("temperature", Temperature, temperature))
    pressure = exact("pressure", single("pressure", Pressure, pressure))
    mole_fraction = exact("mole_fraction", single("mole_fraction", MoleFraction, mole_fraction))
    if not len(lines):
        return LineParameters(*np.zeros((4, 0)))
    if np.any(lines.molecule != lines.molecule[0]):
        names = Listed(molecule_name(int(each)) for each in np.unique(lines.molecule))
        raise InputError(Message("cross_section.several_gases", gases=names))

    amounts, air = broadening.in_place_of_air(lines, balance, mole_fraction.m, others or {})
    broadeners = [(x, broadening.completed(lines, gas)) for gas, x in amounts.items()]
    shift = air * lines.shift + sum(x * each.shift for x, each in broadeners)
    centre = konopelko2018.shifted_line_centre(Q(lines.centre, "1/cm"), Q(shift, "1/cm"), pressure)
    lorentz_width, gauss_width = np.zeros((2, len(lines)))
    if model.profile != "gauss":
        lorentz_width = _mixed_width(lines, temperature, pressure, mole_fraction, model, broadeners)
    if model.profile != "lorentz":
        gauss_width = _gauss_width(lines, temperature).magnitude
    intensity = _intensity(lines, temperature, model)
    return LineParameters(centre.magnitude, intensity.magnitude, lorentz_width, gauss_width)


def exact(name: str, quantity: Quantity) -> Quantity:
    """The value alone, with a warning if that drops an uncertainty."""
    if quantity.magnitude is nominal(quantity.magnitude):
        return quantity
    if np.any(standard_deviation(quantity.magnitude)):
        warn(Message("cross_section.uncertainty_dropped", name=name))
    return Q(nominal(quantity.magnitude), quantity.units)


def _intensity(lines: LineList, temperature: Quantity, model: LineModel) -> Quantity:
    molecule = int(lines.molecule[0])
    listed, lower_energy = Q(lines.intensity, "cm"), Q(lines.lower_energy, "1/cm")
    if model.intensity_law == "konopelko2018":
        exponent = 1 if is_linear(molecule) else 1.5
        return konopelko2018.line_intensity(listed, lower_energy, temperature, exponent)
    isotopologues, of_line = _isotopologues(lines)
    sums = [
        _partition_sums(molecule, tuple(isotopologues), float(at.m_as("K")), model.partition)
        for at in (REFERENCE_TEMPERATURE, temperature)
    ]
    centre = Q(lines.centre, "1/cm")
    return cheng2013.line_intensity(
        listed, centre, lower_energy, temperature, sums[0][of_line], sums[1][of_line]
    )


def _partition_sums(
    molecule: int, isotopologues: tuple[int, ...], kelvin: float, method: Literal["tips", "cubic"]
) -> Floats:
    if method == "tips":
        return _from_tips(molecule, isotopologues, kelvin).get()
    return np.array([partition_sum(molecule, x, Q(kelvin, "K"), method) for x in isotopologues])


@lru_cache(64)
def _from_tips(molecule: int, isotopologues: tuple[int, ...], kelvin: float) -> Remembered[Floats]:
    """A fit asks for the same sums at each of its nodes."""
    at = Q(kelvin, "K")
    return Remembered(lambda: np.array([partition_sum(molecule, x, at) for x in isotopologues]))


def _mixed_width(
    lines: LineList,
    temperature: Quantity,
    pressure: Quantity,
    mole_fraction: Quantity,
    model: LineModel,
    broadeners: list[tuple[float, Broadener]],
) -> Floats:
    """The printed width in air, in which each broadener replaces its mole fraction of the air."""
    width: Floats = _lorentz_width(lines, temperature, pressure, mole_fraction, model).magnitude
    if not broadeners:
        return width
    in_air = _lorentz_width(lines, temperature, pressure, Q(0.0), model).magnitude
    for amount, each in broadeners:
        own = replace(lines, air_width=each.width, temperature_exponent=each.temperature_exponent)
        in_gas = _lorentz_width(own, temperature, pressure, Q(0.0), model).magnitude
        width = width + amount * (in_gas - in_air)
    # The trial amounts of a fit may add up to more than one.
    return np.maximum(width, 0)


def _lorentz_width(
    lines: LineList,
    temperature: Quantity,
    pressure: Quantity,
    mole_fraction: Quantity,
    model: LineModel,
) -> Quantity:
    widths = (
        Q(lines.air_width * model.width_scale, "1/cm"),
        Q(lines.self_width * model.self_width_scale, "1/cm"),
    )
    exponent = lines.temperature_exponent + model.exponent_offset
    if model.intensity_law == "konopelko2018":
        return konopelko2018.lorentz_half_width(
            *widths, mole_fraction, exponent, temperature, pressure
        )
    partial_pressure = pressure * mole_fraction.magnitude
    return cheng2013.lorentz_half_width(*widths, exponent, temperature, pressure, partial_pressure)


def _gauss_width(lines: LineList, temperature: Quantity) -> Quantity:
    molecule = int(lines.molecule[0])
    isotopologues, of_line = _isotopologues(lines)
    masses = Q([isotopologue_mass(molecule, each) for each in isotopologues])
    return gao2006.gauss_width(Q(lines.centre, "1/cm"), temperature, masses[of_line])


def _isotopologues(lines: LineList) -> tuple[list[int], Any]:
    """The isotopologues that occur, and for each line the position of its own among them."""
    lowest = lines.isotopologue.min()
    occurs = np.bincount(lines.isotopologue - lowest) > 0
    positions = np.cumsum(occurs) - 1
    return (np.flatnonzero(occurs) + lowest).tolist(), positions[lines.isotopologue - lowest]
