import json
from pathlib import Path

import pytest

from gasref.jobs.starters.calibrate import files
from gasref.messages import texts
from gasref.standards import table

SAMPLE = Path(__file__).parents[1] / "samples" / "prism-calibration-format-1.json"
FILES = {"record.json", "calibration.json", "table.csv", "calibration.png", "report.pdf"}


def write_points(name="table-II", *, header="wavenumber,reading", change=lambda rows: rows):
    stored = table(f"aleksandrov1955.{name}")
    rows = map(",".join, zip(stored.cells("wavenumber"), stored.cells("reading"), strict=True))
    Path("points.csv").write_text("\n".join([header, *change(list(rows))]), "utf-8")


@pytest.mark.parametrize(
    ("method", "lang"), [("I", "en"), ("II", "ru"), ("III", "ru"), ("IV", "en"), ("V", "ru")]
)
def test_each_method_gives_table_iii_and_replays(gasref, method, lang):
    write_points()
    options = f"--method {method} --prism NaCl --table 1650:1830:10 --lang {lang}"
    rows = gasref(f"calibrate points.csv {options} --out run --json").json()["tables"]
    inside = [row["wavenumber"] for row in rows["calibration"][1:4]]
    assert inside == pytest.approx([1346, 1365, 1385], abs=1)
    assert [row["reading"] for row in rows["calibration"] if row["extrapolated"]] == [1650]
    assert rows["control_point"][0]["reading"] == 1750.1
    assert {path.name for path in Path("run").iterdir()} == {*FILES, "record.inputs"}
    assert gasref("replay run/record.json").status == 0


def test_the_budget_of_section_1_from_mean_deviations(gasref):
    deviations = table("aleksandrov1955.table-II").cells("deviation")
    write_points(
        header="Волновое число,Отсчёт,deviation,u_readng",
        change=lambda rows: [f"{row},{d},1" for row, d in zip(rows, deviations, strict=True)],
    )
    record = gasref("calibrate points.csv --json").json()
    value = {name: result["value"] for name, result in record["results"].items()}
    assert value["instrument_error"] == pytest.approx(0.6, abs=0.05)
    parts = value["instrument_error"] + value["line_error"] + value["table_error"]
    assert value["total_error"] == pytest.approx(parts)
    assert "'u_readng' is not used" in record["warnings"][0]


def test_compare_takes_the_best_method(gasref):
    write_points("table-V")
    tables = gasref("calibrate points.csv --prism LiF --compare --json").json()["tables"]
    scored = [row for row in tables["comparison"] if not row["problem"]]
    assert {row["method"] for row in scored} == {"I", "II", "III", "IV", "V"}
    best = min(scored, key=lambda row: row["relative_rms"])
    assert tables["fit"][0]["method"] == best["method"]


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda r: r[:2], "", "at least 3 points, but there are only 2 (rows 2, 3)"),
        (lambda r: r[:3], "--method V", "at least 4 points, but there are only 3 (rows 2, 3, 4)"),
        (lambda r: r[:3], "--method III --prism NaCl", "--reading-uncertainty"),
        (lambda r: [*r, "1330,1656.8"], "", "row 31 repeats the reading 1656.8 of row 30"),
        (lambda r: [*r, "1869.5,1830.7"], "", "row 31 repeats the line 1869.5 cm-1 of row 2"),
        (lambda r: [*r, "1600,1700"], "", "row 31 (1600 cm-1 at 1700)"),
        (lambda r: [*r, "1590,1763.5"], "", "row 31: the line 1590 cm-1 lies about"),
        (lambda r: [*r, "-5,1"], "", "row 31: the wavenumber"),
        (list, "--method VI", "unknown method"),
        (list, "--method III --prism KBr", "table IV has no constant"),
        (list, "--method III --degree 3", "no use for it"),
        (list, "--degree 20", "from 1 to 8"),
        (list, "--prism salt", "unknown prism"),
        (list, "--table 1650:1830", "LOW:HIGH:STEP"),
        (list, "--table 1650:1830:0", "step above 0"),
        (list, "--table 0:1830:10", "too far from the points"),
        (list, "--exclude 1", "no data in row 1"),
        (list, "--control-point 1000", "not among the points"),
    ],
)
def test_bad_input_writes_nothing(gasref, change, options, message):
    write_points(change=change)
    run = gasref(f"calibrate points.csv {options}")
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert [path.name for path in Path().iterdir()] == ["points.csv"]


