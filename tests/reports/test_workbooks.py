"""The workbooks, read back by another library than the one that wrote them."""

import csv
import zipfile
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

CELL = "--temperature 300K --pressure 1atm --path 1m --window 2160:2180 --resolution 1"
CELL += " --apodization happ-genzel"


def rows(path):
    header, *lines = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    return [dict(zip(header, line, strict=True)) for line in lines]


def test_a_budget_has_numbers_as_numbers(gasref):
    # K = 1 + 20/2, so the sensitivities are 1/2 and -20/4, and u = sqrt(0.1² + 0.5²).
    gasref(
        'eval mp853.6 split_flow="20.0(2) cm3/min" column_flow="2.0(1) cm3/min" --xlsx --out out'
    )
    column, split, total = rows("out/budget.xlsx")
    assert (column["Input"], split["Input"]) == ("column_flow", "split_flow")
    assert (column["Sensitivity"], split["Sensitivity"]) == pytest.approx((-5, 0.5))
    assert (total["Value"], total["Contribution"]) == pytest.approx((11, 0.26**0.5))


def test_a_series_keeps_a_name_that_looks_like_a_formula(gasref):
    gasref(f"simulate --gas CO=50ppm {CELL} --out =1+1.csv")
    Path("empty.csv").touch()
    gasref(f"retrieve =1+1.csv empty.csv --gas CO {CELL} --xlsx --lang ru --out out")
    done, failed = rows("out/summary.xlsx")
    assert (done["Спектр"], failed["Состояние"]) == ("=1+1.csv", "ошибка")
    assert done["Молярная доля CO, моль/моль"] == pytest.approx(50e-6, rel=1e-3)
    assert b"<f>" not in zipfile.ZipFile("out/summary.xlsx").read("xl/worksheets/sheet1.xml")


def test_the_calibration_table_is_that_of_the_csv(gasref):
    gasref("init calibrate --out .")
    gasref("calibrate points.csv --xlsx --out out")
    with Path("out/table.csv").open(encoding="utf-8-sig") as file:
        expected = [float(row["wavenumber"]) for row in csv.DictReader(file)]
    assert [row["Wavenumber ν, cm⁻¹"] for row in rows("out/table.xlsx")] == pytest.approx(expected)


def test_a_workbook_is_not_overwritten_unasked(gasref):
    Path("out").mkdir()
    Path("out/budget.xlsx").write_text("edited")
    run = gasref("eval mp853.6 split_flow=2.0(1)L/h column_flow=1L/h --xlsx --out out")
    assert run.status == 2
    assert [each.read_text() for each in Path("out").iterdir()] == ["edited"]
