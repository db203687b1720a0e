"""The forward model: from lines and layers of gas to the spectrum that an instrument shows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import numpy as np

from gasref.equations import cheng2013, gao2006, konopelko2018
from gasref.equations.sampled import Grid
from gasref.errors import InputError, about, unknown_name, warn
from gasref.messages import Digits, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting, single
from gasref.quantities.functions import at_most, below
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    Length,
    MoleFraction,
    Number,
    PositiveNumber,
    Pressure,
    Radiance,
    Temperature,
)
from gasref.quantities.uncertain import is_uncertain, nominal
from gasref.spectroscopy import broadening
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.built_in_lines import built_in_lines
from gasref.spectroscopy.convolution import Observer, grid_step, span_needed
from gasref.spectroscopy.cross_sections import summed_lines
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.line_parameters import DEFAULT_MODEL, LineModel, line_parameters
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import lines_of, molecule_name, molecule_number
from gasref.spectroscopy.settings import (
    INSTRUMENT_SETTINGS,
    MODEL_SETTINGS,
    check_names,
    grid_of,
    instrument_with,
    model_with,
)
from gasref.spectroscopy.spectrum import Floats, Ordinate, Spectrum
from gasref.spectroscopy.thinning import LONG_GRID

RADIANCE_UNIT = str(Kind.of(Radiance).unit)
_OUTPUTS: tuple[Ordinate, ...] = ("transmittance", "percent", "absorbance", "radiance")
# Weaker lines than this share of the strongest nearby do not decide the grid step.
_NOTICEABLE = 1e-4
_BUILT_IN_UP_TO = Q(525, "K")


@dataclass(frozen=True, eq=False)
class Layer:
    """A uniform layer of gas. Each value is a quantity or text, and may have an uncertainty.

    Attributes:
        temperature: Such as "191.0(5) °C". It is kept in K.
        pressure: The total pressure, such as "101.3 kPa". It is kept in Pa.
        path: The optical path length, such as "5.11 m". It is kept in cm.
        mole_fractions: By gas, such as {"CO": "51 ppm"}.
        width_scales: By gas, a factor on the widths by which the balance broadens its lines,
            such as {"CO": "0.72(2)"}.
        balance: The rest of the gas: a formula, a name in English or Russian, or a mixture such
            as "He=80%, H2=20%". None says nothing, and lines are then broadened as in air.
    """

    temperature: Quantity
    pressure: Quantity
    path: Quantity
    mole_fractions: Mapping[str, Quantity] = field(default_factory=dict)
    width_scales: Mapping[str, Quantity] = field(default_factory=dict)
    balance: str | None = None

    def __post_init__(self) -> None:
        for name, kind in (("temperature", Temperature), ("pressure", Pressure), ("path", Length)):
            object.__setattr__(self, name, single(name, kind, getattr(self, name)))
        amounts = zip(gas_names(self.mole_fractions), self.mole_fractions.values(), strict=True)
        checked = {gas: single(gas, MoleFraction, amount) for gas, amount in amounts}
        if not at_most(sum(each.magnitude for each in checked.values()), 1):
            raise InputError(Message("simulation.sum_above_one"))
        object.__setattr__(self, "mole_fractions", checked)
        scales = zip(gas_names(self.width_scales), self.width_scales.values(), strict=True)
        checked = {gas: single("width_scale", PositiveNumber, scale) for gas, scale in scales}
        object.__setattr__(self, "width_scales", checked)
        if self.balance is not None:
            with about("balance"):
                object.__setattr__(self, "balance", str(Balance.of(self.balance)))

    def without_uncertainty(self) -> "Layer":
        """Return a copy whose values are exact."""
        amounts = {gas: _exact(amount) for gas, amount in self.mole_fractions.items()}
        scales = {gas: _exact(scale) for gas, scale in self.width_scales.items()}
        return replace(
            self,
            temperature=_exact(self.temperature),
            pressure=_exact(self.pressure),
            path=_exact(self.path),
            mole_fractions=amounts,
            width_scales=scales,
        )


def model_for(gas: str, layer: Layer, model: LineModel) -> LineModel:
    """The line model with the layer's width scale for one gas."""
    if gas not in layer.width_scales:
        return model
    return replace(model, width_scale=model.width_scale * nominal(layer.width_scales[gas].m))


def check_balance(
    lines: LineList, gas: str, layer: Layer, model: LineModel, *, fitted_widths: bool = False
) -> None:
    """Warn of what stands in for the widths of one gas in the layer's balance, or refuse."""
    scaled = fitted_widths or gas in layer.width_scales or model.width_scale != 1
    broadening.check(lines_of(lines, gas), Balance.of(layer.balance), scaled=scaled)


def gas_names(typed: Iterable[str]) -> list[str]:
    """The line lists' spelling of each gas."""
    names = [molecule_name(molecule_number(each)) for each in typed]
    for name in names:
        if names.count(name) > 1:
            raise InputError(Message("simulation.named_twice", gas=name))
    return names


def built_in_list(gases: Iterable[str]) -> LineList:
    """The built-in lines of one gas or more, which serve where no line list is given."""
    return LineList.join([built_in_lines(gas) for gas in gas_names(gases)])


