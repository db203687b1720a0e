import json
import re

from pypdf import PdfReader

from gasref.attestation import load_cases, suite
from gasref.messages import Wording
from gasref.records import Record
from gasref.reports.attestation.summary import summary
from gasref.reports.document import Paragraph


def first_page(path):
    return PdfReader(path).pages[0].extract_text()


def test_prints_a_summary_and_writes_the_record_to_a_dated_folder(gasref, tmp_path):
    run = gasref("attest")
    (path,) = tmp_path.glob("gasref-attest-*/record.json")
    record = json.loads(path.read_bytes())
    assert (run.status, record["verdict"], record["warnings"]) == (0, "pass", [])
    assert {"id", "kind", "equations", "passed"} <= set(record["tables"]["cases"][0])
    assert f"PASS: all {len(load_cases())} cases" in run.out
    assert all(word in run.out for word in ("transcribed", "aleksandrov1955", path.parent.name))
    assert "All validation cases passed" in first_page(path.with_name("protocol.pdf"))


def test_json_is_the_saved_record_and_nothing_else(gasref, tmp_path):
    run = gasref("attest --only mp853.3 --json --out here")
    assert run.json() == json.loads((tmp_path / "here" / "record.json").read_bytes())


def test_an_earlier_record_is_kept_unless_forced(gasref):
    line = "attest --only mp853.3 --out here"
    assert [gasref(each).status for each in (line, line, f"{line} --force")] == [0, 2, 0]


def test_a_failed_case_and_a_gap_are_named_with_status_1(gasref, monkeypatch):
    case = next(case for case in load_cases() if case.id == "mp853.6/ordinary")
    wrong = case.model_copy(update={"inputs": case.inputs | {"split_flow": "1 ± 0.1 L/h"}})
    monkeypatch.setattr(suite, "load_cases", lambda: [wrong])
    run = gasref("attest --out here")
    assert run.status == 1
    assert all(
        words in run.out for words in ("mp853.6/ordinary", "no case checks this table", "FAIL")
    )
    assert "Validation FAILED" in first_page("here/protocol.pdf")


def test_an_unknown_group_writes_nothing(gasref, tmp_path):
    run = gasref("attest --only mp835")
    assert (run.status, list(tmp_path.iterdir())) == (2, [])
    assert "did you mean mp853" in run.err


def test_the_protocol_follows_the_language_and_the_name_of_the_record(gasref):
    assert gasref("attest --only mp853.3 --lang ru --out run.json").status == 0
    assert "Протокол проверки" in first_page("run.protocol.pdf")
    assert gasref("attest --lang de").status == 2


def test_an_earlier_protocol_is_refused_before_the_run(gasref, tmp_path, monkeypatch):
    (tmp_path / "protocol.pdf").write_bytes(b"signed")
    monkeypatch.setattr(suite, "load_cases", None)
    run = gasref("attest --out .")
    assert (run.status, "protocol.pdf exists" in run.err) == (2, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"signed"]


def test_each_kind_of_problem_is_kept_and_shown_in_both_languages(gasref, monkeypatch, tmp_path):
    stored = {case.id: case for case in load_cases()}
    good = stored["mp853.6/ordinary"]
    changes = {
        "number": {"inputs": good.inputs | {"split_flow": "1 ± 0.1 L/h"}},
        "accepted": {"refused": "split_flow"},
        "foreign": {"expected": {"other": good.expected["result"]}},
    }
    wrong = [good.model_copy(update={"id": f"mp853.6/{k}", **v}) for k, v in changes.items()]
    monkeypatch.setattr(suite, "load_cases", lambda: wrong)
    run = gasref("attest --only mp853 --lang ru --out here")
    tables = json.loads((tmp_path / "here" / "record.json").read_bytes())["tables"]
    number, accepted, foreign = ((x["problems"][0], x["problems_ru"][0]) for x in tables["cases"])
    assert re.fullmatch(r"result is \d+\.\d+, outside [\d.]+ to [\d.]+", number[0])
    assert re.fullmatch(r"result = \d+,\d+, вне интервала от [\d,]+ до [\d,]+", number[1])
    assert accepted == (
        "split_flow was accepted, and should have been refused",
        "принято недопустимое значение аргумента split_flow",
    )
    assert foreign == ("KeyError: 'result'", "расчёт прерван ошибкой KeyError")
    gap = next(each for each in tables["gaps"] if each["subject"] == "mp853.1")
    assert "has no ordinary or edge or units case" in gap["problem"]
    assert "на границе области" in gap["problem_ru"]
    assert all(each in run.out for each in (accepted[1], foreign[1], gap["problem_ru"]))
    assert good.title not in run.out
    assert not re.search(r"\b(the|is|has|of|case|cases)\b", run.out)


def test_a_record_without_the_russian_problems_is_still_shown(gasref):
    content = gasref("attest --only mp853.6/ordinary --json").json()
    content["tables"]["cases"][0] |= {"passed": False, "problems": ["as 1.0.0 wrote it"]}
    assert Paragraph("    as 1.0.0 wrote it") in summary(
        Record.model_validate(content), Wording("ru")
    )
