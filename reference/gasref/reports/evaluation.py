"""What the terminal shows of one evaluated equation."""

from collections.abc import Mapping
from typing import Any

from gasref.equations import find
from gasref.formats.method_file import is_method_file
from gasref.messages import Digits, Wording
from gasref.quantities.notation import WithUnit
from gasref.quantities.rounding import last_place, stated_numbers
from gasref.records import Record
from gasref.reports.blocks import terminal_budgets
from gasref.reports.document import Block, Document, Heading, Paragraph, Strong, Table, VerdictBox
from gasref.reports.errata import errata_by_kind
from gasref.reports.library.titles import equation_title
from gasref.reports.words import Words


def summary(record: Record, wording: Wording) -> list[Block]:
    """Give the results, their budgets, the Monte Carlo check and the errata."""
    if is_method_file(record.options["identifier"]):
        from gasref.reports.methods import calculation

        return calculation.summary(record, wording)
    words = Words("evaluation", wording)
    equation = find(record.options["identifier"], record.options["form"])
    form = words.get(f"form.{equation.form}", words("form.other", form=equation.form))
    title = equation_title(equation, words.language)
    content: list[Block] = [Paragraph(words("title", id=equation.id, title=title, form=form))]
    for (name, result), output in zip(record.results.items(), equation.outputs, strict=True):
        label = equation.symbols[output] if name == "result" else output
        value = WithUnit(stated_numbers(result.value, result.u), result.unit)
        content.append(Paragraph(Strong(f"{label} = {words.of(value)}")))
    content += terminal_budgets(record, words)
    content += monte_carlo_blocks(record, wording)
    if record.errata:
        content += [
            Paragraph(""),
            Paragraph(words("errata", errata=errata_by_kind(record.errata, words))),
        ]
    return content


def files(record: Record, language: str) -> dict[str, Document]:
    """Return the report of a method. An equation has none."""
    if not is_method_file(record.options["identifier"]):
        return {}
    from gasref.reports.methods import calculation

    return {calculation.REPORT_FILE: calculation.document(record, language)}


def monte_carlo_blocks(record: Record, wording: Wording) -> list[Block]:
    words, checks = Words("evaluation", wording), record.tables.get("monte_carlo", [])
    return [block for check in checks for block in _monte_carlo(check, words)]


def _monte_carlo(check: Mapping[str, Any], words: Words) -> list[Block]:
    # One digit more than the result has, since the ends are compared to half of its last digit.
    size = max(map(abs, check["interval"]))
    digits = last_place(size, 1) - last_place(check["u"]) + 2 if size and check["u"] else 6
    rows = []
    for method, prefix in (("check.linear", "linear_"), ("check.monte_carlo", "")):
        value = stated_numbers(check[f"{prefix}value"], check[f"{prefix}u"])
        low, high = (Digits(end, f".{max(digits, 2)}g") for end in check[f"{prefix}interval"])
        rows.append([words(method), words.digits(value), words("range", low=low, high=high)])
    interval = words("check.interval", percent=Digits(100 * check["probability"], ".0f"))
    run = {key: check[key] for key in ("result", "draws", "seed")}
    content: list[Block] = [
        Heading(words("check.heading", **run)),
        Table([words("check.method"), words("check.value"), interval], rows),
    ]
    tolerance = Digits(check["tolerance"], ".0e")
    if check["linear_is_valid"]:
        content.append(VerdictBox("pass", words("check.agrees", tolerance=tolerance)))
    elif check["linear_is_valid"] is not None:
        content.append(VerdictBox("fail", words("check.differs", tolerance=tolerance)))
    return content