def simulate(
    lines: LineList | None,
    layers: Layer | Sequence[Layer],
    wavenumbers: Quantity,
    *,
    instrument: Instrument | None = None,
    y: str = "transmittance",
    background_temperature: Quantity | None = None,
    model: LineModel = DEFAULT_MODEL,
    step: Quantity | None = None,
    noise: Quantity | None = None,
    seed: int = 0,
    **settings: Any,
) -> Spectrum:
    """Calculate the spectrum that an instrument shows of one or more layers of gas.

    Args:
        lines: The line list, or None for the built-in lines of CO and HCl.
        layers: One layer, or several in order towards the instrument.
        wavenumbers: Ascending, with their unit; or "LOW:HIGH" in cm⁻¹.
        instrument: The line shape. Without one the spectrum is monochromatic.
        y: "transmittance", "percent", decadic "absorbance", or "radiance" in W/(m²·sr·cm⁻¹).
        background_temperature: For radiance, that of a black body behind the first layer, such
            as "300 K". Without it the background is dark.
        model: How lines become a cross-section.
        step: The spacing for "LOW:HIGH", in cm⁻¹. By default a quarter of the resolution.
        noise: The standard deviation of white noise to add, in the unit of `y`.
        seed: The seed of the noise.
        **settings: Arguments of `Instrument` other than its table, and profile, intensity_law,
            partition_sum, summation and wing. They override `instrument` and `model`.

    Returns:
        The spectrum, which has no uncertainty.
    """
    check_names(settings, (*INSTRUMENT_SETTINGS, *MODEL_SETTINGS))
    instrument, model = instrument_with(instrument, settings), model_with(model, settings)
    kind = next((each for each in _OUTPUTS if each == y), None)
    if kind is None:
        raise unknown_name("simulation.unknown_kind", y, _OUTPUTS)
    if background_temperature is not None and kind != "radiance":
        raise InputError(Message("simulation.background_needs_radiance"))
    stack = [layers] if isinstance(layers, Layer) else list(layers)
    _warn_of_dropped_uncertainty(stack, background_temperature)
    stack = [layer.without_uncertainty() for layer in stack]
    if not any(layer.mole_fractions for layer in stack):
        raise InputError(Message("simulation.no_gas"))
    wanted = _ascending(grid_of("wavenumbers", wavenumbers, step, instrument))
    gases = dict.fromkeys(gas for layer in stack for gas in layer.mole_fractions)
    if lines is None:
        lines = built_in_list(gases)
    for gas in gases:
        if not has_lines_in(lines, gas, wanted[0], wanted[-1]):
            warn_of_no_lines(gas, wanted[0], wanted[-1])
    warn_of_built_in(lines, stack)
    for layer in stack:
        for gas in layer.mole_fractions:
            check_balance(lines, gas, layer, model)

    observer = instrument and observer_for(instrument, lines, stack, wanted[0], wanted[-1], model)
    grid = Q(observer.grid if observer else wanted, "1/cm")
    depths = [_optical_depth(lines, layer, grid, model) for layer in stack]
    if kind == "radiance":
        sharp = _radiance(grid, stack, depths, background_temperature)
    else:
        sharp = gao2006.transmittance(gao2006.path_optical_depth(np.stack(depths, -1))).magnitude
    values = observer.sample(observer.convolve(sharp), wanted) if observer else sharp
    if kind == "absorbance":
        values = _absorbance(values)
    label = RADIANCE_UNIT if kind == "radiance" else ""
    spectrum = Spectrum(wanted, values * 100 if kind == "percent" else values, kind, label)
    return spectrum if noise is None else _with_noise(spectrum, noise, seed)


def absorption_coefficient(
    lines: LineList,
    grid: Quantity,
    layer: Layer,
    mole_fraction: Quantity,
    model: LineModel,
    others: Mapping[str, float] | None = None,
) -> Quantity:
    """k(ν) of konopelko2018 (12), for the lines of one gas beside the amounts of `others`."""
    conditions = {"temperature": layer.temperature, "pressure": layer.pressure}
    rest = Balance.of(layer.balance), others or {}
    summed = summed_lines(
        lines, grid.m_as("1/cm"), model, *rest, mole_fraction=mole_fraction, **conditions
    )
    return konopelko2018.absorption_coefficient(summed[:, np.newaxis], **conditions)


def observer_for(
    instrument: Instrument,
    lines: LineList,
    layers: Sequence[Layer],
    low: float,
    high: float,
    model: LineModel,
    *,
    for_fit: bool = False,
) -> Observer:
    """An observer whose grid resolves the lines of the layers' gases.

    A long grid `for_fit` resolves weak lines less finely than strong ones.
    """
    bottom, top = span_needed(instrument, low, high)
    near = lines.select((lines.centre >= bottom) & (lines.centre <= top))
    widths = list(_half_widths(near, layers, model))
    step = grid_step(instrument, (float(each.min()) for each, _ in widths))
    if for_fit and (top - bottom) / step > 2 * LONG_GRID:
        # From three steps in the half width of the strongest line to one, at a thousandth of it.
        eased = (each / np.maximum(1 + np.log10(share) / 4.5, 1 / 3) for each, share in widths)
        step = grid_step(instrument, (float(each.min()) for each in eased))
    return Observer(instrument, low, high, step)


