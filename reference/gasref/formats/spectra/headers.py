"""Finds what the lines above a table say of its axes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gasref.formats.spectra import axes, labels
from gasref.formats.tables.reading import Table

# XUNITS=NANOMETERS, "X axis unit: nm", "Ось X: нм".
_SETTING = re.compile(
    r"[#%/; \"]*(?:([xy])[ _-]?(?:axis[ _]?)?(?:units?|mode|label|title)\b"
    r"|([xy])[ _-]?axis(?= ?[=:])"
    r"|(?:ось|единиц[аы](?: оси)?) ([xy])\b)[\s=:,;\"]+(.+?)[\s,;\"]*",
    re.IGNORECASE,
)


def with_header(table: Table) -> Table:
    """Tell the header from the titles where a plain table's rules do not."""
    if table.names and _SETTING.fullmatch(line := " ".join(table.names)[:200]):
        return replace(table, titles=(*table.titles, line), names=())
    if table.titles and not _SETTING.fullmatch(table.titles[-1][:200]):
        upper = _split(table.titles[-1], table.width)
        if any(map(axes.names_x, upper)) and not _is_complete(table.names):
            names = map(_joined, upper, table.names or [""] * table.width)
            return replace(table, titles=table.titles[:-1], names=tuple(names))
    return table


def settings(titles: Sequence[str]) -> dict[str, str]:
    """What the titles call "x" and "y", in lines such as XUNITS=NANOMETERS."""
    said: dict[str, str] = {}
    for title in titles:
        if found := _SETTING.fullmatch(title[:200]):
            axis = (found[1] or found[2] or found[3]).lower()
            said[axis] = f"{said.get(axis, '')} {found[4]}".strip()
    return said


def _is_complete(names: Sequence[str]) -> bool:
    """A row of units alone, such as `nm;%`, still needs the names above it."""
    return any(map(axes.names_x, names)) and any(map(labels.mentioned, names))


def _joined(upper: str, lower: str) -> str:
    return f"{upper} ({lower})" if upper and lower else upper or lower


def _split(line: str, width: int) -> list[str]:
    """Split a header that does not use the separator of the rows below it."""
    line = line.lstrip("#%/; ")[:2000]
    for mark in ("\t", ";", ",", r"\|", " {2,}"):
        cells = [cell.strip(' "') for cell in re.split(mark, line.rstrip("\t;,"))]
        if len(cells) == width and not (width == 2 and axes.spectral_unit(cells[1])):
            return cells
    words = line.split()
    for at in range(1, len(words)) if width == 2 else ():
        rest = " ".join(words[at:])
        starts_y = labels.mentioned(rest) and labels.mentioned(" ".join(words[at : at + 2]))
        if starts_y and not axes.spectral_unit(words[at]):
            return [" ".join(words[:at]), rest]
    # A title such as "Laser at 633 nm" is not a header.
    if width != 2 or re.search(r"(?<![-^/])\b[0-9]+\b(?! ?/)", line):
        return []
    return [line, ""]
