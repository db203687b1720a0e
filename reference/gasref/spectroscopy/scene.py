"""The forward model in the form that a fit needs: quick to repeat, and with its slopes.

It is the fast path of `forward.simulate`, and is tested against it. A trial mole fraction may be
negative, since cutting noise off at zero would bias a blank.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

import numpy as np

from gasref.equations import gao2006
from gasref.quantities import Q
from gasref.spectroscopy.absorber import Absorber, State, Widths
from gasref.spectroscopy.convolution import Observer
from gasref.spectroscopy.spectrum import Floats
from gasref.spectroscopy.standard_gas import StandardGas
from gasref.spectroscopy.thinning import quickest
from gasref.tracing import note_equation

_BYTES_REMEMBERED = 2**27
# Keeps a wild trial step from overflowing.
_LOWEST_DEPTH = -50.0


@dataclass(frozen=True)
class ModelParameters:
    """The model's parameters that are not fitted, in K, Pa and cm. The mappings are by gas."""

    temperature: float
    pressure: float
    path: float
    background_temperature: float
    known: Mapping[str, float]
    intensity_error: Mapping[str, float] = field(default_factory=dict)
    reference_warming: Mapping[str, float] = field(default_factory=dict)
    curvature: Mapping[str, float] = field(default_factory=dict)
    width_scale: Mapping[str, float] = field(default_factory=dict)
    width_error: Mapping[str, float] = field(default_factory=dict)
    exponent_offset: Mapping[str, float] = field(default_factory=dict)

    def widths(self, gas: str) -> Widths:
        factor = 1 + self.width_error.get(gas, 0.0)
        return Widths(self.width_scale.get(gas, 1.0), factor, self.exponent_offset.get(gas, 0.0))

    def state(self, gas: str) -> State:
        return State(self.temperature, self.pressure, self.widths(gas))


