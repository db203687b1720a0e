"""Method III, the reciprocal formula (9), and method IV, McKinney and Friedel's (13)."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from gasref.equations import aleksandrov1955 as paper
from gasref.errors import DomainError, FitError, InputError
from gasref.messages import Digits, Message
from gasref.procedures.prism.curves import Constant, Drawing, dense, wavenumber_ends
from gasref.procedures.prism.points import Array, Points, per_cm, per_cm2, plain
from gasref.procedures.prism.smoothing import least_squares
from gasref.quantities import Q, Quantity
from gasref.standards import table

_FEWEST_IN_A_RANGE = 3


@dataclass(frozen=True)
class Branch:
    """The K, T₀ and ν_r² of (9)."""

    constant: float
    offset: float
    resonance_squared: float

    @property
    def arguments(self) -> tuple[Quantity, Quantity, Quantity]:
        return per_cm2(self.constant), Q(self.offset), per_cm2(self.resonance_squared)

    def readings(self, wavenumbers: Array) -> Array:
        return plain(paper.reciprocal_reading(per_cm(wavenumbers), *self.arguments))

    def constants(self, suffix: str = "") -> list[Constant]:
        return [
            Constant(f"K{suffix}", self.constant, "1/cm^2"),
            Constant(f"T₀{suffix}", self.offset),
            Constant(f"νᵣ²{suffix}", self.resonance_squared, "1/cm^2"),
        ]


@dataclass(frozen=True)
class Reciprocal:
    """Method III: one branch for each range of table IV. They meet at the `joints`, in cm⁻¹."""

    branches: tuple[Branch, ...]
    joints: tuple[float, ...] = ()
    kind: Literal["III"] = "III"

    def __post_init__(self) -> None:
        if len(self.branches) != len(self.joints) + 1:
            raise InputError(Message("prism_calibration.damaged_joints"))

    def ends(self, points: Points) -> tuple[float, float, float, float]:
        return wavenumber_ends(points)

    def trace(self, argument: Array) -> tuple[Array, Array]:
        readings, ranges = np.empty_like(argument), np.searchsorted(self.joints, argument)
        for at in np.unique(ranges):
            readings[ranges == at] = self.branches[at].readings(argument[ranges == at])
        return readings, argument

    def constants(self) -> list[Constant]:
        if not self.joints:
            return self.branches[0].constants()
        bounds = pairwise(["", *(f"{joint:g}" for joint in self.joints), ""])
        names = [
            f" (ν {f'{a}–{b}' if a and b else f'> {a}' if a else f'< {b}'})" for a, b in bounds
        ]
        return [c for b, name in zip(self.branches, names, strict=True) for c in b.constants(name)]

    def drawings(self, points: Points) -> list[Drawing]:
        return [_against_z(self, points, self.branches[-1].resonance_squared)]


@dataclass(frozen=True)
class McKinneyFriedel:
    """Method IV: (13), whose A is in cm²."""

    absorption: float
    branch: Branch
    kind: Literal["IV"] = "IV"

    def ends(self, points: Points) -> tuple[float, float, float, float]:
        return wavenumber_ends(points)

    def trace(self, argument: Array) -> tuple[Array, Array]:
        constants = Q(self.absorption, "cm^2"), *self.branch.arguments
        return plain(paper.mckinney_friedel_reading(per_cm(argument), *constants)), argument

    def constants(self) -> list[Constant]:
        return [Constant("A", self.absorption, "cm^2"), *self.branch.constants()]

    def drawings(self, points: Points) -> list[Drawing]:
        return [_against_z(self, points, self.branch.resonance_squared)]


def method_iii(points: Points, resonance_squared: float) -> Reciprocal:
    """The straight line T(Z) of figure 32, for a given ν_r²."""
    return _joined(points, [resonance_squared], [])


def method_iii_by_table(points: Points, prism: str) -> Reciprocal:
    """A range of table IV with too few points takes the constant of its neighbour."""
    ranges = table("aleksandrov1955.table-IV").where(prism=prism)
    nu = points.wavenumbers
    lows, highs = (plain(ranges.column(end)) for end in ("low", "high"))
    counts = np.sum((lows[:, None] <= nu) & (nu <= highs[:, None]), axis=1)
    if not counts.any():
        raise InputError(
            Message(
                "prism_calibration.no_constant", prism=prism, low=Digits(nu[0]), high=Digits(nu[-1])
            )
        )
    used = np.flatnonzero(counts >= _FEWEST_IN_A_RANGE)
    used = used if used.size else np.array([counts.argmax()])
    joints = (highs[used[:-1]] + lows[used[1:]]) / 2
    return _joined(points, plain(ranges.column("constant"))[used].tolist(), joints.tolist())


def method_iii_solved(points: Points) -> Reciprocal:
    """(12) through the outer points and the middle one, then least squares if there are more."""
    nu, t, weights = points.wavenumbers, points.readings, points.weights
    three = [0, 1 + int(np.argmin(abs(t[1:-1] - (t[0] + t[-1]) / 2))), -1]
    solved = paper.three_point_constants(per_cm(nu[three]), Q(t[three]))
    offset, constant, resonance = (float(each.magnitude) for each in solved)
    for _ in range(50):
        if resonance >= nu[0] ** 2:
            break
        # Gauss and Newton's step: the slopes of (9) along K, T₀ and ν_r² are Z, 1 and KZ².
        branch, z = Branch(constant, offset, resonance), _z(nu, resonance)
        slopes = np.column_stack([z, np.ones_like(z), constant * z**2])
        step = least_squares(slopes, t - branch.readings(nu), weights)
        if abs(slopes @ step).max() < 1e-11 * abs(t).max():
            return Reciprocal((branch,))
        constant, offset, resonance = (np.array([constant, offset, resonance]) + step).tolist()
    raise FitError(Message("prism_calibration.no_solution"))


def method_iv(points: Points, resonance_squared: float) -> McKinneyFriedel:
    """A, K and T₀ by least squares.

    The formula's own error outweighs the drum's, so it is the relative error of ν that is made
    least, as in the accuracy that the paper states.
    """
    points.require(4, "IV")
    nu = points.wavenumbers
    design = np.column_stack([nu**2, _z(nu, resonance_squared), np.ones_like(nu)])
    absorption, constant, offset = least_squares(design, points.readings, points.slopes / nu)
    return McKinneyFriedel(
        float(absorption), Branch(float(constant), float(offset), resonance_squared)
    )


def method_iv_by_graph(points: Points, resonance_squared: float, limit: float) -> McKinneyFriedel:
    """The steps of figure 33. The straight branch BC is the points up to `limit`."""
    printed = table("aleksandrov1955.text-figures").value("sodium_wavenumber")
    sodium = points.each[-1]
    # Either line of the doublet will do, in air or in vacuum.
    if not math.isclose(sodium.wavenumber, printed.m_as("1/cm"), rel_tol=0.001):
        raise InputError(
            Message("prism_calibration.no_sodium", line=Digits(printed.m_as("1/cm"), ".0f"))
        )
    straight = long_wave_points(points, limit, 3, "IV")
    line = method_iii(straight, resonance_squared).branches[0]
    absorption = paper.absorption_constant(
        Q(line.offset), Q(sodium.reading), per_cm(sodium.wavenumber)
    )
    rest = McKinneyFriedel(float(absorption.magnitude), Branch(line.constant, 0, resonance_squared))
    offset = float(np.mean(points.readings - rest.trace(points.wavenumbers)[0]))
    return McKinneyFriedel(rest.absorption, Branch(line.constant, offset, resonance_squared))


def long_wave_points(points: Points, limit: float, fewest: int, method: str) -> Points:
    """The branch BC of figure 33, where the prism's short-wave absorption does not show."""
    kept = tuple(point for point in points.each if point.wavenumber <= limit)
    if len(kept) < fewest:
        raise InputError(
            Message(
                "prism_calibration.few_long_waves",
                method=method,
                fewest=fewest,
                limit=Digits(limit),
                count=len(kept),
            )
        )
    return Points(kept)


