"""A workbook is exported, filled in by typing or with formulas, and scored."""

import json
import re
from pathlib import Path
from statistics import fmean, stdev

import pytest
from pypdf import PdfReader

from gasref.commands import deliver
from gasref.crosscheck.answers import answer_from
from gasref.crosscheck.selection import select
from gasref.quantities.notation import unit_name

SCORE = "crosscheck score set set/tasks.xlsx"
# The method that `init` writes, as a laboratory would put it into a spreadsheet.
FORMULAS = {
    "V_m": "=ROUND(8.314462618*({t}+273.15)/{p},3)",
    "c": "=ROUND(AVERAGE({x})*28.01*{p}/8.314462618/({t}+273.15),3)",
    "s_r": "=ROUND(100*STDEV({x})/AVERAGE({x}),3)",
    "n": "=COUNT({x})",
    "ε": "=ROUND(TINV(0.05,{n}-1)*100*STDEV({x})/AVERAGE({x})/SQRT({n}),3)",
    "заключение": '=IF({s_r}<=2,"да","нет")',
}


def propane_program(sample_volume, pressure, mole_fraction, temperature, areas, **rest):
    """It has the prescribed molar mass built in, and refuses what the procedure does not allow."""
    assert 15 <= temperature <= 25
    assert 84_000 <= pressure <= 106_000
    assert 0.3 <= mole_fraction <= 1
    assert 5 <= len(areas) <= 10
    # The critical value of Grubbs' test for five areas at 5 %. It grows with their number.
    assert max(abs(x - fmean(areas)) for x in areas) / stdev(areas) < 1.715
    split = 1 + rest["split_flow"] / rest["column_flow"]
    mass = sample_volume * 0.01 * pressure * 44.097 * mole_fraction
    mass /= 8.314e6 * (temperature + 273) * split
    limit = 2 * rest["noise"] * mass / (fmean(areas) * rest["carrier_flow"] / 60)
    return {"mass": f"{mass:.3e}", "detection_limit": f"{limit:.3e}"}


def split_factor(style):
    return lambda split_flow, column_flow: {"result": style % (1 + split_flow / column_flow)}


@pytest.fixture
def split(quick, book):
    assert quick("crosscheck export set --equation mp853.6 --by-hand").status == 0
    return book("set/tasks.xlsx")


