"""Reads the ASCII export of Shimadzu LabSolutions."""

import re
from dataclasses import dataclass
from itertools import pairwise

from gasref.errors import InputError
from gasref.formats.chromatograms.export_sections import check_count, settings, table_within
from gasref.formats.chromatograms.stored import StoredChromatogram
from gasref.formats.parts import Part, choose
from gasref.formats.spectra.stored import stated
from gasref.formats.tables.numbers import CellError, numbers
from gasref.formats.text import quoted
from gasref.messages import Message
from gasref.procedures.chromatogram.trace import VendorPeak

_HEADING = re.compile(r'[ "]*\[([^\]\n]{1,200})\][\t;," ]*')
_TRACE = re.compile(r"(?:\w+ )?Chromatogram ?\((.*)\)", re.IGNORECASE)
_ANY_TRACE = re.compile(r'^[ "]*\[(?:\w+ )?Chromatogram ?\(', re.IGNORECASE | re.MULTILINE)
_PEAKS = re.compile(r"Peak Table ?\((.*)\)", re.IGNORECASE)


@dataclass(frozen=True)
class _Section:
    name: str
    first: int
    after: int

    def row_starting(self, lines: list[str], word: str) -> int | None:
        rows = range(self.first, self.after)
        return next((at for at in rows if lines[at].lstrip(' "').casefold().startswith(word)), None)


def is_shimadzu(text: str) -> bool:
    return bool(_ANY_TRACE.search(text) or re.match(r"\s*\[Header\]\s+Application Name", text))


def parse_shimadzu(text: str, source: str, part: Part, mark: str | None) -> StoredChromatogram:
    lines = text.split("\n")
    headings = [(at, m[1]) for at, line in enumerate(lines) if (m := _HEADING.fullmatch(line))]
    sections = [
        _Section(name, at + 1, after)
        for (at, name), (after, _) in pairwise([*headings, (len(lines), "")])
    ]
    traces = [(match[1], each) for each in sections if (match := _TRACE.fullmatch(each.name))]
    if not traces:
        raise InputError(Message("gc_files.shimadzu.no_trace"))
    channel, trace = traces[choose(part, [name for name, _ in traces], "chromatograms")]
    if (header := trace.row_starting(lines, "r.time")) is None:
        raise InputError(Message("gc_files.shimadzu.no_time", section=quoted(trace.name)))
    own = settings(lines[trace.first : header])
    table = table_within(lines, header, trace.after, source, mark)
    if table.width != 2:
        section = quoted(trace.name)
        raise InputError(Message("gc_files.shimadzu.columns", section=section, count=table.width))
    check_count(own.get("# of points"), table)
    said = settings(lines[: traces[0][1].first])
    metadata = stated(
        format="Shimadzu",
        origin=said.get("application name"),
        sample=said.get("sample name"),
        detector=channel,
        injected=said.get("acquired"),
        intensity_multiplier=own.get("intensity multiplier"),
    )
    tables = [
        each
        for each in sections
        if (match := _PEAKS.fullmatch(each.name)) and match[1] in (channel, channel.split("-")[0])
    ]
    return StoredChromatogram(
        table.numbers(0),
        table.numbers(1) * _multiplier(own.get("intensity multiplier", "1")),
        table.names[0] if table.names else "",
        own.get("intensity units") or table.unit(1),
        metadata,
        _peaks(lines, tables[0], source, mark) if len(tables) == 1 else (),
        table.rows,
    )


def _multiplier(text: str) -> float:
    """The stated unit is that of the stored numbers times this. It never groups thousands."""
    try:
        (value,) = numbers([text], "," if "," in text else ".", blanks=False, gaps=False)
    except CellError:
        value = 0.0
    if not value > 0:
        raise InputError(Message("gc_files.shimadzu.multiplier", text=quoted(text)))
    return float(value)


def _peaks(lines: list[str], section: _Section, source: str, mark: str | None) -> list[VendorPeak]:
    header = section.row_starting(lines, "peak#")
    if header is None or not any(line.strip("\t;, ") for line in lines[header + 1 : section.after]):
        return []
    table = table_within(lines, header, section.after, source, mark)
    names = ("R.Time", "I.Time", "F.Time", "Area", "Height")
    # The export's items are the user's choice, and no result depends on this table.
    if any(table.find(name) is None for name in names):
        return []
    values = [table.numbers(name).tolist() for name in names]
    texts = [
        [""] * len(table) if table.find(name) is None else table.text(name)
        for name in ("Name", "Mark")
    ]
    return [VendorPeak(*row) for row in zip(*values, *texts, strict=True)]
