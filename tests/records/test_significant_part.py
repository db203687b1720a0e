"""No operator outside the significant part can change a figure of a document."""

import contextlib
import io
import re
import shlex
import shutil
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from scripts.mutation.operator_swaps import applied, executed_lines, swaps

from gasref.cli import main
from gasref.jobs.starters import starter
from gasref.records import read_record
from gasref.records.identification import is_significant, package_files

CELL = "--temperature 300K --pressure 1atm --path 1m --window 2160:2180 --resolution 1"
CELL += " --apodization happ-genzel"
# The cheapest first, since a swap is tried on the first command that reaches it.
COMMANDS = (
    "eval mp853.6 split_flow=2.0(1)L/h column_flow=1L/h",
    "prism material 6.4um --prism NaCl",
    "normals 2600:2700",
    f"simulate --gas CO=50ppm --noise 0.001 {CELL}",
    "convert co.csv",
    "noise trace.csv --range 0:600",
    "peaks trace.csv",
    f"retrieve co.csv --gas CO {CELL}",
    f"retrieve co.csv again.csv --gas CO {CELL}",
    "verify-gc verify-gc.toml",
    "crosscheck score set set/reference.csv",
    "certify certify.toml",
    "kfactor kfactor.toml",
    "instrument fit instrument.toml",
    starter("calibrate").COMMANDS[0].removeprefix("gasref "),
)
# The self-test and the examples make no document of a user's data.
SOURCES = {
    name: path
    for name, path in package_files().items()
    if name.endswith(".py")
    and not re.search("attestation/(?!replay)|starters/|reports/library/", name)
}
OUTSIDE = [path for name, path in SOURCES.items() if not is_significant(name)]
# Times, digests and page numbers.
INCIDENTAL = re.compile(
    r"\d\d:\d\d:\d\d|[0-9a-f\n]{40,}|Page \d+ of \d+|gasref-[\w-]+|\d{4}-\d\d-\d\d"
)


def run(line):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        try:
            main(shlex.split(line))
        except SystemExit as stop:
            return stop.code, out.getvalue()


def numbers(text):
    return re.findall(r"[-−]?\d+(?:[.,]\d+)?", INCIDENTAL.sub("", text))


def figures(line):
    """The numbers of each document that a command writes, and its verdict."""
    out = Path(tempfile.mkdtemp(dir="."))
    run(f"{line} --out {out}" + "/spectrum.csv" * line.startswith("convert"))
    found = {}
    for path in out.glob("*.*"):
        if path.suffix == ".pdf":
            pages = PdfReader(path).pages
            found[path.name] = numbers("\n".join(page.extract_text() for page in pages))
        elif path.suffix in (".csv", ".xml"):
            found[path.name] = numbers(path.read_text("utf-8-sig"))
        elif path.name.endswith("record.json"):
            record = read_record(path)
            found[path.name] = [record.results, record.verdict]
    return found


@pytest.fixture(scope="module")
def laboratory(tmp_path_factory):
    """For each command, its figures and the lines that it executes."""
    with contextlib.chdir(tmp_path_factory.mktemp("laboratory")):
        for kind in ("certify", "instrument", "calibrate", "verify-gc"):
            run(f"init {kind} --out . --force")
        run("kfactor kfactor.toml --out k-co.json")
        run(f"simulate --gas CO=50ppm --noise 0.001 --out co.csv {CELL}")
        run("crosscheck export set --equation mp853.6")
        shutil.copy("co.csv", "again.csv")
        times = np.arange(0, 800, 0.2)
        signal = np.random.default_rng(0).normal(0, 0.1, len(times)) + 50 / np.cosh(times - 700)
        header = "time (s),signal (pA)"
        np.savetxt("trace.csv", np.c_[times, signal], delimiter=",", header=header, comments="")
        made = {}
        for line in COMMANDS:
            with executed_lines(list(SOURCES.values())) as lines:
                made[line] = figures(line), lines
            assert made[line][0], line
        yield made


def outcome(swap, laboratory):
    reaching = (c for c, (_, lines) in laboratory.items() if (swap.path, swap.line) in lines)
    if not (line := next(reaching, None)):
        return "not reached"
    try:
        with applied(swap), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = figures(line)
    except Exception:
        found = {}
    expected = laboratory[line][0]
    if any(found[name] != expected[name] for name in found.keys() & expected.keys()):
        return "changed"
    return "same" if found else "no document"


def test_no_swap_outside_changes_a_figure(laboratory):
    outcomes = {s: outcome(s, laboratory) for path in OUTSIDE for s in swaps(path)}
    counts = Counter(outcomes.values())
    print(dict(counts))
    assert [str(swap) for swap, found in outcomes.items() if found == "changed"] == []
    assert counts["same"] >= 50


def test_a_swap_in_a_report_does_change_one(laboratory):
    own = swaps(SOURCES["gasref/reports/ftir/certify.py"])
    assert any(outcome(each, laboratory) == "changed" for each in own)
