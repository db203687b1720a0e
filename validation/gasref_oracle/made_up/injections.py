"""One injection into a chromatograph, as its data system would save it."""

import struct

from . import chromatograms, tables


def run(
    area: float,
    injected: str,
    seed: int = 1,
    stated_area: float | None = None,
    ceiling: float = 1e30,
) -> bytes:
    """Write an AIA file with a Gaussian peak at 30 s, in uV, cut off at ``ceiling``.

    ``injected`` is its time stamp, and ``stated_area`` the area in its table of peaks.
    """
    times, signal = chromatograms.chromatogram(
        [(30, area, 2)], duration=60, step=0.25, noise=0.1, seed=seed
    )
    table = tables.csv(["time (s)", "signal (uV)"], times, [min(y, ceiling) for y in signal])
    peak = None if stated_area is None else (30, stated_area)
    return chromatograms.aia(table, injected=injected, peak=peak)


def chemstation(counts: list[int], step: float, factor: float, unit: str) -> bytes:
    """Write a signal file of version 181. ``step`` is in ms, and a count is ``factor`` units."""
    header = bytearray(0x1800)
    header[:4] = b"\x03181"
    struct.pack_into(">2f", header, 0x11A, 0, step * (len(counts) - 1))
    struct.pack_into(">d", header, 0x127C, factor)
    label = bytes([len(unit)]) + unit.encode("utf-16-le")
    header[0x104C : 0x104C + len(label)] = label
    slopes = [0, *(counts[i] - counts[i - 1] for i in range(1, len(counts)))]
    changes = [slopes[i] - slopes[i - 1] for i in range(1, len(slopes))]
    return bytes(header) + struct.pack(f">hhI{len(changes)}hh", 0x7FFF, 0, counts[0], *changes, 0)
