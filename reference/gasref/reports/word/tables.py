"""Word's tables, in which the fields, the verdict and the signatures are set too."""

from collections.abc import Sequence
from typing import Any

from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT as VERTICAL
from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.shared import Pt, RGBColor
from docx.table import _Cell

from gasref.reports.document import Code, Fields, Signatures, Table, Text, VerdictBox, plain
from gasref.reports.word.text import RED, element, write

CELL_STYLE = "Cell"
_SIDES = ("top", "left", "bottom", "right")
_PADDING = 7.0  # points, on both sides together
KEPT_WHOLE = 12
_COLOURS = {"pass": ("1B6B2F", "F1F6F2"), "fail": (RED, "F9F1F1"), None: ("464646", "F4F4F4")}


def grid(
    file: Any, rows: int, widths: Sequence[float], *, kept: int = 0, padding: float = _PADDING
) -> list[list[Any]]:
    """Add a table with `widths` in points. Its last `kept` rows stay with what follows them."""
    table = file.add_table(rows, len(widths))
    if isinstance(file, _Cell):
        # The library adds an empty paragraph after a table within a cell.
        file._tc.remove(file.paragraphs[-1]._p)
    table.autofit = False
    margins = (element(f"w:{x}", w=round(10 * padding), type="dxa") for x in ("left", "right"))
    look = table._tbl.tblPr.xpath("w:tblLook")[0]
    look.addprevious(element("w:tblCellMar", *margins))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    style = file.part.styles[CELL_STYLE].style_id
    cells = []
    for number, row in enumerate(table._tbl.tr_lst):
        row.get_or_add_trPr().append(element("w:cantSplit"))
        cells.append([_Cell(each, table) for each in row.tc_lst])
        for cell, width in zip(cells[-1], widths, strict=True):
            cell.width = Pt(width)
            cell.paragraphs[0]._p.style = style
            if number >= rows - kept:
                cell.paragraphs[0].paragraph_format.keep_with_next = True
    return cells


def add_table(file: Any, table: Table, room: float, *, sticky: bool) -> None:
    size = 8 if len(table.headers) > 8 else 9
    rows = [table.headers, *table.rows]
    widths = _shared([_extent(column, size) for column in zip(*rows, strict=True)], room)
    cells = grid(file, len(rows), widths, kept=3 if sticky else 0)
    cells[0][0]._tc.getparent().get_or_add_trPr().append(element("w:tblHeader"))
    for number, (row, line) in enumerate(zip(rows, cells, strict=True)):
        _let_break(line, row)
        for column, (text, cell) in enumerate(zip(row, line, strict=True)):
            rule(cell, _SIDES, fill=None if number else "EBEBEB")
            paragraph = write(cell.paragraphs[0], text, size, bold=not number)
            if column in table.numbers:
                paragraph.alignment = ALIGN.RIGHT
            if number < (len(table.rows) if len(table.rows) <= KEPT_WHOLE else 2):
                paragraph.paragraph_format.keep_with_next = True


def add_fields(file: Any, fields: Fields, room: float, *, sticky: bool) -> None:
    first = min(_extent([name for name, _ in fields.rows], 10.5)[1], 0.36 * room)
    count = len(fields.rows)
    cells = grid(file, count, (first, room - first), kept=min(count, 8) if sticky else 0)
    for (name, value), line in zip(fields.rows, cells, strict=True):
        _let_break(line, [value or ""])
        write(line[0].paragraphs[0], name)
        if value is None:
            rule(line[1], ["bottom"])
        else:
            write(line[1].paragraphs[0], value)


def add_verdict(file: Any, box: VerdictBox, room: float, *, sticky: bool) -> None:
    colour, fill = _COLOURS[box.verdict]
    ((cell,),) = grid(file, 1, [room], kept=sticky)
    rule(cell, _SIDES, colour=colour, eighths=10, fill=fill)
    for run in write(cell.paragraphs[0], box.text, 12, bold=True).runs:
        run.font.color.rgb = RGBColor.from_string(colour)
    if box.detail:
        write(cell.add_paragraph(style=CELL_STYLE), box.detail)
    for paragraph in cell.paragraphs:
        shape = paragraph.paragraph_format
        shape.space_before = shape.space_after = shape.left_indent = Pt(4)
        shape.keep_with_next = sticky


def add_signatures(file: Any, block: Signatures, room: float, blanks: Sequence[str]) -> None:
    shares = (0.28, 0.2, 0.02, 0.32, 0.02, 0.16)
    cells = grid(file, 2 * len(block.roles), [room * x for x in shares], kept=2 * len(block.roles))
    for (role, name), line, labels in zip(block.signers, cells[::2], cells[1::2], strict=True):
        write(line[0].paragraphs[0], role).paragraph_format.space_before = Pt(14)
        write(line[3].paragraphs[0], name).alignment = ALIGN.CENTER
        for blank, label, text in zip(line[1::2], labels[1::2], blanks, strict=True):
            rule(blank, ["bottom"])
            write(label.paragraphs[0], text, 8).alignment = ALIGN.CENTER
        for cell in line:
            cell.vertical_alignment = VERTICAL.BOTTOM
    for cell in cells[-1]:
        cell.paragraphs[0].paragraph_format.keep_with_next = False


def rule(
    cell: Any,
    sides: Sequence[str],
    *,
    colour: str = "787878",
    eighths: int = 4,
    fill: str | None = None,
) -> None:
    """Draw lines at these sides of a cell, `eighths` of a point thick."""
    lines = (element(f"w:{side}", val="single", sz=eighths, color=colour) for side in sides)
    cell._tc.get_or_add_tcPr().append(element("w:tcBorders", *lines))
    if fill:
        cell._tc.tcPr.append(element("w:shd", val="clear", color="auto", fill=fill))


def _let_break(cells: Sequence[Any], row: Sequence[Text]) -> None:
    """Word cuts off a row that is taller than a page and may not be split."""
    if any(len(text := plain(each)) > 600 or text.count("\n") > 20 for each in row):
        settings = cells[0]._tc.getparent().trPr
        settings.remove(settings.xpath("w:cantSplit")[0])


def _extent(cells: Sequence[Text], size: float) -> tuple[float, float]:
    """Estimate the width of a column's longest word and of its longest line, in points."""
    word = line = size
    for number, cell in enumerate(cells):
        letter = size * (0.55 if isinstance(cell, Code) or not number else 0.5)
        for each in plain(cell).split("\n"):
            line = max(line, letter * len(each))
            word = max(word, *(letter * (len(part) + 0.5) for part in each.split(" ")))
    return word + _PADDING, max(word, line) + _PADDING


def _shared(extents: Sequence[tuple[float, float]], room: float) -> list[float]:
    """Share the room as the PDF does: whole words first, and then whole lines."""
    words, lines = zip(*extents, strict=True)
    if sum(lines) <= room:
        return [each * room / sum(lines) for each in lines]
    least = words if sum(words) < 0.95 * room else [min(each, room / 3) for each in words]
    if sum(least) >= room:
        return [each * room / sum(least) for each in least]
    wants = [max(min(line, 0.8 * room) - low, 0.01) for line, low in zip(lines, least, strict=True)]
    spare = (room - sum(least)) / sum(wants)
    return [low + spare * want for low, want in zip(least, wants, strict=True)]
