"""The look of terminal output. Text is never read as markup."""

import json
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gasref.cli import language
from gasref.cli.encoding import needs_ascii
from gasref.messages import Message
from gasref.progress import steps

if TYPE_CHECKING:
    from gasref.reports import document

_COLOURS = {"pass": "green", "fail": "red", None: "yellow"}


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    # A file or a pipe has no width, and wrapping there would only hinder a search.
    width = None if stream.isatty() else 160
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def say(text: str = "", style: str | None = None) -> None:
    console().print(text, style=style)


def heading(text: str) -> None:
    say()
    say(text, style="bold")


def progress_bar(key: str) -> Callable[[Sequence[Any]], Iterable[Any]]:
    """Make a wrapper that reports progress through a list."""
    return lambda items: steps(Message(key), items)


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str | Text]], numbers: Collection[int] = ()
) -> None:
    """`numbers` are the columns to set flush right. Cells fold, and are never cut short."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(headers))
    for position, header in enumerate(headers):
        right = position in numbers
        table.add_column(
            header, justify="right" if right else "left", overflow="fold", no_wrap=False
        )
    for row in rows:
        table.add_row(*row)
    console().print(table)


def show(blocks: Iterable["document.Block"]) -> None:
    """Print a summary. A paragraph that is one `Code` is never wrapped."""
    from gasref.reports import document
    from gasref.reports.formula_text import formula_lines

    for block in blocks:
        match block:
            case document.Heading(text):
                heading(text)
            case document.Paragraph(document.Code(text)):
                console().print(text, soft_wrap=True)
            case document.Paragraph(text):
                console().print(_styled(text))
            case document.Bullets(items):
                show(map(document.Paragraph, items))
            case document.Fields(rows):
                print_table(
                    ["", ""], [[_styled(name), _styled(value or "")] for name, value in rows]
                )
            case document.Table(headers, rows, numbers, caption):
                if caption:
                    heading(caption)
                print_table(headers, [[_styled(cell) for cell in row] for row in rows], numbers)
            case document.Formula(math):
                lines = (f"    {line}" for line in formula_lines(math))
                console().print("\n".join(lines), end="\n\n", soft_wrap=True)
            case document.VerdictBox(verdict, text, detail):
                say(text, style=f"bold {_COLOURS[verdict]}")
                if detail:
                    say(detail)
            case _:
                raise TypeError(f"a terminal cannot show {type(block).__name__}")


def _styled(text: "document.Text") -> Text:
    from gasref.reports.document import Strong

    if isinstance(text, tuple):
        return Text.assemble(*map(_styled, text))
    if isinstance(text, Strong):
        return Text(text.text, "bold red" if text.failed else "bold")
    return Text(text if isinstance(text, str) else text.text)


def print_warnings(messages: Iterable[Message], *, stderr: bool = False) -> None:
    for each in messages:
        console(stderr=stderr).print(language.text("cli.warning", text=each), style="yellow")


def print_json(content: Any) -> None:
    print(json.dumps(content, indent=2, ensure_ascii=needs_ascii()))
