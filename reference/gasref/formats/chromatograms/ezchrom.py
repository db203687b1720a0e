"""Reads the ASCII export of EZChrom: a header, then the points of each channel in turn."""

import math
import re

import numpy as np

from gasref.errors import InputError, warn
from gasref.formats.chromatograms.stored import StoredChromatogram, scale_and_unit
from gasref.formats.parts import Part, choose
from gasref.formats.spectra.stored import checked_count, stated
from gasref.formats.text import quoted
from gasref.messages import Message

_MARK = re.compile(r'^"?Y Axis Multiplier:', re.IGNORECASE | re.MULTILINE)
_SETTING = re.compile(r'"?([A-Za-z][A-Za-z ]*):"?([\t;,]?)(.*)')


def is_ezchrom(text: str) -> bool:
    return bool(_MARK.search(text, 0, 20_000))


def parse_ezchrom(text: str, source: str, part: Part) -> StoredChromatogram:
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    header: dict[str, list[str]] = {}
    for _, line in lines:
        if not (match := _SETTING.fullmatch(line.strip(" "))):
            break
        header[match[1].casefold()] = [c.strip(' "') for c in match[3].split(match[2] or "\t")]
    points = lines[len(header) :]

    def positive(name: str, channel: int) -> float:
        cells = header.get(name.casefold(), [])
        if not (value := _number(cells[channel]) if channel < len(cells) else math.nan) > 0:
            raise InputError(Message("gc_files.ezchrom.setting", name=quoted(name)))
        return value

    counts = [int(each) for each in header.get("total data points", []) if each.isdecimal()]
    if not counts or sum(counts) != len(points):
        claimed, count = sum(counts), len(points)
        raise InputError(Message("gc_files.export.point_count", claimed=claimed, count=count))
    if not text.endswith("\n"):
        warn(Message("gc_files.export.no_line_end", source=source))
    titles = [*header.get("y axis title", []), *[""] * len(counts)][: len(counts)]
    channel = choose(part, titles, "chromatograms")
    first = sum(counts[:channel])
    own = points[first : first + checked_count(counts[channel])]
    signal = np.array([_number(line) for _, line in own])
    if np.isnan(signal).any():
        number, line = own[int(np.argmax(np.isnan(signal)))]
        raise InputError(Message("gc_files.ezchrom.point", number=number, text=quoted(line)))
    scale, unit = scale_and_unit(titles[channel])
    metadata = stated(
        format="EZChrom",
        sample=" ".join(header.get("sample id", [])),
        injected=" ".join(header.get("acquisition date and time", [])),
    )
    # The rate is in Hz. "X Axis Multiplier" only turns seconds into minutes, to five digits.
    times = np.arange(len(own), dtype=np.float64) / positive("Sampling Rate", channel)
    signal *= positive("Y Axis Multiplier", channel) * scale
    return StoredChromatogram(times, signal, "s", unit, metadata)


def _number(text: str) -> float:
    """NaN for what is no number. The export never groups thousands."""
    try:
        value = float(text.strip('\t;, "').replace(",", "."))
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan
