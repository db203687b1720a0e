"""Adds all lines at all points, in a time that grows with lines plus points and cuts no wing.

This is a fast multipole method. The wavenumber axis is divided into cells of 2ⁿ cm⁻¹, for each
level n. A line belongs to the level of the smallest cells that are a few times its width.

1. The lines of a cell are reduced to moments (see `expansions`). These give the lines' cores, as
   one Chebyshev series for each near cell.
2. Going up, the moments of two halves are merged into those of their cell.
3. Going down, a cell hands its series to its halves. Each half adds the wings of the cells that
   were near before and are far now, and the cores of its level.
4. A cell with no narrower line nearby is finished, and its series is evaluated at its points.

Each error is a fraction of what a line adds close to that point, so weak wings are as good as
peaks. Cells start at zero and the lines alone choose them, so the grid changes no value.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from gasref.spectroscopy import expansions
from gasref.spectroscopy.expansions import (
    CENTRE_STEPS,
    FAR_MOMENTS,
    FAR_TERMS,
    MOMENTS,
    NEAR,
    NEIGHBOURS,
    TERMS,
    Complexes,
    product,
)
from gasref.spectroscopy.line_parameters import LineParameters, Profile
from gasref.spectroscopy.plain_sum import EQUATIONS, Positions, window_sum
from gasref.spectroscopy.spectrum import Floats
from gasref.tracing import note_equation

# Below this ratio of Lorentz to Gauss width, a wing is too faint beside its core for one series.
_FAINT_WING = 5e-3
# exp(−x²) is zero in double precision from here on.
_GAUSS_REACH = 27.3
# Smaller cells, as a fraction of the wavenumber, could not be told apart.
_SMALLEST_CELL = 2.0**-40
# Lines, cells or points at a time, so that temporary arrays stay in the processor's cache.
_BLOCK = 4096


class _Rows(NamedTuple):
    """One row of numbers for each of some cells of a level, which ascend."""

    cells: Positions
    values: Floats


@dataclass
class _Level:
    """What the way up leaves for the way down."""

    cores: _Rows
    # The far moments of the level below, with the two halves of a cell side by side.
    halves: _Rows


def fast_sum(lines: LineParameters, grid: Floats, profile: Profile) -> Floats:
    """The sum of one or more lines on an ascending grid."""
    note_equation(EQUATIONS[profile], "fast")
    if profile == "gauss":
        reach = _GAUSS_REACH * lines.gauss_width
        starts, stops = np.searchsorted(grid, [lines.centre - reach, lines.centre + reach])
        return window_sum(lines, grid, profile, starts, stops)

    home, sharp = _home_levels(lines)
    size = np.ldexp(1.0, home[sharp])
    cell = np.floor(lines.centre[sharp] / size)
    starts, stops = np.searchsorted(grid, [(cell - NEAR) * size, (cell + NEAR + 1) * size])
    total = window_sum(lines.select(sharp), grid, profile, starts, stops)

    # One cell of the top level holds every line and every point.
    top = max(int(home.max()), int(np.frexp(max(grid[-1], lines.centre.max()))[1]))
    _go_down(_go_up(lines, home, sharp, top, grid), grid, total)
    # Only where the sum underflows can rounding take it below zero.
    return np.maximum(total, 0)


def _home_levels(lines: LineParameters) -> tuple[Positions, np.ndarray]:
    """The level of each line, and whether it is sharp: its core is left to the plain equation."""
    lorentz, gauss = lines.lorentz_width, lines.gauss_width
    size = np.maximum(lorentz / expansions.MAX_LORENTZ, gauss / expansions.MAX_GAUSS)
    faint = lorentz < _FAINT_WING * gauss
    # The near cells must reach to where the Gaussian is lost in the Lorentz wing.
    with np.errstate(divide="ignore"):
        reach = np.sqrt(30 - np.log(lorentz[faint] / gauss[faint]))
    size[faint] = gauss[faint] * np.minimum(reach, _GAUSS_REACH) / NEAR
    smallest = _SMALLEST_CELL * lines.centre
    return np.frexp(np.maximum(size, smallest))[1].astype(np.int64), faint | (size < smallest)


def _go_up(
    lines: LineParameters, home: Positions, sharp: np.ndarray, top: int, grid: Floats
) -> dict[int, _Level]:
    levels = {}
    halves = _Rows(np.zeros(0, np.int64), np.zeros((0, 2 * FAR_MOMENTS)))
    for level in range(int(home.min()), top + 1):
        far = _Rows(halves.cells, product(halves.values, expansions.to_parent()))
        cores = _Rows(np.zeros(0, np.int64), np.zeros((0, TERMS)))
        if len(own := np.flatnonzero(home == level)):
            far, cores = _add_lines(lines.select(own), sharp[own], 2.0**level, far, grid)
        levels[level] = _Level(cores, halves)
        parents = _distinct(far.cells >> 1)
        paired = np.zeros((len(parents), 2, FAR_MOMENTS))
        paired[np.searchsorted(parents, far.cells >> 1), far.cells & 1] = far.values
        halves = _Rows(parents, paired.reshape(len(parents), -1))
    return levels


def _add_lines(
    lines: LineParameters, sharp: np.ndarray, size: float, below: _Rows, grid: Floats
) -> tuple[_Rows, _Rows]:
    """The far moments of a level with its own lines added, and the cores of those lines."""
    cell = np.floor(lines.centre / size).astype(np.int64)
    pole = (lines.centre / size - cell - 0.5) - 1j * (lines.lorentz_width / size)
    variance = (lines.gauss_width / size) ** 2 / 2

    occupied = _distinct(cell)
    cells = _distinct(np.concatenate([occupied, below.cells]))
    far = _Rows(cells, np.zeros((len(cells), FAR_MOMENTS)))
    far.values[np.searchsorted(cells, below.cells)] = below.values
    # Only the wing of a line beyond the ends of the grid is seen, and it needs no template.
    first, last = np.floor(grid[[0, -1]] / size)
    beyond = (cell < first - NEAR) | (cell > last + NEAR)
    inside = occupied[(occupied >= first - NEAR) & (occupied <= last + NEAR)]
    reached = _with_points(_distinct(inside[:, np.newaxis] + NEIGHBOURS), size, grid)
    # The spare last row takes what falls on cells without points.
    series = np.zeros((len(reached) + 1, TERMS))

    for steps, group in _by_widths(pole, variance, sharp | beyond):
        sources = _distinct(cell[group])
        source = np.searchsorted(sources, cell[group])
        rows = np.searchsorted(cells, sources)
        weight = lines.intensity[group]
        if steps is None:
            each = expansions.moments(weight, pole[group], variance[group])
            sums = [np.bincount(source, row.imag) for row in islice(each, FAR_MOMENTS)]
            far.values[rows] += np.transpose(sums)
            continue
        step = ((pole[group].real + 0.5) * CENTRE_STEPS).astype(np.int64)
        own_pole, own_variance = expansions.template(step, *steps)
        each = expansions.moments(weight, pole[group] - own_pole, variance[group] - own_variance)
        summed = _summed(each, step * len(sources) + source, CENTRE_STEPS * len(sources))
        packed = np.ascontiguousarray(summed.reshape(-1, len(sources)).T).view(float)
        to_far, to_cores = expansions.from_templates(*steps)
        far.values[rows] += product(packed[:, : len(to_far)], to_far)
        targets = _find(reached, sources + NEIGHBOURS[:, np.newaxis])
        seen = np.any(targets < len(reached), axis=0)
        packed = packed[seen]
        for target, to_core in zip(targets[:, seen], to_cores, strict=True):
            series[target, : to_core.shape[1]] += product(packed[:, : len(to_core)], to_core)
    series /= size
    return far, _Rows(reached, series[:-1])


def _by_widths(
    pole: Complexes, variance: Floats, wings_only: np.ndarray
) -> Iterator[tuple[tuple[int, int] | None, Positions]]:
    """Blocks of lines that share the Lorentz and Gauss step of a template, or need none."""
    lorentz_step = -pole.imag / expansions.MAX_LORENTZ * expansions.LORENTZ_STEPS
    gauss_step = 2 * variance / expansions.MAX_GAUSS**2 * expansions.GAUSS_STEPS
    # Rounding may put a line at the very end of the last step.
    gauss_step = np.minimum(gauss_step, expansions.GAUSS_STEPS - 1)
    kind = lorentz_step.astype(np.int64) * expansions.GAUSS_STEPS + gauss_step.astype(np.int64)
    kind[wings_only] = -1
    for each in (np.flatnonzero(np.bincount(kind + 1)) - 1).tolist():
        steps = None if each < 0 else divmod(each, expansions.GAUSS_STEPS)
        group = np.flatnonzero(kind == each)
        for first in range(0, len(group), _BLOCK):
            yield steps, group[first : first + _BLOCK]


def _go_down(levels: dict[int, _Level], grid: Floats, total: Floats) -> None:
    cells: Positions = np.zeros(1, np.int64)
    series: Floats = np.zeros((1, TERMS))
    for level in sorted(levels, reverse=True):
        size, cores, halves = 2.0**level, levels[level].cores, levels.pop(level).halves
        series[np.searchsorted(cells, cores.cells)] += cores.values
        sources = _find(halves.cells, cells[:, np.newaxis] + NEIGHBOURS)
        divided = np.any(sources < len(halves.cells), axis=1)
        if not np.all(divided):
            _evaluate(_Rows(cells[~divided], series[~divided]), size, grid, total)
        if not np.any(divided):
            return
        sources = sources[divided]
        halved = product(series[divided], expansions.to_halves()).reshape(-1, 2, TERMS)
        padded = np.vstack([halves.values, np.zeros(2 * FAR_MOMENTS)]) / (size / 2)
        for first in range(0, len(sources), _BLOCK):
            around = padded.take(sources[first : first + _BLOCK], axis=0)
            wings = product(around.reshape(len(around), -1), expansions.between_halves())
            halved[first : first + _BLOCK, :, :FAR_TERMS] += wings.reshape(-1, 2, FAR_TERMS)
        both = (2 * cells[divided, np.newaxis] + np.arange(2)).ravel()
        cells = _with_points(both, size / 2, grid)
        series = halved.reshape(-1, TERMS)[np.searchsorted(both, cells)]


def _evaluate(finished: _Rows, size: float, grid: Floats, total: Floats) -> None:
    """Add each cell's Chebyshev series to its points."""
    starts, stops = np.searchsorted(grid, [finished.cells * size, (finished.cells + 1) * size])
    stops = np.where(_evaluate_alike(finished, size, grid, starts, stops, total), starts, stops)
    row = np.repeat(np.arange(len(starts)), stops - starts)
    point = np.arange(len(row)) + (stops - np.cumsum(stops - starts))[row]
    for first in range(0, len(row), _BLOCK):
        rows, points = row[first : first + _BLOCK], point[first : first + _BLOCK]
        x = 2 * (grid[points] / size - finished.cells[rows]) - 1
        powers = product(finished.values[rows[0] : rows[-1] + 1], expansions.to_powers()).T.copy()
        rows = rows - rows[0]
        value = np.zeros(len(x))
        for coefficients in powers[::-1]:
            value *= x
            value += coefficients.take(rows, mode="clip")
        total[points] += value


