"""Reads the peaks of one signal from the text report of Agilent ChemStation."""

import re
from itertools import pairwise, takewhile

from gasref.errors import InputError
from gasref.formats.chromatograms.stored import scale_and_unit, signal_unit_of
from gasref.formats.text import quoted
from gasref.messages import Message
from gasref.procedures.chromatogram.trace import VendorPeak

_SIGNAL = re.compile(r"^ *Signal +\d+ *: *([^,\n]*)", re.MULTILINE)
_RULER = re.compile(r"^-+(?:\|-+)+\|? *$", re.MULTILINE)
_NUMBER = re.compile(r"-?\d+(?:[.,]\d*)?(?:e[-+]?\d{1,2})?", re.IGNORECASE)
_MILLISECONDS_IN_MINUTE = 60_000


def is_chemstation_report(text: str) -> bool:
    return bool(_SIGNAL.search(text) and _RULER.search(text))


def report_peaks(text: str, channel: str) -> tuple[list[VendorPeak], str]:
    """The peaks of a channel such as FID1A, with times in ms, and the unit of their areas."""
    _, *parts = _SIGNAL.split(text)
    for name, section in zip(parts[::2], parts[1::2], strict=True):
        if name.replace(" ", "").casefold() == channel.casefold():
            return _table(section.split("\n"))
    return [], ""


def _table(lines: list[str]) -> tuple[list[VendorPeak], str]:
    ruler = next((at for at, line in enumerate(lines) if at > 1 and _RULER.match(line)), None)
    if ruler is None:
        return [], ""
    edges = [0, *(at + 1 for at, mark in enumerate(lines[ruler]) if mark == "|"), None]

    def cells(line: str) -> list[str]:
        return [line[start:end].strip() for start, end in pairwise(edges)]

    names, units = cells(lines[ruler - 2]), [each.strip("[]") for each in cells(lines[ruler - 1])]
    if "RetTime" not in names or "Area" not in names:
        return [], ""
    # "Area" heads two columns, and the first is the area itself.
    columns = {name: names.index(name) for name in names}
    area_scale, area_unit = scale_and_unit(units[columns["Area"]])
    height_scale = scale_and_unit(units[columns["Height"]])[0] if "Height" in names else 1.0
    rows = list(takewhile(lambda line: not re.match(r"\s*Totals|=", line), lines[ruler + 1 :]))
    if len(rows) == len(lines) - ruler - 1:
        raise InputError(Message("gc_files.chemstation.report_cut"))
    peaks = []
    for line in filter(re.compile(r"\s*\d").match, rows):
        row = {name: cells(line)[at] for name, at in columns.items()}
        # A calibrated component that was not found has a dash for its area.
        if row["Area"] != "-":
            peaks.append(
                VendorPeak(
                    _number(row["RetTime"], line) * _MILLISECONDS_IN_MINUTE,
                    None,
                    None,
                    _number(row["Area"], line) * area_scale,
                    _number(row["Height"], line) * height_scale if "Height" in row else None,
                    row.get("Name", ""),
                    row.get("Type", ""),
                )
            )
    signal, _, time = area_unit.partition("*")
    known = signal_unit_of(signal.strip())
    return peaks, f"{known}*s" if known and time.strip() == "s" else ""


def _number(cell: str, line: str) -> float:
    if not _NUMBER.fullmatch(cell):
        raise InputError(Message("gc_files.chemstation.report_row", line=quoted(line.strip(), 70)))
    return float(cell.replace(",", "."))
