"""Typesets a document. The template is fixed, and the content reaches it only as JSON."""

import json
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gasref.records.attachments import Attachment
from gasref.reports.document import Block, Document, Landscape, Paragraph, kept_with_signatures
from gasref.reports.pictures import LOGO_ROOM, PNG_MARK, logo_png
from gasref.reports.words import Words

_TEMPLATE = Path(__file__).with_name("report.typ")
# Controls, marks of direction and the like print nothing, or reorder what is printed.
INVISIBLE = {"Cc", "Cf", "Cs", "Co", "Cn", "Zl", "Zp"}


def render(document: Document, attachments: Sequence[Attachment] = ()) -> bytes:
    """A PDF/A-3 file. A character that the fonts lack is written as its code, such as [U+4E2D]."""
    words = Words("common", document.language)
    files: dict[str, bytes] = {}
    head = document.letterhead
    if head and head.logo:
        head = replace(head, logo=logo_png(head.logo))
    content = {
        "title": document.title,
        "subtitle": document.subtitle,
        "language": document.language,
        "blocks": _plain(document.blocks, files),
        "footer": document.footer,
        "letterhead": _plain(head, files),
        "logo_room": list(LOGO_ROOM),
        "closing": list(kept_with_signatures(document.blocks)),
        "page": words("page", page="{page}", pages="{pages}"),
        "labels": {key: words(f"label.{key}") for key in ("table", "figure", "contents")},
        "blanks": [words(f"blank.{key}") for key in ("signature", "name", "date")],
    }
    characters = _characters(content) - {"\n", "\t"}
    invisible = {each for each in characters if unicodedata.category(each) in INVISIBLE}
    missing = invisible | _without_glyph("".join(sorted(characters - invisible)))
    if missing:
        note = Paragraph(words("missing_glyphs"), small=True)
        content["blocks"] = _plain(_ending_with(note, document.blocks), files)
    spellings = {ord(each): f"[U+{ord(each):04X}]" for each in missing} | {ord("\t"): " "}
    files["content.json"] = json.dumps(_translated(content, spellings)).encode()
    files |= {f"attachment-{number}": each.content for number, each in enumerate(attachments)}
    described = [
        {"name": each.name, "type": each.media_type, "is_input": each.is_input}
        | {"description": words(f"attachment.{'input' if each.is_input else 'record'}")}
        for each in attachments
    ]
    files["attachments.json"] = json.dumps(described).encode()
    return _compile(_TEMPLATE.read_bytes(), files)


def _ending_with(note: Block, blocks: Sequence[Block]) -> list[Block]:
    """After a turned page, the note would get a page to itself."""
    if blocks and isinstance(last := blocks[-1], Landscape):
        return [*blocks[:-1], Landscape([*last.blocks, note])]
    return [*blocks, note]


def _plain(part: Any, files: dict[str, bytes]) -> Any:
    if isinstance(part, bytes):
        name = f"figure-{len(files)}.{'png' if part.startswith(PNG_MARK) else 'svg'}"
        files[name] = part
        return name
    if is_dataclass(part):
        members = {each.name: _plain(getattr(part, each.name), files) for each in fields(part)}
        return {"kind": type(part).__name__, **members}
    if isinstance(part, str):
        return unicodedata.normalize("NFC", part.replace("\r\n", "\n"))
    return [_plain(each, files) for each in part] if isinstance(part, Collection) else part


def _characters(part: Any) -> set[str]:
    if isinstance(part, dict | list):
        return set().union(*map(_characters, part.values() if isinstance(part, dict) else part))
    return set(part) if isinstance(part, str) else set()


def _translated(part: Any, spellings: dict[int, str]) -> Any:
    if isinstance(part, dict):
        return {key: _translated(each, spellings) for key, each in part.items()}
    if isinstance(part, list):
        return [_translated(each, spellings) for each in part]
    return part.translate(spellings) if isinstance(part, str) else part


@cache
def _without_glyph(characters: str) -> frozenset[str]:
    """Ask Typst itself, which refuses to write PDF/A with a glyph missing."""
    import typst

    try:
        _compile(b'#json("text.json").join(" ")', {"text.json": json.dumps([*characters]).encode()})
    except typst.TypstError:
        if len(characters) == 1:
            return frozenset(characters)
        half = len(characters) // 2
        return _without_glyph(characters[:half]) | _without_glyph(characters[half:])
    return frozenset()


def _compile(source: bytes, files: dict[str, bytes]) -> bytes:
    import typst

    # The folder is all that Typst can read.
    with TemporaryDirectory(prefix="gasref-") as folder:
        for name, content in (files | {"main.typ": source}).items():
            Path(folder, name).write_bytes(content)
        pdf: bytes = typst.compile(
            str(Path(folder, "main.typ")),
            root=folder,
            ignore_system_fonts=True,
            pdf_standards="a-3b",
        )
    return pdf
