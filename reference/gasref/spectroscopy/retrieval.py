"""From a measured spectrum to mole fractions with their uncertainty."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from functools import cache, partial
from typing import Any

import numpy as np

from gasref.equations import cheng2013, gao2006
from gasref.errors import InputError, warn
from gasref.messages import Digits, Listed, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import single
from gasref.quantities.kinds import Temperature
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy import (
    diagnosis,
    fit_budget,
    fit_uncertainty,
    forward,
    influences,
    measurement,
)
from gasref.spectroscopy.absorber import Absorber
from gasref.spectroscopy.convolution import Observer
from gasref.spectroscopy.first_guess import first_guess
from gasref.spectroscopy.fit_options import FitOptions
from gasref.spectroscopy.forward import Layer
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.line_parameters import DEFAULT_MODEL, LineModel
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.methods import METHODS, Solution, shift_out_of_range
from gasref.spectroscopy.molecules import lines_of
from gasref.spectroscopy.problem import Problem
from gasref.spectroscopy.retrieval_result import Retrieval as Retrieval
from gasref.spectroscopy.scene import ModelParameters, Scene
from gasref.spectroscopy.settings import (
    INSTRUMENT_SETTINGS,
    MODEL_SETTINGS,
    check_names,
    instrument_with,
    model_with,
    picked,
    window_of,
)
from gasref.spectroscopy.shape_fit import ShapeFit, shape_quantity
from gasref.spectroscopy.spectrum import Floats, Spectrum
from gasref.spectroscopy.standard_gas import Reference, StandardGas
from gasref.spectroscopy.width_errors import of_widths
from gasref.tracing import Remembered

# The shift is sought within one resolution width, but at least this far, in cm⁻¹.
_SHIFT_RANGE = 0.5
_SPARE_POINTS = 3
_FIT_SETTINGS = tuple(each.name for each in fields(FitOptions))


class Retriever:
    """Retrieve mole fractions from many spectra that were taken under the same conditions.

    Call it with a `Spectrum` to get a `Retrieval`. The calls share their cross-sections.

    Args:
        gases: The gases to find, such as ["CO"].
        layer: The conditions. Its mole fractions are of gases present in known amounts.
        window: "LOW:HIGH" or a pair of wavenumbers. Bare numbers are in cm⁻¹.
        lines: The line list. By default the built-in lines of CO and HCl.
        instrument: The line shape, which a gas that is calculated from lines needs.
        references: Spectra of standards. A gas that has any is found by the standard-gas method.
        background_temperature: That of a black body behind the gas, such as "300 K". The spectra
            are then radiances.
        intensity_errors: The relative error of line intensities by gas, such as "0 ± 2 %". One
            that two retrievals share cancels in the ratio of their results.
        model: How lines become a cross-section.
        options: The method and the settings of the fit.
        intensity_uncertainty: In place of `intensity_errors`, a relative standard uncertainty
            such as "2 %", for all gases or by gas.
        width_errors: The relative error of line widths at the gas's temperature, as for
            `intensity_errors`. It replaces the list's bounds on widths and their exponent.
        width_uncertainty: In place of `width_errors`, as for `intensity_uncertainty`.
        **settings: Arguments of `FitOptions`, those of `Instrument` other than its table, and
            profile, intensity_law, partition_sum, summation and wing. They override `options`,
            `instrument` and `model`.
    """

    def __init__(
        self,
        gases: Sequence[str],
        layer: Layer,
        window: str | tuple[Quantity, Quantity],
        *,
        lines: LineList | None = None,
        instrument: Instrument | None = None,
        references: Sequence[Reference] = (),
        background_temperature: Quantity | None = None,
        intensity_errors: Mapping[str, Quantity] | None = None,
        model: LineModel = DEFAULT_MODEL,
        options: FitOptions = FitOptions(),  # noqa: B008
        intensity_uncertainty: Quantity | Mapping[str, Quantity] | None = None,
        width_errors: Mapping[str, Quantity] | None = None,
        width_uncertainty: Quantity | Mapping[str, Quantity] | None = None,
        **settings: Any,
    ) -> None:
        check_names(settings, (*_FIT_SETTINGS, *INSTRUMENT_SETTINGS, *MODEL_SETTINGS))
        self._layer, self._instrument = layer, instrument_with(instrument, settings)
        self._options = replace(options, **picked(settings, _FIT_SETTINGS))
        model = model_with(model, settings)
        self._low, self._high = window_of("window", window)
        self._passive = background_temperature is not None
        background = (
            single("background_temperature", Temperature, background_temperature)
            if self._passive
            else None
        )
        measured, calculated = _sort_gases(gases, references, layer)
        from_lines = [*calculated, *layer.mole_fractions]
        of_intensity = influences.stated(
            "intensity", intensity_errors, intensity_uncertainty, from_lines
        )
        of_width = influences.stated("width", width_errors, width_uncertainty, from_lines)
        self._influences = influences.of_conditions(layer, background)
        self._given = ModelParameters(
            temperature=nominal(layer.temperature.magnitude),
            pressure=nominal(layer.pressure.magnitude),
            path=nominal(layer.path.magnitude),
            background_temperature=0 if background is None else nominal(background.magnitude),
            known={gas: nominal(each.magnitude) for gas, each in layer.mole_fractions.items()},
            width_scale={gas: nominal(each.magnitude) for gas, each in layer.width_scales.items()},
        )
        self._observer: Observer | None = None
        self._shape_fit: ShapeFit | None = None
        self._line_ends: dict[str, diagnosis.LineEnds] = {}
        self._absorbers: dict[str, Absorber] = {}
        if calculated or layer.mole_fractions:
            calculated = self._prepare_lines(calculated, lines, model, of_intensity, of_width)
        self.gases = [*calculated, *measured]
        if not gases:
            raise InputError(Message("retrieval.no_gas"))
        if not self.gases:
            raise InputError(
                Message(
                    "retrieval.no_lines",
                    gases=Listed(gases),
                    low=Digits(self._low),
                    high=Digits(self._high),
                )
            )
        if self._options.fit and not self._shape_fit:
            raise InputError(Message("retrieval.fit_needs_lines"))
        self._standards = {
            gas: StandardGas(
                [each for each in references if each.gas == gas],
                layer,
                self._low,
                self._high,
                margin=self._shift_limit(self._resolution(references[0].spectrum)),
            )
            for gas in measured
        }
        for standard in self._standards.values():
            self._influences += influences.of_standard(standard)
        self._base_scene = Remembered(partial(self._scene, self._given, self._observer))
        self._moved_scene = cache(
            lambda influence: Remembered(
                partial(self._scene, influence.applied_to(self._given), self._observer)
            )
        )

    def __repr__(self) -> str:
        window = f"{self._low:g} to {self._high:g} cm-1"
        return f"<Retriever {', '.join(self.gases)}, {window}, method={self._options.method!r}>"

    def __call__(self, spectrum: Spectrum) -> Retrieval:
        """Fit one spectrum."""
        part = measurement.within(spectrum, self._low, self._high)
        measured = self._transmittance(part, self._given)
        options = self._options
        needed = len(self.gases) + 1 + options.baseline_terms + _SPARE_POINTS
        needed += len(self._shape_fit.names) if self._shape_fit else 0
        used = measurement.usable(measured, options.saturation.magnitude, needed)
        whole = self._problem(part, measured)
        problem, solution, shape = self._solved(_masked(whole, used))
        whole = replace(whole, scene=problem.scene, shift_limit=problem.shift_limit)
        amounts, shift, _ = problem.split(solution.parameters)
        fitted = whole.model(solution.parameters)
        terms = self._terms(problem, solution, part, used)
        errors = fit_budget.errors_of(problem, solution, terms, self._line_ends)
        fractions = {
            gas: Q(float(amount) + error, "mol/mol")
            for gas, amount, error in zip(self.gases, amounts, errors.of_amounts, strict=True)
        }
        self._check_standards(fractions)
        path = self._influences[2].quantity
        columns = {gas: Q(each * path, "ppm*m") for gas, each in fractions.items()}
        if self._passive:
            # A passive measurement gives the column, and the mean follows from it.
            seen = (
                gas for gas, amount in zip(self.gases, amounts, strict=True) if 0 <= amount <= 1
            )
            fractions |= {gas: gao2006.mean_mole_fraction(columns[gas], path) for gas in seen}
        squares = cheng2013.chi_squared(problem.measured, fitted[used]).magnitude
        return Retrieval(
            mole_fractions=fractions,
            columns=columns,
            inputs=errors.inputs,
            shift=Q(shift + errors.of_shift, "1/cm")
            + (self._instrument.shift if self._instrument else 0),
            residual_rms=float(np.sqrt(squares / used.sum())),
            iterations=solution.iterations,
            wavenumbers=part.wavenumbers,
            measured=measured,
            fitted=fitted,
            used=used,
            shape={
                name: shape_quantity(name, shape[name], error)
                for name, error in zip(shape, errors.of_shape, strict=True)
            },
        )

    @property
    def grid_step(self) -> float | None:
        """The step of the monochromatic spectrum in cm⁻¹, where one is calculated."""
        return self._observer.step if self._observer else None

    def _prepare_lines(
        self,
        gases: list[str],
        lines: LineList | None,
        model: LineModel,
        of_intensity: Mapping[str, Quantity],
        of_width: Mapping[str, Quantity],
    ) -> list[str]:
        """Set the calculated spectra up, and return those of `gases` that can be found."""
        named = [*gases, *self._layer.mole_fractions]
        if self._instrument is None:
            raise InputError(Message("retrieval.no_instrument", gases=Listed(named)))
        if lines is None:
            lines = forward.built_in_list(named)
        forward.warn_of_built_in(lines, [self._layer])
        present = [gas for gas in named if forward.has_lines_in(lines, gas, self._low, self._high)]
        for gas in named:
            if gas not in present:
                forward.warn_of_no_lines(gas, self._low, self._high)
        if present:
            margin = 1.01 * self._shift_limit(self._instrument.resolution)
            amounts = {gas: self._given.known.get(gas, 0.0) for gas in present}
            layer = replace(self._layer.without_uncertainty(), mole_fractions=amounts)
            ends = self._low - margin, self._high + margin
            self._observer = forward.observer_for(
                self._instrument, lines, [layer], *ends, model, for_fit=True
            )
            if wanted := self._options.fit:
                shape, step = self._instrument, self._observer.step
                self._shape_fit = ShapeFit(wanted, present, self._given, shape, ends, step)
                self._observer = self._shape_fit.observer
            self._given = replace(
                self._given,
                intensity_error={gas: nominal(x.m_as("")) for gas, x in of_intensity.items()},
                width_error={gas: nominal(x.m_as("")) for gas, x in of_width.items()},
            )
            for gas in present:
                own = lines_of(lines, gas)
                fitted = bool({"width_scale", f"width_scale.{gas}"} & set(wanted))
                forward.check_balance(own, gas, self._layer, model, fitted_widths=fitted)
                usual = self._given.state(gas), self._given.path, layer.balance
                self._absorbers[gas] = Absorber(own, self._observer.grid, model, *usual)
                inside = own.select((own.centre >= self._low) & (own.centre <= self._high))
                self._influences.append(influences.of_lines(gas, inside, of_intensity))
                self._influences += of_widths(gas, own, inside, self._layer, of_width.get(gas))
                self._line_ends[gas] = diagnosis.LineEnds.of(own, self._low, self._high)
        return [gas for gas in gases if gas in present]

    def _resolution(self, spectrum: Spectrum) -> float:
        if self._instrument:
            return self._instrument.resolution
        return 2 * float(np.median(np.diff(spectrum.wavenumbers)))

    def _shift_limit(self, resolution: float) -> float:
        return min(max(_SHIFT_RANGE, resolution), 25 * resolution) * self._options.fit_shift

    def _transmittance(self, spectrum: Spectrum, given: ModelParameters) -> Floats:
        if not self._passive:
            return measurement.transmittance(spectrum)
        air, ground = (Q(each, "K") for each in (given.temperature, given.background_temperature))
        return measurement.passive_transmittance(spectrum, air, ground)

    def _scene(self, given: ModelParameters, observer: Observer | None) -> Scene:
        return Scene(self.gases, given, observer, self._absorbers, self._standards)

    def _problem(self, part: Spectrum, measured: Floats) -> Problem:
        across = (2 * part.wavenumbers - self._low - self._high) / (self._high - self._low)
        terms = self._options.baseline_terms
        basis = np.asarray(np.polynomial.legendre.legvander(across, terms)[:, :terms], dtype=float)
        resolution = self._resolution(part)
        scene, limit = self._base_scene.get(), self._shift_limit(resolution)
        return Problem(scene, part.wavenumbers, measured, basis, resolution, limit)

    def _solved(self, problem: Problem) -> tuple[Problem, Solution, dict[str, float]]:
        stop = self._options.stop.m_as("") if self._options.stop is not None else 0.0
        # A series of one gas meets the same rounded amounts again, so more steps cost it nothing.
        # A fit that is stopped early depends on its start, which must not be rough.
        problem, start = first_guess(problem, quick=len(self.gases) > 1 and not stop)
        solution = METHODS[self._options.method](problem, start, stop)
        shape: dict[str, float] = {}
        if self._shape_fit:
            problem, solution, shape = self._shape_fit(problem, solution.parameters, self._scene)
        shift = problem.split(solution.parameters)[1]
        if problem.shift_limit and abs(shift) > 0.999 * problem.shift_limit:
            raise shift_out_of_range(problem)
        return problem, solution, shape

    def _terms(
        self, problem: Problem, solution: Solution, part: Spectrum, used: Any
    ) -> list[fit_budget.Term]:
        amounts = {**self._given.known, **dict(zip(self.gases, solution.parameters, strict=False))}
        terms, slopes = [], {}
        for each in self._influences:
            if each.key not in slopes:
                slopes[each.key] = self._residual_slope(each, problem, solution, part, used)
            weight = each.weight(amounts) if each.weight else 1.0
            if weight is not None:
                terms.append(fit_budget.Term(each, weight, slopes[each.key]))
        return terms

    def _residual_slope(
        self, influence: fit_uncertainty.Influence, problem: Problem, solution: Solution,
        part: Spectrum, used: Any,
    ) -> Floats:  # fmt: skip
        if self._shape_fit:
            scene = self._scene(influence.applied_to(problem.scene.given), problem.scene.observer)
        else:
            scene = self._moved_scene(influence).get()
        moved = replace(problem, scene=scene).model(solution.parameters)
        change = problem.model(solution.parameters) - moved
        if self._passive:
            change += self._transmittance(part, scene.given)[used] - problem.measured
        return change / influence.step

    def _check_standards(self, fractions: Mapping[str, Quantity]) -> None:
        for gas, standard in self._standards.items():
            if not 0.5 <= nominal(fractions[gas].magnitude) / standard.mole_fraction <= 2:
                warn(Message("retrieval.reference.far", gas=gas))


def retrieve(
    spectrum: Spectrum,
    gases: Sequence[str],
    layer: Layer,
    window: str | tuple[Quantity, Quantity],
    **settings: Any,
) -> Retrieval:
    """Retrieve mole fractions, with their uncertainty, from one spectrum.

    Args:
        spectrum: The measured spectrum. Its `y` must say what it holds.
        gases: The gases to find, such as ["CO"].
        layer: The conditions. Its mole fractions are of gases present in known amounts.
        window: "LOW:HIGH" or a pair of wavenumbers. Bare numbers are in cm⁻¹.
        **settings: Those of `Retriever`, such as lines, method="cls", resolution=0.5 and
            apodization="boxcar".

    Returns:
        The mole fractions, their budgets and the fitted spectrum.

    Raises:
        FitError: If the fit does not converge, or its result is impossible.
    """
    return Retriever(gases, layer, window, **settings)(spectrum)


def _masked(problem: Problem, used: Any) -> Problem:
    arrays = {name: getattr(problem, name)[used] for name in ("wavenumbers", "measured", "basis")}
    return replace(problem, **arrays)


def _sort_gases(
    gases: Sequence[str], references: Sequence[Reference], layer: Layer
) -> tuple[list[str], list[str]]:
    """Those to be found from references, which may have any name, and those from lines."""
    if isinstance(gases, str):
        raise InputError(Message("retrieval.gases_not_a_list", gas=repr(gases)))
    measured = list(dict.fromkeys(each.gas for each in references))
    if unwanted := [gas for gas in measured if gas not in gases]:
        raise InputError(Message("retrieval.reference.unwanted", gas=unwanted[0]))
    calculated = [gas for gas in gases if gas not in measured]
    names = forward.gas_names([*calculated, *layer.mole_fractions])
    if twice := set(names) & set(measured):
        raise InputError(Message("simulation.named_twice", gas=twice.pop()))
    return measured, names[: len(calculated)]