class Scene:
    """The gases between source and detector, of which `gases` are to be found."""

    def __init__(
        self,
        gases: Sequence[str],
        given: ModelParameters,
        observer: Observer | None,
        absorbers: Mapping[str, Absorber],
        standards: Mapping[str, StandardGas],
    ) -> None:
        self.gases, self.given, self.observer, self.absorbers = gases, given, observer, absorbers
        self.measured = {
            gas: standard.absorbance(
                given.temperature - given.reference_warming.get(gas, 0),
                given.pressure,
                given.path,
                given.curvature.get(gas, 0),
            )
            for gas, standard in standards.items()
        }
        view_bytes = (2 + len(gases)) * observer.grid.nbytes if observer else 2**20
        # A fit comes back to its last two trials: the best one, and one that it rejected.
        self._trials = lru_cache(2)(self._view)
        self._round_trials = lru_cache(max(2, _BYTES_REMEMBERED // view_bytes))(self._view)
        self._quick = quickest(observer) if observer else None
        self._contrast: Floats | float = 1.0
        self._smooth_contrast = None
        if observer and given.background_temperature:
            # In a radiance, the line shape weighs each wavenumber by its thermal contrast.
            ground, air = (
                gao2006.planck_radiance(Q(observer.grid, "1/cm"), Q(kelvins, "K")).magnitude
                for kelvins in (given.background_temperature, given.temperature)
            )
            self._contrast = ground - air
            self._smooth_contrast = quickest(observer).convolve(ground - air)

    def observed(self, sharp: Floats) -> Callable[[Floats], Floats]:
        """A monochromatic transmittance as it is seen at any wavenumbers."""
        if self._quick is None:
            return np.ones_like
        observer = self._quick
        if (contrast := self._smooth_contrast) is None:
            return remembering(partial(observer.sample, observer.convolve(sharp)))
        smooth = observer.convolve(sharp * self._contrast)
        return remembering(lambda at: observer.sample(smooth, at) / observer.sample(contrast, at))

    def strength(self, gas: str) -> float:
        return 1 + self.given.intensity_error.get(gas, 0)

    def effective_path(self, gas: str) -> float:
        """An error in the intensity of all lines acts as one in the path does."""
        return self.given.path * self.strength(gas)

    def at(self, mole_fractions: Floats) -> "View":
        amounts = mole_fractions.tolist()
        is_round = amounts == rounded(mole_fractions).tolist()
        return (self._round_trials if is_round else self._trials)(tuple(amounts))

    def _view(self, amounts: tuple[float, ...]) -> "View":
        return View(self, {**self.given.known, **dict(zip(self.gases, amounts, strict=True))})

    @cached_property
    def weak_line_limit(self) -> "View":
        """The view with none of `gases`, whose slopes heed only the lines in the window.

        In this limit a strong band next door rings more than the weak lines inside absorb, and
        would hold a fit at zero. At the true amount that band is black, and rings little.
        """
        return View(self, {**self.given.known, **dict.fromkeys(self.gases, 0.0)}, window_only=True)


class View:
    """A scene at one set of mole fractions, which can be read at any shift."""

    def __init__(
        self, scene: Scene, mole_fractions: Mapping[str, float], *, window_only: bool = False
    ) -> None:
        self._scene, self._amounts, self._window_only = scene, mole_fractions, window_only
        self._broadening = {gas: mole_fractions[gas] for gas in scene.absorbers}
        exponent = np.zeros(len(scene.observer.grid) if scene.observer else 0)
        for gas, absorber in scene.absorbers.items():
            note_equation("konopelko2018.11", "fast")
            k = absorber.coefficient(scene.given.state(gas), self._broadening)
            exponent -= mole_fractions[gas] * scene.effective_path(gas) * k
        self._sharp = np.exp(np.minimum(exponent, -_LOWEST_DEPTH, out=exponent), out=exponent)
        self._observed = scene.observed(self._sharp)

    def transmittance(self, wavenumbers: Floats, shift: float) -> Floats:
        return self._observed(wavenumbers - shift) * self._standards(wavenumbers, shift)[0]

    def slopes(self, wavenumbers: Floats, shift: float) -> Floats:
        """∂τ/∂x, one column for each gas that is to be found."""
        (by_standards, absorbances), shifted = (
            self._standards(wavenumbers, shift),
            wavenumbers - shift,
        )
        columns = [
            -absorbances[gas] * self._observed(shifted)
            if gas in absorbances
            else self._observed_slopes[gas](shifted)
            for gas in self._scene.gases
        ]
        return np.column_stack([column * by_standards for column in columns])

    @cached_property
    def _observed_slopes(self) -> dict[str, Callable[[Floats], Floats]]:
        scene, slopes = self._scene, {}
        for gas in (gas for gas in scene.gases if gas in scene.absorbers):
            slope, *further = (
                each.depth_slope(
                    scene.given.state(name), self._broadening, scene.effective_path(name), gas
                )
                for name, each in scene.absorbers.items()
                if gas in (name, *each.partners)
            )
            slope = sum(further, slope)
            slope *= -self._sharp
            if self._window_only and scene.observer:
                slope *= scene.observer.in_window
            slopes[gas] = scene.observed(slope)
        return slopes

    def _standards(
        self, wavenumbers: Floats, shift: float
    ) -> tuple[Floats | float, dict[str, Floats]]:
        """The transmittance of the gases that have references, and the absorbance of each."""
        scene = self._scene
        if not scene.measured:
            return 1.0, {}
        note_equation("cheng2013.beer-law", "fast")
        # Beside lines, the shift is the instrument's own, which a measured reference already has.
        at = wavenumbers if scene.observer else wavenumbers - shift
        absorbances = {gas: each(at) * scene.strength(gas) for gas, each in scene.measured.items()}
        depth = sum(absorbance * self._amounts[gas] for gas, absorbance in absorbances.items())
        return np.exp(-np.maximum(depth, _LOWEST_DEPTH)), absorbances


def rounded(amounts: Floats) -> Floats:
    """Round to four binary digits. A scene caches its views at such amounts, for a series."""
    mantissas, exponents = np.frexp(amounts)
    return np.asarray(np.ldexp(np.rint(16 * mantissas) / 16, exponents))


def remembering(read: Callable[[Floats], Floats], kept: int = 16) -> Callable[[Floats], Floats]:
    """Cache a function of an array: a fit, and each spectrum of a series, repeats its calls."""
    by_bytes = lru_cache(kept)(lambda key: read(np.frombuffer(key)))
    return lambda values: by_bytes(np.asarray(values, dtype=float).tobytes())
