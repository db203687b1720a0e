"""Chromatograms with Gaussian peaks, as CSV, AIA netCDF, Chromeleon and Shimadzu files."""

import math
import struct
from collections.abc import Mapping, Sequence
from typing import Any

from . import tables
from .noise import normal


def chromatogram(
    peaks: Sequence[Sequence[float]] = (),
    duration: float = 120.0,
    step: float = 0.1,
    start: float = 0.0,
    level: float = 0.0,
    drift: float = 0.0,
    noise: float = 0.0,
    seed: int = 1,
    ripple: Sequence[float] = (0.0, 1.0),
) -> tuple[list[float], list[float]]:
    """Return times in s and the signal.

    A peak is (retention time, area in signal * s, standard deviation in s). ``drift`` is per
    second, ``noise`` is the standard deviation of white noise, and ``ripple`` is a sine's
    (swing from peak to peak, period in s).
    """
    times = [start + i * step for i in range(round(duration / step) + 1)]
    swing, period = ripple
    signal = [
        level + drift * t + swing / 2 * math.sin(math.tau * t / period) + noise * error
        for t, error in zip(times, normal(len(times), seed), strict=True)
    ]
    for centre, area, width in peaks:
        height = area / (width * math.sqrt(math.tau))
        for i, t in enumerate(times):
            signal[i] += height * math.exp(-(((t - centre) / width) ** 2) / 2)
    return times, signal


def csv(unit: str = "pA", **settings: Any) -> str:
    """Write ``chromatogram`` as CSV, with the units in the header."""
    return tables.csv(["time (s)", f"signal ({unit})"], *chromatogram(**settings))


def _trace(table: str | bytes) -> tuple[str, float, list[float], list[float]]:
    """Return the unit, the step, the times and the signal of what ``csv`` wrote."""
    header, times, signal = tables.columns(table)
    step = (times[-1] - times[0]) / (len(times) - 1)
    return header[1].partition("(")[2][:-1], step, times, signal


def _counted(word: str) -> bytes:
    content = word.encode()
    return struct.pack(">i", len(content)) + content + b"\0" * (-len(content) % 4)


def _attributes(attributes: Mapping[str, str]) -> bytes:
    items = [_counted(k) + struct.pack(">i", 2) + _counted(v) for k, v in attributes.items()]
    return struct.pack(">2i", 12 if items else 0, len(items)) + b"".join(items)


def aia(
    table: str | bytes,
    minutes: bool = False,
    injected: str = "20260101120000+0000",
    peak: Sequence[float] | None = None,
) -> bytes:
    """Write an AIA file in classic netCDF, with its times in seconds or in minutes.

    ``peak`` is the one row of its table of peaks: (retention time in s, area).
    """
    unit, step, times, signal = _trace(table)
    seconds = 60 if minutes else 1
    variables = {
        "actual_run_time_length": [(times[-1] - times[0]) / seconds],
        "actual_sampling_interval": [step / seconds],
        "actual_delay_time": [times[0] / seconds],
        "ordinate_values": signal,
    }
    if peak:
        variables |= {"peak_retention_time": [peak[0] / seconds], "peak_area": [peak[1]]}
    attributes = {
        "dataset_completeness": "C1",
        "aia_template_revision": "1.0",
        "netcdf_revision": "2.0",
        "injection_date_time_stamp": injected,
        "sample_name": "made up",
        "detector_unit": unit,
        "retention_unit": "minutes" if minutes else "seconds",
    }

    def header(place: int) -> bytes:
        # No records; one dimension; the attributes; then the variables, all of type float.
        written = b"CDF\x01" + struct.pack(">3i", 0, 10, 1)
        written += _counted("point_number") + struct.pack(">i", len(signal))
        written += _attributes(attributes) + struct.pack(">2i", 11, len(variables))
        for name, values in variables.items():
            series = values is signal
            written += _counted(name) + (struct.pack(">2i", 1, 0) if series else bytes(4))
            written += _attributes({"uniform_sampling_flag": "Y"} if series else {})
            written += struct.pack(">3i", 5, 4 * len(values), place)
            place += 4 * len(values)
        return written

    body = b"".join(struct.pack(f">{len(values)}f", *values) for values in variables.values())
    return header(len(header(0))) + body


def chromeleon(table: str | bytes, decimal: str = ".") -> bytes:
    """Write Chromeleon's text export, which has times in minutes and six decimal places."""
    unit, step, times, signal = _trace(table)

    def figure(value: float, form: str = ".6f") -> str:
        return format(value, form).replace(".", decimal)

    rows = [
        "File Path\tchrom://made-up/1",
        "Channel\tDetector_1",
        "",
        "Injection Information:",
        "Injection\tmade up",
        "Injection Number\t1",
        "",
        "Chromatogram Data Information:",
        f"Time Min. (min)\t{figure(times[0] / 60)}",
        f"Time Max. (min)\t{figure(times[-1] / 60)}",
        f"Data Points\t{len(times)}",
        "Generating Data System\tChromeleon 7",
        f"Signal Unit\t{unit}",
        f"Signal Min.\t{figure(min(signal))}",
        f"Signal Max.\t{figure(max(signal))}",
        f"Average Step (s)\t{figure(step, 'g')}",
        "",
        "Chromatogram Data:",
        f"Time (min)\tStep (s)\tValue ({unit})",
    ]
    for i, (t, value) in enumerate(zip(times, signal, strict=True)):
        rows.append(f"{figure(t / 60)}\t{figure(step, 'g') if i else 'n.a.'}\t{figure(value)}")
    return "\r\n".join([*rows, ""]).encode("utf-8-sig")


def shimadzu(table: str | bytes, multiplier: float = 0.001) -> str:
    """Write LabSolutions' text export, with the signal in whole multiples of ``multiplier``."""
    unit, step, times, signal = _trace(table)
    rows = [
        "[Header]",
        "Application Name\tLabSolutions",
        "",
        "[Sample Information]",
        "Sample Name\tmade up",
        "",
        "[Chromatogram (Ch1)]",
        f"Interval(msec)\t{1000 * step:g}",
        f"# of Points\t{len(times)}",
        f"Start Time(min)\t{times[0] / 60:.3f}",
        f"End Time(min)\t{times[-1] / 60:.3f}",
        f"Intensity Units\t{unit}",
        f"Intensity Multiplier\t{multiplier:g}",
        "R.Time (min)\tIntensity",
    ]
    rows += [f"{t / 60:.5f}\t{round(y / multiplier)}" for t, y in zip(times, signal, strict=True)]
    return "\r\n".join([*rows, ""])
