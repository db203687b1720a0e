"""Each way to fail, bad input, and the files that `gasref verify-gc` writes."""

from pathlib import Path

import pytest

from gasref.jobs.gc.verify import verify_gc
from gasref.records import read_record

AREAS = "[50000, 50100, 49900, 50200, 49800]"
CLAUSES = ["7", "8.1", "8.2", "8.3", "9", "10.1", "10.2", "10.3"]


@pytest.mark.parametrize(
    ("old", "new", "verdict", "last", "reason"),
    [
        ("inspection = true", "inspection = false", "fail", "7", "Clause 7.2: the external"),
        ("22 °C", "25.01 °C", None, "8.1", "Clauses 3 and 8.1: ambient temperature is 25.01 °C"),
        ("100 kPa", "83 kPa", None, "8.1", "Clauses 3 and 8.1: atmospheric pressure is 83 kPa"),
        ('"40 %"', '"81 %"', None, "8.1", "Clauses 3 and 8.1: relative humidity is 81 %"),
        ('"25 h"', '"23 h"', None, "8.2", "Clause 8.2.1: hold time"),
        ("trial_run = true", "trial_run = false", "fail", "8.3", "Clause 8.3.2: the trial run"),
        ("0.1.12", "0.1.8", "fail", "9", "Clause 9.2: software version is 0.1.8"),
        ('"10 uV"', '"35 mV"', "fail", "10.1", "Clause 10.1.9: PED (methane): detection limit"),
        (
            AREAS,
            "[48999.99, 49000, 50000, 51000, 51000.01]",
            "fail",
            "10.2",
            "Clause 10.2.6: uTCD (propane): relative standard deviation is 2.00001 %",
        ),
        ('"24 h"', '"20 h"', None, "10.3", "Clause 10.3.1: time of continuous running"),
        (
            "[791, 793]",
            "[770, 772]",
            "fail",
            "10.3",
            "Clause 10.3.3: FID (methane): relative change",
        ),
    ],
)
def test_each_way_to_fail_stops_and_names_its_clause(
    gasref, job, pdf_text, old, new, verdict, last, reason
):
    run = gasref(f"verify-gc {job(old, new)} --out out --certificate --arshin --json")
    record = run.json()
    assert (run.status, record["verdict"]) == (1, verdict)
    operations = record["tables"]["operations"]
    performed = [row["clause"] for row in operations if row["status"] != "not_performed"]
    assert performed == CLAUSES[: CLAUSES.index(last) + 1]
    assert ("micro.rsd" in record["results"]) == ("10.2" in performed)
    text = pdf_text("out/protocol.pdf")
    assert reason in text
    assert ("is unfit for use" if verdict else "No verification took place") in text
    assert "is fit for use" not in text
    always = {"record.json", "record.inputs", "protocol.pdf"}
    papers = {path.name for path in Path("out").iterdir()} - always
    assert papers == ({"notice.pdf", "arshin.xml"} if verdict else set())
    assert verdict is None or reason in pdf_text("out/notice.pdf")


def test_a_verifier_who_stopped_needs_no_later_readings(gasref, job):
    path = job("inspection = true", "inspection = false", before="standards_held")
    assert gasref(f"verify-gc {path}").status == 1
    path = job('"2 uV"', '"9 V"', AREAS, "[50000]", before="areas_24h")
    assert "Clause 10.1.9" in gasref(f"verify-gc {path}").out


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (AREAS, "[50000, 50100, 49900, 50200]", "5 to 10 injections, not 4"),
        (AREAS, str(list(range(50000, 50011))), "5 to 10 injections, not 11"),
        (AREAS, "[50000, 50100, 49900, 50200, 60000]", "rejects injection 5, which leaves 4"),
        (AREAS, "[50000, 0, 49900, 50200, 49800]", "areas: must be above 0, but value 2 is 0"),
        (AREAS, "[50000,5, 50100,25, 49900,1]", "50000,5 is not one number"),
        ("[50480, 50520]", "[50480,25, 50520]", "50480,25 is not one number"),
        (AREAS, "[]", "areas: is missing"),
        ("[50480, 50520]", "[50480]", "at least 2 injections, not 1"),
        ("[50480, 50520]", AREAS, "the very areas of the first series"),
        ("areas_24h = [50480, 50520]", "", "areas_24h: is missing, and clause 10.3.1"),
        ('type = "FID"', 'type = "ECD"', "unknown detector 'ECD'"),
        ('"2 uV"', '"2 pA"', "the noise is in pA and the areas in uV*s"),
        ('"uV*s"', '"uV"', "the noise is in uV and the areas in uV"),
        ('area_unit = "uV*s"', "", "add area_unit"),
        ('"2 uV"', '"0 uV"', "detector[1].noise: must be above 0"),
        ('carrier_flow = "30 cm3/min"', "", "carrier_flow: is missing"),
        ('column_flow = "1 cm3/min"', "", "column_flow: is missing"),
        ('"пропан"', '"methane"', "verified with propane, not methane"),
        ('"2 mm3"', '"2 mm3"\nmole_fraction = "1 %"', "mole_fraction: does not apply"),
        ('stock_error = "2 %"', 'stock_error = "2.0(1) %"', "takes no uncertainty"),
        ('name = "ped"', 'name = "fid"', "two detectors are named 'fid'"),
        ('"2 uV"', '"2 uV"\nlimits = { detection_limit = "1 g/s" }', "the limit of the uTCD"),
        ('"0042"', '" "', "instrument.serial: is blank"),
        ("0.1.12", "0.1.12-beta", "whole numbers with points"),
        ("trial_run = true", "", "checks.trial_run: is missing"),
        (', "PED"]', "]", "it lists 0 of type PED"),
        ("МП-853-2025", "МП-1-2020", "MP-853-2025 only"),
        ("2027-04-13", "2026-04-13", "must be later than date"),
    ],
)
def test_bad_input_gives_one_message_and_no_document(gasref, job, tmp_path, old, new, message):
    run = gasref(f"verify-gc {job(old, new)}")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err
    assert [path.name for path in tmp_path.iterdir()] == ["job.toml"]


