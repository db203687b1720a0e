"""Records of release 1.0.0 replay, and posing as other software excuses no forgery."""

import json
from pathlib import Path
from zipfile import ZipFile

import pytest

from gasref.jobs import registry
from gasref.jobs.replay import replay
from gasref.messages import Message, Translated
from gasref.records import corrections
from gasref.records.differences import Comparison, Leeway
from gasref.records.record import content_digest
from gasref.records.warning_differences import warning_differences

ARCHIVE = Path(__file__).parents[1] / "samples" / "records-1.0.0.zip"
with ZipFile(ARCHIVE) as archive:
    NAMES = [Path(each).stem for each in archive.namelist() if each.startswith("records/")]
RELEASED = "7d94715f05f2f9fbd2f4d61a6847b7c6cdc5021ecf3824d79b750f2f032775f9"


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    folder = tmp_path_factory.mktemp("old")
    with ZipFile(ARCHIVE) as archive:
        archive.extractall(folder)
    return folder / "records"


def resealed(path, *edits):
    content = json.loads(Path(path).read_bytes())
    for edit in edits:
        edit(content)
    content["record_digest"] = content_digest(content)
    forged = Path(path).with_name("forged.json")
    forged.write_text(json.dumps(content))
    return forged


def decisive(outcome):
    return [row for row in outcome.tables["differences"] if row["counts"]]


@pytest.mark.parametrize("name", NAMES)
def test_a_record_of_1_0_0_differs_only_where_it_was_corrected(old, name):
    outcome = replay(old / f"{name}.json")
    assert outcome.tables["records"][0]["made_by"] == "release"
    assert [row for row in decisive(outcome) if not row["correction"]] == []


def as_1_0_0(record):
    record["software"].update(version="1.0.0", digest=RELEASED)
    del record["software"]["package_digest"]


@pytest.mark.parametrize(
    "pose",
    [
        lambda r: None,
        lambda r: r["software"].update(digest="0" * 64),
        lambda r: r["software"].update(version="0.9", digest="0" * 64, package_digest="1" * 64),
        as_1_0_0,
    ],
)
@pytest.mark.parametrize(
    ("forge", "place"),
    [
        (lambda r: r["results"].clear(), "results.index"),
        (lambda r: r["warnings"].clear(), "warnings"),
        (lambda r: r.update(warnings=["all is well"]), "warnings"),
        (lambda r: r["forms"].clear(), "forms"),
    ],
)
def test_no_claim_of_software_excuses_a_forgery(gasref, pose, forge, place):
    gasref("prism material 6.4um --prism NaCl --out .")
    assert replay(resealed("record.json", pose)).verdict == "pass"
    found = decisive(replay(resealed("record.json", pose, forge)))
    assert any(row["place"].startswith(place) for row in found)


@pytest.mark.parametrize(
    "forge", [lambda t: t.pop("budget"), lambda t: t["budget"][0].pop("contribution")]
)
def test_what_1_0_0_wrote_cannot_be_left_out(old, forge):
    outcome = replay(resealed(old / "eval.json", lambda r: forge(r["tables"])))
    assert [row["place"][:13] for row in decisive(outcome)] == ["tables.budget"]


@pytest.mark.parametrize("column", ["sensitivity", "contribution", "share"])
@pytest.mark.parametrize(("factor", "fails"), [(0.1, True), (1 + 1e-4, True), (1 + 1e-7, False)])
def test_the_budget_of_certify_has_a_real_tolerance(old, column, factor, fails):
    record, changed = (json.loads((old / "certify.json").read_bytes()) for _ in range(2))
    for row in changed["tables"]["budget"]:
        row[column] *= factor
    comparison = Comparison(noisy=registry.find_job("certify").noisy)
    assert any(each.counts for each in comparison.of(changed, record)) == fails


@pytest.mark.parametrize(
    ("recorded", "other_wording", "counts"),
    [
        ("the residual is 12 % too large; see --window", True, False),
        ("the residual is 12 % too large; see --window", False, True),
        ("the residual is 1 % too large; see 'window'", True, True),
    ],
)
def test_a_warning_may_be_reworded_but_keeps_its_figures(recorded, other_wording, counts):
    texts = recorded, "the residual is 12 % too large; see 'window'"
    before, now = ([Message.of(Translated(each, each))] for each in texts)
    found = warning_differences(before, now, Leeway(other_wording), str)
    assert [each.counts for each in found] == [counts]


def test_a_correction_is_named_and_explains_only_its_places(old, gasref, monkeypatch):
    listed = corrections.Correction("slip", "1.1.0", ["eval"], ["results"])
    monkeypatch.setattr(corrections, "all_corrections", lambda: [listed])
    monkeypatch.setattr(corrections.Correction, "description", Message.of("a sign was wrong"))
    edits = lambda r: r["results"]["result"].update(value=-1.0), lambda r: r.update(verdict="pass")
    run = gasref(f"replay {resealed(old / 'eval.json', *edits).as_posix()}")
    assert run.status == 1
    assert "slip (release 1.1.0): a sign was wrong" in run.out
    assert "explains 1 difference." in run.out
