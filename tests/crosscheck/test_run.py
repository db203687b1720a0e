"""Each way for a program to fail. A time limit is short only where the program never answers."""

import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from gasref.records import Record
from gasref.reports.crosscheck.report import Findings

EXAMPLES = Path(__file__).parents[2] / "examples" / "crosscheck"
PRELUDE = """
import json, os, subprocess, sys, time

def right(request):
    x = request["inputs"]
    if request["subject"] == "mp853.2":
        return 2 * x["noise"] * x["mass"] / x["area"]
    return 1 + x["split_flow"] / x["column_flow"]

def say(request, **reply):
    reply = reply or {"outputs": {"result": right(request)}}
    print(json.dumps({"id": request["id"], **reply}), flush=True)

def requests():
    return [json.loads(line) for line in sys.stdin]

def answer(some):
    for each in some:
        say(each)
"""
BOTH = "--equation mp853.2 --equation mp853.6 --count 3"
posix = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")


@pytest.fixture
def check(quick, python):
    def run(code, options=BOTH):
        Path("program.py").write_text(PRELUDE + code)
        done = quick(f"crosscheck run {options} --json -- {python} -I -S program.py")
        record = Record.model_validate(done.json())
        assert done.status == (record.verdict != "pass")
        # Whatever happened must have words in both languages.
        assert all(Findings(record, "ru").failures() + Findings(record, "en").notes())
        return record

    return run


def incidents(record):
    return [row["kind"] for row in record.tables["incidents"]]


def problems(record):
    return [row["problem"] for row in record.tables["answers"]]


@pytest.mark.parametrize(
    "code",
    [
        "answer(json.loads(line) for line in sys.stdin)",
        "answer(requests()[::-1])",
        "sys.stderr.write('x' * 3_000_000); answer(requests())",
        "sys.stdout.reconfigure(newline='\\r\\n', encoding='utf-8-sig'); answer(requests())",
        "for r in requests(): say(r, outputs={'result': right(r)}, units=r['units'])",
    ],
)
def test_a_correct_program_passes(check, code):
    assert check(code).verdict == "pass"


def test_an_answer_may_state_its_unit(check):
    code = (
        "for r in requests(): say(r, outputs={'result': 1e12 * right(r)}, units={'result': 'pg/s'})"
    )
    assert check(code, "--equation mp853.2").verdict == "pass"


@pytest.mark.parametrize(
    ("first", "problem"),
    [
        ("pass", "missing"),
        ("say(r, outputs={})", "missing"),
        ("say(r, outputs={'result': float('nan')})", "not-finite"),
        ("""print('{"id": "%s", "outputs": {"result": -nan}}' % r['id'])""", "not-finite"),
        ("""print('{"id": "%s", "outputs": {"result": 1e99999}}' % r['id'])""", "not-finite"),
        ("say(r, outputs={'result': None})", "not-a-number"),
        ("say(r, outputs={'result': True})", "not-a-number"),
        ("say(r, outputs={'result': [right(r), 1]})", "shape"),
        ("say(r, outputs={'result': right(r)}, units={'result': 'K'})", "unit"),
        ("say(r); say(r, outputs={'result': 1})", "conflict"),
        ("say(r, unsupported=True); say(r)", "conflict"),
        ("say(r, error='out of range \\x1b[2J\\ud800')", "error"),
        ("say(r, unsupported=True)", "declined"),
    ],
)
def test_one_bad_answer_fails_the_check(check, first, problem):
    record = check(f"r, *rest = requests()\n{first}\nanswer(rest)")
    assert (record.verdict, problems(record)) == ("fail", [problem, *[None] * 5])
    assert all(row["detail"].isprintable() for row in record.tables["answers"])


@pytest.mark.parametrize(
    "line", ["b'Welcome'", "b'[1]'", "b'\\xff\\x00'", "b'[' * 100000", """b'{"id": "x"}'"""]
)
def test_a_malformed_line_fails_the_check(check, line):
    record = check(f"os.write(1, {line} + b'\\n'); answer(requests())")
    assert (record.verdict, incidents(record)) == ("fail", ["malformed"])
    assert problems(record) == [None] * 6


def test_a_crash_is_reported_and_the_other_subjects_are_still_tested(check):
    record = check("for r in requests(): say(r) if 'mp853.2/02' not in r['id'] else 1 / 0")
    assert (record.verdict, problems(record)) == ("fail", [None, *["stopped"] * 2, *[None] * 3])
    assert record.tables["incidents"][0]["details"] == ["1: ZeroDivisionError: division by zero"]


@pytest.mark.parametrize(
    ("code", "timeout", "incident"),
    [
        ("answer(requests()); sys.exit(3)", 60, "crash"),
        pytest.param("os.kill(os.getpid(), 9)", 60, "signal", marks=posix),
        ("requests(); time.sleep(600)", 0.3, "hang"),
        ("os.close(1); time.sleep(600)", 0.3, "hang"),
        ("while True: sys.stderr.write('x' * 1000)", 0.3, "hang"),
        ("while True: print()", 60, "flood"),
        ("while True: sys.stdout.write('x' * 1000)", 60, "flood"),
        ("r = requests()\nwhile True: answer(r)", 60, "flood"),
    ],
)
def test_a_program_that_misbehaves_fails(check, code, timeout, incident):
    record = check(code, f"{BOTH} --timeout {timeout}")
    assert (record.verdict, incidents(record)) == ("fail", [incident])


def test_a_program_that_does_not_end_fails(check):
    record = check("answer(requests()); time.sleep(600)", f"{BOTH} --timeout 2")
    assert record.verdict == "fail"
    assert incidents(record) == ["hang" if any(problems(record)) else "no-exit"]