def test_no_readings_are_not_a_pass(gasref, job):
    run = gasref(f"verify-gc {job(before='[[detector]]')}")
    assert run.status == 2
    assert "[[detector]]: is missing" in run.err


def test_only_a_periodic_verification_may_be_partial(gasref, job, pdf_text):
    fitted = ('"PED"]', '"PED", "ДТП"]')
    assert gasref(f"verify-gc {job(*fitted)} --lang ru --certificate --out out").status == 0
    for name in ("protocol", "certificate"):
        text = pdf_text(f"out/{name}.pdf")
        assert "в сокращённом объёме по п. 1.5" in text
        assert "Не поверялись: ДТП." in text
    assert "ПРОЕКТ" in text
    run = gasref(f"verify-gc {job(*fitted, 'periodic', 'initial')}")
    assert run.status == 2
    assert "no readings for the TCD" in run.err


def test_stated_limits_replace_the_printed_ones(gasref, job, pdf_text):
    assert gasref(f"verify-gc {job()} --out printed").status == 0
    text = pdf_text("printed/protocol.pdf")
    assert "exponents of the detection limits are in doubt" in text
    assert "stated by the laboratory" not in text
    path = job(
        '"2 uV"',
        '"2 uV"\nlimits = { detection_limit = "0.1 ng/cm3" }',
        "22 °C",
        "28 °C",
        "NovaVIEW",
        "Other",
        "[verifier]",
        '[limits]\nsource = "Type sheet"\nsoftware = "Other"\n'
        'temperature = ["10 °C", "30 °C"]\n[verifier]',
    )
    assert gasref(f"verify-gc {path} --out stated").status == 1
    text = pdf_text("stated/protocol.pdf")
    assert "Clause 10.1.9" in text
    assert "ambient temperature, software name, detection limit. Their source: Type sheet" in text


def test_a_certificate_asks_for_what_it_lacks(gasref, job):
    run = gasref(f"verify-gc {job('Лаборатория', '', '00000-00', '')} --certificate --out out")
    assert run.status == 2
    assert "instrument.registry_number, verifier.organisation" in run.err
    assert not Path("out").exists()


def test_nothing_is_overwritten_or_left_to_contradict(gasref, job):
    line = f"verify-gc {job()} --certificate --out out"
    assert [gasref(each).status for each in (line, line, f"{line} --force")] == [0, 2, 0]
    job("inspection = true", "inspection = false")
    assert "certificate.pdf is from an earlier run" in gasref(f"{line} --force").err
    assert read_record("out/record.json").verdict == "pass"


def test_the_starter_runs_and_replays_after_a_move(gasref):
    assert gasref("init verify-gc --out job").status == 0
    assert gasref("verify-gc job/verify-gc.toml --lang ru --out job/out").status == 0
    Path("job").rename("moved")
    assert gasref("replay moved/out").status == 0
    # Replay reads the kept copy, so only a change to that one counts.
    for folder, status in (("moved", 0), ("moved/out/record.inputs", 1)):
        table = Path(folder, "areas.csv")
        table.write_text(table.read_text().replace("615.2", "615.3"))
        assert gasref("replay moved/out").status == status


def test_the_cross_check_scores_its_own_reference(gasref):
    assert gasref("crosscheck export set --procedure repeatability --count 6").status == 0
    assert gasref("crosscheck score set set/reference.csv").status == 0


def test_the_terminal_speaks_russian(gasref, job):
    run = gasref(f"verify-gc {job('0.8 %', '1.2 %')} --lang ru --out out")
    shown = " ".join(run.out.split())
    assert "Хроматограф пригоден к применению." in shown
    assert "молярная доля контрольного вещества — 1,2 %, а по таблице В.1" in shown
    assert "требуется от 0,3 до 1 %" in shown


def test_the_starter_is_russian_in_russian_and_has_the_same_readings(gasref):
    records = []
    for language in ("en", "ru"):
        gasref(f"init verify-gc --lang {language} --out {language}")
        records.append(verify_gc(f"{language}/verify-gc.toml").record)
    english, russian = records
    assert list(english.results.values()) == list(russian.results.values())
    assert russian.inputs["instrument.serial"]["typed"] == "ПРИМЕР"
    assert russian.inputs["detector[1].substance"]["typed"] == "пропан"
    assert russian.tables["injections"][0]["origin"] == "vendor"
    assert len(russian.warnings) == 1
