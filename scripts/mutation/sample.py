"""Draws changes from all the significant code, keeps their outcomes, and counts them."""

import csv
import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from .changes import Change, changes_in
from .judgements import Judgement, is_harmless
from .rules import anywhere
from .survey import significant_modules
from .trials import CAUGHT

Row = dict[str, str]
_COLUMNS = ("change", "kind", "import", "outcome", "case")


def all_changes(files: set[str] | None = None) -> list[Change]:
    modules = significant_modules().items()
    chosen = ((name, path) for name, path in modules if files is None or name in files)
    return [change for name, path in chosen for change in changes_in(name, path, anywhere)]


def drawn(changes: Sequence[Change], seed: str, count: int) -> list[Change]:
    """The draw goes by each change's own key, so an edit elsewhere leaves it in the sample."""
    return sorted(changes, key=lambda c: hashlib.sha256(f"{seed} {c.key}".encode()).digest())[
        :count
    ]


def read_rows(path: Path) -> dict[str, Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return {row["change"]: row for row in csv.DictReader(file)}


def write_rows(path: Path, rows: Mapping[str, Row]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with (new := path.with_suffix(".new")).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, _COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows.values())
    new.replace(path)


def counted(rows: Sequence[Row], judged: Mapping[str, Judgement]) -> Counter[str]:
    """Count by how a change was caught, or else as `harmless` or `survived`."""
    return Counter(
        row["outcome"]
        if row["outcome"] in CAUGHT
        else ("harmless" if is_harmless(judged.get(row["change"])) else "survived")
        for row in rows
    )


def report(rows: Sequence[Row], judged: Mapping[str, Judgement]) -> Iterator[str]:
    """List the survivors, and then the figures. A change that nobody has judged is a survivor."""
    for row in sorted(rows, key=lambda row: row["change"]):
        judgement = judged.get(row["change"])
        if row["outcome"] not in CAUGHT and not is_harmless(judgement):
            reason = judgement.reason if judgement else "NOT JUDGED"
            yield f"{row['change']}\n    {row['outcome']}: {reason}"
    for group in (_part, lambda row: row["kind"]):
        yield ""
        for name in sorted(set(map(group, rows))):
            yield f"{name}: {_share(counted([r for r in rows if group(r) == name], judged))}"
    counts = counted(rows, judged)
    yield f"\n{len(rows)} changes. " + ", ".join(f"{k}: {n}" for k, n in sorted(counts.items()))
    yield f"Caught, of those that alter a result: {_share(counts)}"
    yield f"The same without the crashes: {_share(counts - Counter(crash=len(rows)))}"


def _part(row: Row) -> str:
    folders = row["change"].partition(" ")[0].split("/")[:-1]
    return "/".join(folders[:2] if folders[0] == "gasref" else folders[:1])


def _share(counts: Counter[str]) -> str:
    caught = sum(counts[how] for how in CAUGHT)
    altering = caught + counts["survived"]
    return f"{caught} of {altering}" + (f", {100 * caught / altering:.1f} %" if altering else "")
