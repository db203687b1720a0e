"""Reads JCAMP-DX files, simple and compound, with the checks that the format provides."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from gasref.errors import InputError, warn
from gasref.formats.parts import Part, choose
from gasref.formats.spectra import axes, jcamp_checks, labels
from gasref.formats.spectra.jcamp_numbers import Line, decode_ordinates, decode_pairs
from gasref.formats.spectra.stored import StoredSpectrum, checked_count, stated
from gasref.formats.tables.cells import check_size
from gasref.formats.text import decode_label, quoted
from gasref.messages import Message
from gasref.spectroscopy.spectrum import Floats

_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*(?:##|\$\$)")
_OWN_LABEL = re.compile(rb"(?i)## *(?:JCAMP|XY ?DATA|XY ?POINTS|PEAK ?TABLE|NTUPLES)")
_TABLES = ("XYDATA", "XYPOINTS")
_NUMBERS = ("FIRSTX", "LASTX", "DELTAX", "XFACTOR", "YFACTOR", "FIRSTY")
_ONCE_ONLY = (*_TABLES, *_NUMBERS, "NPOINTS", "XUNITS", "YUNITS")
_OPTICAL = re.compile(r"INFRA.?RED|\b(?:FT.?|N)?IR\b|UV|VIS|^SPECTRUM$|^$")


@dataclass
class Block:
    """The lines of each labelled record, by its label in capitals without separators."""

    records: dict[str, list[Line]] = field(default_factory=dict)

    def text(self, label: str) -> str:
        return " ".join(line.text for line in self.records.get(label, ())).strip()

    def number(self, label: str, default: float | None = None) -> float:
        if not (text := self.text(label)):
            if default is None:
                raise InputError(Message("spectra.jcamp.missing", label=label))
            return default
        if not jcamp_checks.NUMBER.fullmatch(text) or math.isinf(
            value := float(text.replace(",", "."))
        ):
            raise InputError(
                Message("spectra.jcamp.label_not_a_number", label=label, text=quoted(text))
            )
        return value

    @property
    def table(self) -> str | None:
        return next((label for label in _TABLES if label in self.records), None)

    @property
    def is_optical(self) -> bool:
        kind = self.text("DATATYPE").upper()
        return bool(_OPTICAL.search(kind)) and not re.search("INTERFEROGRAM|RAMAN|PEAK", kind)


def is_jcamp(content: bytes) -> bool:
    """Some programs put a few ## lines above two plain columns. That is a table."""
    start = content[:100_000].replace(b"\0", b"")
    return bool(_START.match(start) and _OWN_LABEL.search(start))


