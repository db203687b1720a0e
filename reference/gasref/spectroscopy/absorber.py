"""The optical depth of one gas, at any amounts, from a few exact spectra.

A gas broadens its own lines, so k depends on its mole fraction. Over each of a few ranges, k is
Newton's polynomial through exact spectra. The ranges and nodes are fixed, so a value does not
depend on what was asked before.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from gasref.quantities import Q
from gasref.spectroscopy.broadening import listed_broadeners
from gasref.spectroscopy.forward import Layer, absorption_coefficient
from gasref.spectroscopy.line_parameters import LineModel
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import molecule_name
from gasref.spectroscopy.spectrum import Floats
from gasref.tracing import Remembered

_EDGES = (0.0, 2**-10, 2**-4, 2**-2, 1.0)
# The nodes of a range, as shares of it, in the order of use. Each lies far from those before.
_NODES = (0.0, 1.0, 0.5, 0.1875, 0.8125, 0.0625, 0.9375, 0.34375, 0.65625)
# Nodes are added until the last one changes k by less than this share, in root mean square.
_SETTLED = 5e-5
# Broadening by another gas of the mixture is linear between multiples of this mole fraction.
_PARTNER_STEP = 2**-6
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
    """The lines of one gas on one grid. `usual` is the state at which the nodes are chosen."""

    def __init__(
        self, lines: LineList, grid: Floats, model: LineModel, usual: State, balance: str | None
    ) -> None:
        self._lines, self._grid, self._model = lines, Q(grid, "1/cm"), model
        self._usual, self._balance = usual, balance
        self.gas = molecule_name(int(lines.molecule[0]))
        self.partners = [gas for gas in listed_broadeners(lines) if gas != self.gas]
        rows = max(16, _BYTES_REMEMBERED // grid.nbytes)
        self._exact = lru_cache(len(_NODES))(lambda *key: Remembered(partial(self._k, *key)))
        self._polynomial = lru_cache(rows // 2)(lambda *key: Remembered(partial(self._fit, *key)))

    def depth(self, state: State, amounts: Mapping[str, float], path: float) -> Floats:
        """The optical depth k·x·path, with the path in cm."""
        x = amounts[self.gas]
        terms = [
            weight * x * path * basis @ rows
            for _, weight, rows, basis, _ in self._terms(state, amounts)
        ]
        return np.asarray(sum(terms[1:], terms[0]))

    def depth_slope(
        self, state: State, amounts: Mapping[str, float], path: float, along: str
    ) -> Floats:
        """The slope of `depth` along the mole fraction of the gas itself, or of a partner."""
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
        part = max(bisect_left(_EDGES, x), 1) - 1
        steps = {g: _physical(amounts[g]) / _PARTNER_STEP for g in self.partners if g in amounts}
        below = {gas: math.floor(step) for gas, step in steps.items()}
        weights: dict[str | None, float] = {gas: steps[gas] - below[gas] for gas in steps}
        for raised, weight in {None: 1 - sum(weights.values()), **weights}.items():
            partners = tuple((gas, step + (gas == raised)) for gas, step in below.items())
            rows = self._polynomial(state, partners, part).get()
            yield raised, weight, rows, *_basis(x, _nodes(part)[: len(rows)])

    def _fit(self, state: State, partners: _Partners, part: int) -> Floats:
        """The coefficients of Newton's polynomial, a row each."""
        nodes, choosing = _nodes(part), state == self._usual and part > 0
        if not choosing:
            nodes = nodes[: len(self._polynomial(self._usual, partners, part).get()) if part else 2]
        rows: list[Floats] = []
        for node in nodes:
            exact = self._exact(state, partners, node).get()
            *known, newest = _basis(node, nodes[: len(rows) + 1])[0]
            change = exact - sum(each * row for each, row in zip(known, rows, strict=True))
            rows.append(change / newest)
            if choosing and len(rows) > 1 and _is_small(change, exact):
                break
        return np.stack(rows)

    def _k(self, state: State, partners: _Partners, x: float) -> Floats:
        """The exact absorption coefficient, in cm⁻¹."""
        temperature, pressure, widths = state
        layer = Layer(Q(temperature, "K"), Q(pressure, "Pa"), "1 cm", balance=self._balance)
        model = replace(
            self._model,
            width_scale=self._model.width_scale * widths.scale * widths.factor,
            self_width_scale=self._model.self_width_scale * widths.factor,
            exponent_offset=self._model.exponent_offset + widths.exponent_offset,
        )
        others = {gas: step * _PARTNER_STEP for gas, step in partners}
        k = absorption_coefficient(self._lines, self._grid, layer, Q(x), model, others)
        return np.asarray(k.magnitude, dtype=float)


def _is_small(change: Floats, k: Floats) -> bool:
    # A Gauss profile has no wings, and is zero between its lines.
    return bool(np.mean((change / (k + 1e-12 * k.max() + 1e-300)) ** 2) < _SETTLED**2)


def _physical(x: float) -> float:
    return min(max(x, 0.0), 1.0)


def _nodes(part: int) -> list[float]:
    low, high = _EDGES[part : part + 2]
    return [low + (high - low) * share for share in _NODES]


def _basis(x: float, nodes: list[float]) -> tuple[Floats, Floats]:
    """1, (x − x₀), (x − x₀)(x − x₁), … for as many terms as nodes, and their slopes."""
    values, slopes = [1.0], [0.0]
    for node in nodes[:-1]:
        slopes.append(slopes[-1] * (x - node) + values[-1])
        values.append(values[-1] * (x - node))
    return np.array(values), np.array(slopes)
