"""Sets a document's blocks as a .docx file, which says on each page that it is an editable copy."""

import io
import re
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT as VERTICAL
from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from gasref.reports import document as model
from gasref.reports.document import Block, Document, Text
from gasref.reports.pictures import LOGO_ROOM, as_png, fitted_size, logo_png
from gasref.reports.word import tables
from gasref.reports.word.formulas import office_math
from gasref.reports.word.text import add_field, element, printable, write
from gasref.reports.words import Words

_A4 = (Mm(210), Mm(297))
# The size, whether it is bold, and the space above and below, in points.
_STYLES = {
    "Normal": (10.5, False, 0, 5), "Title": (14.5, True, 8, 4), "Subtitle": (11.5, False, 0, 8),
    "Heading 1": (12.5, True, 10, 5), "Heading 2": (11, True, 8, 4), "Caption": (9.5, False, 5, 3),
    "List Bullet": (10.5, False, 0, 2), "Header": (8, False, 0, 0), "Footer": (8, False, 0, 0),
    tables.CELL_STYLE: (10.5, False, 1.5, 1.5),
}  # fmt: skip


def render(document: Document) -> bytes:
    """Return the content of a .docx file."""
    writer = _Writer(document)
    writer.add_all(document.blocks)
    writer.file.save(content := io.BytesIO())
    return content.getvalue()


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.words = document, Words("common", document.language)
        self.file: Any = docx.Document()
        # Where blocks go: the file, or the cell that holds the signatures.
        self.body = self.file
        self.counts: Counter[str] = Counter()
        self.new_page = False
        self.listed = list(_top_headings(document.blocks))
        self._set_styles()
        self._set_pages()
        if document.letterhead:
            self._letterhead(document.letterhead)
        self._paragraph(document.title, "Title").alignment = ALIGN.CENTER
        if document.subtitle:
            self._paragraph(document.subtitle, "Subtitle").alignment = ALIGN.CENTER

    @property
    def room(self) -> float:
        """The width of the text, in points."""
        page = self.file.sections[-1]
        return float(page.page_width.pt - page.left_margin.pt - page.right_margin.pt)

    def add_all(self, blocks: Sequence[Block]) -> None:
        closing = model.kept_with_signatures(blocks)
        signed = _signed_together(blocks, closing)
        for number, block in enumerate(blocks):
            if number in signed:
                if number == signed.start:
                    self._unbroken([blocks[each] for each in signed])
            elif isinstance(block, model.Landscape):
                self._turn(WD_ORIENT.LANDSCAPE)
                self.add_all(block.blocks)
                if any(not isinstance(x, model.Landscape) for x in blocks[number + 1 :][:1]):
                    self._turn(WD_ORIENT.PORTRAIT)
            else:
                self._add(block, sticky=number in closing)

    def _unbroken(self, blocks: Sequence[Block]) -> None:
        """Set blocks in one cell, since LibreOffice does not keep a table with the next one."""
        ((self.body,),) = tables.grid(self.file, 1, [self.room], padding=0)
        empty = self.body.paragraphs[0]._p
        for block in blocks:
            self._add(block, sticky=False)
        empty.getparent().remove(empty)
        self.body = self.file

    def _add(self, block: Block, *, sticky: bool) -> None:
        match block:
            case model.Heading():
                self._heading(block)
            case model.Paragraph(text, small):
                self._paragraph(text, size=9 if small else None, sticky=sticky)
            case model.Bullets(items, small):
                for item in items:
                    self._paragraph(item, "List Bullet", 9 if small else None, sticky=sticky)
            case model.Fields(rows) if rows:
                tables.add_fields(self.body, block, self.room, sticky=sticky)
            case model.Table():
                if block.caption:
                    self._paragraph(self._numbered("table", block.caption), "Caption", sticky=True)
                tables.add_table(self.body, block, self.room, sticky=sticky)
            case model.Figure():
                self._figure(block, sticky=sticky)
            case model.Formula(math):
                self._paragraph("", sticky=sticky)._p.append(office_math(math))
            case model.VerdictBox():
                tables.add_verdict(self.body, block, self.room, sticky=sticky)
            case model.Signatures():
                blanks = [self.words(f"blank.{key}") for key in ("signature", "name", "date")]
                tables.add_signatures(self.body, block, self.room, blanks)
            case model.Contents():
                self._contents()
            case model.PageBreak():
                self.new_page = True
        if isinstance(block, model.Fields | model.Table | model.VerdictBox | model.Signatures):
            self._gap(sticky=sticky)

    def _paragraph(
        self, text: Text, style: str | None = None, size: int | None = None, *, sticky: bool = False
    ) -> Any:
        paragraph = write(self.body.add_paragraph(style=style), text, size)
        paragraph.paragraph_format.keep_with_next = sticky or None
        paragraph.paragraph_format.page_break_before = self.new_page or None
        self.new_page = False
        return paragraph

    def _gap(self, *, sticky: bool = False) -> None:
        """Word joins two tables that have no paragraph between them."""
        shape = self._paragraph("", sticky=sticky).paragraph_format
        shape.line_spacing, shape.space_after = Pt(6), Pt(0)

    def _heading(self, heading: model.Heading) -> None:
        number = ""
        if heading.numbered:
            self.counts[f"level {heading.level}"] += 1
            self.counts[f"level {heading.level + 1}"] = 0
            levels = range(1, heading.level + 1)
            number = ".".join(str(self.counts[f"level {each}"]) for each in levels) + " "
        paragraph = self._paragraph(number + heading.text, f"Heading {heading.level}")
        if heading.level == 1:
            mark = self.counts["marks"]
            self.counts["marks"] += 1
            paragraph._p.append(element("w:bookmarkStart", id=mark, name=f"part{mark}"))
            paragraph._p.append(element("w:bookmarkEnd", id=mark))

    def _contents(self) -> None:
        """Links in place of page numbers, which only the word processor knows."""
        self._paragraph(model.Strong(self.words("label.contents")), sticky=True)
        number = 0
        for mark, heading in enumerate(self.listed):
            number += heading.numbered
            line = self._paragraph(f"{number} " * heading.numbered + heading.text, "Cell")
            line._p.append(element("w:hyperlink", *(x._r for x in line.runs), anchor=f"part{mark}"))

    def _figure(self, figure: model.Figure, *, sticky: bool) -> None:
        paragraph = self._paragraph("", sticky=sticky or bool(figure.caption))
        paragraph.alignment = ALIGN.CENTER
        tallest = 0.7 * self.file.sections[-1].page_height.pt
        _add_picture(paragraph, as_png(figure.image), min(figure.width, 1) * self.room, tallest)
        if figure.caption:
            caption = self._numbered("figure", figure.caption)
            self._paragraph(caption, "Caption", sticky=sticky).alignment = ALIGN.CENTER

    def _numbered(self, kind: str, caption: str) -> str:
        self.counts[kind] += 1
        return f"{self.words(f'label.{kind}')} {self.counts[kind]} — {caption}"

    def _letterhead(self, head: model.Letterhead) -> None:
        logo = logo_png(head.logo) if head.logo else None
        room = [Mm(each).pt for each in LOGO_ROOM]
        beside = [fitted_size(logo, *room)[0] + 14] if logo else []
        (cells,) = tables.grid(self.file, 1, [*beside, self.room - sum(beside)])
        if logo:
            _add_picture(cells[0].paragraphs[0], logo, *room)
        write(cells[-1].paragraphs[0], head.name, 11.5, bold=True)
        for line in head.lines:
            write(cells[-1].add_paragraph(style=tables.CELL_STYLE), line, 9)
        for paragraph in () if logo else cells[0].paragraphs:
            paragraph.alignment = ALIGN.CENTER
        for cell in cells:
            tables.rule(cell, ["bottom"], colour="000000", eighths=6)
            cell.vertical_alignment = VERTICAL.CENTER

    def _turn(self, way: WD_ORIENT) -> None:
        page = self.file.add_section()
        page.orientation = way
        page.page_width, page.page_height = _A4 if way == WD_ORIENT.PORTRAIT else _A4[::-1]

    def _set_styles(self) -> None:
        styles = self.file.styles
        styles.add_style(tables.CELL_STYLE, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        for name, (size, bold, above, below) in _STYLES.items():
            style = styles[name]
            # The library's template has coloured headings in the fonts of a theme.
            for each in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
                each.getparent().remove(each)
            style.font.name, style.font.size, style.font.bold = "Times New Roman", Pt(size), bold
            style.font.color.rgb = RGBColor(0, 0, 0)
            shape = style.paragraph_format
            shape.space_before, shape.space_after, shape.line_spacing = Pt(above), Pt(below), 1
        language = {"ru": "ru-RU", "en": "en-GB"}[self.document.language]
        for each in styles.element.xpath("w:docDefaults//w:lang"):
            each.set(qn("w:val"), language)
        about = self.file.core_properties
        about.title, about.language = printable(self.document.title)[:255], language
        about.author = about.last_modified_by = self.document.software.name
        about.comments = self.words("editable")
        about.created = about.modified = datetime.now(UTC)

    def _set_pages(self) -> None:
        page = self.file.sections[0]
        page.page_width, page.page_height = _A4
        page.left_margin, page.right_margin = Mm(22), Mm(15)
        page.top_margin, page.bottom_margin = Mm(18), Mm(20)
        page.header_distance = page.footer_distance = Mm(9)
        write(page.header.paragraphs[0], self.words("editable")).alignment = ALIGN.RIGHT
        write(page.footer.paragraphs[0], self.document.footer)
        numbers = page.footer.add_paragraph(style="Footer")
        numbers.alignment = ALIGN.RIGHT
        for part in re.split("(NUMPAGES|PAGE)", self.words("page", page="PAGE", pages="NUMPAGES")):
            (add_field if part in ("PAGE", "NUMPAGES") else write)(numbers, part)


def _add_picture(paragraph: Any, png: bytes, width: float, height: float) -> None:
    size = map(Pt, fitted_size(png, width, height))
    picture = paragraph.add_run().add_picture(io.BytesIO(png), *size)
    # Without these, LibreOffice leaves a margin on both sides.
    picture._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))


def _signed_together(blocks: Sequence[Block], closing: range) -> range:
    """Return the places of the signatures and of what precedes them, but for a long first table."""
    if not closing:
        return closing
    first = blocks[closing.start]
    long = isinstance(first, model.Table) and len(first.rows) > tables.KEPT_WHOLE
    apart = long or isinstance(first, model.Landscape | model.Bullets | model.PageBreak)
    return range(closing.start + apart, closing.stop + 1)


def _top_headings(blocks: Sequence[Block]) -> list[model.Heading]:
    flat = (x for b in blocks for x in (b.blocks if isinstance(b, model.Landscape) else [b]))
    return [each for each in flat if isinstance(each, model.Heading) and each.level == 1]
