"""The stretch and the asymmetry of the line shape, by minimising (3) in two ways."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import least_squares, minimize_scalar

from gasref.errors import FitError, InputError
from gasref.messages import Digits, Message
from gasref.procedures.certification.measuring import Analyser, Measured
from gasref.procedures.certification.misfit import Misfit
from gasref.procedures.certification.setup import Reading
from gasref.quantities import Q
from gasref.quantities.rounding import stated_numbers
from gasref.spectroscopy import measurement
from gasref.spectroscopy.fit_uncertainty import variance_inflation
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.retrieval import Retrieval
from gasref.spectroscopy.spectrum import Floats, Spectrum

# Stretch, then asymmetry.
_LOWEST, _HIGHEST = np.array([0.4, -0.5]), np.array([2.5, 0.5])
AGREEMENT = 3e-4
_ATTEMPTS = 3
_SETTLED = 2e-5
_MOST_SWEEPS = 50
# The far ringing of a line shape meets other lines, and gives S false minima about 0.01 apart.
# So the shape is truncated at each of these numbers of resolution widths in turn.
_REACHES = (4.25, 16.25, 100.25)
_ROUGH = 1e-3
_GRID, _GRID_STEP = list(product(range(-2, 3), range(-4, 5))), 0.003
# The grid can lower S by some percent, so it is tried on each shape within this of the best.
_CLOSE = 1.1
_SHORT_STRIDE, _LONG_STRIDE = 0.002, 0.1
# The step of a numerical derivative is relative, so the asymmetry is moved away from zero.
_OFFSET = np.array([0.0, 1.0])


@dataclass(frozen=True)
class Minimum:
    """The best stretch and asymmetry of one shape. `sum_of_squares` is S of (3)."""

    apodization: str
    stretch: float
    asymmetry: float
    sum_of_squares: float


@dataclass(frozen=True, eq=False)
class LineShapeFit:
    """The instrument line shape that best fits the spectra of a cell.

    Attributes:
        analyser: The analyser with the fitted line shape.
        stretch: A pure number, with the standard uncertainty of the fit alone.
        asymmetry: A pure number, with the standard uncertainty of the fit alone.
        by_descent: The minimum of (3) by coordinate descent, which is the one adopted.
        candidates: Each shape's minimum by least squares, best first.
        rejected: The names of the shapes that have no minimum.
        initial: χ_init of (4): the cell's mole fraction with the fitted shape.
        fits: The fit of each spectrum with that shape; None for a repeated spectrum.
    """

    analyser: Analyser
    stretch: Reading
    asymmetry: Reading
    by_descent: Minimum
    candidates: tuple[Minimum, ...]
    rejected: tuple[str, ...]
    initial: Measured
    fits: Sequence[Retrieval | None]

    def __repr__(self) -> str:
        return (
            f"<LineShapeFit {self.by_descent.apodization}: "
            f"stretch {stated_numbers(self.stretch.value, self.stretch.u)}, "
            f"asymmetry {stated_numbers(self.asymmetry.value, self.asymmetry.u)}>"
        )


@dataclass(frozen=True, eq=False)
class _Search:
    """A search by least squares. `uncertainties` are those of the stretch and the asymmetry."""

    misfit: Misfit
    start: Floats
    minimum: Minimum
    uncertainties: list[float]

    @property
    def size(self) -> float:
        return self.minimum.sum_of_squares


def fit_line_shape(
    analyser: Analyser, spectra: Sequence[Spectrum], shapes: Sequence[Instrument | str] = ()
) -> LineShapeFit:
    """Choose the instrument line shape, and fit its stretch and asymmetry by minimising (3).

    Args:
        analyser: Gives the gas, the cell, the window and the starting line shape.
        spectra: Of the cell, on the same wavenumbers. Their mean is fitted.
        shapes: The line shapes to choose among; by default the analyser's. The name of an
            apodization stands for the analyser's line shape with that apodization.

    Returns:
        The best shape, and an analyser that has it.

    Raises:
        FitError: No shape has a minimum, or coordinate descent and least squares disagree.
    """
    mean = _mean(spectra, *analyser.setup.window)
    found, rejected = [], {}
    own = analyser.instrument
    named = [replace(own, apodization=x) if isinstance(x, str) else x for x in shapes]
    for shape in named or [own]:
        try:
            misfit = _approached(analyser, shape, mean)
            found.append(_by_least_squares(misfit, misfit.start))
        except FitError as error:
            rejected[shape.apodization] = error
    if not found:
        raise next(iter(rejected.values()))
    close = _CLOSE * min(each.size for each in found)
    found = [
        _by_least_squares(each.misfit, _lowest_nearby(each.misfit)) if each.size <= close else each
        for each in found
    ]
    found.sort(key=lambda each: each.size)
    found[0], descent = _with_descent(found[0])
    misfit, uncertainties = found[0].misfit, found[0].uncertainties
    shape = replace(
        misfit.shape,
        stretch=descent.stretch,
        asymmetry=descent.asymmetry,
        shift=misfit.shape.shift + Q(misfit.shift, "1/cm"),
    )
    fitted = replace(analyser, instrument=shape)
    return LineShapeFit(
        fitted,
        Reading(descent.stretch, uncertainties[0]),
        Reading(descent.asymmetry, uncertainties[1]),
        descent,
        tuple(each.minimum for each in found),
        tuple(rejected),
        *fitted.measure(spectra),
    )


def coordinate_descent(function: Callable[[Floats], float], start: Floats, stride: float) -> Floats:
    """The printed search: the best value of one parameter, then of the other, until both stay."""
    point = start.copy()

    def along(value: float, axis: int) -> float:
        return function(np.where(np.arange(len(point)) == axis, value, point))

    for _ in range(_MOST_SWEEPS):
        before = point.copy()
        for axis, here in enumerate(before):
            ends = max(here - stride, _LOWEST[axis]), min(here + stride, _HIGHEST[axis])
            point[axis] = minimize_scalar(
                along, bounds=ends, args=(axis,), method="bounded", options={"xatol": _SETTLED / 2}
            ).x
        moved = float(np.abs(point - before).max())
        if moved < _SETTLED:
            return point
        stride = 2 * moved
    raise FitError(Message("certification.descent_unsettled", sweeps=_MOST_SWEEPS))


def _approached(analyser: Analyser, shape: Instrument, spectrum: Spectrum) -> Misfit:
    """Return the misfit of the whole shape, with a start found from truncated shapes."""
    given = [shape.stretch.magnitude, shape.asymmetry.magnitude]
    start: Floats = np.clip(given, _LOWEST + 0.01, _HIGHEST - 0.01)
    whole = shape.half_span * (1 if shape.table is None else _HIGHEST[0])
    *shorter, longest = sorted({min(each * shape.resolution, whole) for each in _REACHES})
    for reach in shorter:
        start = _solved(Misfit(analyser, shape, reach, spectrum, start), start, _ROUGH).x - _OFFSET
    return Misfit(analyser, shape, longest, spectrum, start)


def _has_false_minima(misfit: Misfit) -> bool:
    return misfit.periods > 0.99 * _REACHES[1]


def _lowest_nearby(misfit: Misfit) -> Floats:
    """The best point of a grid that is finer than the false minima."""
    if not _has_false_minima(misfit):
        return misfit.start
    grid = [np.clip(misfit.start + _GRID_STEP * np.array(at), _LOWEST, _HIGHEST) for at in _GRID]
    lowest: Floats = min(grid, key=misfit.sum_of_squares)
    return lowest


def _with_descent(search: _Search) -> tuple[_Search, Minimum]:
    """Coordinate descent from the same start. If the two disagree, restart near the lower."""
    misfit = search.misfit
    stride = _SHORT_STRIDE if _has_false_minima(misfit) else _LONG_STRIDE
    for _ in range(_ATTEMPTS):
        descent = _minimum(misfit, coordinate_descent(misfit.sum_of_squares, search.start, stride))
        both = sorted([descent, search.minimum], key=lambda each: each.sum_of_squares)
        lower, higher = (np.array([each.stretch, each.asymmetry]) for each in both)
        if np.abs(lower - higher).max() <= AGREEMENT:
            return search, descent
        search = _by_least_squares(misfit, lower + 3 * AGREEMENT)
    difference = Digits(np.abs(lower - higher).max(), ".2g")
    raise FitError(Message("certification.searches_disagree", difference=difference))


def _solved(misfit: Misfit, start: Floats, tolerance: float) -> Any:
    def residual(moved: Floats) -> Floats:
        return misfit.residual(moved - _OFFSET)

    return least_squares(
        residual,
        start + _OFFSET,
        bounds=(_LOWEST + _OFFSET, _HIGHEST + _OFFSET),
        diff_step=[1e-5, 1e-5],
        xtol=tolerance,
        ftol=None,
        gtol=None,
        max_nfev=60,
    )


def _minimum(misfit: Misfit, point: Floats) -> Minimum:
    stretch, asymmetry = point.tolist()
    return Minimum(misfit.shape.apodization, stretch, asymmetry, misfit.sum_of_squares(point))


def _by_least_squares(misfit: Misfit, start: Floats) -> _Search:
    fit = _solved(misfit, start, _SETTLED / 2)
    point = fit.x - _OFFSET
    if not fit.success or min((point - _LOWEST).min(), (_HIGHEST - point).min()) < AGREEMENT:
        raise FitError(
            Message(
                "certification.no_minimum",
                shape=misfit.shape.apodization,
                low=Digits(_LOWEST[0]),
                high=Digits(_HIGHEST[0]),
                asymmetry=Digits(_HIGHEST[1]),
            )
        )
    # The mole fraction, the shift and the baseline were fitted too.
    freedom = len(fit.fun) - 4 - misfit.problem.basis.shape[1]
    uncertainties = [
        float(row @ row * variance_inflation(misfit.problem, row, fit.fun) * 2 * fit.cost / freedom)
        ** 0.5
        for row in np.linalg.pinv(np.asarray(fit.jac))
    ]
    return _Search(misfit, start, _minimum(misfit, point), uncertainties)


def _mean(spectra: Sequence[Spectrum], low: float, high: float) -> Spectrum:
    parts = [measurement.within(each, low, high) for each in spectra]
    if not parts or any(not np.array_equal(p.wavenumbers, parts[0].wavenumbers) for p in parts):
        raise InputError(Message("certification.different_grids").about("spectra"))
    values = np.mean([measurement.transmittance(each) for each in parts], axis=0)
    return Spectrum(parts[0].wavenumbers, values, "transmittance")
