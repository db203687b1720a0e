"""Fits an analysis function, judges it, and finds the content of samples with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from uncertainties import ufloat

from gasref.equations import iso6143
from gasref.errors import FitError, InputError
from gasref.messages import Digits, Message
from gasref.procedures.iso6143.curves import SIZES, Function, curve_for
from gasref.procedures.iso6143.least_squares import Problem
from gasref.procedures.iso6143.standards import Array, Response, Standard, Standards
from gasref.quantities import Q
from gasref.quantities.functions import at_most
from gasref.quantities.inputs import Evaluation, from_covariance_factor
from gasref.quantities.uncertain import components

# "propagation" differentiates the fit exactly. "linearised" is (JᵀJ)⁻¹.
Convention = Literal["propagation", "linearised"]
# With "full", covariances between standards weigh in the fit too, as in ISO/TS 28037.
Weights = Literal["diagonal", "full"]

LARGEST_GAMMA = 2
FEWEST: dict[Function, int] = {
    "linear": 3,
    "quadratic": 5,
    "power": 5,
    "exponential": 5,
    "cubic": 7,
}
# Only so many of the most deviant standards are left out in turn.
_MOST_SUSPECTS = 12


@dataclass(frozen=True, eq=False)
class Fit:
    """One analysis function, fitted to the standards. Contents are in the standards' unit."""

    function: Function
    standards: Standards
    problem: Problem
    reduced: Array

    @cached_property
    def adjusted(self) -> tuple[Array, Array]:
        """The adjusted contents and responses."""
        responses = self.problem.adjusted(self.reduced).responses
        return self.curve_at(responses), responses

    @cached_property
    def deviations(self) -> tuple[Array, Array]:
        """The weighted deviations in content and in response."""
        (x, y), given = self.adjusted, self.standards
        return (
            iso6143.weighted_deviation(Q(x), Q(given.x), Q(given.u_x)).magnitude,
            iso6143.weighted_deviation(Q(y), Q(given.y), Q(given.u_y)).magnitude,
        )

    @cached_property
    def sum_of_squares(self) -> float:
        """S. Deviations that are weighted by their covariances are first made independent."""
        independent = (
            Q(np.linalg.solve(np.linalg.cholesky(matrix), each * np.sqrt(np.diag(matrix))))
            for each, matrix in zip(
                self.deviations, (self.problem.cov_x, self.problem.cov_y), strict=True
            )
        )
        return float(iso6143.sum_of_squares(*independent).magnitude)

    @cached_property
    def gamma(self) -> float:
        return float(iso6143.goodness_of_fit(*map(Q, self.deviations)).magnitude)

    @property
    def monotonic(self) -> bool:
        return self.problem.curve.is_monotonic(self.reduced)

    @property
    def admissible(self) -> bool:
        return self.monotonic and bool(at_most(Q(self.gamma), Q(LARGEST_GAMMA)))

    def curve_at(self, responses: Array) -> Array:
        """The contents at any responses, without their uncertainty."""
        return np.asarray(self.problem.curve.content(list(self.reduced), responses))

    def most_deviant(self) -> list[Standard]:
        """The standards, from the largest weighted deviation to the smallest."""
        order = np.argsort(-np.max(np.abs(self.deviations), axis=0), kind="stable")
        return [self.standards.each[at] for at in order]