def _evaluate_alike(
    finished: _Rows, size: float, grid: Floats, starts: Positions, stops: Positions, total: Floats
) -> np.ndarray:
    """Serve by one matrix the cells whose points lie alike, as in a fit. Return which they are."""
    count = int((stops - starts).max())
    alike: np.ndarray = stops - starts == count
    # Only a step that is a power of two divides each cell in the same way.
    if count.bit_count() == 1 and count <= _BLOCK:
        points = starts[alike, np.newaxis] + np.arange(count)
        x = 2 * (grid[points] / size - finished.cells[alike, np.newaxis]) - 1
        if np.all(x == x[0]):
            total[points] += product(finished.values[alike], chebvander(x[0], TERMS - 1).T)
            return alike
    return np.zeros_like(alike)


def _summed(moments: Iterator[Complexes], column: Positions, columns: int) -> Complexes:
    summed = np.zeros((MOMENTS, columns), dtype=complex)
    for into, row in zip(summed, moments, strict=True):
        np.add.at(into, column, row)
    return summed


def _with_points(cells: Positions, size: float, grid: Floats) -> Positions:
    first = grid.take(np.searchsorted(grid, cells * size), mode="clip")
    return cells[(cells * size <= first) & (first < (cells + 1) * size)]


def _find(cells: Positions, wanted: Positions) -> Positions:
    """Where each wanted cell is among `cells`, or one past the end if it is not there."""
    at = np.searchsorted(cells, wanted)
    return np.where(np.append(cells, 0)[at] == wanted, at, len(cells))


def _distinct(numbers: Positions) -> Positions:
    # numpy.unique hashes, which is several times slower on numbers that are nearly in order.
    ordered = np.sort(numbers, axis=None, kind="stable")
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])