def _joined(points: Points, resonances: list[float], joints: list[float]) -> Reciprocal:
    """Least squares for one T₀ and each K. The other T₀ make the branches meet."""
    nu = points.wavenumbers
    spans = zip(resonances, pairwise([0, *joints, math.inf]), strict=True)
    # Within its range a column follows Z, and outside it stays level.
    columns = [_z(np.clip(nu, low, high), resonance) for resonance, (low, high) in spans]
    design = np.column_stack([*columns, np.ones_like(nu)])
    *constants, level = least_squares(design, points.readings, points.weights).tolist()
    later = zip(constants[1:], columns[1:], strict=True)
    branches = [Branch(constants[0], level + sum(k * float(z[0]) for k, z in later), resonances[0])]
    for constant, resonance, joint in zip(constants[1:], resonances[1:], joints, strict=True):
        at = np.array([joint])
        offset = branches[-1].readings(at) - Branch(constant, 0, resonance).readings(at)
        branches.append(Branch(constant, float(offset[0]), resonance))
    return Reciprocal(tuple(branches), tuple(joints))


def _z(wavenumbers: Array, resonance_squared: float) -> Array:
    if wavenumbers.min() ** 2 <= resonance_squared:
        raise DomainError(
            "aleksandrov1955.9", "resonance_squared", Message("prism_calibration.pole_of_constant")
        )
    return plain(paper.reciprocal_variable(per_cm(wavenumbers), per_cm2(resonance_squared)))


def _against_z(curve: Reciprocal | McKinneyFriedel, points: Points, resonance: float) -> Drawing:
    readings, nu = curve.trace(np.exp(dense(np.log(points.wavenumbers))))
    at_points = _z(points.wavenumbers, resonance)
    return Drawing("z", 1e6 * at_points, points.readings, 1e6 * _z(nu, resonance), readings)
