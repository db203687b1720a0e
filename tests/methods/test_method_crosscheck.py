"""A program that computes a laboratory's method in plain Python, with one fault at a time."""

import json
import math
import shutil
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


LIMITS = '[limits]\nc = { at_least = "20 mg/m3", at_most = "0.3 g/m3" }\ns = { at_most = "1.5 %" }'


def judged(gasref, rule, words=("no", "yes")):
    tasks = json.loads(Path("set/tasks.json").read_text("utf-8"))["tasks"]
    rows = ["id,output,value"]
    for task in tasks:
        found = program(task["inputs"])
        rows += [f"{task['id']},{name},{y!r}" for name, y in found.items()]
        rows += [f"{task['id']},verdict,{words[rule(found['c'], found['s'])]}"] if rule else []
    Path("answers.csv").write_text("\n".join(rows), "utf-8")
    return gasref("crosscheck score set answers.csv")


@pytest.mark.parametrize("seed", [0, 1])
def test_each_limit_is_checked_from_both_sides(gasref, method, seed):
    method(RESULTS, more=LIMITS)
    gasref(f"crosscheck export set --method own.toml --seed {seed}")

    def limits(low=20, high=300, spread=1.5):
        return lambda c, s: low <= c <= high and s <= spread

    assert judged(gasref, limits()).status == 0
    assert judged(gasref, limits(), ("Не годен", "годен")).status == 0
    assert judged(gasref, limits(), ("0.", "1.000E+00")).status == 0
    assert gasref("crosscheck score set set/reference.csv").status == 0
    for name, value in {"low": 20, "high": 300, "spread": 1.5}.items():
        for factor in (0.97, 1.03):
            assert judged(gasref, limits(**{name: value * factor})).status == 1, (name, factor)
    assert "Passed by the program, though" in judged(gasref, lambda *_: True).out
    assert "neither yes nor no" in judged(gasref, limits(), ("no", "maybe")).out
    silent = judged(gasref, None)
    assert (silent.status, "gave no verdicts" in silent.out) == (0, True)


def test_a_running_program_gives_its_verdict(gasref, method):
    method("k^2", more='[limits]\ny = { at_most = "30" }')
    for limit, status in ((30, 0), (33, 1)):
        Path("square.py").write_text(
            "import json, sys\n"
            "for task in map(json.loads, sys.stdin):\n"
            "    y = task['inputs']['k'] ** 2\n"
            f"    outputs = {{'y': y, 'verdict': y <= {limit}}}\n"
            "    print(json.dumps({'id': task['id'], 'outputs': outputs}), flush=True)\n"
        )
        line = f"crosscheck run --method own.toml -- {sys.executable} square.py"
        assert gasref(line).status == status


def test_a_factor_on_a_result_is_not_blamed_on_a_constant(gasref, method):
    method({"V": RESULTS["V"], "w": ("V / (V + 30 [dm3/mol])", "1")})
    gasref("crosscheck export set --method own.toml")
    rows = ["id,output,value"]
    for task in json.loads(Path("set/tasks.json").read_text("utf-8"))["tasks"]:
        volume = 1.7 * program(task["inputs"])["V"]
        rows += [f"{task['id']},V,{volume:.6g}", f"{task['id']},w,{volume / (volume + 30):.6g}"]
    Path("answers.csv").write_text("\n".join(rows))
    record = gasref("crosscheck score set answers.csv --digits 6 --json").json()
    assert [row["cause"] for row in record["tables"]["causes"]] == ["unknown"]


def test_an_unclear_encoding_asks_for_no_flag_that_is_not_there(gasref):
    Path("own.toml").write_bytes(b'title = "\x81\xfe\x8d"\n[inputs]\nk = {}\n')
    for line in ("eval own.toml k=1", "show own.toml", "crosscheck export set --method own.toml"):
        run = gasref(line)
        assert (run.status, "UTF-8" in run.err, "--encoding" in run.err) == (2, True, False)


def test_the_kept_method_of_format_1_is_evaluated_and_its_export_scored(gasref):
    samples = Path(__file__).parents[1] / "samples"
    shutil.copytree(samples / "crosscheck-by-hand-format-1", "set")
    shutil.copy(samples / "method-format-1.toml", "set/method.toml")
    values = 'x="[99; 100; 101] ppm" p="101.325 kPa" t="20 degC"'
    record = gasref(f"eval set/method.toml {values} --json").json()
    assert record["verdict"] == "pass"
    concentration = 100 * 28.01 * 101.325 / (8.314462618 * 293.15)
    assert record["results"]["result.c"]["value"] == pytest.approx(concentration, rel=1e-12)
    record = gasref("crosscheck score set set/tasks.xlsx --decimals 3 --json").json()
    assert (record["verdict"], len(record["tables"]["verdicts"])) == ("pass", 6)
