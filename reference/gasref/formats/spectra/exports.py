"""Reads the text exports of PerkinElmer, JASCO and Ocean Optics: a table amid other lines."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from gasref.errors import InputError, warn
from gasref.formats.parts import Part
from gasref.formats.spectra import axes
from gasref.formats.spectra.delimited import spectrum_in
from gasref.formats.spectra.stored import StoredSpectrum, stated
from gasref.formats.tables.cells import split_text
from gasref.formats.tables.reading import from_grid
from gasref.formats.text import decode_label, quoted
from gasref.messages import Digits, Message

_OCEAN_MARK = re.compile(r"[# ]*>{5}.*<{5}")
_KEY_AND_VALUE = re.compile(r"([^\t,;]*)[\t,;]?(.*)")
_NUMBER = re.compile(r"[-+]?[0-9]{1,20}(?:[.,][0-9]*)?(?:[eE][-+]?[0-9]{1,2})?")
# The header rounds its figures.
_SAME_X = 1e-4


@dataclass(frozen=True)
class _Export:
    """Where the table is among the lines, and what the other lines say of it."""

    rows: range
    x_label: str
    y_labels: list[str] = field(default_factory=list)
    count: str = ""
    first_x: str = ""
    last_x: str = ""
    metadata: dict[str, str] = field(default_factory=dict)


def export_format(content: bytes) -> str | None:
    """Return the name of the maker whose text export this is, or None."""
    # Without its zero bytes, UTF-16 reads as ASCII.
    start = content[:50_000].replace(b"\0", b"").replace(b"\r", b"\n")
    return next((name for name, (mark, _) in _FORMATS.items() if re.search(mark, start)), None)


def parse_export(
    content: bytes, source: str, maker: str, part: Part, encoding: str | None, mark: str | None
) -> StoredSpectrum:
    # The numbers and keys are ASCII, so bytes that cannot be decoded are in names and remarks.
    lines = decode_label(content, encoding).split("\n")
    # A spreadsheet pads every line with separators when it saves the file again.
    export = _FORMATS[maker][1]([line.strip().rstrip(",;\t ") for line in lines])
    rows = "\n".join(lines[export.rows.start : export.rows.stop])
    # Blank lines in place of the header keep the rows' numbers for messages.
    grid = split_text("\n" * export.rows.start + rows, mark, fewest_columns=2)
    # These programs never group thousands, so 178,230 needs no question.
    commas = grid.separator != "," and "." not in rows
    table = from_grid(grid, source, mark or ("," if commas else None))
    if not table.names:
        names = [export.x_label, *export.y_labels, *[""] * table.width]
        table = replace(table, names=tuple(names[: table.width]))
    stored = spectrum_in(table, part)
    _check_figures(export, stored, source, strict=maker != "Ocean Optics")
    return replace(
        stored,
        x_label=stored.x_label if axes.names_x(stored.x_label) else export.x_label,
        metadata=stated(format=maker, **export.metadata),
    )


def _check_figures(export: _Export, stored: StoredSpectrum, source: str, *, strict: bool) -> None:
    """Hold the table to its header. Unless `strict`, the count may be that of the detector."""
    if _NUMBER.fullmatch(export.count) and _value(export.count) != len(stored.x):
        problem = Message("spectra.export.count", found=len(stored.x), stated=export.count)
        if strict:
            raise InputError(problem)
        warn(problem.about(source))
    for text in filter(_NUMBER.fullmatch, (export.first_x, export.last_x)):
        # The rows may be in either order.
        if min(abs(stored.x[[0, -1]] - _value(text))) > _SAME_X * abs(_value(text)):
            first, last = (Digits(each, ".8g") for each in stored.x[[0, -1]])
            warn(Message("spectra.x.ends", first=first, last=last, stated=text).about(source))
            break


def _value(text: str) -> float:
    return float(text.replace(",", "."))


def _after(lines: list[str], marker: str) -> int:
    if marker not in lines:
        raise InputError(Message("spectra.export.no_marker", marker=marker))
    return lines.index(marker) + 1


def _perkin_elmer(lines: list[str]) -> _Export:
    """After #GR come the units of x and y, two scales, the first x, the step and the count."""
    graph, data = _after(lines, "#GR"), _after(lines, "#DATA")
    x_unit, y_unit, _, _, first, _, count, *_ = lines[graph : data - 1] + [""] * 7
    title = next(iter(lines[2 : graph - 1]), "")
    rows = range(data, len(lines))
    return _Export(rows, x_unit, [y_unit], count, first, metadata={"title": title})


def _jasco(lines: list[str]) -> _Export:
    start = _after(lines, "XYDATA")
    footer = (at for at in range(start, len(lines)) if lines[at].startswith(("###", "[")))
    pairs = (_KEY_AND_VALUE.findall(line)[0] for line in lines[:start])
    keys = {key.strip().upper(): value.strip(' "') for key, value in pairs}
    kind = keys.get("DATA TYPE", "")
    axes.refuse_interferogram(kind)
    if "RAMAN" in kind.upper():
        raise InputError(Message("spectra.jcamp.not_optical", kind=quoted(kind)))
    names = {
        "title": "TITLE",
        "date": "DATE",
        "instrument": "SPECTROMETER/DATA SYSTEM",
        "resolution": "RESOLUTION",
    }
    return _Export(
        range(start, next(footer, len(lines))),
        keys.get("XUNITS", ""),
        [keys.get(key, "") for key in ("YUNITS", "Y2UNITS", "Y3UNITS")],
        keys.get("NPOINTS", ""),
        keys.get("FIRSTX", ""),
        keys.get("LASTX", ""),
        {name: keys.get(key, "") for name, key in names.items()},
    )


def _ocean_optics(lines: list[str]) -> _Export:
    """The marks are translated in some languages, so only their arrows are looked for."""
    marks = [at for at, line in enumerate(lines) if _OCEAN_MARK.match(line)]
    if not marks:
        raise InputError(Message("spectra.export.no_marker", marker=">>>>>"))
    if len(marks) > 2:
        raise InputError(Message("spectra.export.several", line=marks[2] + 1))
    pairs = (line.partition(":") for line in lines[: marks[0]])
    keys = {key.strip().lower(): value.strip() for key, _, value in pairs}
    counts = (value for key, value in keys.items() if key.startswith("number of pixels in"))
    return _Export(
        range(marks[0] + 1, marks[1] if marks[1:] else len(lines)),
        # These files have wavelengths unless they say otherwise, and seldom give the unit.
        keys.get("xaxis mode") or "Wavelength",
        count=next(counts, ""),
        metadata={
            "date": keys.get("date", ""),
            "instrument": keys.get("spectrometer") or keys.get("spectrometers", ""),
        },
    )


_FORMATS: dict[str, tuple[bytes, Callable[[list[str]], _Export]]] = {
    "PerkinElmer": (rb"\A[\xef\xbb\xbf\xff\xfe\s]*PE [A-Z]{2}\s[^\n]{0,80}PEDS", _perkin_elmer),
    "JASCO": (rb"\nXYDATA[,;\t ]*\n", _jasco),
    "Ocean Optics": (rb"(?m)^[# ]*>{5}[^\n]{0,100}<{5}", _ocean_optics),
}
