"""`gasref show`."""

import inspect
import textwrap
from collections import Counter

from gasref import standards
from gasref.attestation import load_cases
from gasref.cli.library.old_display_listing import erratum_rows, print_rows, table_rows
from gasref.cli.terminal import console, heading, print_json, print_table, say
from gasref.equations import Equation, catalogue, find, forms
from gasref.errors import InputError, unknown_name
from gasref.quantities import Quantity, stated
from gasref.quantities.kind import Kind
from gasref.standards import Erratum
from gasref.standards.publications import all_errata, errata_on
from gasref.standards.tables import Column, CorrectedCell

FORM_NOTES = {
    "printed": "as printed",
    "corrected": "corrected; see the errata",
    "supplement": "a supplement: the publication uses this step but prints no formula",
}


def run(identifier: str, form: str | None, *, as_json: bool) -> None:
    equations = [each.id for each in catalogue()]
    others = {
        **dict.fromkeys(all_errata(), _show_erratum),
        **dict.fromkeys(standards.table_ids(), _show_table),
        **dict.fromkeys(standards.PUBLICATIONS, _show_publication),
    }
    if identifier in others and identifier not in equations:
        if form:
            raise InputError(f"{identifier} is not an equation, and has no forms")
        others[identifier](identifier, as_json)
        return
    try:
        find(identifier)
    except InputError:
        raise unknown_name("id", identifier, [*equations, *others]) from None
    _show_equation(find(identifier, form), as_json)


def _show_equation(equation: Equation, as_json: bool) -> None:
    kinds = equation.arguments | equation.outputs
    described = [describe(name, equation.symbols[name], kind) for name, kind in kinds.items()]
    errata = errata_on([equation.id])
    other_forms = [each.form for each in forms(equation.id) if each is not equation]
    cases = [
        case
        for case in load_cases()
        if case.equation == equation.id and find(equation.id, case.form) is equation
    ]
    citation = standards.publication(equation.publication).citation
    if as_json:
        print_json(
            {
                "id": equation.id,
                "title": equation.title,
                "form": equation.form,
                "other_forms": other_forms,
                "citation": citation,
                "place": place(equation),
                "formula": equation.formula,
                "remarks": equation.remarks,
                "arguments": described[: len(equation.arguments)],
                "outputs": described[len(equation.arguments) :],
                "function": equation.function,
                "source": source(equation),
                "errata": [each.id for each in errata],
                "cases": [case.id for case in cases],
            }
        )
        return
    say(f"{equation.id}: {equation.title}", style="bold")
    say(f"{citation}: {place(equation)}")
    say(f"Form: {FORM_NOTES.get(equation.form, equation.form)}.")
    for form in other_forms:
        say(f"Also: --form {form}")
    heading("Formula, in LaTeX")
    say(equation.formula)
    if equation.remarks:
        say(equation.remarks)
    heading("Arguments, in any compatible unit, and result")
    print_rows([dict(row) for row in described])
    heading(f"Code: {equation.function}")
    console().print(source(equation), soft_wrap=True)
    for erratum in errata:
        _print_erratum(erratum)
    heading("Cases that call it directly")
    counts = Counter(case.kind for case in cases)
    say(", ".join(f"{count} {kind}" for kind, count in counts.items()))
    say(f"Run them with: gasref attest --only {equation.id}")


def describe(name: str, symbol: str, kind: Kind) -> dict[str, str]:
    what = f"{kind.series.describe()}, each {kind.noun}" if kind.series else kind.noun
    unit = kind.unit or "any"
    return {
        "name": name,
        "symbol": symbol,
        "kind": what,
        "unit": unit,
        "domain": kind.describe_domain(),
    }


def place(equation: Equation) -> str:
    return equation.place or f"equation ({equation.id.partition('.')[2].replace('G', 'Г.')})"


def source(equation: Equation) -> str:
    """The body, after the constants and private helpers that it uses."""
    namespace = equation.body.__globals__
    used = {name: namespace.get(name) for name in equation.body.__code__.co_names}
    constants = [
        f"# {name} is {stated(value)}\n"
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
    return "".join([*constants, *helpers, textwrap.dedent(body)]).rstrip()


def _show_table(identifier: str, as_json: bool) -> None:
    table = standards.table(identifier)
    if as_json:
        print_json({"id": identifier, **table.model_dump(mode="json")})
        return
    say(f"{identifier}: {table.title.en}", style="bold")
    say(table.origin)
    for name, text in (table.labels | table.values).items():
        say(f"{name}: {text}")
    if table.rows:
        say()
        rows = [[cell_text(cell) for cell in row] for row in table.rows]
        print_table([column_header(column) for column in table.columns], rows)
    meanings = [f"{column.name}: {column.meaning}" for column in table.columns if column.meaning]
    if meanings or table.notes:
        heading("Notes")
    for note in (*meanings, *table.notes):
        say(note)
    for erratum in errata_on([identifier]):
        _print_erratum(erratum)


def column_header(column: Column) -> str:
    scale = f"× {column.scale:g}" if column.scale != 1 else ""
    lines = [column.name, f"{scale} {column.unit or ''}".strip(), "(not printed)" * column.supplied]
    return "\n".join(line for line in lines if line)


def cell_text(cell: str | CorrectedCell) -> str:
    return (
        cell if isinstance(cell, str) else f"{cell.corrected} (printed {cell.printed or 'blank'})"
    )


def _show_erratum(identifier: str, as_json: bool) -> None:
    erratum = all_errata()[identifier]
    if as_json:
        print_json(erratum.model_dump(mode="json"))
    else:
        _print_erratum(erratum)


def _print_erratum(erratum: Erratum) -> None:
    heading(f"Erratum {erratum.id}")
    parts = ("place", "printed", "ruling", "evidence", "effect")
    print_table(["", ""], [[part, getattr(erratum, part).en] for part in parts])


def _show_publication(name: str, as_json: bool) -> None:
    publication, missing = standards.publication(name), standards.not_reproduced(name)
    if as_json:
        print_json(
            {
                **publication.model_dump(mode="json"),
                "tables": [row["id"] for row in table_rows(name)],
                "errata": [row["id"] for row in erratum_rows(name)],
                "not_reproduced": [item.model_dump() for item in missing],
            }
        )
        return
    say(f"{name}: {publication.subject.en}", style="bold")
    say(publication.citation)
    say(f"Original title: {publication.title}")
    heading("Tables")
    print_rows(table_rows(name))
    heading("Errata")
    print_rows(erratum_rows(name))
    heading("Not reproduced")
    print_rows([{"place": x.place.en, "what": x.what.en, "why": x.reason.en} for x in missing])
