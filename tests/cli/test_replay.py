import json
import shutil
from pathlib import Path

import pytest

from gasref import InputError
from gasref.formats.files import read_bytes
from gasref.jobs import evaluate, registry
from gasref.records import Result
from gasref.records.differences import Comparison
from gasref.records.noise import within
from gasref.records.record import content_digest
from gasref.records.recorder import recording

SAMPLE = Path(__file__).parents[1] / "samples" / "record-format-1.json"


def total(files: list[Path]):
    """Adds the numbers in files. A line that is a name stands for the file beside this one."""

    def value(path):
        text = read_bytes(path).decode()
        if text.endswith(".txt"):
            return value(path.with_name(text))
        if not text.isdigit():
            raise InputError(f"{path} holds no number")
        return float(text)

    paths = [Path(each) for each in files]
    with recording("total", {"files": paths}) as recorder:
        result = Result(value=sum(map(value, paths)), u=0, unit="1")
    return recorder.record(results={"total": result}, tables={"names": [{"path": str(paths[0])}]})


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """The record of a job that read lab/a/x.txt, and lab/b/x.txt through lab/b/job.txt."""
    monkeypatch.setitem(registry._jobs, "total", registry.Registered(total))
    for name, text in {"a/x.txt": "1", "b/x.txt": "2", "b/job.txt": "x.txt"}.items():
        (tmp_path / "lab" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "lab" / name).write_text(text)
    record = total([tmp_path / "lab/a/x.txt", tmp_path / "lab/b/job.txt"])
    (tmp_path / "record.json").write_text(record.to_json(), "utf-8")
    return tmp_path


def edited(edit, *, seal=True):
    """Today's record of the sample's calculation, changed and saved as record.json."""
    values = json.loads(SAMPLE.read_bytes())["options"]["values"]
    content = json.loads(evaluate("mp853.3", values).to_json())
    edit(content)
    if seal:
        content["record_digest"] = content_digest(content)
    Path("record.json").write_text(json.dumps(content))
    return content


def places(run, *, counts=True):
    return [row["place"] for row in run.json()["tables"]["differences"] if row["counts"] == counts]


def scale(holder, key, factor):
    holder[key] *= factor


def test_the_kept_record_of_format_1_replays_and_nothing_is_written(gasref, tmp_path):
    run = gasref(f"replay {SAMPLE.as_posix()}")
    assert (run.status, list(tmp_path.iterdir())) == (0, [])
    assert "SAME" in run.out


@pytest.mark.parametrize(
    "line",
    [
        "attest --only mp853.3",
        "eval mp853.6 split_flow='20(1) L/h' column_flow='2.00(1) L/h' --draws 2000 "
        "--correlation split_flow,column_flow=0.5",
    ],
)
def test_a_fresh_record_replays_bit_for_bit(gasref, line):
    gasref(f"{line} --out here")
    run = gasref("replay here --strict --tolerance 0 --json")
    assert (run.status, run.json()["tables"]["differences"]) == (0, [])


@pytest.mark.parametrize(
    ("edit", "place"),
    [
        (lambda r: scale(r["results"]["result"], "value", 1 + 1e-8), "results.result.value"),
        (lambda r: scale(r["results"]["result"], "u", 1.001), "results.result.u"),
        (lambda r: r["results"]["result"].update(unit="kg"), "results.result.unit"),
        (lambda r: r["results"].clear(), "results.result"),
        (lambda r: scale(r["tables"]["budget"][0], "share", 0.5), "tables.budget[1].share"),
        (lambda r: r["tables"]["budget"].clear(), "tables.budget[1]"),
        (lambda r: r["tables"].update(more=[]), "tables.more"),
        (lambda r: r["inputs"]["pressure"].update(value=10**400), "inputs.pressure.value"),
        (lambda r: r["options"].pop("seed"), "options.seed"),
        (lambda r: r["equations"].clear(), "equations"),
        (lambda r: r.update(verdict="pass"), "verdict"),
    ],
)
def test_each_difference_is_named_even_under_a_new_digest(gasref, edit, place):
    edited(edit)
    run = gasref("replay record.json --json")
    assert (run.status, places(run)) == (1, [place])
    assert place in gasref("replay record.json").out


@pytest.mark.parametrize(
    "edit", [lambda r: r.update(created="2020-01-01"), lambda r: r.pop("record_digest")]
)
def test_an_altered_record_fails_though_its_numbers_hold(gasref, edit):
    edited(edit, seal=False)
    run = gasref("replay record.json --json")
    assert (run.status, places(run)) == (1, ["record_digest"])


def test_last_bits_are_allowed_and_stated(gasref):
    edited(lambda r: scale(r["results"]["result"], "value", 1 + 3e-13))
    run = gasref("replay record.json")
    assert (run.status, "agree to 3.0e-13, within 1e-09" in run.out) == (0, True)
    assert gasref("replay record.json --tolerance 0").status == 1
    assert gasref("replay record.json --tolerance nan").status == 2


def test_other_software_is_reported_and_fails_only_if_strict(gasref):
    edited(lambda r: r["software"].update(version="0.9", digest="0" * 64))
    run = gasref("replay record.json --json")
    assert (run.status, places(run, counts=False)) == (0, ["software.version", "software.digest"])
    assert places(gasref("replay record.json --json --strict")) == [
        "software.version",
        "software.digest",
    ]
    printed = gasref("replay record.json").out
    assert "neither of this copy nor of an earlier release" in printed
    assert "identical" not in printed