def has_lines_in(lines: LineList, gas: str, low: float, high: float) -> bool:
    own = lines.molecule == molecule_number(gas)
    return bool(np.any(own & (lines.centre >= low) & (lines.centre <= high)))


def warn_of_no_lines(gas: str, low: float, high: float) -> None:
    warn(Message("simulation.no_lines", gas=gas, low=Digits(low), high=Digits(high)))


def warn_of_built_in(lines: LineList, layers: Sequence[Layer]) -> None:
    if lines.built_in:
        warn(Message("simulation.built_in"))
        if any(below(_BUILT_IN_UP_TO, layer.temperature) for layer in layers):
            warn(Message("simulation.no_hot_bands", limit=Digits(_BUILT_IN_UP_TO.magnitude)))


def _half_widths(
    lines: LineList, layers: Sequence[Layer], model: LineModel
) -> Iterator[tuple[Floats, Floats]]:
    """For each gas, those of its noticeable lines, and their intensities over the highest."""
    for layer in layers:
        for gas, amount in layer.mole_fractions.items():
            if len(own := lines.select(lines.molecule == molecule_number(gas))):
                found = line_parameters(
                    own,
                    temperature=layer.temperature,
                    pressure=layer.pressure,
                    mole_fraction=amount,
                    model=model_for(gas, layer, model),
                    balance=Balance.of(layer.balance),
                    others=_others(gas, layer),
                )
                strong = found.intensity >= _NOTICEABLE * found.intensity.max()
                doppler = found.gauss_width[strong] * np.sqrt(np.log(2))
                widths = Q(found.lorentz_width[strong], "1/cm"), Q(doppler, "1/cm")
                shares = (found.intensity[strong] + 1e-300) / (found.intensity.max() + 1e-300)
                yield cheng2013.voigt_width(*widths).magnitude, shares


def _optical_depth(lines: LineList, layer: Layer, grid: Quantity, model: LineModel) -> Floats:
    depth = np.zeros(len(grid))
    for gas, amount in layer.mole_fractions.items():
        own, own_model = lines_of(lines, gas), model_for(gas, layer, model)
        others = _others(gas, layer)
        coefficient = absorption_coefficient(own, grid, layer, amount, own_model, others)
        depth += cheng2013.beer_law_absorbance(coefficient, amount, layer.path).magnitude
    return depth


def _others(gas: str, layer: Layer) -> dict[str, float]:
    return {name: float(x.magnitude) for name, x in layer.mole_fractions.items() if name != gas}


def _radiance(
    grid: Quantity, layers: Sequence[Layer], depths: Sequence[Floats], background: Quantity | None
) -> Floats:
    radiance = Q(0, RADIANCE_UNIT)
    if background is not None:
        temperature = _exact(single("background_temperature", Temperature, background))
        radiance = gao2006.planck_radiance(grid, temperature)
    for layer, depth in zip(layers, depths, strict=True):
        own = gao2006.planck_radiance(grid, layer.temperature)
        radiance = gao2006.layer_radiance(gao2006.transmittance(depth), radiance, own)
    return np.asarray(radiance.magnitude, dtype=float)


def _absorbance(transmittance: Floats) -> Floats:
    # The FFT leaves about 1e-16 of the continuum, which would pass for an absorbance of 16.
    if np.any(dark := transmittance < 1e-12):
        raise InputError(Message("simulation.black", count=int(np.count_nonzero(dark))))
    return np.asarray(konopelko2018.optical_density(transmittance).magnitude, dtype=float)


def _ascending(wavenumbers: Quantity) -> Floats:
    with about("wavenumbers"):
        return np.asarray(nominal(Kind.of(Grid).accept(wavenumbers).magnitude), dtype=float)


def _with_noise(spectrum: Spectrum, noise: Quantity, seed: int) -> Spectrum:
    if seed < 0:
        raise InputError(Message("simulation.negative_seed", seed=seed))
    with about("noise"):
        noise = Q(noise)
    if spectrum.y == "percent" and noise.units == Q("1 %").units:
        noise = noise.magnitude
    size = setting("noise", Annotated[Number, NOT_NEGATIVE], noise).magnitude
    errors = np.random.default_rng(seed).normal(0, size, len(spectrum.values))
    return replace(spectrum, values=spectrum.values + errors)


def _warn_of_dropped_uncertainty(layers: Sequence[Layer], background: Quantity | None) -> None:
    given = [] if background is None else [Q(background)]
    for layer in layers:
        given += [layer.temperature, layer.pressure, layer.path, *layer.mole_fractions.values()]
        given += layer.width_scales.values()
    if any(is_uncertain(each.magnitude) for each in given):
        warn(Message("simulation.no_uncertainty"))


def _exact(quantity: Quantity) -> Quantity:
    return Q(nominal(quantity.magnitude), quantity.units)
