import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from gasref.crosscheck.task_files import checksum
from gasref.records import Record
from gasref.reports.crosscheck.report import Findings

SAMPLE = Path(__file__).parents[1] / "samples" / "crosscheck-format-1"
SCORE = "crosscheck score set answers.csv"


@pytest.fixture
def rows(quick, rows_of):
    """The right answers to a copy of the kept sample, whose own answers are taken away."""
    shutil.copytree(SAMPLE, "set")
    answers = [list(row.values())[:4] for row in rows_of("set/reference.csv")]
    for name in ("reference.csv", "reference.json"):
        Path("set", name).unlink()
    return answers


def write(rows, header="id,output,value,unit", separator=","):
    Path("answers.csv").write_text("\n".join([header, *map(separator.join, rows)]), "utf-8")


def problems(record):
    return [(row["id"], row["problem"]) for row in record["tables"]["answers"] if not row["passed"]]


def test_the_kept_sample_is_still_scored(quick, rows):
    write(rows[::-1])
    run = quick(f"{SCORE} --json")
    record = run.json()
    assert (run.status, record["verdict"], record["results"]["tasks"]["value"]) == (0, "pass", 9)
    assert min(row["digits"] for row in record["tables"]["subjects"]) > 15
    assert "mp853.rounded-constants" in record["errata"]


def test_export_writes_the_same_numbers_as_csv_and_json(quick, rows_of):
    run = quick("crosscheck export set --equation mp853.2 --equation mp853.8 --count 4 --seed 7")
    assert run.status == 0
    assert "none found" in next(line for line in run.out.splitlines() if "mp853.2" in line)
    content = json.loads(Path("set/tasks.json").read_text())
    assert (content["format"], content["seed"], len(content["tasks"])) == (1, 7, 8)
    assert [each["has_ill_conditioned"] for each in content["subjects"]] == [False, True]
    for task, row in zip(content["tasks"][4:], rows_of("set/tasks/mp853.8.csv"), strict=True):
        cells = [float(x) for name, x in row.items() if name.endswith("(uV*s)") and x]
        assert (row["id"], cells) == (task["id"], task["inputs"]["areas"])
    first, (answer, *_) = content["tasks"][0], rows_of("set/reference.csv")
    noise, grams, area = first["inputs"].values()
    assert (float(answer["value"]), answer["unit"]) == (
        pytest.approx(2 * noise * grams / area, rel=1e-15, abs=0),
        "g/s",
    )
    assert quick("crosscheck score set set/reference.csv").status == 0
    assert "No answer (8)" in quick("crosscheck score set set/template.csv").out


def test_withholding_leaves_no_answers_behind_even_from_an_earlier_export(quick):
    quick("crosscheck export set --equation mp853.2")
    again = "crosscheck export set --equation mp853.6 --withhold-answers"
    assert (quick(again).status, Path("set/reference.csv").exists()) == (2, True)
    assert quick(f"{again} --force").status == 0
    left = {path.as_posix() for path in Path("set").rglob("*.*")}
    assert left == {
        f"set/{x}" for x in ("tasks.json", "tasks.xlsx", "template.csv", "tasks/mp853.6.csv")
    }


def test_answers_may_state_their_own_unit(quick, rows):
    rows[0][2:] = [repr(float(rows[0][2]) * 1e9), "нг"]
    rows[1][2:] = [f"{float(rows[1][2]) * 1e3!r} mg", ""]
    rows[2][3] = "kPa"
    write(rows)
    assert problems(quick(f"{SCORE} --json").json()) == [(rows[2][0], "unit")]


def test_semicolons_and_decimal_commas(quick, rows):
    write([[a, b, c.replace(".", ","), d] for a, b, c, d in rows], "ID;Output;Value;Unit", ";")
    assert quick(SCORE).status == 0


