"""What the page shows of a result: the blocks of its summary and documents, as plain data."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from gasref.commands import Delivery
from gasref.reports.document import Block, Document, Figure, Heading, Landscape, Table, VerdictBox


def result_view(made: Delivery, warnings: Sequence[str]) -> dict[str, Any]:
    """The verdicts come first, and the plots are taken out of the first document."""
    files = {**made.files, **made.rendered}.values()
    documents = [each for each in files if isinstance(each, Document)]
    first = list(_flat(documents[0].blocks)) if documents else []
    plots = [each for each in first or files if isinstance(each, Figure)]
    summary = list(made.summary)
    parts = {
        "verdicts": [each for each in summary if isinstance(each, VerdictBox)],
        "summary": [each for each in summary if not isinstance(each, VerdictBox)],
        "budgets": [] if any(_budgets(summary)) else list(_budgets(first)),
        "plots": plots,
        "document": [each for each in first if not isinstance(each, Figure)],
    }
    title = documents[0].title if documents else ""
    return {"title": title, "warnings": list(warnings), **{k: _plain(x) for k, x in parts.items()}}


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


def _plain(item: Any) -> Any:
    if isinstance(item, bytes):
        # As an <img>, an SVG can run no script.
        kind = "png" if item.startswith(b"\x89PNG") else "svg+xml"
        return f"data:image/{kind};base64,{b64encode(item).decode()}"
    if is_dataclass(item):
        own = {each.name: _plain(getattr(item, each.name)) for each in fields(item)}
        return {"type": type(item).__name__, **own}
    if isinstance(item, Iterable) and not isinstance(item, str):
        return [_plain(each) for each in item]
    return item
