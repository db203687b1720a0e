"""Writes the catalogue from the registry, and the API from what the packages export."""

import importlib
import inspect
import re
import shutil
from pathlib import Path

from gasref import standards
from gasref.attestation import attest
from gasref.cli.library.old_display_show import (
    FORM_NOTES,
    cell_text,
    column_header,
    describe,
    place,
    source,
)
from gasref.equations import catalogue, forms
from gasref.standards.publications import errata_on, publication_of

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
        note = FORM_NOTES.get(form.form, f"`{form.form}`, an alternative that is never the default")
        yield f"**{plain(form.title)}.** From {plain(place(form))}. Form: {note}."
        yield f"$$\n{form.formula}\n$$"
        yield plain(form.remarks)
        kinds = form.arguments | form.outputs
        rows = [describe(name, form.symbols[name], kind) for name, kind in kinds.items()]
        yield table(list(rows[0]), [[plain(cell) for cell in row.values()] for row in rows])
        yield f"```python\n# {form.function}\n{source(form)}\n```"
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
    yield "\n".join(f"- {plain(k)}: {plain(v)}" for k, v in (stored.labels | stored.values).items())
    if stored.rows:
        headers = [plain(column_header(column).replace("_", " ")) for column in stored.columns]
        yield table(headers, [[plain(cell_text(cell)) for cell in row] for row in stored.rows])
    yield from map(plain, stored.notes)
    yield errata_line(identifier)
    yield cases([each for each in results if identifier in each.tables])


def errata_sections(name):
    for erratum in standards.errata(name):
        yield f"({anchor(erratum.id)})=\n## {erratum.id}"
        parts = ("place", "printed", "ruling", "evidence", "effect")
        yield "\n".join(f"- **{p.title()}.** {plain(getattr(erratum, p).en)}" for p in parts)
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
    yield "catalogue", ["# Catalogue", introduction, toctree(standards.PUBLICATIONS)]
    for name in standards.PUBLICATIONS:
        publication = standards.publication(name)
        equations = [each for each in catalogue() if each.publication == name]
        tables = [each for each in standards.table_ids() if publication_of(each) == name]
        head = [
            f"# {name}",
            plain(publication.citation),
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
