"""Writes the catalogue from the registry, and the API from what the packages export."""

import importlib
import inspect
import re
import shutil
from pathlib import Path

from gasref import standards
from gasref.attestation import attest
from gasref.equations import catalogue, forms
from gasref.reports.library.equation_page import argument_rows, form_note, percent_notes, source
from gasref.reports.library.erratum_page import PARTS
from gasref.reports.library.table_page import caption_lines, grid
from gasref.reports.library.titles import equation_place
from gasref.reports.words import Words
from gasref.standards.publications import SOURCES, errata_on, publication_of

WORDS = Words("library", "en")
PUBLIC = [
    "gasref",
    "gasref.quantities",
    "gasref.equations",
    "gasref.standards",
    "gasref.spectroscopy",
    "gasref.formats",
    "gasref.procedures.certification",
    "gasref.procedures.chromatogram",
    "gasref.procedures.verification",
    "gasref.procedures.prism",
    "gasref.records",
    "gasref.jobs",
    "gasref.attestation",
]


def anchor(identifier):
    """Stable, because it is made from an id, and ids never change."""
    return identifier.lower().replace(".", "-")


def plain(text):
    return re.sub(r"([\\`*_\[\]<>|$#])", r"\\\1", text).replace("\n", " ")


def link(identifier):
    return f"[{identifier}](#{anchor(identifier)})"


def table(headers, rows):
    lines = [headers, ["---"] * len(headers), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def errata_line(identifier):
    links = [link(each.id) for each in errata_on([identifier])]
    return f"Errata: {', '.join(links)}." if links else ""


def equation_section(equation, results):
    yield f"({anchor(equation.id)})=\n## {equation.id}"
    for form in forms(equation.id):
        place, note = equation_place(form, "en"), form_note(form, WORDS)
        yield f"**{plain(form.title)}.** From {plain(place)}. Form: {note}."
        yield f"$$\n{form.formula}\n$$"
        yield plain(form.remarks)
        rows = argument_rows(form, WORDS)
        yield table(list(rows[0]), [[plain(cell) for cell in row.values()] for row in rows])
        yield from map(plain, percent_notes(form, WORDS))
        yield f"```python\n# {form.function}\n{source(form, WORDS)}\n```"
    yield errata_line(equation.id)
    yield cases([each for each in results if equation.id in each.equations])


def cases(results):
    rows = [
        [plain(r.case.id), r.case.kind, plain(r.case.title), f"{r.digits:.0f}" if r.digits else ""]
        for r in results
    ]
    listing = table(["case", "kind", "what it checks", "digits"], rows)
    return f"<details><summary>Cases that use it: {len(rows)}</summary>\n\n{listing}\n\n</details>"


def table_section(identifier, results):
    stored = standards.table(identifier)
    yield f"({anchor(identifier)})=\n## {identifier}"
    yield f"**{plain(stored.title.en)}.** {plain(stored.origin)}."
    yield "\n".join(f"- {plain(line)}" for line in caption_lines(stored, WORDS))
    if stored.rows:
        shown = grid(stored, WORDS)
        headers = [plain(header.replace("_", " ")) for header in shown.headers]
        yield table(headers, [[plain(cell) for cell in row] for row in shown.rows])
    yield from map(plain, stored.notes)
    yield errata_line(identifier)
    yield cases([each for each in results if identifier in each.tables])


def errata_sections(name):
    for erratum in standards.errata(name):
        yield f"({anchor(erratum.id)})=\n## {erratum.id}"
        yield f"Kind: {erratum.kind}."
        yield "\n".join(f"- **{p.title()}.** {plain(getattr(erratum, p).en)}" for p in PARTS)
        if subjects := [*erratum.equations, *erratum.tables]:
            yield f"It bears on {', '.join(map(link, subjects))}."
    yield "## Not reproduced"
    items = standards.not_reproduced(name)
    rows = [[plain(text.en) for text in (x.place, x.what, x.reason)] for x in items]
    yield table(["place", "what", "why"], rows)


def toctree(names):
    return "```{toctree}\n:maxdepth: 1\n\n" + "\n".join(names) + "\n```"


def api_page():
    yield "# API"
    yield "These names, and the functions of the [catalogue](catalogue.md), are the public API."
    seen = []
    for package in PUBLIC:
        module = importlib.import_module(package)
        yield f"## {package}\n\n{inspect.getdoc(module)}"
        for name in module.__all__:
            member = getattr(module, name)
            own = getattr(member, "__module__", "").startswith("gasref")
            if own and callable(member) and member not in seen:
                seen.append(member)
                kind = "autoclass" if inspect.isclass(member) else "autofunction"
                options = "   :members:\n" * inspect.isclass(member)
                yield f"```{{eval-rst}}\n.. {kind}:: {package}.{name}\n{options}```"


def pages():
    outcome = attest()
    if not outcome.passed:
        raise RuntimeError("the catalogue lists the cases as evidence, and `gasref attest` fails")
    results = outcome.results
    yield "api", api_page()
    introduction = (
        "Generated from the registry. The anchor of an entry is its id with a hyphen for the dot, "
        "as in `mp853.html#mp853-3`, and never changes."
    )
    yield "catalogue", ["# Catalogue", introduction, toctree(SOURCES)]
    for name in SOURCES:
        publication = standards.publication(name)
        equations = [each for each in catalogue() if each.publication == name]
        tables = [each for each in standards.table_ids() if publication_of(each) == name]
        head = [
            f"# {name}",
            plain(publication.citation),
            plain(publication.known_from.en) if publication.known_from else "",
            toctree([f"{name}-tables", f"{name}-errata"]),
        ]
        yield name, [*head, *(p for each in equations for p in equation_section(each, results))]
        sections = (part for each in tables for part in table_section(each, results))
        yield f"{name}-tables", [f"# Tables of {name}", *sections]
        yield f"{name}-errata", [f"# Errata of {name}", *errata_sections(name)]


def write(app):
    folder = Path(app.srcdir) / "generated"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name, parts in pages():
        text = "\n\n".join(part for part in parts if part)
        (folder / f"{name}.md").write_text(text + "\n", encoding="utf-8")


def setup(app):
    app.connect("builder-inited", write)
    return {"parallel_read_safe": True}
