"""The sum of squares (3) as a function of the line shape's stretch and asymmetry."""

import math
from dataclasses import replace

import numpy as np

from gasref.equations import konopelko2018
from gasref.errors import DomainError, FitError, InputError
from gasref.messages import Digits, Message
from gasref.procedures.certification.measuring import Analyser
from gasref.quantities import Q
from gasref.spectroscopy import forward
from gasref.spectroscopy.absorber import Absorber
from gasref.spectroscopy.convolution import Observer
from gasref.spectroscopy.first_guess import first_guess
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.molecules import lines_of
from gasref.spectroscopy.problem import Problem, solve, unit_columns
from gasref.spectroscopy.scene import ModelParameters, Scene
from gasref.spectroscopy.spectrum import Floats, Spectrum

# Newton's next step would be the square of this share of the spectrum.
_CONVERGED = 1e-5
_MOST_STEPS = 30
_SPARE_POINTS = 10


class Misfit:
    """D_meas and m·D_calc for one kind of shape, which is cut off `reach` cm⁻¹ from its centre.

    A point is a stretch and an asymmetry. At each, the mole fraction is found anew, and with it
    the shift, which an asymmetry would otherwise mimic. One monochromatic grid serves them all.
    """

    def __init__(
        self, analyser: Analyser, shape: Instrument, reach: float, spectrum: Spectrum, start: Floats
    ) -> None:
        gas, setup, options = analyser.gas, analyser.setup, analyser.options
        low, high = setup.window
        if not forward.has_lines_in(analyser.lines, gas, low, high):
            message = Message("certification.no_lines", gas=gas, low=Digits(low), high=Digits(high))
            raise InputError(message.about("window"))
        self.shape, self.start, self._gas = shape, start, gas
        self.periods = reach / shape.resolution
        self._cut = replace(shape, reach=Q(reach, "1/cm"))
        limit = max(0.5, shape.resolution) * options.fit_shift
        self._ends = low - 1.01 * limit, high + 1.01 * limit
        layer = replace(analyser.layer.without_uncertainty(), mole_fractions={gas: 0.0})
        narrow, model = replace(self._cut, stretch=0.6, asymmetry=0), analyser.model
        observer = forward.observer_for(narrow, analyser.lines, [layer], *self._ends, model)
        self._step = observer.step
        conditions = setup.temperature.value, setup.pressure.value, setup.path.value
        self._given = ModelParameters(*conditions, background_temperature=0, known={})
        own, usual = lines_of(analyser.lines, gas), self._given.state(gas)
        self._absorber = Absorber(own, observer.grid, model, usual, setup.path.value, layer.balance)

        used = np.nan_to_num(spectrum.values) >= options.saturation.magnitude
        x, measured = spectrum.wavenumbers[used], spectrum.values[used]
        terms = options.baseline_terms
        if len(x) < terms + _SPARE_POINTS:
            raise InputError(Message("certification.few_points", count=len(x)).about("window"))
        basis = np.vander((2 * x - low - high) / (high - low), terms, increasing=True)
        problem = Problem(self._scene(start), x, measured, basis, shape.resolution, limit)
        self.problem, self._parameters = first_guess(problem)
        self._measured = konopelko2018.optical_density(measured).magnitude

    @property
    def shift(self) -> float:
        """The wavenumber shift in cm⁻¹ at the point that was evaluated last."""
        return self.problem.split(self._parameters)[1]

    def residual(self, point: Floats) -> Floats:
        calculated, scale = self._calculated(point)
        return np.asarray(self._measured - scale * calculated, dtype=float)

    def sum_of_squares(self, point: Floats) -> float:
        total = konopelko2018.residual_sum_of_squares(self._measured, *self._calculated(point))
        return float(total.magnitude)

    def _calculated(self, point: Floats) -> tuple[Floats, float]:
        try:
            density = self._converged(replace(self.problem, scene=self._scene(point)))
            return density, float(konopelko2018.scale_factor(self._measured, density).magnitude)
        except DomainError:
            raise self._failure() from None

    def _converged(self, problem: Problem) -> Floats:
        """D_calc where (2) gives m = 1. Newton's method gets there sooner than repeating (1)."""
        change = math.inf
        for _ in range(_MOST_STEPS):
            amounts, shift, _ = problem.split(self._parameters)
            if not 0 < amounts[0] <= 1 or abs(shift) > problem.shift_limit:
                break
            seen = problem.model(self._parameters)
            density: Floats = konopelko2018.optical_density(seen).magnitude
            if change < _CONVERGED * np.linalg.norm(density):
                return density
            slopes = -problem.jacobian(self._parameters) / (math.log(10) * seen[:, np.newaxis])
            own = density + np.log10(problem.baseline(self._parameters))
            weights, _ = unit_columns(np.column_stack([own, slopes[:, 1:]]))
            step = solve(weights.T @ slopes, weights.T @ (self._measured - density))
            # A step on a saturated band can overshoot zero.
            step *= min(1.0, 0.5 * amounts[0] / max(-step[0], 1e-300))
            self._parameters, change = self._parameters + step, float(np.linalg.norm(slopes @ step))
        raise self._failure()

    def _failure(self) -> FitError:
        shape = self.shape.apodization
        return FitError(Message("certification.no_mole_fraction", shape=shape, gas=self._gas))

    def _scene(self, point: Floats) -> Scene:
        trial = replace(self._cut, stretch=float(point[0]), asymmetry=float(point[1]))
        observer = Observer(trial, *self._ends, self._step)
        return Scene([self._gas], self._given, observer, {self._gas: self._absorber}, {})
