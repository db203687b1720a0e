"""The commands and the figures in the manual are those of today's product.

The commands in the manuals of earlier releases still run.
"""

import doctest
import re
from collections import Counter
from pathlib import Path

import pytest
from scripts.mutation.equations import equation_changes

from gasref import standards
from gasref.attestation import load_cases
from gasref.equations import catalogue

ROOT = Path(__file__).parents[1]
PAGES = {
    path.name: path.read_text("utf-8")
    for pattern in ("README.md", "docs/*.md", "tests/samples/manual-*.md")
    for path in sorted(ROOT.glob(pattern))
} | {f"ru/{path.name}": path.read_text("utf-8") for path in sorted(ROOT.glob("docs/ru/*.md"))}


def examples(language):
    blocks = re.findall(rf"```{language}\n(.*?)```", "".join(PAGES.values()), re.S)
    return list(dict.fromkeys(blocks))


@pytest.mark.parametrize(
    "block", [b for b in examples("sh") if b.startswith("gasref")], ids=lambda b: b[:30]
)
def test_commands_run(gasref, block):
    for line in re.findall(r"^gasref (.*?)(?: +#.*)?$", block.replace("\\\n", " "), re.M):
        run = gasref(line)
        assert run.status == 0, run.err


@pytest.mark.parametrize("block", examples("console"), ids=lambda block: block[:40])
def test_commands_print_what_is_shown(gasref, block):
    for line, shown in re.findall(r"^\$ gasref (.*)\n((?:[^$].*\n)*)", block, re.M):
        printed = gasref(line).out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


def test_the_counts_of_evidence_are_current():
    page = PAGES["validation.md"]
    rows = re.findall(r"^\| `(\w+)` \|.*\| (\d+) \|$", page, re.M)
    assert {kind: int(n) for kind, n in rows} == Counter(case.kind for case in load_cases())
    errata = sum(len(standards.errata(name)) for name in standards.publications.SOURCES)
    for words in (
        f"{len(catalogue())} equations",
        f"{len(standards.table_ids())} tables",
        f"{errata} errata",
    ):
        assert words in page
    assert f"{len(list(equation_changes()))} changes" in PAGES["mutation.md"]
