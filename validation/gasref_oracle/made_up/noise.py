"""Seeded noise that does not depend on the version of any library."""

import math
from collections.abc import Iterator

_MASK = 2**64 - 1


def integers(seed: int) -> Iterator[int]:
    """Yield the 64-bit numbers of the SplitMix64 generator."""
    state = seed
    while True:
        state = (state + 0x9E3779B97F4A7C15) & _MASK
        z = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 & _MASK
        z = (z ^ z >> 27) * 0x94D049BB133111EB & _MASK
        yield z ^ z >> 31


def uniform(count: int, seed: int) -> list[float]:
    """Return numbers spread evenly between 0 and 1, ends excluded."""
    source = integers(seed)
    return [((next(source) >> 12) + 0.5) / 2**52 for _ in range(count)]


def normal(count: int, seed: int) -> list[float]:
    """Return standard normal numbers, by the Box-Muller transform."""
    draws = uniform(2 * count, seed)
    pairs = zip(draws[::2], draws[1::2], strict=True)
    return [math.sqrt(-2 * math.log(a)) * math.cos(math.tau * b) for a, b in pairs]