def test_what_is_noise_and_what_is_not():
    def found(old, new):
        rest = {key: {} for key in ("command", "verdict", "results", "inputs", "options", "forms")}
        rest |= {key: [] for key in ("equations", "errata")}
        records = (rest | {"tables": {"t": rows}} for rows in (old, new))
        comparison = Comparison(noisy={"t.digits": within(1)})
        return [(each.place, each.counts) for each in comparison.of(*records)]

    assert found([{"value": [1e-20], "u": [1.0]}], [{"value": [-1e-20], "u": [1.0]}]) == []
    assert found([{"x": 1e-20}], [{"x": 2e-20}]) == [("tables.t[1].x", True)]
    assert found([{"x": 10**12}], [{"x": 10**12 + 1}]) == [("tables.t[1].x", True)]
    assert found([{"x": 1}], [{"x": True}]) == [("tables.t[1].x", True)]
    assert found([{"digits": 15.2}], [{"digits": 16.0}]) == []
    assert found([{"digits": 14.9}], [{"digits": 16.0}]) == [("tables.t[1].digits", True)]
    assert found([{"digits": None}], [{"digits": 0.5}]) == [("tables.t[1].digits", True)]
    assert found([{"id": "b"}], [{"id": "a"}, {"id": "b"}]) == [("tables.t[a]", True)]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda r: r.update(format=2), "has format 2"),
        (lambda r: r.update(command="os.system"), "unknown command 'os.system'"),
        (lambda r: r.update(command="crosscheck run"), "would start the program"),
        (lambda r: r["options"].pop("values"), "missing a required argument: 'values'"),
        (lambda r: r["options"].update(colour=1), "colour"),
        (lambda r: r["options"].update(values=[1]), "options.values"),
        (lambda r: r["options"].update(seed="x"), "options.seed"),
        (lambda r: r["options"].update(identifier="mp853.99"), "unknown equation"),
        (lambda r: r["inputs"].update(files=[1]), "inputs.files"),
        (lambda r: r["options"].update(unit=str(SAMPLE)), "not among its input files"),
    ],
)
def test_an_unusable_record_gives_one_line_and_status_2(gasref, edit, cause):
    edited(edit)
    run = gasref("replay record.json")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


def test_each_record_of_a_series_is_judged(gasref):
    good, bad = edited(lambda r: None), edited(lambda r: r.update(verdict="fail"))
    Path("series.jsonl").write_text("".join(f"{json.dumps(each)}\n" for each in (good, bad, good)))
    run = gasref("replay series.jsonl --json")
    assert run.status == 1
    assert [row["same"] for row in run.json()["tables"]["records"]] == [True, False, True]


def test_the_comparison_is_saved_on_request_but_never_over_the_record(gasref):
    edited(lambda r: None)
    assert gasref("replay record.json --out . --force").status == 2
    run = gasref("replay record.json --out check.json --json")
    assert run.json() == json.loads(Path("check.json").read_bytes())


def test_a_changed_input_is_named_with_its_effect(gasref, saved):
    assert gasref("replay record.json").status == 0
    (saved / "lab/b/x.txt").write_text("5")
    run = gasref("replay record.json --json")
    assert (run.status, places(run)) == (
        1,
        [f"file {saved / 'lab/b/x.txt'}", "results.total.value"],
    )
    (saved / "lab/b/x.txt").write_text("spoilt")
    run = gasref("replay record.json")
    assert run.status == 1
    assert all(words in run.out for words in ("Input CHANGED", "refused"))


def test_a_moved_folder_is_found_when_pointed_at(gasref, saved):
    (saved / "lab").rename(saved / "archive")
    missing = gasref("replay record.json")
    assert (missing.status, "--files" in missing.err) == (2, True)
    assert gasref("replay record.json --files archive").status == 0
    assert gasref("replay record.json --files nowhere").status == 2


@pytest.mark.parametrize("home", ["archive", "archive/results"])
def test_files_are_found_beside_the_record(gasref, saved, home):
    (saved / "lab").rename(saved / "archive")
    (saved / home).mkdir(exist_ok=True)
    shutil.move(saved / "record.json", saved / home)
    assert gasref(f"replay {home}").status == 0


def test_a_renamed_copy_is_known_by_its_content_and_beats_a_changed_original(gasref, saved):
    shutil.copy(saved / "lab/a/x.txt", saved / "copy.dat")
    (saved / "lab/a/x.txt").write_text("7")
    assert gasref("replay record.json --files copy.dat").status == 0


def test_a_file_that_was_checked_but_not_read_is_a_difference(gasref, saved):
    (saved / "copy.dat").write_text("2")
    (saved / "lab/b/x.txt").write_text("02")
    run = gasref("replay record.json --files copy.dat --json")
    assert run.status == 1
    assert set(places(run)) == {f"file {saved / name}" for name in ("copy.dat", "lab/b/x.txt")}


def test_a_record_from_windows_finds_its_files(gasref, saved):
    def as_windows(text):
        return "D:" + text.removeprefix(str(saved)).replace("/", "\\")

    content = json.loads((saved / "record.json").read_bytes())
    content["options"]["files"] = list(map(as_windows, content["options"]["files"]))
    for row in (*content["inputs"]["files"], *content["tables"]["names"]):
        row["path"] = as_windows(row["path"])
    content["record_digest"] = content_digest(content)
    (saved / "record.json").write_text(json.dumps(content))
    assert gasref("replay record.json").status == 0