class Calibration:
    """A fit with its uncertainty. Values are `uncertainties` numbers, correlated through it."""

    def __init__(self, fitted: Fit, convention: Convention = "propagation") -> None:
        self.fit = fitted
        slopes = fitted.problem.sensitivities(fitted.reduced, exact=convention == "propagation")
        roots = map(np.linalg.cholesky, fitted.standards.covariances())
        factor = np.hstack([slope @ root for slope, root in zip(slopes, roots, strict=True)])
        reduced = from_covariance_factor([Q(c) for c in fitted.reduced], factor, Evaluation())
        self._reduced = [each.magnitude for each in reduced]

    @property
    def coefficients(self) -> list[Any]:
        """b₀, b₁ and so on."""
        return self.fit.problem.curve.coefficients(self._reduced)

    def content(self, response: Response) -> Any:
        """The content of a mixture. A response beyond those of the standards is refused."""
        low, high = self.fit.standards.y.min(), self.fit.standards.y.max()
        if not (at_most(Q(low), Q(response.y)) and at_most(Q(response.y), Q(high))):
            y, low, high = (Digits(each, ".10g") for each in (response.y, low, high))
            raise InputError(
                Message("iso6143.extrapolation", y=y, low=low, high=high).about(response.place)
            )
        return self.fit.problem.curve.content(self._reduced, ufloat(response.y, response.u_y))


@dataclass(frozen=True)
class Candidate:
    """A function with its fit, or with the `problem` that prevents one.

    `spoiler` is the standard without which a rejected function would be admissible.
    """

    function: Function
    fit: Fit | None
    problem: Message | None = None
    spoiler: Standard | None = None


def covariance(one: Any, other: Any) -> float:
    """The covariance of two uncertain numbers."""
    parts = components(other)
    return float(sum(part * parts.get(key, 0.0) for key, part in components(one).items()))


def fit(function: Function, standards: Standards, weights: Weights = "diagonal") -> Fit:
    """Minimise S for one function."""
    if (count := len(set(standards.y))) < FEWEST[function]:
        raise InputError(
            Message(
                "iso6143.too_few",
                function=function_name(function),
                fewest=FEWEST[function],
                count=count,
                last=standards.each[-1].response.place,
            )
        )
    return _fit(function, standards, weights)


def compare(standards: Standards, weights: Weights = "diagonal") -> list[Candidate]:
    """Try all five functions, the simplest first."""
    candidates = []
    for function in SIZES:
        try:
            fitted = fit(function, standards, weights)
        except (InputError, FitError) as error:
            candidates.append(Candidate(function, None, error.message))
        else:
            candidates.append(Candidate(function, fitted, spoiler=_spoiler(fitted, weights)))
    return candidates


def choose(candidates: Sequence[Candidate]) -> Candidate:
    """The simplest admissible function, or failing that the one that best shows the fault."""
    usable = [(each, each.fit) for each in candidates if each.fit and each.fit.monotonic]
    if not usable:
        raise FitError(Message("iso6143.none_monotonic"))
    admissible = [each for each, fitted in usable if fitted.admissible]
    spoilt = [each for each, _ in usable if each.spoiler]
    return (admissible or spoilt or [min(usable, key=lambda pair: pair[1].gamma)[0]])[0]


def function_name(function: str) -> Message:
    return Message(f"iso6143.function.{function}")


def _fit(function: Function, standards: Standards, weights: Weights) -> Fit:
    if function == "power":
        for standard in standards.each:
            if standard.response.y <= 0:
                raise InputError(Message("iso6143.not_positive").about(standard.response.place))
    weighed = standards if weights == "full" else Standards(standards.each)
    curve = curve_for(function, standards.y)
    problem = Problem(curve, standards.x, standards.y, *weighed.covariances())
    reduced = problem.solve()
    if curve.is_degenerate(reduced):
        raise FitError(Message("iso6143.degenerate"))
    return Fit(function, standards, problem, reduced)


def _spoiler(fitted: Fit, weights: Weights) -> Standard | None:
    """Refit without each standard, since the one at fault need not deviate most."""
    # A function through every remaining point would be admissible whichever is left out.
    if fitted.admissible or len(fitted.standards) - 1 <= SIZES[fitted.function]:
        return None
    mended = []
    for standard in fitted.most_deviant()[:_MOST_SUSPECTS]:
        try:
            refitted = _fit(fitted.function, fitted.standards.without(standard.number), weights)
        except FitError:
            continue
        if refitted.admissible:
            mended.append((refitted.sum_of_squares, standard))
    return min(mended, key=lambda pair: pair[0])[1] if mended else None
