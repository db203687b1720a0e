"""Workbooks are read back with calamine, which shares no code with their writer."""

import io
import zipfile

from python_calamine import CalamineWorkbook

from gasref.formats.tables.xlsx import Sheet, table_xlsx, workbook_xlsx


def _opened(content):
    return CalamineWorkbook.from_filelike(io.BytesIO(content))


def test_numbers_are_numbers_and_text_is_never_a_formula():
    texts = ["=1+1", "{=SUM(A1)}", "+7", "007", "https://example.org", "<r><t>x</t></r>", "Проба"]
    content = table_xlsx(["=name", "x"], [[text, 1.25e-7] for text in texts] + [["none", None]])
    rows = _opened(content).get_sheet_by_index(0).to_python()
    assert rows == [["=name", "x"], *([text, 1.25e-7] for text in texts), ["none", ""]]
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet
    assert b"hyperlink" not in sheet


def test_titles_are_made_acceptable_to_excel():
    titles = ["a/b", "A B", "", "x" * 40, "x" * 41]
    names = _opened(workbook_xlsx(Sheet(each, ["n"], [[1]]) for each in titles)).sheet_names
    assert names == ["a b", "A B 2", "3", "x" * 31, "x" * 29 + " 5"]


def test_equal_tables_give_equal_files():
    assert table_xlsx(["x"], [[float("inf")]]) == table_xlsx(["x"], [["inf"]])
