"""The standard-gas method of cheng2013: measured spectra, interpolated in temperature."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy  # loads its slow parts on first use

from gasref.equations import cheng2013
from gasref.errors import InputError, about, warn
from gasref.messages import Digits, Listed, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import single
from gasref.quantities.kinds import Length, PositiveMoleFraction, Pressure, Temperature
from gasref.quantities.notation import WithUnit
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy.forward import Layer
from gasref.spectroscopy.measurement import transmittance, within
from gasref.spectroscopy.spectrum import Floats, Spectrum

# How far from a lone reference the sample may be, in K.
_LONE_REFERENCE_RANGE = 5.0
_SAME_PRESSURE = 0.05


@dataclass(frozen=True, eq=False)
class Reference:
    """The spectrum of a standard gas, taken on the same instrument as the sample.

    Attributes:
        gas: The name of the gas, which need not be in any line list.
        spectrum: The measured spectrum.
        mole_fraction: Of the standard, such as "51.0(5) ppm".
        temperature: Of the standard, such as "103 °C".
        pressure: Such as "1 atm". None means the sample's, whose uncertainty then cancels.
        path: The optical path length, such as "8.26 m". None likewise means the sample's.
    """

    gas: str
    spectrum: Spectrum
    mole_fraction: Quantity
    temperature: Quantity
    pressure: Quantity | None = None
    path: Quantity | None = None

    def __post_init__(self) -> None:
        kinds = {
            "mole_fraction": PositiveMoleFraction,
            "temperature": Temperature,
            "pressure": Pressure,
            "path": Length,
        }
        for name, kind in kinds.items():
            if (value := getattr(self, name)) is not None:
                with about(Message("retrieval.reference.of", gas=self.gas)):
                    object.__setattr__(self, name, single(name, kind, value))


class StandardGas:
    """The references of one gas, for a sample near the conditions of `layer`."""

    def __init__(
        self, references: Sequence[Reference], layer: Layer, low: float, high: float, margin: float
    ) -> None:
        self.gas = references[0].gas
        self._references = sorted(references, key=lambda each: nominal(each.temperature.m))
        self._kelvins = np.array([nominal(each.temperature.m) for each in self._references])
        temperature = nominal(layer.temperature.magnitude)
        self._check(temperature, layer)
        upper = int(np.clip(np.searchsorted(self._kelvins, temperature), 1, len(references) - 1))
        self._pair = [0] if len(references) == 1 else [upper - 1, upper]
        others = [index for index in range(len(references)) if index not in self._pair]
        others.sort(key=lambda index: abs(self._kelvins[index] - temperature))
        self._used = self._pair + others[:1]
        self._absorbances = {i: self._absorbance(i, low, high, margin) for i in self._used}
        self._wavenumbers = self._absorbances[self._pair[0]].x

        ends = self._kelvins[self._pair]
        self._weights = [float(np.interp(temperature, ends, row)) for row in np.eye(len(ends))]

    @property
    def shows_curvature(self) -> bool:
        return len(self._used) == 3

    @property
    def mole_fraction(self) -> float:
        return float(nominal(self._mean([each.mole_fraction for each in self._references])))

    @property
    def amount_error(self) -> Quantity:
        """The relative error of the absorbance per mole fraction, from what is stated of them."""
        factors = [(r.mole_fraction, r.pressure, r.path) for r in self._references]
        errors = [sum(1 - q.m / nominal(q.m) for q in row if q is not None) for row in factors]
        return Q(self._mean([Q(each) for each in errors])).to("%")

    @property
    def temperature_error(self) -> Quantity:
        mean = self._mean([each.temperature for each in self._references])
        return Q(mean - nominal(mean), "K")

    def absorbance(
        self, temperature: float, pressure: float, path: float, curvature: float
    ) -> "scipy.interpolate.CubicSpline":
        """Natural absorbance per unit mole fraction. `curvature` 1 interpolates by a parabola."""
        each = [self._per_mole_fraction(index, pressure, path) for index in self._used]
        ends = self._kelvins[self._pair]
        if len(ends) == 1:
            # With one spectrum only the density of the gas can be allowed for.
            return scipy.interpolate.CubicSpline(self._wavenumbers, each[0] * ends[0] / temperature)
        # A step for a sensitivity may leave the interval; the same straight line then serves.
        inside = float(np.clip(temperature, *ends))
        kelvins = (Q(value, "K") for value in (inside, *ends))
        line = cheng2013.interpolated_absorbance(*kelvins, each[0], each[1]).magnitude
        line = line + (each[1] - each[0]) * (temperature - inside) / (ends[1] - ends[0])
        if curvature:
            parabola = scipy.interpolate.BarycentricInterpolator(
                self._kelvins[self._used], np.array(each)
            )
            line = line + curvature * (parabola(temperature) - line)
        return scipy.interpolate.CubicSpline(self._wavenumbers, line)

    def _mean(self, values: Sequence[Quantity]) -> Quantity:
        return sum(w * values[i].magnitude for w, i in zip(self._weights, self._pair, strict=True))

    def _per_mole_fraction(self, index: int, pressure: float, path: float) -> Floats:
        reference = self._references[index]
        amount = nominal(reference.mole_fraction.magnitude)
        for own, sample in ((reference.pressure, pressure), (reference.path, path)):
            amount *= 1 if own is None else nominal(own.magnitude) / sample
        return np.asarray(self._absorbances[index](self._wavenumbers) / amount, dtype=float)

    def _absorbance(
        self, index: int, low: float, high: float, margin: float
    ) -> "scipy.interpolate.CubicSpline":
        spectrum = self._references[index].spectrum
        what = Message("retrieval.reference.at", gas=self.gas, kelvin=Digits(self._kelvins[index]))
        within(spectrum, low, high, what)
        x = spectrum.wavenumbers
        part = within(spectrum, max(low - 2 * margin, x[0]), min(high + 2 * margin, x[-1]), what)
        with about(what):
            values = transmittance(part)
        if not np.all(values > 0):
            raise InputError(Message("retrieval.reference.black", what=what))
        return scipy.interpolate.CubicSpline(
            part.wavenumbers, cheng2013.natural_absorbance(values, 1).magnitude
        )

    def _check(self, temperature: float, layer: Layer) -> None:
        if any(high - low < 1e-6 for low, high in pairwise(self._kelvins)):
            raise InputError(Message("retrieval.reference.same_temperature", gas=self.gas))
        slack = _LONE_REFERENCE_RANGE if len(self._kelvins) == 1 else 1e-9
        if not self._kelvins[0] - slack <= temperature <= self._kelvins[-1] + slack:
            listed = Listed((WithUnit(each, "K") for each in self._kelvins), "and")
            raise InputError(
                Message(
                    "retrieval.reference.not_enclosing",
                    sample=Digits(temperature),
                    gas=self.gas,
                    references=listed,
                )
            )
        if len(self._kelvins) < 3 and np.abs(self._kelvins - temperature).min() > 1e-9:
            warn(Message("retrieval.reference.too_few", gas=self.gas))
        pressures = [nominal(r.pressure.m) for r in self._references if r.pressure is not None]
        if any(abs(each / nominal(layer.pressure.m) - 1) > _SAME_PRESSURE for each in pressures):
            warn(
                Message(
                    "retrieval.reference.other_pressure",
                    gas=self.gas,
                    limit=Digits(100 * _SAME_PRESSURE),
                )
            )