def test_from_a_method_through_a_faulty_spreadsheet_to_a_russian_report(gasref, book, recalculated):
    assert gasref("init method --out . --lang ru").status == 0
    export = "crosscheck export set --method method.toml --withhold-answers --lang ru --force"
    assert gasref(export).status == 0
    sheet = book("set/tasks.xlsx")
    # The guides name these cells.
    assert (sheet.letter("x[1]"), sheet.letter("x[10]"), min(sheet.rows)) == ("B", "K", 14)
    sheet.fill_down(**FORMULAS)
    score = "crosscheck score set saved/tasks.xlsx --decimals 3 --lang ru --out"
    recalculated("set/tasks.xlsx")
    assert gasref(f"{score} right").status == 0

    book("set/tasks.xlsx").fill_down(
        s_r=FORMULAS["s_r"].replace("STDEV", "STDEVP"), ε=FORMULAS["ε"].replace("STDEV", "STDEVP")
    )
    recalculated("set/tasks.xlsx")
    heading = "--heading number=7 --heading instrument=Расчёт-CO --docx"
    assert gasref(f"{score} faulty {heading}").status == 1
    assert Path("faulty/report.docx").exists()
    pages = PdfReader("faulty/report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "Программа и её версия Расчёт-CO" in text
    assert "НЕ СООТВЕТСТВУЕТ" in text
    assert "n вместо n − 1 (s_r: sd(x))" in text
    assert "Наименьшая обнаруживаемая ошибка" in text
    assert "Положительное заключение при невыполненном нормативе" in text
    assert gasref("replay faulty").status == 0


# The last is CSV in Windows-1251 with semicolons, and with every digit.
@pytest.mark.parametrize(
    "kind", ["xlsx", "ods", "xls", "csv:Text - txt - csv (StarCalc):59,34,34,1,,0,false,true,false"]
)
def test_formulas_pass_at_full_precision_however_the_book_is_saved(quick, book, recalculated, kind):
    quick("crosscheck export set --equation mp853.8 --lang ru")
    book("set/tasks.xlsx").fill_down(result="=100*STDEV({areas})/AVERAGE({areas})")
    run = quick(f"crosscheck score set {recalculated('set/tasks.xlsx', kind)} --json")
    assert (run.status, run.json()["warnings"]) == (0, [])
    assert run.json()["results"]["tasks"]["value"] == 12


def test_a_formula_that_fails_is_one_failed_answer(quick, split, recalculated):
    split.fill_down(result="=1+{split_flow}/{column_flow}")
    assert "let the spreadsheet compute them" in quick(SCORE).err
    split.change({f"D{split.header_row + 1}": "=1/0"})
    record = quick(f"crosscheck score set {recalculated(split.path)} --json").json()
    assert (record["verdict"], record["results"]["failed"]["value"]) == ("fail", 1)


@pytest.mark.parametrize("seed", range(3))
def test_a_conforming_program_with_four_digits_passes(quick, book, seed):
    quick(f"crosscheck export set --procedure detection-limit.tcd --by-hand --seed {seed}")
    book("set/tasks.xlsx").type_in(propane_program)
    assert quick(f"{SCORE} --digits 4").status == 0
    run = quick(SCORE)
    assert (run.status, "give --digits 4." in " ".join(run.out.split())) == (1, True)


def test_short_answers_are_told_their_option(quick, split):
    split.type_in(split_factor("%.1f"))
    option = re.search(r"as displayed, give (--\w+ \d)\.", " ".join(quick(SCORE).out.split()))
    assert quick(f"{SCORE} {option[1]}").status == 0
    assert quick(f"{SCORE} --decimals 1").status == 0
    assert quick(f"{SCORE} --decimals 2").status == 1


def test_each_sheet_is_scored_and_a_part_on_request(quick, book):
    quick("crosscheck export set --equation mp853.6 --equation mp853.G2 --by-hand")
    book("set/tasks.xlsx").type_in(split_factor("%.4g"))
    assert quick(f"{SCORE} --digits 4 --equation mp853.6").status == 0
    assert "No answer (12)" in quick(f"{SCORE} --digits 4").out
    book("set/tasks.xlsx", 2).type_in(
        lambda volume_error, flask_volume: {"result": f"{100 * volume_error / flask_volume:.4g}"}
    )
    assert quick(f"{SCORE} --digits 4").status == 0


def test_a_header_may_state_the_programs_own_unit(quick, split):
    split.type_in(
        lambda split_flow, column_flow: {"result": f"{100 + 100 * split_flow / column_flow:.0f}"}
    )
    assert quick(f"{SCORE} --decimals 0").status == 1
    split.change({f"D{split.header_row}": "Answer: result, %"})
    assert quick(f"{SCORE} --decimals 0").status == 0


def test_a_changed_input_is_refused_at_its_cell(quick, split):
    split.type_in(split_factor("%.4g"))
    split.change({f"C{split.header_row + 2}": "7"})
    run = quick(SCORE)
    assert run.status == 2
    assert f"row {split.header_row + 2}, column 'column_flow" in run.err


def test_a_filled_workbook_is_not_overwritten(quick, split):
    split.type_in(split_factor("%.4g"))
    filled = split.path.read_bytes()
    Path("set/tasks.json").unlink()
    assert quick("crosscheck export set --equation mp853.6").status == 2
    assert split.path.read_bytes() == filled


def test_outputs_that_differ_only_in_case_are_told_apart(quick, book):
    Path("own.toml").write_text(
        'title = "=Trial"\n[inputs]\nk = { from = 1, to = 9, step = 0.01 }\n'
        '[results]\nc = { formula = "2 * k" }\nC = { formula = "k^2" }\n'
    )
    quick("crosscheck export set --method own.toml")
    filled = book("set/tasks.xlsx")
    filled.type_in(lambda k: {"c": repr(2 * k), "C": repr(k * k)})
    assert (quick(SCORE).status, filled.remarks[0]) == (0, "=Trial")
    assert quick("crosscheck score set set/reference.csv").status == 0


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_unit_of_each_header_reads_back(language):
    for unit in {unit for subject in select() for unit in subject.outputs.values()}:
        answer = answer_from(1.0, "1", unit_name(unit, language), unit)
        assert answer.factor == pytest.approx(1, rel=1e-15), unit


def test_each_procedure_has_its_sheet_in_the_commands_language(quick, book):
    families = {x.id.partition(".")[0]: x.id for x in select() if list(x.equations) != [x.id]}
    draw = {"count": 3, "by_hand": True}
    options = {"folder": "set", "procedures": list(families.values()), "draw": draw}
    deliver("crosscheck export", options, "ru")
    subjects = json.loads(Path("set/tasks.json").read_text())["subjects"]
    assert len(subjects) == len(families) > 8
    for number, subject in enumerate(subjects, start=1):
        sheet = book("set/tasks.xlsx", number)
        assert (sheet.remarks[0], sheet.headers[0]) == (subject["id"], "Задание")
