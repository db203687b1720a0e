"""The page of one stored table. Every number keeps its stored digits."""

import re

from gasref import standards
from gasref.messages import Message
from gasref.quantities.notation import UnitName, WithUnit
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table
from gasref.reports.library.erratum_page import errata_sections
from gasref.reports.library.titles import table_text
from gasref.reports.words import Words
from gasref.standards.tables import Column, CorrectedCell

_QUANTITY = re.compile(r"(-?\d[\d.]*(?:e-?\d+)?) (\S+)")


def page(identifier: str, words: Words) -> list[Block]:
    table, language = standards.table(identifier), words.language
    origin = table_text(table.origin, language)
    content: list[Block] = [
        Paragraph(Strong(f"{identifier}: {words.of(table.title)}")),
        Paragraph(origin[:1].upper() + origin[1:]),
        *map(Paragraph, caption_lines(table, words)),
    ]
    if table.rows:
        content += [Paragraph(""), grid(table, words)]
    notes = [
        f"{_column_name(column, words)}: {table_text(column.meaning, language)}"
        for column in _shown_columns(table, language).values()
        if column.meaning
    ]
    notes += [table_text(note, language) for note in table.notes]
    if notes:
        content += [Heading(words("table.notes")), *map(Paragraph, notes)]
    return content + errata_sections(identifier, words)


def caption_lines(table: standards.Table, words: Words) -> list[str]:
    """Write the labels and the values. A value keeps its key, by which `Table.value` finds it."""
    lines = [
        f"{_value_name(key, words)}: {table_text(text, words.language)}"
        for key, text in table.labels.items()
    ]
    for key, text in table.values.items():
        name = _value_name(key, words)
        number, _, unit = text.partition(" ")
        label = key if name == key else f"{name} ({key})"
        lines.append(f"{label}: {words.of(WithUnit(number, unit))}")
    return lines


def grid(table: standards.Table, words: Words) -> Table:
    """Write the headers and the cells. A corrected cell also gives what is printed."""
    columns = _shown_columns(table, words.language)
    rows = [[_cell(row[at], column, words) for at, column in columns.items()] for row in table.rows]
    return Table([_header(column, words) for column in columns.values()], rows)


def _shown_columns(table: standards.Table, language: str) -> dict[int, Column]:
    """By position. In Russian, the printed column `x_ru` stands in for its translation `x`."""
    names = {column.name for column in table.columns}
    return {
        at: column
        for at, column in enumerate(table.columns)
        # The column `detector` holds the ids that a job file takes.
        if language != "ru" or column.name == "detector" or f"{column.name}_ru" not in names
    }


def _column_name(column: Column, words: Words) -> str:
    if words.language == "en":
        return column.name
    return words.of(Message(f"table_names.column.{column.name}"))


def _value_name(key: str, words: Words) -> str:
    return words.of(Message(f"table_names.value.{key}"))


def _header(column: Column, words: Words) -> str:
    scale = f"× {words.digits(column.scale)}" if column.scale != 1 else ""
    unit = words.wording.available(UnitName(column.unit or "")) or column.unit or ""
    supplied = words("table.supplied") if column.supplied else ""
    lines = [_column_name(column, words), f"{scale} {unit}".strip(), supplied]
    return "\n".join(line for line in lines if line)


def _cell(cell: str | CorrectedCell, column: Column, words: Words) -> str:
    if isinstance(cell, CorrectedCell):
        corrected = _cell(cell.corrected, column, words)
        if not cell.printed:
            return words("table.filled", corrected=corrected)
        return words(
            "table.corrected", corrected=corrected, printed=_cell(cell.printed, column, words)
        )
    if column.unit is not None:
        return words.digits(cell)
    if column.name == "result_unit":
        return words.of(UnitName(cell))
    if quantity := _QUANTITY.fullmatch(cell):
        return words.of(WithUnit(quantity[1], quantity[2]))
    return table_text(cell, words.language)