def test_a_workbook(quick, rows):
    def cell(text):
        number = text[:1] in "-0123456789" and text and "/" not in text
        if number:
            return f'<table:table-cell office:value-type="float" office:value="{text}"/>'
        return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'  # noqa: E501

    lines = [["id", "output", "value", "unit"], *rows]
    body = "".join(f"<table:table-row>{''.join(map(cell, x))}</table:table-row>" for x in lines)
    with zipfile.ZipFile("answers.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="A">{body}</table:table>')
    run = quick("crosscheck score set answers.ods")
    assert run.status == 0, run.err


def test_each_bad_row_is_reported(quick, rows):
    rows[0][2], rows[1][2], rows[2][2] = "#DIV/0!", "NaN", ""
    twice = [*rows[3][:2], "1.5", rows[3][3]]
    write([*rows[:4], *rows[5:], twice, rows[5], ["mp853.3/99-0000", "result", "1", "g"]])
    run = quick(f"{SCORE} --json")
    kinds = ["not-a-number", "not-finite", "missing", "conflict", "missing"]
    assert problems(run.json()) == [(row[0], kind) for row, kind in zip(rows, kinds, strict=False)]
    notices = {row["kind"]: row["count"] for row in run.json()["tables"]["notices"]}
    assert (run.status, notices) == (1, {"repeated": 2, "unknown": 1})
    for language in ("en", "ru"):
        findings = Findings(Record.model_validate(run.json()), language)
        assert "#DIV/0!" in findings.failures()[0]
        assert "mp853.3/99-0000" in "".join(findings.notes())


def test_a_part_of_an_export_is_scored_only_on_request(quick, rows):
    write(rows[:3])
    assert quick(SCORE).status == 1
    record = quick(f"{SCORE} --equation mp853.3 --json").json()
    assert (record["verdict"], len(record["tables"]["subjects"])) == ("pass", 1)
    assert "left out of this check: 2" in record["warnings"][0]


def test_the_tolerance_is_where_it_is_stated(quick, rows):
    rows[0][2] = repr(float(rows[0][2]) * (1 + 1e-6))
    write(rows)
    assert [quick(f"{SCORE} --tolerance {t}").status for t in ("0.99e-6", "1.01e-6")] == [1, 0]


def edit_tasks(change, *, reseal=False):
    path = Path("set/tasks.json")
    content = json.loads(path.read_text())
    change(content)
    path.write_text(json.dumps(content | ({"checksum": checksum(content)} if reseal else {})))


@pytest.mark.parametrize(
    ("change", "reseal", "message"),
    [
        (lambda c: c["tasks"][0]["inputs"].update(pressure=1e5), False, "was changed after"),
        (lambda c: c["tasks"].pop(), False, "was changed after"),
        (lambda c: c.update(format=2), False, "has format 2"),
        (lambda c: c.pop("checksum"), False, "is damaged"),
        (lambda c: c["tasks"].pop(), True, "lacks some of its tasks"),
        (lambda c: c["tasks"][0]["inputs"].update(pressure=-1), True, "cannot be used"),
        (lambda c: c["tasks"][0]["inputs"].update(pressure=1e5), True, "when it was exported"),
    ],
)
def test_an_edited_task_file_is_refused(quick, rows, change, reseal, message):
    write(rows)
    edit_tasks(change, reseal=reseal)
    run = quick(SCORE)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


def test_a_sheet_may_be_saved_again_but_not_changed(quick, rows):
    write(rows)
    edit_tasks(lambda content: None)
    sheet = Path("set/tasks/mp853.8.csv")
    sheet.write_bytes(sheet.read_bytes().replace(b",", b";").replace(b"\n", b"\r\n"))
    assert quick(SCORE).status == 0
    sheet.write_bytes(sheet.read_bytes().replace(b"easy;4", b"easy;5", 1))
    run = quick(SCORE)
    assert (run.status, "row 2, column 'areas[1] (uV*s)'" in run.err) == (2, True), run.err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("score nowhere answers.csv", "name the folder"),
        ("score set other.csv", "another export"),
        ("score set unnamed.csv", "row 2: say in a column named 'output'"),
        ("score set answers.csv --tolerance nan", "--tolerance"),
        ("score set answers.csv --equation mp853.1", "has no tasks for mp853.1"),
        ("export new --count 2", "--count"),
        ("export new --equation mp853.33", "unknown equation"),
        ("export new --publication mp", "unknown publication"),
        ("export answers.csv --equation mp853.2", "is a file"),
        ("run", "name the program"),
        ("run --equation mp853.2 -- ./absent", "cannot run './absent'"),
        ("run --timeout 0 -- ./absent", "--timeout"),
    ],
)
def test_bad_input_gives_one_message_and_writes_nothing(quick, rows, line, message):
    write(rows)
    Path("other.csv").write_text("id,value\nmp853.3/01-ffff,1.5\n")
    Path("unnamed.csv").write_text(f"id,value\n{rows[-1][0]},1.5\n")
    before = set(Path().rglob("*"))
    run = quick(f"crosscheck {line}")
    assert (run.status, run.err.count("\n"), set(Path().rglob("*"))) == (2, 1, before)
    assert message in run.err


def test_a_score_is_replayed(quick, rows):
    rows[0][2] = "1.5"
    write(rows)
    assert quick(f"{SCORE} --out first").status == 1
    run = quick("replay first")
    assert run.status == 0, run.out + run.err
    assert quick(f"{SCORE} --out first").status == 2


@pytest.mark.parametrize(
    ("language", "phrases"),
    [("en", ["FAIL", "percent and fraction"]), ("ru", ["НЕ СООТВЕТСТВУЕТ", "проценты", "0,0"])],
)
def test_the_report(gasref, rows_of, language, phrases):
    answers = [list(row.values())[:4] for row in rows_of(SAMPLE / "reference.csv")]
    for row in answers[:3]:
        row[2] = repr(float(row[2]) * 100)
    answers[3][2] = "#strong[x]"
    write(answers)
    shutil.copytree(SAMPLE, "set")
    assert gasref(f"{SCORE} --lang {language} --out report").status == 1
    assert Path("report/report.pdf").read_bytes().startswith(b"%PDF-")
    if not shutil.which("pdftotext"):
        pytest.skip("reading the report back needs pdftotext")
    text = subprocess.check_output(["pdftotext", "report/report.pdf", "-"]).decode()
    assert [each for each in [*phrases, "#strong[x]"] if each not in " ".join(text.split())] == []


def test_gasrefs_own_details_are_kept_in_both_languages(quick, rows):
    rows[0][3] = "kPa"
    write([*rows, ["", "", "1.5", ""]])
    record = Record.model_validate(quick(f"{SCORE} --json").json())
    (notice,) = record.tables["notices"]
    place = len(rows) + 2
    assert (notice["details"], notice["details_ru"]) == ([f"row {place}"], [f"строка {place}"])
    answer, shown = record.tables["answers"][0], quick(f"{SCORE} --lang ru --out ru").out
    assert re.search("[а-я]{5}", answer["detail_ru"])
    assert answer["detail"] in Findings(record, "en").failures()[0]
    assert answer["detail_ru"] in Findings(record, "ru").failures()[0]
    assert f"строка {place}" in shown
    assert not re.search(r"\b(the|is|not|row|cannot)\b", shown)


def test_the_terminal_says_how_to_score_a_part(quick, rows):
    write(rows[:3])
    assert "name it with --equation, --procedure or --publication" in quick(SCORE).out
