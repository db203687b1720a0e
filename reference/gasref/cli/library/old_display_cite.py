"""`gasref cite`."""

from dataclasses import asdict

from gasref.cli.terminal import heading, print_json, say
from gasref.reports.library.citation import Citation


def display(citation: Citation, *, only_bibtex: bool, as_json: bool) -> None:
    if as_json:
        print_json(asdict(citation))
        return
    # References are copied, so their lines are not wrapped.
    if not only_bibtex:
        say("GOST R 7.0.5", style="bold")
        print(*citation.gost, sep="\n")
        heading("BibTeX")
    print(*citation.bibtex, sep="\n\n")
