"""Reads a spectrum from a table, and writes one as CSV."""

import re
from dataclasses import replace

from gasref.errors import InputError, warn
from gasref.formats.parts import Part, choose, column_names
from gasref.formats.spectra import axes, headers, labels
from gasref.formats.spectra.stored import StoredSpectrum
from gasref.formats.tables.cells import split_text
from gasref.formats.tables.decoding import decode_table
from gasref.formats.tables.numbers import decimal_mark
from gasref.formats.tables.reading import Table, from_grid
from gasref.formats.tables.workbook import is_workbook, pick_sheet, read_sheets
from gasref.formats.tables.writing import table_csv
from gasref.messages import Message
from gasref.spectroscopy.spectrum import Spectrum

_Y_NAMES = {"percent": "transmittance (%)", None: "y"}
# Text after the last row of numbers and a blank line, with no row of numbers in it.
_FOOTER = re.compile(r"[0-9][ \t,;]*\n[ \t,;]*\n\s*(?=[^\W\d]|\[)")
_ROW_OF_NUMBERS = re.compile(
    r"^[ \t\"]*[-+.]*[0-9][-+0-9.,eE]*[ \t,;|\"]+[-+.]*[0-9]", re.MULTILINE
)
_LONGEST_FOOTER = 50_000
COUNTER = re.compile(r"|#|№.*|no?\.?|index|point|номер|序号", re.IGNORECASE)


def spectrum_csv(spectrum: Spectrum) -> bytes:
    """Write one header line, then x,y with every digit. It reads back with the same `y`."""
    rows = zip(spectrum.wavenumbers.tolist(), spectrum.values.tolist(), strict=True)
    return table_csv(["wavenumber (cm-1)", _y_name(spectrum)], rows)


def _y_name(spectrum: Spectrum) -> str:
    name = _Y_NAMES.get(spectrum.y) or str(spectrum.y)
    label = " ".join(spectrum.y_label.split())
    if label and spectrum.y in ("radiance", "other"):
        return label if labels.ordinate(label) == spectrum.y == "other" else f"{name} ({label})"
    return name


def parse_delimited(
    content: bytes,
    source: str,
    part: Part = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> StoredSpectrum:
    mark = decimal_mark(decimal)
    if is_workbook(content):
        sheets = read_sheets(content)
        sheet, part = sheet_and_column(part, list(sheets))
        grid = pick_sheet(sheets, sheet)
    else:
        text = _without_footer(decode_table(content, source, encoding), source)
        grid = split_text(text, mark, fewest_columns=2)
    stored = spectrum_in(headers.with_header(from_grid(grid, source, mark)), part)
    return replace(stored, metadata={"format": "workbook" if is_workbook(content) else "text"})


def _without_footer(text: str, source: str) -> str:
    last = max(0, len(text) - _LONGEST_FOOTER)
    rows = list(_ROW_OF_NUMBERS.finditer(text, last))
    if len(rows) < 2 or not (footer := _FOOTER.search(text, rows[-1].end() - 1)):
        return text
    line = text.count("\n", 0, footer.end()) + 1
    warn(Message("spectra.footer", line=line).about(source))
    return text[: footer.end()]


def spectrum_in(table: Table, part: Part) -> StoredSpectrum:
    """Pick the columns of x and y, and label them from the header and the titles."""
    names, said = list(table.names) or [""] * table.width, headers.settings(table.titles)
    xs, ys = _columns(table, names)
    if "y" in said:
        own = names[ys[0]]
        names[ys[0]] = (
            said["y"] if own.lower() in ("", said["y"].lower()) else f"{said['y']} ({own})"
        )
    if part is None and len(ys) > 1 and may_be_decimal_commas(table):
        raise InputError(Message("spectra.whole_numbers", count=table.width))
    main = _main([names[at] for at in ys])
    y = ys[choose(part, column_names(names, ys), "y_columns", main=main)]
    x = max((at for at in xs if at < y), default=xs[0])
    if labels.mentioned(names[y]) is None:
        axes.refuse_interferogram(names[y])
    return StoredSpectrum(
        table.numbers(x),
        table.numbers(y, gaps=True),
        f"{said.get('x', '')} {names[x]}".strip(),
        labels.ordinate(names[y]),
        labels.y_label_of(names[y]),
        rows=table.rows,
        remarks=table.titles,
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


def _columns(table: Table, names: list[str]) -> tuple[list[int], list[int]]:
    """The columns of x, and those of y."""
    numeric = [at for at in range(table.width) if table.is_numeric(at) or _is_axis(names[at])]
    if table.width == 2:
        numeric = [0, 1]
    elif numeric and COUNTER.fullmatch(names[numeric[0]]) and any(map(axes.names_x, names)):
        numeric = numeric[1:]
    xs = [at for at in numeric if axes.names_x(names[at])]
    if len(numeric) == 2 and len(xs) == 2:
        xs = xs[:1]
    xs = xs or numeric[:1]
    if not (ys := [at for at in numeric if at not in xs]):
        raise InputError(Message("spectra.two_columns"))
    return xs, ys


def _is_axis(name: str) -> bool:
    return axes.names_x(name) or labels.mentioned(name) is not None


def _main(names: list[str]) -> int | None:
    """The only column that is named as absorbance or the like, if that leaves no doubt."""
    named = [at for at, name in enumerate(names) if labels.mentioned(name)]
    if len(named) != 1:
        return None
    # A single letter may as well be a time, a temperature or the name of a sample.
    rivals = [name for name in names if not labels.is_statistic(name)]
    return named[0] if len(names[named[0]].strip()) > 1 or len(rivals) == 1 else None


def may_be_decimal_commas(table: Table) -> bool:
    whole = not any("." in cell for column in table.columns for cell in column)
    return table.separator == "," and not table.names and whole