def parse_jcamp(
    content: bytes,
    source: str,
    part: Part = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> StoredSpectrum:
    every = blocks(decode_label(content, encoding))
    with_data = [block for block in every if block.table]
    if not with_data:
        raise _no_spectrum(every)
    optical = [index for index, block in enumerate(with_data) if block.is_optical]
    names = [block.text("TITLE") for block in with_data]
    block = with_data[choose(part, names, "blocks", main=optical[0] if len(optical) == 1 else None)]
    if not block.is_optical:
        raise _no_spectrum([block])
    x, values = points(block, source, decimal)
    y_label = block.text("YUNITS")
    apodization = re.search(
        r"(?i)apod\w* *[=:] *([\w -]+)|([\w-]+(?: [\w-]+)?) apodi[sz]ation|\bapod (\w+)",
        " ; ".join(block.text(label)[:1000] for label in block.records if label not in _TABLES),
    )
    metadata = stated(
        format="JCAMP-DX",
        title=block.text("TITLE"),
        date=block.text("LONGDATE") or block.text("DATE"),
        instrument=block.text("SPECTROMETERDATASYSTEM"),
        resolution=block.text("RESOLUTION"),
        apodization=apodization and next(filter(None, apodization.groups())),
        temperature=block.text("TEMPERATURE"),
        pressure=block.text("PRESSURE"),
        path=block.text("PATHLENGTH"),
    )
    return StoredSpectrum(
        x,
        values,
        block.text("XUNITS"),
        labels.ordinate(y_label),
        labels.y_label_of(y_label),
        metadata,
    )


def blocks(text: str) -> list[Block]:
    """Every block in the order of its ##TITLE. A link block holds others inside it."""
    check_size(text.count("\n"), 0)
    found: list[Block] = []
    unfinished: list[Block] = []
    record: list[Line] = []
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.partition("$$")[0].strip()
        if not line.startswith("##"):
            if line:
                record.append(Line(number, line))
            continue
        name, _, value = line[2:].partition("=")
        label = re.sub(r"[\s/_-]", "", name).upper()
        record = [Line(number, value.strip())]
        if label == "END":
            del unfinished[-1:]
            continue
        if not unfinished or (label == "TITLE" and label in unfinished[-1].records):
            found.append(Block())
            unfinished.append(found[-1])
        earlier = unfinished[-1].records.setdefault(label, record)
        differs = label in _TABLES or earlier[0].text != record[0].text
        if earlier is not record and label in _ONCE_ONLY and differs:
            raise InputError(Message("spectra.jcamp.twice", line=number, label=label))
    if unfinished:
        raise InputError(Message("spectra.jcamp.no_end"))
    return found


def points(block: Block, source: str, decimal: str | None = None) -> tuple[Floats, Floats]:
    """x and y in the block's own units, whatever it measures."""
    count = checked_count(block.number("NPOINTS"))
    form, *lines = block.records[block.table or ""]
    if decimal == "," or any("," in block.text(label) for label in _NUMBERS):
        lines = [Line(n, re.sub("(?<=[0-9]),(?=[0-9])", ".", text)) for n, text in lines]
    x_factor, y_factor = block.number("XFACTOR", 1), block.number("YFACTOR", 1)
    if not x_factor or not y_factor:
        raise InputError(Message("spectra.jcamp.zero_factor"))
    variables = form.text.replace(" ", "").upper()
    if variables in ("(XY..XY)", "(XY)"):
        stored_x, stored_y = decode_pairs(lines, count)
        x = np.array(stored_x) * x_factor
        doubts = [*jcamp_checks.doubts_of_ends(block.text, x)]
    elif variables == "(X++(Y..Y))":
        first, last = block.number("FIRSTX"), block.number("LASTX")
        ordinates = decode_ordinates(lines, count)
        # DELTAX is too often rounded or wrong to give the grid.
        x, stored_y = np.linspace(first, last, count), ordinates.values
        jcamp_checks.check_line_starts(ordinates.marks, x, x_factor)
        doubts = [*jcamp_checks.doubts_of_step(block.text, ordinates.marks, x, x_factor)]
        if ordinates.last_line_unchecked:
            doubts.append(Message("spectra.jcamp.last_line_unchecked"))
    else:
        raise InputError(Message("spectra.jcamp.form", form=quoted(form.text)))
    values = np.array(stored_y) * y_factor
    if np.isinf(values).any():
        raise InputError(Message("spectra.jcamp.overflow"))
    whole = all(value.is_integer() for value in stored_y[:100])
    for doubt in (*doubts, *jcamp_checks.doubts_of_y(block.text, values, abs(y_factor) * whole)):
        warn(doubt.about(source))
    return x, values


def _no_spectrum(found: list[Block]) -> InputError:
    for block in reversed(found):
        kind = block.text("DATATYPE")
        axes.refuse_interferogram(kind)
        if "PEAKTABLE" in block.records or "PEAKASSIGNMENTS" in block.records:
            return InputError(Message("spectra.jcamp.peak_table"))
        if not block.is_optical and kind.upper() != "LINK":
            return InputError(Message("spectra.jcamp.not_optical", kind=quoted(kind)))
        if "NTUPLES" in block.records:
            return InputError(Message("spectra.jcamp.ntuples"))
    return InputError(Message("spectra.jcamp.no_data"))
