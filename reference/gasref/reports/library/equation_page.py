"""The page of one equation: formula, arguments, code, errata and validation cases."""

import inspect
import re
import textwrap
from collections import Counter
from typing import Any

from gasref import standards
from gasref.equations import Equation, find, forms
from gasref.formats.validation_cases import Case, load_cases
from gasref.messages import Message
from gasref.quantities import Quantity, stated
from gasref.quantities.notation import UnitName
from gasref.reports.document import Block, Code, Heading, Paragraph, Strong
from gasref.reports.library.citation import source_line
from gasref.reports.library.erratum_page import errata_sections
from gasref.reports.library.listing import as_table
from gasref.reports.library.titles import equation_place, equation_remarks, equation_title
from gasref.reports.words import Words
from gasref.standards.publications import errata_on

_COMMENT_OR_DOCSTRING = re.compile(r'^ *(?:#[^\n]*|r?""".*?""")\n', re.MULTILINE | re.DOTALL)


def page(equation: Equation, words: Words) -> list[Block]:
    language = words.language
    remarks = equation_remarks(equation, language)
    counts = Counter(case.kind for case in _cases(equation))
    return [
        Paragraph(Strong(f"{equation.id}: {equation_title(equation, language)}")),
        Paragraph(
            f"{source_line(equation.publication, language)}: {equation_place(equation, language)}"
        ),
        Paragraph(words("equation.form", note=form_note(equation, words))),
        *(
            Paragraph(words.of(Message("library_cli.show.other_form", form=form)))
            for form in _other_forms(equation)
        ),
        Heading(words("equation.formula")),
        Paragraph(equation.formula),
        *([Paragraph(remarks)] if remarks else []),
        Heading(words("equation.arguments")),
        *as_table(argument_rows(equation, words), words),
        *map(Paragraph, percent_notes(equation, words)),
        Heading(words("equation.code", function=equation.function)),
        Paragraph(Code(source(equation, words))),
        *errata_sections(equation.id, words),
        Heading(words("equation.cases")),
        Paragraph(", ".join(words(f"cases.{kind}", count=n) for kind, n in counts.items())),
        Paragraph(words.of(Message("library_cli.show.run_cases", id=equation.id))),
    ]


def data(equation: Equation) -> dict[str, Any]:
    """Return what the page says, for a program, in English."""
    words = Words("library", "en")
    described = argument_rows(equation, words)
    return {
        "id": equation.id,
        "title": equation.title,
        "form": equation.form,
        "other_forms": _other_forms(equation),
        "citation": standards.publication(equation.publication).citation,
        "place": equation_place(equation, "en"),
        "formula": equation.formula,
        "remarks": equation.remarks,
        "arguments": described[: len(equation.arguments)],
        "outputs": described[len(equation.arguments) :],
        "unit_notes": percent_notes(equation, words),
        "function": equation.function,
        "source": source(equation, words),
        "errata": [each.id for each in errata_on([equation.id])],
        "cases": [case.id for case in _cases(equation)],
    }


def form_note(equation: Equation, words: Words) -> str:
    """Say how this form stands to what the publication prints."""
    return words.get(f"form.{equation.form}", words("form.alternative", form=equation.form))


def argument_rows(equation: Equation, words: Words) -> list[dict[str, str]]:
    """Describe each argument, and then each output."""
    return [
        {
            "name": name,
            "symbol": equation.symbols[name],
            "kind": words.of(kind.message()),
            "unit": (words.wording.available(UnitName(kind.unit)) or kind.unit)
            if kind.unit
            else words("equation.any_unit"),
            "domain": words.of(kind.domain_message()),
        }
        for name, kind in (equation.arguments | equation.outputs).items()
    ]


def percent_notes(equation: Equation, words: Words) -> list[str]:
    """Say where the printed formula has percent and the table a fraction, or the reverse."""
    from gasref_oracle.registry import FORMULAS

    # The oracle is written in the printed units.
    formula = FORMULAS[equation.id, None]
    printed = {name: each.unit for name, each in formula.arguments.items()} | formula.outputs
    return [
        words(
            "equation.printed_percent" if printed[name] == "%" else "equation.printed_fraction",
            symbol=equation.symbols[name],
            name=name,
        )
        for name, kind in (equation.arguments | equation.outputs).items()
        if (kind.unit == "%") != (printed[name] == "%")
    ]


def source(equation: Equation, words: Words) -> str:
    """Return the function's body, after the constants and private helpers that it uses.

    Its comments are in English, so another language gets the code alone.
    """
    namespace = equation.body.__globals__
    used = {name: namespace.get(name) for name in equation.body.__code__.co_names}
    constants = [
        f"# {words('equation.constant', name=name, value=stated(value))}\n"
        for name, value in used.items()
        if name.isupper() and isinstance(value, Quantity | float)
    ]
    helpers = [
        f"{inspect.getsource(value)}\n"
        for name, value in used.items()
        if name.startswith("_") and inspect.isfunction(value)
    ]
    # The rest of the page says what the signature and the docstring do.
    body = inspect.getsource(equation.body).rpartition('\n    """\n')[2]
    code = "".join([*helpers, textwrap.dedent(body)])
    if words.language != "en":
        code = _COMMENT_OR_DOCSTRING.sub("", code)
    return "".join([*constants, code]).rstrip()


def _other_forms(equation: Equation) -> list[str]:
    return [each.form for each in forms(equation.id) if each is not equation]


def _cases(equation: Equation) -> list[Case]:
    own = (case for case in load_cases() if case.equation == equation.id)
    return [case for case in own if find(equation.id, case.form) is equation]
