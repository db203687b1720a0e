"""Reads the text export of one channel from Chromeleon."""

import re

from gasref.errors import InputError
from gasref.formats.chromatograms.export_sections import check_count, settings, table_within
from gasref.formats.chromatograms.stored import StoredChromatogram, signal_unit_of
from gasref.formats.spectra.stored import stated
from gasref.formats.text import quoted
from gasref.messages import Message

_DATA = re.compile(r'^[ "]*(?:Chromatogram|Raw) Data:[\t;," ]*$', re.IGNORECASE | re.MULTILINE)


def is_chromeleon(text: str) -> bool:
    return bool(_DATA.search(text))


def parse_chromeleon(text: str, source: str, mark: str | None) -> StoredChromatogram:
    lines = text.split("\n")
    first, *others = (at + 1 for at, line in enumerate(lines) if _DATA.match(line))
    if others:
        raise InputError(Message("gc_files.chromeleon.several", count=len(others) + 1))
    said = settings(lines[:first])
    table = table_within(lines, first, len(lines), source, mark)
    time, value = table.require("time"), table.require("value")
    check_count(said.get("data points"), table)
    label, above = table.unit(value), said.get("signal unit", "")
    if label and above and signal_unit_of(label) != signal_unit_of(above):
        first_unit, second_unit = quoted(above), quoted(label)
        raise InputError(
            Message("gc_files.chromeleon.two_units", first=first_unit, second=second_unit)
        )
    metadata = stated(
        format="Chromeleon",
        origin=said.get("generating data system"),
        sample=said.get("injection"),
        detector=said.get("channel"),
        injected=f"{said.get('injection date', '')} {said.get('injection time', '')}",
    )
    times, signal = table.numbers(time), table.numbers(value)
    return StoredChromatogram(
        times, signal, table.names[time], label or above, metadata, rows=table.rows
    )
