"""The optical depth of one gas, at any amounts, from a few exact spectra.

A gas broadens its own lines, so k depends on its mole fraction. Over each of a few ranges, k is
Newton's polynomial through exact spectra. The ranges and nodes are fixed, so a value does not
depend on what was asked before.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from gasref.equations import konopelko2018
from gasref.quantities import Q
from gasref.spectroscopy.broadening import listed_broadeners
from gasref.spectroscopy.forward import Layer, absorption_coefficient
from gasref.spectroscopy.line_parameters import LineModel, line_parameters
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import molecule_name
from gasref.spectroscopy.spectrum import Floats
from gasref.spectroscopy.thinning import LONG_GRID
from gasref.tracing import Remembered

_EDGES = (0.0, 2**-10, 2**-2, 1.0)
# For a gas such as water, whose own width is over twice that in air.
_STEEP_EDGES = (0.0, 2**-10, 2**-4, 2**-2, 1.0)
# The nodes of a range, as shares of it, in the order of use. Each lies far from those before.
_NODES = (0.0, 1.0, 0.5, 0.1875, 0.8125, 0.0625, 0.9375, 0.34375, 0.65625)
# Nodes are added until the last one changes k by less than this share, in root mean square.
_SETTLED = 3e-5
# A state this close to the usual one is a step for a sensitivity.
_SMALL_CHANGE = 2e-3
# Broadening by another gas of the mixture is linear between multiples of this mole fraction.
_PARTNER_STEP = 2**-6
# The faint lines of a long list are summed once for a dilute gas, and once for a richer one.
# Together they have at most this mean optical depth, and this share of the gas's.
_MANY_LINES = 10_000
_FAINT_DEPTH, _FAINT_DEPTH_IF_STEEP, _FAINT_SHARE = 1e-4, 1e-5, 1e-4
_BYTES_REMEMBERED = 2**26


class Widths(NamedTuple):
    """`scale` acts on the broadening by other gases, and `factor` on the whole Lorentz width."""

    scale: float
    factor: float
    exponent_offset: float


class State(NamedTuple):
    """All but the mole fractions that k depends on, in K and Pa."""

    temperature: float
    pressure: float
    widths: Widths


# For each gas of the mixture that is a listed broadener, its mole fraction in steps.
_Partners = tuple[tuple[str, int], ...]


class Absorber:
    """The lines of one gas on one grid, in a cell whose `path` is in cm.

    `usual` is the state at which the nodes are chosen.
    """

    def __init__(
        self,
        lines: LineList,
        grid: Floats,
        model: LineModel,
        usual: State,
        path: float,
        balance: str | None,
    ) -> None:
        self._lines, self._grid, self._model = lines, Q(grid, "1/cm"), model
        self._usual, self._path, self._balance = usual, path, balance
        self.gas = molecule_name(int(lines.molecule[0]))
        self.partners = [gas for gas in listed_broadeners(lines) if gas != self.gas]
        own, in_air = lines.intensity @ lines.self_width, lines.intensity @ lines.air_width
        self._steep = own > 2 * in_air
        self._edges = _STEEP_EDGES if self._steep else _EDGES
        rows = max(16, _BYTES_REMEMBERED // grid.nbytes)
        self._exact = lru_cache(len(_NODES))(lambda *key: Remembered(partial(self._k, *key)))
        self._polynomial = lru_cache(rows // 4)(lambda *key: Remembered(partial(self._fit, *key)))
        self._split = cache(lambda x: Remembered(partial(self._strong_and_faint, x)))
        # A budget moves one input at a time, and leaves the other gases as they are.
        self._recent = lru_cache(4)(lambda *key: Remembered(partial(self._interpolated, *key)))

    def coefficient(self, state: State, amounts: Mapping[str, float]) -> Floats:
        """The absorption coefficient k, in cm⁻¹. The array is shared, and must not be changed."""
        own = [(gas, amounts[gas]) for gas in (self.gas, *self.partners) if gas in amounts]
        return np.asarray(self._recent(state, *own).get())

    def _interpolated(self, state: State, *amounts: tuple[str, float]) -> Floats:
        terms = [
            np.dot(weight * basis, rows)
            for _, weight, rows, basis, _ in self._terms(state, dict(amounts))
        ]
        return np.asarray(sum(terms[1:], terms[0]))

    def depth_slope(
        self, state: State, amounts: Mapping[str, float], path: float, along: str
    ) -> Floats:
        """The slope of k·x·path along the mole fraction of the gas itself, or of a partner."""
        x, terms = amounts[self.gas], []
        for partner, weight, rows, basis, slopes in self._terms(state, amounts):
            if along == self.gas:
                terms.append(weight * path * (basis + x * slopes) @ rows)
            elif partner in (None, along):
                terms.append((1 if partner else -1) * x * path / _PARTNER_STEP * basis @ rows)
        return np.asarray(sum(terms[1:], terms[0]))

    def _terms(
        self, state: State, amounts: Mapping[str, float]
    ) -> Iterator[tuple[str | None, float, Floats, Floats, Floats]]:
        """The polynomial with the partners rounded down, and one with each partner a step up.

        Each comes with its weight, and with Newton's basis and its slopes at the gas's amount.
        """
        x = _physical(amounts[self.gas])
        part = max(bisect_left(self._edges, x), 1) - 1
        steps = {g: _physical(amounts[g]) / _PARTNER_STEP for g in self.partners if g in amounts}
        below = {gas: math.floor(step) for gas, step in steps.items()}
        weights: dict[str | None, float] = {gas: steps[gas] - below[gas] for gas in steps}
        for raised, weight in {None: 1 - sum(weights.values()), **weights}.items():
            partners = tuple((gas, step + (gas == raised)) for gas, step in below.items())
            rows = self._polynomial(state, partners, part).get()
            yield raised, weight, rows, *_basis(x, self._nodes(part)[: len(rows)])

    def _nodes(self, part: int) -> list[float]:
        low, high = self._edges[part : part + 2]
        return [low + (high - low) * share for share in _NODES]

    def _fit(self, state: State, partners: _Partners, part: int) -> Floats:
        """The coefficients of Newton's polynomial, a row each."""
        if state == self._usual:
            return self._through(state, partners, part, None if part else 2)
        usual = self._polynomial(self._usual, partners, part).get()
        costly = len(self._lines) >= _MANY_LINES or len(self._grid) > LONG_GRID
        if not (costly and _is_near(state, self._usual)):
            return self._through(state, partners, part, len(usual))
        if (ratio := state.pressure / self._usual.pressure) != 1:
            # The pressure scales the density and the widths. Its small shift of lines is left out.
            widths = state.widths._replace(factor=round(state.widths.factor * ratio, 12))
            wider = state._replace(pressure=self._usual.pressure, widths=widths)
            return np.asarray(ratio * self._polynomial(wider, partners, part).get())
        # A small change serves for a sensitivity, and needs fewer nodes than k itself. The later
        # terms are zero at those nodes, so they can be kept.
        count = max(len(usual) - 2, 1)
        if part == 1:
            count = min(count, 3 if self._steep else 2)
        return np.vstack([self._through(state, partners, part, count), usual[count:]])

    def _through(self, state: State, partners: _Partners, part: int, count: int | None) -> Floats:
        """The rows for `count` nodes, or for as many as it takes."""
        nodes, ceiling = self._nodes(part)[:count], self._edges[2] if part < 2 else 1.0
        rows: list[Floats] = []
        for node in nodes:
            exact = self._exact(state, partners, node, ceiling).get()
            *known, newest = _basis(node, nodes[: len(rows) + 1])[0]
            change = exact - sum(each * row for each, row in zip(known, rows, strict=True))
            rows.append(change / newest)
            if count is None and len(rows) > 1 and _is_small(change, exact):
                break
        return np.stack(rows)

    def _k(self, state: State, partners: _Partners, x: float, ceiling: float) -> Floats:
        """The absorption coefficient in cm⁻¹, line by line, for a mole fraction up to `ceiling`."""
        if len(self._lines) < _MANY_LINES or partners:
            return self._summed(self._lines, state, partners, x)
        strong, of_faint = self._split(ceiling).get()
        return self._summed(strong, state, partners, x) + of_faint

    def _strong_and_faint(self, ceiling: float) -> tuple[LineList, Floats]:
        """Most lines of a long list are too faint for their changes to show. Sum those once."""
        lines, (low, high) = self._lines, self._grid.magnitude[[0, -1]]
        temperature, pressure, _ = self._usual
        given = {"temperature": Q(temperature, "K"), "pressure": Q(pressure, "Pa")}
        found = line_parameters(lines, mole_fraction=ceiling, model=self._model, **given)
        # Of a line outside the grid, only the area of a wing counts.
        distance = np.maximum(low - found.centre, found.centre - high) - 10 * found.gauss_width
        near, width = np.maximum(distance, 1e-9), high - low
        wing = found.lorentz_width / np.pi * (1 / near - 1 / (near + width))
        means = found.intensity / width * np.where(distance > 0, np.minimum(wing, 1), 1)
        density = konopelko2018.absorption_coefficient(Q([1.0], "cm^2"), **given).magnitude
        depth = _FAINT_DEPTH_IF_STEEP if self._steep or ceiling == 1 else _FAINT_DEPTH
        limit = min(depth / (density * ceiling * self._path), _FAINT_SHARE * means.sum())
        ordered = np.sort(means)
        faint = means < ordered[np.searchsorted(np.cumsum(ordered), limit)]
        return lines.select(~faint), self._summed(lines.select(faint), self._usual, (), 0.0)

    def _summed(self, lines: LineList, state: State, partners: _Partners, x: float) -> Floats:
        temperature, pressure, widths = state
        layer = Layer(Q(temperature, "K"), Q(pressure, "Pa"), "1 cm", balance=self._balance)
        model = replace(
            self._model,
            width_scale=self._model.width_scale * widths.scale * widths.factor,
            self_width_scale=self._model.self_width_scale * widths.factor,
            exponent_offset=self._model.exponent_offset + widths.exponent_offset,
        )
        others = {gas: step * _PARTNER_STEP for gas, step in partners}
        k = absorption_coefficient(lines, self._grid, layer, Q(x), model, others)
        return np.asarray(k.magnitude, dtype=float)


def _is_near(state: State, usual: State) -> bool:
    ratios = [one / other for one, other in zip(state[:2], usual[:2], strict=True)]
    changes = [*np.log(ratios), *np.subtract(state.widths, usual.widths)]
    return state.widths.scale == usual.widths.scale and max(map(abs, changes)) < _SMALL_CHANGE


def _is_small(change: Floats, k: Floats) -> bool:
    # A Gauss profile has no wings, and is zero between its lines.
    return bool(np.mean((change / (k + 1e-12 * k.max() + 1e-300)) ** 2) < _SETTLED**2)


def _physical(x: float) -> float:
    return min(max(x, 0.0), 1.0)


def _basis(x: float, nodes: list[float]) -> tuple[Floats, Floats]:
    """1, (x − x₀), (x − x₀)(x − x₁), … for as many terms as nodes, and their slopes."""
    values, slopes = [1.0], [0.0]
    for node in nodes[:-1]:
        slopes.append(slopes[-1] * (x - node) + values[-1])
        values.append(values[-1] * (x - node))
    return np.array(values), np.array(slopes)
