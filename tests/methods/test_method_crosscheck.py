"""A program that computes a laboratory's method in plain Python, with one fault at a time."""

import json
import math
import statistics
import sys
from pathlib import Path

import pytest

RESULTS = {
    "V": ("R * (t + 273.15 [K]) / p", "dm3/mol"),
    "c": ("x * M / V + 0.4 [mg/m3] * k", "mg/m3"),
    "s": ("sd(S) / mean(S) / sqrt(k)", "%"),
}


def program(given, fault=None):
    x, p, t, k, areas = (given[name] for name in "xptkS")
    volume = 8.314462618 * (t + (273 if fault == "ice" else 273.15)) / p
    volume *= 1000 if fault == "unit" else 1
    used = round(volume, 1) if fault == "early" else volume
    c = x * (28 if fault == "mass" else 28.01) / used + (0 if fault == "term" else 0.4 * k)
    spread = statistics.pstdev(areas) if fault == "n" else statistics.stdev(areas)
    root = k if fault == "root" else math.sqrt(k)
    return {"V": volume, "c": c, "s": 100 * spread / statistics.mean(areas) / root}


def scored(gasref, fault, options=""):
    tasks = json.loads(Path("set/tasks.json").read_text("utf-8"))["tasks"]
    rows = [f"{t['id']},{k},{y!r}" for t in tasks for k, y in program(t["inputs"], fault).items()]
    Path("answers.csv").write_text("\n".join(["id,output,value", *rows]))
    return gasref(f"crosscheck score set answers.csv --json {options}")


@pytest.fixture
def exported(gasref, method):
    method(RESULTS)
    assert gasref("crosscheck export set --method own.toml").status == 0


@pytest.mark.parametrize(
    ("fault", "cause", "place"),
    [
        ("mass", "changed-constant", "M → 28"),
        ("ice", "changed-constant", "V: 273.15 → 273"),
        ("unit", "unit-factor", "V"),
        ("term", "dropped-term", "c: 0.4 * k"),
        ("root", "dropped-root", "s: sqrt(k)"),
        ("n", "divisor-n", "s: sd(S)"),
        ("early", "early-rounding", "V"),
    ],
)
def test_a_planted_fault_is_named(gasref, exported, fault, cause, place):
    run = scored(gasref, fault)
    named = {(row["cause"], row["place"]) for row in run.json()["tables"]["causes"]}
    # A pressure in another unit gives the very same answers as a volume in one.
    alike = {(cause, "p")} if fault == "unit" else set()
    assert (run.status, named) == (1, {(cause, place)} | alike)


def test_a_right_program_passes_and_the_report_says_what_that_proves(gasref, exported):
    from pypdf import PdfReader

    assert scored(gasref, None, "--method own.toml --out result --lang ru").status == 0
    text = " ".join(
        " ".join(p.extract_text() for p in PdfReader("result/report.pdf").pages).split()
    )
    assert "но не соответствие файла самой методике" in text
    assert gasref("replay result").status == 0


def test_tasks_stay_on_the_steps_of_the_ranges(exported):
    for task in json.loads(Path("set/tasks.json").read_text("utf-8"))["tasks"]:
        given = task["inputs"]
        assert 84 <= given["p"] == round(given["p"], 1) <= 106
        assert 3 <= len(given["S"]) <= 6
        assert all(100 <= each == round(each, 1) <= 9000 for each in given["S"])


def test_another_method_than_that_of_the_tasks_is_refused(gasref, exported):
    path = Path("set/method.toml")
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert scored(gasref, None).status == 0
    path.write_bytes(path.read_bytes().replace(b"28.010", b"28.000"))
    run = scored(gasref, "mass")
    assert (run.status, "not the method" in run.err) == (2, True)


def test_a_running_program_is_checked(gasref, method):
    method("k^2")
    Path("square.py").write_text(
        "import json, sys\n"
        "for task in map(json.loads, sys.stdin):\n"
        "    outputs = {'y': task['inputs']['k'] ** 2}\n"
        "    print(json.dumps({'id': task['id'], 'outputs': outputs}), flush=True)\n"
    )
    assert gasref(f"crosscheck run --method own.toml -- {sys.executable} square.py").status == 0
