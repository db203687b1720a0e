"""One injection into a chromatograph, as its data system would save it."""

import math
import struct
from itertools import pairwise

from . import chromatograms, tables


def run(
    area: float,
    injected: str,
    seed: int = 1,
    stated_area: float | None = None,
    ceiling: float = 1e30,
    soft: bool = False,
) -> bytes:
    """Write an AIA file with a Gaussian peak at 30 s, in uV, cut off at ``ceiling``.

    ``injected`` is its time stamp, and ``stated_area`` the area in its table of peaks. A ``soft``
    ceiling is approached as a hyperbolic tangent.
    """
    times, signal = chromatograms.chromatogram(
        [(30, area, 2)], duration=60, step=0.25, noise=0.1, seed=seed
    )
    signal = [ceiling * math.tanh(y / ceiling) if soft else min(y, ceiling) for y in signal]
    table = tables.csv(["time (s)", "signal (uV)"], times, signal)
    peak = None if stated_area is None else (30, stated_area)
    return chromatograms.aia(table, injected=injected, peak=peak)


def _second_differences(counts: list[int]) -> bytes:
    slopes = [0, *(b - a for a, b in pairwise(counts))]
    changes = [b - a for a, b in pairwise(slopes)]
    high, low = divmod(counts[0], 2**32)
    return struct.pack(f">hhI{len(changes)}hh", 0x7FFF, high, low, *changes, 0)


def _first_differences(counts: list[int]) -> bytes:
    """In runs of three. A step too large for a word is written as the whole value."""
    words = [
        struct.pack(">h", b - a) if abs(b - a) < 0x8000 else struct.pack(">hi", -0x8000, b)
        for a, b in pairwise([0, *counts])
    ]
    runs = [words[at : at + 3] for at in range(0, len(words), 3)]
    return b"".join(bytes([0x10, len(each)]) + b"".join(each) for each in runs) + bytes(2)


def chemstation(
    counts: list[int], step: float, factor: float, unit: str, version: int = 181
) -> bytes:
    """Write a signal file of version 30, 130, 179 or 181.

    ``step`` is in ms, and a count is ``factor`` units.
    """
    size, factor_at, unit_at = (0x400, 0x284, 0x244) if version == 30 else (0x1800, 0x127C, 0x104C)
    header = bytearray(size)
    header[: 1 + len(str(version))] = bytes([len(str(version))]) + str(version).encode()
    end = step * (len(counts) - 1)
    struct.pack_into(">2i" if version <= 130 else ">2f", header, 0x11A, 0, end)
    struct.pack_into(">d", header, factor_at, factor)
    label = bytes([len(unit)]) + unit.encode("ascii" if version == 30 else "utf-16-le")
    header[unit_at : unit_at + len(label)] = label
    if version == 179:
        return bytes(header) + struct.pack(f"<{len(counts)}d", *counts)
    return bytes(header) + (_second_differences if version == 181 else _first_differences)(counts)


def chemstation_run(peaks: list[list[float]]) -> bytes:
    """Write a signal file with a minute of these peaks, in pA."""
    _, signal = chromatograms.chromatogram(peaks, duration=60, step=0.2, noise=0.01)
    return chemstation([round(1000 * each) for each in signal], 200, 0.001, "pA", 130)


def stamped(area: float, injected: str) -> str:
    """Write the peak of ``run`` as LabSolutions' export, which words its time stamp freely."""
    table = chromatograms.csv("uV", peaks=[(30, area, 2)], duration=60, step=0.25, noise=0.1)
    return chromatograms.shimadzu(table).replace("made up", f"made up\r\nAcquired\t{injected}", 1)
