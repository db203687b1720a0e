"""Runs of text, and the pieces of Word's XML that python-docx has no call for."""

import unicodedata
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from gasref.reports.document import Code, Strong, Subscript, Superscript, Text
from gasref.reports.pdf import INVISIBLE

RED = "A31515"


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """Make an element such as `w:shd`, whose attributes have the same prefix."""
    prefix = tag.partition(":")[0]
    made = OxmlElement(tag, {qn(f"{prefix}:{k}"): str(v) for k, v in attributes.items()})
    made.extend(children)
    return made


def printable(text: str) -> str:
    """Write a control character as its code, as the PDF does. XML cannot hold most of them."""
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\t", " "))
    return "".join(
        f"[U+{ord(each):04X}]" if each != "\n" and unicodedata.category(each) in INVISIBLE else each
        for each in text
    )


def write(paragraph: Any, text: Text, size: float | None = None, *, bold: bool = False) -> Any:
    """Add text to a paragraph, and return the paragraph. `size` is in points."""
    for piece in text if isinstance(text, tuple) else (text,):
        run = paragraph.add_run(printable(piece if isinstance(piece, str) else piece.text))
        if size:
            run.font.size = Pt(size)
        if bold or isinstance(piece, Strong):
            run.bold = True
        if isinstance(piece, Strong) and piece.failed:
            run.font.color.rgb = RGBColor.from_string(RED)
        elif isinstance(piece, Subscript):
            run.font.subscript = True
        elif isinstance(piece, Superscript):
            run.font.superscript = True
        elif isinstance(piece, Code):
            run.font.name, run.font.size = "Courier New", Pt(7.5)
    return paragraph


def add_field(paragraph: Any, instruction: str) -> None:
    """Add a number that the word processor keeps up to date, such as PAGE."""
    for part in (
        element("w:fldChar", fldCharType="begin"),
        code := element("w:instrText"),
        element("w:fldChar", fldCharType="end"),
    ):
        paragraph.add_run()._r.append(part)
    code.text = instruction
