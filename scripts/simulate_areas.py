"""Integrates generated peaks of known area on troubled baselines.

    python scripts/simulate_areas.py FIRST_SEED TRIALS

Prints a Markdown table, with TRIALS peaks in each family.
"""

import sys
import warnings
from functools import partial
from typing import Any

import numpy as np
from scipy import signal, special, stats

from gasref.errors import GasrefWarning
from gasref.procedures.chromatogram import Chromatogram, find_peaks
from gasref.procedures.chromatogram.trace import Floats

FAMILIES = (
    "level",
    "bow up",
    "bow down",
    "settling",
    "oven ramp",
    "wander",
    "solvent tail",
    "valve dip",
    "spike",
)
# The peak only just makes a maximum on the tail, so 1 % is not always within reach.
CREST = "crest on a tail"


def generate(family: str, seed: int) -> tuple[Chromatogram, float, float]:
    """A record with a peak of height 1, the time of its apex, and its true area."""
    random = np.random.default_rng([seed, (*FAMILIES, CREST).index(family)])

    spread = partial(_log_uniform, random)
    times = np.arange(0, 300, random.choice([0.05, 0.1, 0.2]))
    sigma = spread(0.8, 3)
    shape = stats.exponnorm.pdf(times, spread(0.1, 2), random.uniform(100, 180), sigma)
    peak, apex = shape / shape.max(), times[np.argmax(shape)]
    memory = random.choice([0, 0.6])
    white = random.normal(0, 1 / spread(1000, 20000), len(times))
    noise = signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], white)
    trouble = _trouble(family, times, peak, random)
    # One peak in four points down, as a thermal conductivity detector's may.
    sign = random.choice([1, 1, 1, -1]) if family not in ("solvent tail", CREST) else 1
    values = sign * peak + (sign if family == "valve dip" else 1) * trouble + noise
    return Chromatogram(times, values + random.uniform(-1, 1)), apex, sign / shape.max()


def _log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _trouble(family: str, times: Floats, peak: Floats, random: np.random.Generator) -> Any:
    spread = partial(_log_uniform, random)
    apex = times[np.argmax(peak)]
    start, end = times[peak > 1e-3][[0, -1]]
    either = random.choice([-1, 1])
    if family.startswith("bow"):
        bow = spread(0.01, 0.5) * ((times - random.uniform(100, 200)) / 150) ** 2
        return -bow if family == "bow up" else bow
    if family == "settling":
        return either * spread(0.05, 3) * np.exp(-times / spread(30, 200))
    if family == "oven ramp":
        return spread(0.05, 2) * special.expit((times - random.uniform(100, 280)) / spread(20, 60))
    if family == "wander":
        phase = times / spread(100, 400) + random.uniform()
        return spread(0.003, 0.03) * np.sin(2 * np.pi * phase)
    if family == "solvent tail":
        solvent = stats.exponnorm.pdf(times, spread(8, 30), start - random.uniform(25, 60), 2)
        return spread(0.05, 2) * solvent / np.interp(apex, times, solvent)
    if family == CREST:
        decay, onset = spread(4, 25) * (end - start) / 10, start - random.uniform(8, 40)
        solvent = stats.exponnorm.pdf(times, decay / 2, onset, 2)
        solvent += random.choice([0, 0.3]) * stats.exponnorm.pdf(times, 1.5 * decay, onset, 2)
        front = (times > start) & (times < apex)
        # With a share of 1 the tail would fall as fast as the peak rises.
        steepest = np.max(np.gradient(peak)[front] / -np.gradient(solvent)[front])
        return random.uniform(0.4, 0.95) * steepest * solvent
    if family == "valve dip":
        width = spread(0.3, 1.5)
        gap = 3 * width + random.uniform(0, 10)
        centre = start - gap if either < 0 else end + gap
        return -spread(0.05, 2) * np.exp(-(((times - centre) / width) ** 2) / 2)
    spike = np.zeros(len(times))
    if family == "spike":
        first = np.searchsorted(times, random.uniform(start - 5, end + 5))
        spike[first : first + random.integers(1, 4)] = either * spread(0.05, 3)
    return spike


def trial(family: str, seed: int) -> tuple[float, float]:
    """The relative error of the area, and its relative standard uncertainty."""
    trace, apex, truth = generate(family, seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", GasrefWarning)
        peaks = find_peaks(trace, negative=True)
    area = min(peaks, key=lambda each: abs(each.time - apex)).area.m
    return area.nominal_value / truth - 1, area.std_dev / abs(truth)


def main(first: int, count: int) -> None:
    print("| baseline | median error, % | largest error, % | within 1 % | median u, % | covered |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for family in (*FAMILIES, CREST):
        errors, u = 100 * np.abs([trial(family, first + each) for each in range(count)]).T
        print(
            f"| {family} | {np.median(errors):.3f} | {errors.max():.2f} | {np.sum(errors <= 1)} "
            f"| {np.median(u):.3f} | {np.sum(errors <= 1.96 * u)} |"
        )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*map(int, sys.argv[1:]))