def test_a_suspect_may_be_left_out_or_kept(gasref):
    write_points(change=lambda rows: [*rows, "1590,1763.5"])
    assert "29 points" in gasref("calibrate points.csv --exclude 31").out
    assert "Warning: row 31" in gasref("calibrate points.csv --keep-suspects").out


def test_nothing_is_overwritten(gasref):
    write_points()
    Path("table.csv").write_text("mine")
    assert gasref("calibrate points.csv --out .").status == 2
    assert {path.name for path in Path().iterdir()} == {"points.csv", "table.csv"}


def test_the_kept_sample_still_converts(gasref):
    """It was made from table II, so it must give table III."""
    Path("later.csv").write_text("reading\n1661.5\n1671.5\n1681.5\n")
    line = f"prism convert {SAMPLE} --file later.csv --control 1559.6=1751.6 --out run --json"
    record = gasref(line).json()
    assert record["results"]["wavenumber"]["value"] == pytest.approx([1346, 1365, 1385], abs=0.5)
    assert record["tables"]["control_points"][0]["shift"] == pytest.approx(-1.5)
    scatter = json.loads(SAMPLE.read_text())["calibration"]["yardstick"]["scatter"]
    assert record["tables"]["conversions"][0]["u_reading"] == pytest.approx(scatter, rel=0.01)
    assert gasref("replay run/record.json").status == 0
    back = gasref(f"prism convert {SAMPLE} --wavenumber 1365 --json").json()
    assert back["results"]["reading"]["value"] == pytest.approx([1670], abs=0.25)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 2', "has format 2; this gasref reads up to format 1"),
        ("1750.1", "1750.2", "edited or damaged"),
        ("prism-calibration", "record", "not a prism-calibration file"),
        ("}", "", "not a prism-calibration file"),
    ],
)
def test_a_newer_or_damaged_calibration_is_refused(gasref, old, new, message):
    Path("saved.json").write_text(SAMPLE.read_text().replace(old, new))
    run = gasref("prism convert saved.json --reading 1700")
    assert run.status == 2
    assert message in run.err


def test_a_comparison_in_russian_keeps_an_english_record(gasref):
    write_points()
    shown = gasref("calibrate points.csv --compare --out run --lang ru").out
    assert "чтобы взять постоянные из таблицы IV, задайте --prism" in shown
    assert "Контрольная точка: 1559,6 см⁻¹, отсчёт 1750,1" in shown
    rows = json.loads(Path("run/record.json").read_text("utf-8"))["tables"]["comparison"]
    assert "the constants of table IV need 'prism'" in [row["problem"] for row in rows]


def test_a_reworded_message_does_not_fail_a_replay(gasref, monkeypatch):
    write_points()
    assert gasref("calibrate points.csv --compare --out run").status == 0
    monkeypatch.setitem(texts.entries("prism_calibration")["needs_prism"], "en", "name a prism")
    assert gasref("replay run/record.json").status == 1
    # A package with other wording has another digest of the whole.
    monkeypatch.setattr("gasref.jobs.replay.package_digest", lambda: "0" * 64)
    assert gasref("replay run/record.json").status == 0


def test_the_starter_has_the_same_values_in_both_languages():
    english, russian = (files(each)["points.csv"].decode().splitlines() for each in ("en", "ru"))
    assert english[0] != russian[0]
    assert [x for x in english if x[0] != "#"] == [x for x in russian if x[0] != "#"]


@pytest.mark.parametrize(
    "header",
    [
        '"Волновое число, см-1","Отсчёт по барабану, дел."',
        '"Волновое число ν, см⁻¹","Отсчет по барабану T, дел."',
        '"Wavenumber ν, cm-1","Drum reading T, divisions"',
    ],
)
def test_the_headings_of_its_own_report_and_loose_spellings(gasref, header):
    write_points(header=header)
    # The С of NaСl is Cyrillic.
    run = gasref(
        "calibrate points.csv --method 2 --prism NaСl --table 1660:1680:10 --lang RU --json"
    )
    tables = run.json()["tables"]
    assert (tables["fit"][0]["method"], tables["fit"][0]["prism"]) == ("II", "NaCl")
    assert [row["wavenumber"] for row in tables["calibration"]] == pytest.approx(
        [1346, 1365, 1385], abs=1
    )
