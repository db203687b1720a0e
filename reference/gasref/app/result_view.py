"""What the page shows of a result: the blocks of its summary and documents, as plain data."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from gasref.app.evaluation import chosen_equation
from gasref.app.folder import Draft
from gasref.commands import Delivery
from gasref.messages import Message, Wording
from gasref.reports.document import (
    Block,
    Document,
    Figure,
    Formula,
    Heading,
    Landscape,
    Table,
    VerdictBox,
)
from gasref.reports.formula_text import formula_lines
from gasref.reports.library import erratum_page
from gasref.reports.library.citation import source_line
from gasref.reports.library.titles import equation_place, equation_remarks
from gasref.reports.words import Words
from gasref.standards.publications import all_errata, errata_on


def result_view(made: Delivery, notes: Sequence[Message], wording: Wording) -> dict[str, Any]:
    """The verdicts come first, and the plots are taken out of the first document."""
    files = {**made.files, **made.rendered}.values()
    documents = [each for each in files if isinstance(each, Document)]
    first = list(_flat(documents[0].blocks)) if documents else []
    plots = [each for each in first or files if isinstance(each, Figure)]
    # A document's budget names its inputs in words, where a terminal's uses their keys.
    budgets = list(_budgets(first))
    repeated = list(_budgets(made.summary)) if budgets else []
    summary = [each for each in made.summary if each not in repeated]
    parts = {
        "verdicts": [each for each in summary if isinstance(each, VerdictBox)],
        "summary": [each for each in summary if not isinstance(each, VerdictBox)],
        "budgets": budgets,
        "plots": plots,
        "document": [each for each in first if not isinstance(each, Figure)],
        "errata": _errata(made.record.errata if made.record else (), wording.language),
    }
    warnings = [wording(each) for each in (*made.warnings, *notes)]
    title = documents[0].title if documents else ""
    return {"title": title, "warnings": warnings, **{k: as_data(x) for k, x in parts.items()}}


def formula_view(draft: Draft, language: str) -> dict[str, Any] | None:
    """The chosen equation as it is printed, with its source and its errata."""
    if not (equation := chosen_equation(draft)):
        return None
    from ziamath.zmath import Latex

    source = f"{source_line(equation.publication, language)}: {equation_place(equation, language)}"
    return {
        "image": as_data(Latex(equation.formula, size=20).svg().encode()),
        "latex": equation.formula,
        "remarks": equation_remarks(equation, language),
        "source": source,
        "errata": as_data(_errata([each.id for each in errata_on([equation.id])], language)),
    }


def _errata(identifiers: Iterable[str], language: str) -> list[Block]:
    words, known = Words("library", language), all_errata()
    return [block for each in identifiers for block in erratum_page.page(known[each], words)]


def _budgets(blocks: Iterable[Block]) -> Iterator[Block]:
    """Each budget, under the heading of its chapter."""
    heading: list[Block] = []
    for block in blocks:
        if isinstance(block, Heading):
            heading = [block]
        elif isinstance(block, Table) and block.is_budget:
            yield from (*heading, block)
            heading = []


def _flat(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from _flat(block.blocks) if isinstance(block, Landscape) else [block]


def as_data(item: Any) -> Any:
    """Return blocks or text as JSON values, each with its `type`."""
    if isinstance(item, bytes):
        # As an <img>, an SVG can run no script.
        kind = "png" if item.startswith(b"\x89PNG") else "svg+xml"
        return f"data:image/{kind};base64,{b64encode(item).decode()}"
    if isinstance(item, Formula):
        return {"type": "Formula", "text": "\n".join(formula_lines(item.math))}
    if is_dataclass(item):
        own = {each.name: as_data(getattr(item, each.name)) for each in fields(item)}
        return {"type": type(item).__name__, **own}
    if isinstance(item, Iterable) and not isinstance(item, str):
        return [as_data(each) for each in item]
    return item
