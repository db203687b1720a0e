"""Adds lines up by calling the equation of the profile for each line at each point."""

import numpy as np
from numpy.typing import NDArray

from gasref.equations import gao2006, konopelko2018
from gasref.messages import Message
from gasref.progress import steps
from gasref.quantities import Q
from gasref.spectroscopy.line_parameters import LineParameters, Profile
from gasref.spectroscopy.spectrum import Floats

Positions = NDArray[np.int64]

EQUATIONS = {"voigt": "gao2006.5", "lorentz": "konopelko2018.13", "gauss": "gao2006.2"}
# Pairs of a line and a point in one call: enough to hide the cost of checking units.
_BLOCK = 2**17


def plain_sum(lines: LineParameters, grid: Floats, profile: Profile) -> Floats:
    """Every line at every point."""
    total = np.zeros(len(grid))
    lines_at_once = max(1, _BLOCK // len(grid))
    for first in steps(Message("progress.summing"), range(0, len(lines), lines_at_once)):
        column = lines.select(np.s_[first : first + lines_at_once, np.newaxis])
        for start in range(0, len(grid), _BLOCK):
            points = slice(start, start + _BLOCK)
            total[points] += _each_line(column, grid[points], profile).sum(axis=0)
    return total


def window_sum(
    lines: LineParameters, grid: Floats, profile: Profile, starts: Positions, stops: Positions
) -> Floats:
    """Each line at the points `grid[start:stop]` only."""
    total = np.zeros(len(grid))
    ends: Positions = np.cumsum(stops - starts)
    count = int(ends[-1]) if len(lines) else 0
    for first in steps(Message("progress.summing"), range(0, count, _BLOCK)):
        pairs = np.arange(first, min(first + _BLOCK, count))
        line = np.searchsorted(ends, pairs, side="right")
        point: Positions = stops[line] - (ends[line] - pairs)
        np.add.at(total, point, _each_line(lines.select(line), grid[point], profile))
    return total


def _each_line(lines: LineParameters, wavenumbers: Floats, profile: Profile) -> Floats:
    at, centre = Q(wavenumbers, "1/cm"), Q(lines.centre, "1/cm")
    intensity = Q(lines.intensity, "cm")
    lorentz_width, gauss_width = Q(lines.lorentz_width, "1/cm"), Q(lines.gauss_width, "1/cm")
    if profile == "voigt":
        values = gao2006.voigt_cross_section(at, centre, intensity, lorentz_width, gauss_width)
    elif profile == "lorentz":
        values = konopelko2018.lorentz_cross_section(at, centre, intensity, lorentz_width)
    else:
        values = intensity * gao2006.gauss_profile(at, centre, gauss_width)
    return np.asarray(values.m_as("cm^2"), dtype=float)
