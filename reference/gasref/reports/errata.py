"""Names errata by their kind, so that only a misprint is laid at the authors' door."""

from collections.abc import Iterable

from gasref.reports.words import Words
from gasref.standards.publications import all_errata

KINDS = ("misprint", "recognition", "interpretation")


def errata_by_kind(identifiers: Iterable[str], words: Words) -> str:
    """List the ids after the name of their kind. One from a later release comes last, unsorted."""
    known = all_errata()
    groups: dict[str | None, list[str]] = {kind: [] for kind in (*KINDS, None)}
    for identifier in identifiers:
        groups[known[identifier].kind if identifier in known else None].append(identifier)
    return "; ".join(
        words(f"errata_kinds.{kind}", errata=", ".join(own)) if kind else ", ".join(own)
        for kind, own in groups.items()
        if own
    )
