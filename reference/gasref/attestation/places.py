"""Finds a stated figure in a document by its labels, whatever the wording and the layout."""

import csv
import dataclasses
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any
from xml.etree import ElementTree

from gasref.formats.job_cases import Shown
from gasref.messages import texts
from gasref.reports.document import Document, Fields, Heading, Table, VerdictBox

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−\N{NO-BREAK SPACE}\n", "0123456789--  ")
_POWER_OF_TEN = re.compile("[×·]10(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])")
_NUMBER = re.compile(r"(?<![\w.^])-?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?")
# "(1.23 ± 0.04)e-7": the power belongs to both numbers.
_SHARED_POWER = re.compile(r"\(([-\d.,]+) ± ([\d.,]+)\)(e[-+]?\d+)")
_KEY = re.compile(r"[a-z][a-z0-9_]*\.[\w.-]+")


@dataclass(frozen=True)
class Place:
    """One cell, field or paragraph, with all that labels it: headings, header, row, and itself."""

    text: str
    labels: tuple[str, ...]


def places_in(content: Any, name: str = "") -> list[Place]:
    """Take apart a list of blocks, a document, or the bytes of an XML, CSV, xlsx or text file."""
    if not isinstance(content, bytes):
        return list(_in_blocks(content if isinstance(content, Sequence) else [content], {}))
    if name.endswith(".xml"):
        return list(_in_xml(ElementTree.fromstring(content), ()))
    if name.endswith(".xlsx"):
        return list(_in_workbook(content))
    lines = content.decode("utf-8-sig").splitlines()
    if name.endswith(".csv"):
        headers, *rows = csv.reader(line for line in lines if not line.startswith("#"))
        return list(_in_table(headers, rows, ()))
    return [_place(line) for line in lines]


def verdict_boxes(content: Any) -> Iterator[VerdictBox]:
    if isinstance(content, VerdictBox):
        yield content
    elif isinstance(content, list | tuple):
        for each in content:
            yield from verdict_boxes(each)
    elif hasattr(content, "blocks"):
        yield from verdict_boxes(content.blocks)


def labelled(places: Iterable[Place], shown: Shown, language: str) -> list[Place]:
    """Return the places that have all the labels."""
    patterns = [_pattern(label, language) for label in shown.at]
    return [
        place
        for place in places
        if all(any(map(pattern.search, place.labels)) for pattern in patterns)
    ]


def holds(place: Place, shown: Shown, language: str) -> bool:
    """Whether the figures, their unit and the statement are all at this place."""
    numbers = iter(_numbers(place.text))
    unit = re.compile(rf"(?<![^\W\d])(?<!/){re.escape(_plain(shown.unit or ''))}(?![\w/])")
    return (
        all(_digits(figure) in numbers for figure in shown.figures)
        and (not shown.unit or any(map(unit.search, place.labels)))
        and (not shown.says or bool(_pattern(shown.says, language).search(place.text)))
    )


def _in_blocks(blocks: Iterable[Any], headings: dict[int, str]) -> Iterator[Place]:
    for block in blocks:
        if isinstance(block, Heading):
            headings = {level: text for level, text in headings.items() if level < block.level}
            headings[block.level] = block.text
        above = tuple(headings.values())
        if isinstance(block, Fields):
            yield from (_place(value, name, *above) for name, value in block.rows)
        elif isinstance(block, Table):
            yield from _in_table(block.headers, block.rows, (block.caption, *above))
        elif isinstance(block, Document):
            yield from (_place(block.title), _place(block.subtitle))
            yield from _in_blocks(block.blocks, {})
        elif hasattr(block, "blocks"):
            yield from _in_blocks(block.blocks, headings)
        else:
            names = {each.name for each in dataclasses.fields(block)}
            own = [getattr(block, name) for name in ("text", "detail", "caption") if name in names]
            yield from (_place(text, *own, *above) for text in own)
            yield from (_place(text, *above) for text in getattr(block, "items", ()))


def _in_table(
    headers: Sequence[str], rows: Iterable[Sequence[Any]], above: tuple[str, ...]
) -> Iterator[Place]:
    for row in rows:
        for header, cell in zip(headers, row, strict=True):
            yield _place(cell, header, *row, *above)


def _in_workbook(content: bytes) -> Iterator[Place]:
    """A number is given to six digits, so that a case need not state all that the file holds."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in book.sheet_names:
        headers, *rows = (
            [f"{x:.6g}" if isinstance(x, float) else str(x) for x in row]
            for row in book.get_sheet_by_name(name).to_python()
        )
        yield from _in_table(headers, rows, (name,))


def _in_xml(element: ElementTree.Element, above: tuple[str, ...]) -> Iterator[Place]:
    tags = (*above, element.tag.rpartition("}")[2])
    yield _place((element.text or "").strip() or tags[-1], *tags)
    for child in element:
        yield from _in_xml(child, tags)


def _place(text: Any, *labels: Any) -> Place:
    return Place(_plain(_joined(text)), tuple(_plain(_joined(each)) for each in (text, *labels)))


def _joined(text: Any) -> str:
    if isinstance(text, tuple):
        return "".join(map(_joined, text))
    return str(getattr(text, "text", text or ""))


@cache
def _plain(text: str) -> str:
    return _POWER_OF_TEN.sub("e", text).translate(_PLAIN)


def _numbers(text: str) -> list[tuple[Decimal, int]]:
    return [_digits(each) for each in _NUMBER.findall(_SHARED_POWER.sub(r"\1\3 \2\3", text))]


def _digits(figure: str) -> tuple[Decimal, int]:
    """A number with the place of its last decimal, so that 0.50 differs from 0.5."""
    number = Decimal(figure.replace(",", "."))
    return number, min(0, int(number.as_tuple().exponent))


@cache
def _pattern(label: str, language: str) -> re.Pattern[str]:
    """Match literal text as whole words, and an entry of the catalogue where a phrase starts."""
    if not (_KEY.fullmatch(label) and label.partition(".")[0] in texts.topics()):
        return re.compile(rf"(?<!\w){re.escape(_plain(label))}(?!\w)")
    entry = texts.PLACEHOLDER.sub("\0", texts.OPTIONAL.sub("\0", texts.text(label, language)))
    wording = ".*".join(map(re.escape, _plain(entry).split("\0")))
    return re.compile(rf"(?:^|[.:;,] |\(){wording}(?:(?!\w)|(?<!\w))", re.IGNORECASE)
