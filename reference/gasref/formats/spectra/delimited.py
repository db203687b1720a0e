"""Reads a spectrum from a table, and writes one as CSV."""

import re

from gasref.errors import InputError, warn
from gasref.formats.parts import Part, choose
from gasref.formats.spectra import axes
from gasref.formats.spectra.stored import StoredSpectrum
from gasref.formats.tables.numbers import decimal_mark
from gasref.formats.tables.reading import Table, from_grid, parse_table
from gasref.formats.tables.workbook import is_workbook, pick_sheet, read_sheets
from gasref.formats.tables.writing import table_csv
from gasref.formats.text import quoted
from gasref.messages import Message
from gasref.spectroscopy.spectrum import Spectrum

_Y_NAMES = {"percent": "transmittance (%)", None: "y"}
_SETTING = re.compile(r"#* *([xy]) ?units?\b[\s=:,;]+(.+?)[\s,;]*", re.IGNORECASE)
COUNTER = re.compile(r"|#|№.*|no?\.?|index|point|номер|序号", re.IGNORECASE)


def spectrum_csv(spectrum: Spectrum) -> bytes:
    """Write one header line, then x,y with every digit. It reads back with the same `y`."""
    rows = zip(spectrum.wavenumbers.tolist(), spectrum.values.tolist(), strict=True)
    return table_csv(["wavenumber (cm-1)", _y_name(spectrum)], rows)


def _y_name(spectrum: Spectrum) -> str:
    name = _Y_NAMES.get(spectrum.y) or str(spectrum.y)
    label = " ".join(spectrum.y_label.split())
    if label and spectrum.y in ("radiance", "other"):
        return label if axes.ordinate(label) == spectrum.y == "other" else f"{name} ({label})"
    return name


def parse_delimited(
    content: bytes,
    source: str,
    part: Part = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> StoredSpectrum:
    if is_workbook(content):
        sheets = read_sheets(content)
        sheet, part = sheet_and_column(part, list(sheets))
        table = from_grid(pick_sheet(sheets, sheet), source, decimal_mark(decimal))
    else:
        table = parse_table(content, source, encoding=encoding, decimal=decimal, fewest_columns=2)
    labels = _labels(table)
    x, y = _columns(table, labels, part)
    if axes.ordinate(labels[y]) is None:
        axes.refuse_interferogram(labels[y])
    return StoredSpectrum(
        table.numbers(x),
        table.numbers(y, gaps=True),
        labels[x],
        axes.ordinate(labels[y]),
        axes.y_label_of(labels[y]),
        {"format": "workbook" if is_workbook(content) else "text"},
        table.rows,
    )


def sheet_and_column(part: Part, sheets: list[str]) -> tuple[Part, Part]:
    """Split `part` into a sheet and a column. SHEET:COLUMN picks both."""
    # A sheet's name cannot have a colon.
    if part is None:
        return None, None
    sheet, colon, column = str(part).partition(":")
    named = sheet.strip().casefold() in (name.strip().casefold() for name in sheets)
    if len(sheets) > 1 or named or (colon and sheet == "1"):
        return sheet, column or None
    return None, part


def _labels(table: Table) -> list[str]:
    """The header's names, completed from the titles above it."""
    labels = list(table.names) or [""] * table.width
    if table.width != 2:
        return labels
    said = ["", ""]
    if table.titles and axes.names_x((pair := _two_names(table.titles[-1]))[0]):
        said = pair
    for title in table.titles:
        if setting := _SETTING.fullmatch(title[:200]):
            said["xy".index(setting[1].lower())] = setting[2]
    if said[0] and not axes.spectral_unit(labels[0]):
        labels[0] = f"{said[0]} {labels[0]}".strip()
    if said[1] and axes.ordinate(labels[1]) is None:
        labels[1] = f"{said[1]} ({labels[1]})" if labels[1] and table.names else said[1]
    if not axes.names_x(labels[0]) and not axes.names_x(labels[1]):
        for title in table.titles:
            if axes.spectral_unit(title) in ("um", "nm"):
                warn(Message("spectra.x.unit_in_title", title=quoted(title)).about(table.source))
                break
    return labels


def _two_names(line: str) -> list[str]:
    """Split a header that does not use the separator of the rows below it."""
    line = line.lstrip("#%/; ")[:200]
    for mark in ("\t", ";", ","):
        cells = [cell.strip(' "') for cell in line.rstrip(mark).split(mark)]
        if len(cells) == 2 and not axes.spectral_unit(cells[1]):
            return cells
    words = line.split()
    for at in range(1, len(words)):
        rest = " ".join(words[at:])
        if (
            axes.ordinate(rest)
            and axes.ordinate(" ".join(words[at : at + 2]))
            and (not axes.spectral_unit(words[at]))
        ):
            return [" ".join(words[:at]), rest]
    # A title such as "Laser at 633 nm" is not a header.
    return ["" if re.search(r"(?<![-^/])\b[0-9]+\b(?! ?/)", line) else line, ""]


def _columns(table: Table, labels: list[str], part: Part) -> tuple[int, int]:
    """The column of x and that of y."""
    numeric = [at for at in range(table.width) if table.is_numeric(at) or _is_axis(labels[at])]
    if table.width == 2:
        numeric = [0, 1]
    elif numeric and COUNTER.fullmatch(labels[numeric[0]]) and any(map(axes.names_x, labels)):
        numeric = numeric[1:]
    xs = [at for at in numeric if axes.names_x(labels[at])]
    if len(numeric) == 2 and len(xs) == 2:
        xs = xs[:1]
    xs = xs or numeric[:1]
    ys = [at for at in numeric if at not in xs]
    if not ys:
        raise InputError(Message("spectra.two_columns"))
    known = [index for index, at in enumerate(ys) if axes.ordinate(labels[at])]
    names = [labels[at] or f"column {at + 1}" for at in ys]
    if part is None and len(ys) > 1 and may_be_decimal_commas(table):
        raise InputError(Message("spectra.whole_numbers", count=table.width))
    y = ys[choose(part, names, "y_columns", main=known[0] if len(known) == 1 else None)]
    return max((at for at in xs if at < y), default=xs[0]), y


def _is_axis(label: str) -> bool:
    return axes.names_x(label) or axes.ordinate(label) is not None


def may_be_decimal_commas(table: Table) -> bool:
    whole = not any("." in cell for column in table.columns for cell in column)
    return table.separator == "," and not table.names and whole
