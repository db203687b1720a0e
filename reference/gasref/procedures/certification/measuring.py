"""The uncorrected mole fraction of a mixture from its parallel spectra, by (1), (2) and (7)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

from gasref.equations import konopelko2018
from gasref.errors import FitError, InputError, warn
from gasref.procedures.certification.setup import UNITS, LineShape, Reading, Setup, digest
from gasref.procedures.certification.setup import lines_digest as digest_of_lines
from gasref.quantities import Q, Quantity, budget, type_b
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import Wavenumber
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy import measurement
from gasref.spectroscopy.fit_options import FitOptions
from gasref.spectroscopy.forward import Layer, gas_names
from gasref.spectroscopy.influences import UNSTATED_INTENSITY_BOUND
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.line_parameters import DEFAULT_MODEL, LineModel
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import lines_of
from gasref.spectroscopy.retrieval import Retrieval, Retriever
from gasref.spectroscopy.spectrum import Spectrum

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


@dataclass(frozen=True)
class Measured:
    """`determinations` are in mol/mol, one for each spectrum, and `spectra` are their digests.

    `repeatability` is the relative standard uncertainty of their mean in %, by (7). For a single
    spectrum, the fit's own uncertainty stands in. `temperature` and `pressure` are in K and Pa.
    """

    determinations: tuple[float, ...]
    repeatability: float
    degrees_of_freedom: float
    sensitivities: Sensitivities
    spectra: tuple[str, ...]
    temperature: float
    pressure: float

    @property
    def mean(self) -> float:
        return fmean(self.determinations)


@dataclass(frozen=True, eq=False)
class Analyser:
    """One spectrometer and cell, set up for one gas. `name` identifies the spectrometer."""

    name: str
    gas: str
    lines: LineList
    layer: Layer
    window: tuple[Quantity, Quantity]
    instrument: Instrument
    model: LineModel = DEFAULT_MODEL
    options: FitOptions = SCALING

    def __post_init__(self) -> None:
        object.__setattr__(self, "gas", gas_names([self.gas])[0])
        if self.options.method != "scaling":
            raise InputError("konopelko2018 finds a mole fraction by the method scaling")
        if self.layer.mole_fractions:
            raise InputError("konopelko2018 certifies one gas in a balance that does not absorb")

    @cached_property
    def setup(self) -> Setup:
        low, high = (float(setting("window", Wavenumber, end).magnitude) for end in self.window)
        options, model = self.options, self.model
        terms = options.baseline_terms
        return Setup(
            gas=self.gas,
            instrument=self.name,
            line_shape=LineShape.of(self.instrument),
            lines_digest=digest_of_lines(lines_of(self.lines, self.gas)),
            window=(low, high),
            fit={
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
        """With other readings of the same thermometer and barometer, whose errors stay."""
        readings = {"temperature": temperature, "pressure": pressure}
        changed = {}
        for name, reading in readings.items():
            if reading is not None:
                own = getattr(self.layer, name)
                changed[name] = Q(reading, UNITS[name]) + (own - Q(nominal(own.m), own.units))
        return replace(self, layer=replace(self.layer, **changed)) if changed else self

    def measure(self, spectra: Sequence[Spectrum]) -> tuple[Measured, list[Retrieval | None]]:
        """Also the fit of each spectrum; None for one that repeats an earlier one."""
        if not spectra:
            raise InputError("spectra: give at least one")
        digests = [self._digest(each) for each in spectra]
        if len(set(digests)) < len(digests):
            warn(
                "a spectrum that is given twice is no parallel determination, and counts once",
                ru="повторно заданный спектр учтён один раз: это не параллельное определение",
            )
        fits = [
            None if digests[at] in digests[:at] else self._retriever(spectrum)
            for at, spectrum in enumerate(spectra)
        ]
        return self._summary([each for each in fits if each], digests), fits

    @cached_property
    def _retriever(self) -> Retriever:
        return Retriever(
            [self.gas],
            self.layer,
            self.window,
            lines=self.lines,
            instrument=self.instrument,
            intensity_errors={self.gas: intensity_error()},
            model=self.model,
            options=self.options,
        )

    def _digest(self, spectrum: Spectrum) -> str:
        return digest(measurement.within(spectrum, *self.setup.window).values.tolist())

    def _summary(self, fits: Sequence[Retrieval], digests: Sequence[str]) -> Measured:
        amounts = [Reading.of(each.mole_fractions[self.gas]).value for each in fits]
        noises = [budget(each.inputs[self.gas]["noise"], {}) for each in fits]
        if any(x < _FOUND * noise.u for x, noise in zip(amounts, noises, strict=True)):
            raise FitError(
                f"a spectrum shows no {self.gas} clear of the misfit and the noise; "
                "check the gas, the window and --y"
            )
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
        )

    def _slopes(self, fit: Retrieval, amount: float) -> dict[str, float]:
        rows = {row.name: row for row in fit.budget(self.gas).rows}
        # The intensity's error is in %, of a factor whose value is 100 %.
        sizes = {name: rows[name].value for name in UNITS} | {"line_intensity": 100.0}
        return {name: float(rows[name].sensitivity * size / amount) for name, size in sizes.items()}


def intensity_error() -> Quantity:
    """The relative error that all lines of a band share."""
    return type_b("0 %", Q(100 * UNSTATED_INTENSITY_BOUND, "%"))
