"""The uncorrected mole fraction of a mixture from its parallel spectra, by (1), (2) and (7)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean

from gasref.equations import konopelko2018
from gasref.errors import FitError, InputError, warn
from gasref.messages import Listed, Message
from gasref.procedures.certification.setup import UNITS, LineShape, Reading, Setup, digest
from gasref.procedures.certification.setup import lines_digest as digest_of_lines
from gasref.quantities import Q, Quantity, budget, type_b
from gasref.quantities.arguments import setting, span
from gasref.quantities.kinds import Wavenumber
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy import broadening, measurement
from gasref.spectroscopy.balance import NITROGEN, Balance
from gasref.spectroscopy.fit_options import FitOptions
from gasref.spectroscopy.forward import Layer, gas_names
from gasref.spectroscopy.influences import UNSTATED_INTENSITY_BOUND
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.line_parameters import DEFAULT_MODEL, LineModel
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import lines_of
from gasref.spectroscopy.retrieval import Retrieval, Retriever
from gasref.spectroscopy.spectrum import Spectrum
from gasref.spectroscopy.width_errors import WidthBounds

SCALING = FitOptions("scaling")
# A gas counts as found where it stands this many standard uncertainties above zero.
_FOUND = 10


@dataclass(frozen=True)
class Sensitivities:
    """The relative change of a measured mole fraction for a relative change of each input."""

    temperature: float
    pressure: float
    path: float
    line_intensity: float

    @property
    def line_width(self) -> float:
        """The pressure sets the column, as the path does, and beyond that the Lorentz widths."""
        return self.pressure - self.path


@dataclass(frozen=True)
class Measured:
    """The mole fraction of a mixture before the correction K, from its replicate spectra.

    Attributes:
        determinations: The mole fraction from each spectrum, in mol/mol.
        repeatability: The relative standard uncertainty of their mean by (7), in %. For a single
            spectrum, it is that of the fit.
        degrees_of_freedom: Those of `repeatability`.
        sensitivities: The relative sensitivity coefficients to the conditions and line intensity.
        spectra: The SHA-256 digest of each spectrum.
        temperature: That of the gas, in K.
        pressure: That of the gas, in Pa.
        width_bounds: How well the list's widths are known. A file of factors does not keep them,
            so a standard that is read from one has the bounds of a list that states none.
    """

    determinations: tuple[float, ...]
    repeatability: float
    degrees_of_freedom: float
    sensitivities: Sensitivities
    spectra: tuple[str, ...]
    temperature: float
    pressure: float
    width_bounds: WidthBounds = field(
        default=WidthBounds(), compare=False, metadata={"exclude": True}
    )

    def __repr__(self) -> str:
        return (
            f"<Measured {self.mean:.6g} mol/mol, n = {len(self.determinations)}, "
            f"u = {self.repeatability:.2g} % rel>"
        )

    @property
    def mean(self) -> float:
        """The mean of the determinations, in mol/mol."""
        return fmean(self.determinations)


@dataclass(frozen=True, eq=False)
class Analyser:
    """A spectrometer and its cell, set up to measure one gas.

    Attributes:
        name: Identifies the spectrometer. Factors K hold only for the same name.
        gas: The formula of the component, such as "CO".
        lines: A line list that has the gas.
        layer: The temperature, pressure and path with their uncertainties, the balance gas,
            and no mole fractions.
        window: The wavenumbers to fit: "2140:2190" in cm⁻¹, or a pair of quantities.
        instrument: The instrument line shape.
        model: How the lines are computed.
        options: The settings of the fit. The method is "scaling", as printed, or "nonlinear".
    """

    name: str
    gas: str
    lines: LineList
    layer: Layer
    window: tuple[Quantity, Quantity] | str
    instrument: Instrument
    model: LineModel = DEFAULT_MODEL
    options: FitOptions = SCALING

    def __post_init__(self) -> None:
        object.__setattr__(self, "gas", gas_names([self.gas])[0])
        if isinstance(self.window, str):
            object.__setattr__(self, "window", span("window", Wavenumber, self.window))
        if self.options.method not in ("scaling", "nonlinear"):
            raise InputError(Message("certification.unfit_method"))
        if self.options.fit or self.layer.width_scales or _changes_widths(self.model):
            raise InputError(Message("certification.fixed_widths"))
        if self.layer.mole_fractions:
            raise InputError(Message("certification.only_one_gas"))

    def __repr__(self) -> str:
        setup = self.setup
        return (
            f"<Analyser {self.name!r}: {self.gas}, {setup.window[0]:g}:{setup.window[1]:g} cm-1, "
            f"{setup.line_shape.apodization}, {setup.temperature.value:g} K, "
            f"{setup.pressure.value:g} Pa, {setup.path.value:g} cm>"
        )

    @cached_property
    def setup(self) -> Setup:
        """The settings that a calibration and its samples must share."""
        low, high = (float(setting("window", Wavenumber, end).magnitude) for end in self.window)
        options, model = self.options, self.model
        terms = options.baseline_terms
        return Setup(
            gas=self.gas,
            instrument=self.name,
            line_shape=LineShape.of(self.instrument),
            lines_digest=digest_of_lines(lines_of(self.lines, self.gas), self.layer.balance),
            balance=self.layer.balance,
            window=(low, high),
            fit={
                # Factors from before the method could be chosen have no such key.
                **({} if options.method == "scaling" else {"method": options.method}),
                "baseline": terms - 1 if terms else None,
                "fit_shift": options.fit_shift,
                "saturation": float(options.saturation.m_as("")),
                "stop": None if options.stop is None else float(options.stop.m_as("")),
                "profile": model.profile,
                "intensity_law": model.intensity_law,
                "partition_sum": model.partition,
                "wing": model.wing,
            },
            **{name: Reading.of(getattr(self.layer, name), unit) for name, unit in UNITS.items()},
        )

    def under(self, *, temperature: Quantity = None, pressure: Quantity = None) -> "Analyser":
        """Return the analyser at another temperature or pressure, with the same uncertainties."""
        readings = {"temperature": temperature, "pressure": pressure}
        changed = {}
        for name, reading in readings.items():
            if reading is not None:
                own = getattr(self.layer, name)
                changed[name] = Q(reading, UNITS[name]) + (own - Q(nominal(own.m), own.units))
        return replace(self, layer=replace(self.layer, **changed)) if changed else self

    def measure(self, spectra: Sequence[Spectrum]) -> tuple[Measured, list[Retrieval | None]]:
        """Retrieve the mole fraction from replicate spectra, by (1), (2) and (7).

        Args:
            spectra: Of one mixture. The method asks for three.

        Returns:
            The result before the correction K, and the fit of each spectrum. A spectrum that
            repeats an earlier one counts once, and has None for its fit.
        """
        if not spectra:
            raise InputError(Message("certification.no_spectra").about("spectra"))
        digests = [self._digest(each) for each in spectra]
        if len(set(digests)) < len(digests):
            warn(Message("certification.repeated_spectrum"))
        fits = [
            None if digests[at] in digests[:at] else self._retriever(spectrum)
            for at, spectrum in enumerate(spectra)
        ]
        return self._summary([each for each in fits if each], digests), fits

    @cached_property
    def _retriever(self) -> Retriever:
        return Retriever(
            [self.gas],
            self._modelled_layer(),
            self.window,
            lines=self.lines,
            instrument=self.instrument,
            # It cancels against K, so it must not hide a misfit from the warning.
            intensity_uncertainty="0 %",
            model=self.model,
            options=self.options,
        )

    def _modelled_layer(self) -> Layer:
        """Air's widths stand in for any that the list lacks, since K is found in the same gas."""
        balance = Balance.of(self.layer.balance)
        absent = broadening.lacking(lines_of(self.lines, self.gas), balance)
        if others := [gas for gas in absent if gas != NITROGEN]:
            names = Listed(others, "and")
            warn(Message("balance.calibration.on_air", gas=self.gas, balance=names))
        return replace(self.layer, balance=str(balance.with_air_for(*absent)))

    def _digest(self, spectrum: Spectrum) -> str:
        return digest(measurement.within(spectrum, *self.setup.window).values.tolist())

    def _summary(self, fits: Sequence[Retrieval], digests: Sequence[str]) -> Measured:
        amounts = [Reading.of(each.mole_fractions[self.gas]).value for each in fits]
        noises = [budget(each.inputs[self.gas]["noise"], {}) for each in fits]
        if any(x < _FOUND * noise.u for x, noise in zip(amounts, noises, strict=True)):
            raise FitError(Message("certification.gas_not_found", gas=self.gas))
        if len(fits) > 1:
            spread = konopelko2018.uncertainty_of_mean(Q(amounts, "mol/mol"))
            freedom = len(fits) - 1.0
        else:
            spread, freedom = Q(noises[0].u / amounts[0]), noises[0].degrees_of_freedom
        slopes = [self._slopes(fit, x) for fit, x in zip(fits, amounts, strict=True)]
        return Measured(
            determinations=tuple(amounts),
            repeatability=float(spread.m_as("%")),
            # A spectrum with no noise gives infinitely many, which JSON cannot hold.
            degrees_of_freedom=min(float(freedom), 1e6),
            sensitivities=Sensitivities(**{k: fmean(s[k] for s in slopes) for k in slopes[0]}),
            spectra=tuple(dict.fromkeys(digests)),
            temperature=self.setup.temperature.value,
            pressure=self.setup.pressure.value,
            width_bounds=self._width_bounds(),
        )

    def _width_bounds(self) -> WidthBounds:
        lines, balance = lines_of(self.lines, self.gas), Balance.of(self.layer.balance)
        low, high = self.setup.window
        inside = lines.select((lines.centre >= low) & (lines.centre <= high))
        listed = WidthBounds.of(broadening.as_in_air(inside, balance))
        stand_in = broadening.stand_in_bound(lines, balance)
        return replace(listed, foreign=math.hypot(listed.foreign, stand_in))

    def _slopes(self, fit: Retrieval, amount: float) -> dict[str, float]:
        rows = {row.name: row for row in fit.budget(self.gas).rows}
        # The intensity's error is in %, of a factor whose value is 100 %.
        sizes = {name: rows[name].value for name in UNITS} | {"line_intensity": 100.0}
        return {name: float(rows[name].sensitivity * size / amount) for name, size in sizes.items()}


def _changes_widths(model: LineModel) -> bool:
    return (model.width_scale, model.self_width_scale, model.exponent_offset) != (1, 1, 0)


def intensity_error() -> Quantity:
    """The relative error that all lines of a band share."""
    return type_b("0 %", Q(100 * UNSTATED_INTENSITY_BOUND, "%"))