@pytest.mark.parametrize(("code", "problem"), [("", "missing"), ("time.sleep(600)", "stopped")])
def test_a_program_that_never_reads_fails(check, code, problem):
    # More requests than a pipe holds.
    record = check(code, f"--equation mp853.6 --count 320 --timeout {0.3 if code else 60}")
    assert (record.verdict, set(problems(record))) == ("fail", {problem})


def lock_is_free():
    """A dead process holds no lock, whether or not it has been reaped."""
    import fcntl

    with Path("lock").open() as file:
        fcntl.flock(file, fcntl.LOCK_EX)
    return True


LOCKING = """
import fcntl
lock = open("lock", "w")
fcntl.flock(lock, fcntl.LOCK_EX)
if not os.fork():
    time.sleep(60)
    open("survived", "w").close()
    os._exit(0)
"""


@posix
@pytest.mark.parametrize("end", ["answer(requests())", "while True: print()"])
def test_no_child_is_left_running(check, end):
    check(LOCKING + end)
    assert lock_is_free()
    assert not Path("survived").exists()


@posix
def test_the_program_ends_when_gasref_is_terminated(quick):
    Path("program.py").write_text(f"{PRELUDE}{LOCKING}open('ready', 'w').close(); time.sleep(60)")
    line = f"-m gasref crosscheck run {BOTH} --timeout 600 --".split()
    with subprocess.Popen([sys.executable, *line, sys.executable, "program.py"]) as process:
        while not Path("ready").exists() and process.poll() is None:
            time.sleep(0.05)
        process.terminate()
    assert process.returncode == 128 + signal.SIGTERM
    assert lock_is_free()
    assert not Path("survived").exists()


def test_there_is_no_shell(quick, python):
    code = shlex.quote("import sys; sys.exit(sys.argv[1])")
    run = quick(f"crosscheck run {BOTH} -- {python} -c {code} '$HOME; > made'")
    assert "status 1: $HOME; > made" in run.out
    assert not Path("made").exists()


def test_a_subject_that_is_named_must_be_implemented(check):
    code = "for r in requests(): say(r) if r['subject'] == 'mp853.2' else say(r, unsupported=True)"
    record = check(code)
    assert [row["verdict"] for row in record.tables["subjects"]] == ["pass", "untested"]
    assert (record.verdict, record.equations) == ("fail", ["mp853.2"])


def test_a_program_that_implements_nothing_fails(check):
    record = check("for r in requests(): say(r, unsupported=True)", "")
    assert (record.verdict, record.results["subjects"].value) == ("fail", 0)


def test_replay_never_runs_the_program(quick, python):
    Path("program.py").write_text(f"{PRELUDE}open('ran', 'w').close(); answer(requests())")
    assert quick(f"crosscheck run {BOTH} --out first -- {python} program.py").status == 0
    Path("ran").unlink()
    assert (quick("replay first").status, Path("ran").exists()) == (2, False)


def compiled(source):
    compiler = shutil.which("cc")
    if not compiler:
        pytest.skip("the example in C needs a compiler named cc")
    Path("gas.c").write_text(source)
    subprocess.run([compiler, "-std=c99", "-Wall", "-o", "gas", "gas.c", "-lm"], check=True)
    return "./gas"


def test_the_example_in_c_passes_for_what_it_implements(quick):
    program = compiled((EXAMPLES / "gas.c").read_text())
    run = quick(f"crosscheck run -- {program}")
    assert run.status == 0
    assert re.search(r"PASS: Subjects tested: 6\..* 0 of 72\. The pass covers these only", run.out)


def test_faults_planted_in_the_example_in_c_are_named(quick):
    source = (EXAMPLES / "gas.c").read_text()
    for right, wrong in [("+ 273;", "+ 273.15;"), ("(n - 1)", "n"), ("log10(", "log(")]:
        source = source.replace(right, wrong)
    options = "--equation mp853.3 --equation mp853.8 --equation konopelko2018.optical-density"
    run = quick(f"crosscheck run {options} -- {compiled(source)}")
    assert run.status == 1
    for words in ("mp853.3: 273.15 in", "mp853.8: n in place of", "density: the natural logarithm"):
        assert words in run.out


def test_what_the_adapter_finds_in_hapi(quick, python):
    adapter = shlex.quote(str(EXAMPLES / "hapi_adapter.py"))
    options = "--equation gao2006.4 --equation konopelko2018.12 --procedure shifted-line"
    tables = quick(f"crosscheck run {options} --timeout 300 --json -- {python} {adapter}").json()
    verdicts = {row["subject"]: row["verdict"] for row in tables["tables"]["subjects"]}
    assert verdicts == {"konopelko2018.12": "fail", "gao2006.4": "pass", "shifted-line": "fail"}
    density, shift = tables["tables"]["causes"]
    assert (shift["cause"], shift["place"]) == ("sign", "shift")
    # HAPI's Boltzmann constant and its atmosphere, against the exact ones.
    ratio = 1.380649 / 1.380648813 / (9.869233e-7 * 1013250)
    assert (density["cause"], density["factor"]) == ("unknown", pytest.approx(ratio, rel=1e-12))


def test_the_time_limit_has_a_decimal_comma_in_russian(check):
    record = check("time.sleep(600)", f"{BOTH} --timeout 0.3")
    assert "for 0.3 s" in Findings(record, "en").failures()[0]
    assert "в течение 0,3 с" in Findings(record, "ru").failures()[0]
