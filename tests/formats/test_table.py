import csv
import io
import itertools
import zipfile
from pathlib import Path

import numpy as np
import pytest

from gasref.errors import GasrefWarning, InputError
from gasref.formats.tables import cells as table_cells
from gasref.formats.tables import workbook_limits
from gasref.formats.tables.cells import Grid
from gasref.formats.tables.reading import parse_table, read_table
from gasref.formats.tables.workbook import pick_sheet
from gasref.formats.tables.writing import table_csv

SAMPLES = Path(__file__).parents[1] / "samples"
X, Y = [999.5, 1000.25, 12001.75], [0.125, -0.5, 2.5e-5]


def table(text, **options):
    return parse_table(text.encode(), "t.csv", **options)


def columns(text, **options):
    read = table(text, **options)
    return [read.numbers(at).tolist() for at in range(read.width)]


@pytest.mark.parametrize("separator", [",", ", ", ";", "; ", "\t", " ", "    ", "|"])
@pytest.mark.parametrize("top", ["", "x{s}y\n", "Sample 12, 02.03.2026\n\nx{s}y\n", "# x{s}y\n"])
def test_every_way_of_saving_gives_the_same_numbers(separator, top):
    marks = "." if "," in separator else ".,"
    for mark, group, minus, trailing, end in itertools.product(
        marks, ["", " ", "\xa0"], "-−", ["", separator], ["\n", "\r\n", "\r", "\n\n"]
    ):
        rows = [
            separator.join(
                f"{value:_}".replace("_", group).replace(".", mark).replace("-", minus)
                for value in row
            )
            for row in zip(X, Y, strict=True)
        ]
        text = top.format(s=separator) + "".join(row + trailing + end for row in rows)
        assert columns(text) == [X, Y], text
        assert table(text).names == (("x", "y") if top else ()), text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('"x","y"\n"1,5","2"\n"2,5","3"', [[1.5, 2.5], [2, 3]]),
        ('x,y\n"1,234.5",2\n"2,000",3\n', [[1234.5, 2000], [2, 3]]),
        ("x;y\n1.234,5;2\n2.000;3\n", [[1234.5, 2000], [2, 3]]),
        ("x;y\n1,234;2\n2,345;3\n", [[1.234, 2.345], [2, 3]]),
        ("x\ty\n1,234\t0,5\n2,345\t0,6\n", [[1.234, 2.345], [0.5, 0.6]]),
        ("x;y\n1.234;0.5\n2.345;0.6\n", [[1.234, 2.345], [0.5, 0.6]]),
        ("1,234.5 0.5\n1,235.5 0.6\n", [[1234.5, 1235.5], [0.5, 0.6]]),
        ("1,234.5\n2,235.5\n", [[1, 2], [234.5, 235.5]]),
        ("x;T, %\n1;52,5%\n2;7 %\n", [[1, 2], [52.5, 7]]),
        ("sep=;\nx;y\n1;2\n", [[1], [2]]),
        ("x,y\n1,2\n3,4\n", [[1, 3], [2, 4]]),
        ("x, y\n1, 2\n3, 4\n", [[1, 3], [2, 4]]),
        ("x y\n1 200\n3 400\n", [[1, 3], [200, 400]]),
        ("area\n8412,5\n8390\n", [[8412.5, 8390]]),
        ("area\n8 412,5\n8 390,1\n", [[8412.5, 8390.1]]),
        ("peak area\n8412.5\n8390\n", [[8412.5, 8390]]),
        ("8412.5\n8390\n", [[8412.5, 8390]]),
        ("x;y\n1,5Е-3;1.0D+02\n+,5;5.\n", [[1.5e-3, 0.5], [100, 5]]),
        ("x，y\n１.５，2\n2.5，3\n", [[1.5, 2.5], [2, 3]]),
        (";x;y\n;1;2\n;;\n;3;4\n", [[1, 3], [2, 4]]),
        ("x y\n--- ---\n1 2\n# note\n3 4\n; note", [[1, 3], [2, 4]]),
        ('Cell 4" long\nx,y\n1.5,2\n2.5,3\n', [[1.5, 2.5], [2, 3]]),
        ('"Cell\nx,y\n1.5,2\n2.5,3\n', [[1.5, 2.5], [2, 3]]),
        ("Sample;A\nScans;16\nResolution;4\nx;y\n1;2\n3;4\n", [[1, 3], [2, 4]]),
        ("TITLE\tA\nNPOINTS\t2\nFIRSTX\t1\nXYDATA\n1\t2\n3\t4\n", [[1, 3], [2, 4]]),
        ("2026-03-02 10:15\n1.5,2\n2.5,3\n", [[1.5, 2.5], [2, 3]]),
        ("2026 calibration\nx y\n1.5 2\n2.5 3\n", [[1.5, 2.5], [2, 3]]),
        ("a;b;c\nd;e\nf\ng;h\ni;j\nx,y\n1.5,2\n2.5,3\n", [[1.5, 2.5], [2, 3]]),
    ],
)
def test_forms(text, expected):
    assert columns(text) == expected


@pytest.mark.parametrize("separator", [",", ";", "\t", "   "])
def test_names_text_and_optional_columns(separator):
    rows = ["Report", "", "Name|Peak area (pA*s)|Note", "carbon monoxide|12.5|-", "", "CH4|7|new"]
    read = table("\n".join(rows).replace("|", separator))
    assert (read.titles, list(read.rows)) == (("Report",), [4, 6])
    assert read.text("NAME") == ["carbon monoxide", "CH4"]
    assert read.numbers("peak_area").tolist() == [12.5, 7]
    assert read.unit("peak area") == "pA*s"
    assert (read.find("weight"), read.find("примечание", "note")) == (None, 2)
    with pytest.raises(InputError, match="no column is named 'weight'; its columns are 1 'Name'"):
        read.require("weight")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("name;area\n;pA*s\nCO;1\n", ("name", "area (pA*s)")),
        ("t;area\n[s];[V]\n1;1\n", ("t [s]", "area [V]")),
        ("Time (s) Signal (mV)\n1 2\n3 4\n", ("Time (s)", "Signal (mV)")),
        ("Время, с,Сигнал, мВ\n1.5,2\n2.5,4\n", ("Время, с", "Сигнал, мВ")),
        ('"Peak\narea",t\n1.5,2\n', ("Peak area", "t")),
        ("#,area\n1,2.5\n2,3.5\n", ("#", "area")),
        ("cm-1,10,20,50\n1000.5,1,2,3\n1001.5,1,2,3\n", ("cm-1", "10", "20", "50")),
        ("cm-1,10ppm\n1000.5,1\n1001.5,2\n", ("cm-1", "10ppm")),
        ("id,value\nfirst,1.5 g\nsecond,2 g\n", ("id", "value")),
        ("Answers\nid,value,note\na,,\nb,,\n", ("id", "value", "note")),
        ("x1,y1\n1.5,2\n2.5,3\n", ("x1", "y1")),
        ("name,O2\nfirst,2.5\nsecond,3\n", ("name", "O2")),
    ],
)
def test_headers(text, names):
    assert table(text).names == names


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("header", ["", "x|y\n", "Title\nwavenumber|absorbance\n"])
@pytest.mark.parametrize("at", [0, 1, 3, 5])
@pytest.mark.parametrize(
    "bad",
    [
        "1000.5|abc", "1000.5|", "|0.5", "1000.5", "1OOO.5|0.5", "1000.5|0.5.1", "#REF!|#REF!",
        "#N/A|0.5", "1000.5|0.5|7", "1000.5|1_0", "1000.5|1e999", "1000.5|NaN", "1000.5|<0.1",
        "n/a|n/a", "#####|0.5", "1000.5|01.май", "abc|0.5",
    ],
)  # fmt: skip
@pytest.mark.filterwarnings("error")
def test_a_bad_row_is_reported_wherever_it_stands(separator, header, at, bad):
    rows = [f"{1001.5 + n}|0.25" for n in range(5)]
    rows.insert(at, bad)
    number = at + 1 + header.count("\n")
    # A first row that begins with a word may be a title, so it gets only a warning.
    fault = GasrefWarning if (number, bad) == (1, "abc|0.5") else InputError
    with pytest.raises(fault, match=rf"t\.csv: row {number}\b"):
        columns((header + "\n".join(rows)).replace("|", separator))


@pytest.mark.parametrize(
    ("text", "as_comma", "as_point"),
    [
        ("x\ty\n1,234\t1\n2,345\t2\n", [1.234, 2.345], [1234, 2345]),
        ('x,y\n"1,234",0.5\n"2,345",0.6\n', [1.234, 2.345], [1234, 2345]),
        ("x;y\n1.234;0,5\n2.345;0,6\n", [1234, 2345], [1.234, 2.345]),
        ("x;y\n0.5;1\n2,345;2\n", [0.5, 2.345], [0.5, 2345]),
        ("8412,5\n8390,25\n", [8412.5, 8390.25], [8412, 8390]),
        ("Площадь, пА\n8412,5\n8390,25\n", [8412.5, 8390.25], [8412, 8390]),
    ],
)
def test_a_doubtful_mark_needs_the_option(text, as_comma, as_point):
    with pytest.raises(InputError, match=r'may be .*decimal = "comma"'):
        columns(text)
    assert columns(text, decimal="comma")[0] == as_comma
    assert columns(text, decimal=".")[0] == as_point


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y\n1000,5,0,25\n1001,5,0,35\n", "commas seem to separate both"),
        ("x,y,\n1000.5,0.25,\n1001.5,0,35,\n1002.5,0.4,\n", "row 3"),
        ("x,y\n1.5,2\n2.5,3\n\nx,y\n3.5,2\n4.5,3\n", "row 5"),
        ("x,y\n1.5,2\n2.5,3\nTotal,5\n", "row 4"),
        ("x,y\nabc,2\ndef,2\n1.5,2\n2.5,3\n", "row 2"),
        ("x,y\n1.5,2\n***,***\n2.5,3\n", "row 3"),
        ("x,y\n", "no rows of data"),
        (" \n\n", "no table"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        columns(text)


@pytest.mark.parametrize(
    "text",
    [
        "Operator;Lab\nTemperature;23\n\nname;area\nCO;1\nNO;2\n",
        "Name;Sample 7\nname;area\nCO;lost\nNO;2\n",
        "name;area\n;pA*s\nCO;1\nNO;2\n",
        "name;1;2\nCO;1;1\nNO;2;2\n",
    ],
)
def test_expected_names_settle_which_row_is_the_header(text):
    assert table(text, expect=["name", "area"]).text("name") == ["CO", "NO"]


def test_names_that_are_partly_numbers_lose_no_row():
    assert table("name;area\nCO;1\nNO;2\n3;5\n4;6\n").text("name") == ["CO", "NO", "3", "4"]


def test_a_comment_that_looks_like_data_is_warned_of():
    with pytest.warns(GasrefWarning, match="row 2, '# 1;8412', is not read as data"):
        table("run;area\n# 1;8412\nsecond;8390\n")


def test_blanks_and_gaps_are_nan_only_when_asked_for():
    read = table("x,y,u\n1.5,nan,\n2.5,1,0.5\n")
    np.testing.assert_equal(read.numbers("y", gaps=True), [np.nan, 1])
    np.testing.assert_equal(read.numbers("u", blanks=True), [np.nan, 0.5])
    with pytest.raises(InputError, match="row 2, column 'u': the cell is empty"):
        read.numbers("u")


def test_one_bad_cell_in_a_long_file_is_found():
    rows = [f"{n}.5,0.25" for n in range(20_000)]
    rows[12_344] = "12344.5,0.2S"
    with pytest.raises(InputError, match=r"row 12345, column 2: '0\.2S' is not a number"):
        columns("\n".join(rows))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks(kind):
    read = read_table(SAMPLES / f"spectrum.{kind}")
    assert (read.titles, list(read.rows)) == (("Проба 7",), [5, 6, 7])
    assert read.numbers("волновое число").tolist() == [999.5, 1000, 1000.5]
    assert read.numbers(1).tolist() == [1.234, -0.25, 0.5]


def test_a_sheet_of_words_needs_no_choice():
    notes, data = Grid([["Read me"]], [1]), Grid([["1", "2"]], [1])
    assert pick_sheet({"notes": notes, "data": data}, None) is data


def test_sheets():
    path = SAMPLES / "sheets.xlsx"
    with pytest.raises(InputError, match="2 sheets; pick one with 'part': 1 'Day', 2 'Faults'"):
        read_table(path)
    assert read_table(path, part="day").numbers("second").tolist() == [3, 4]
    for column in ("date", "error"):
        with pytest.raises(InputError, match=f"row 3, column '{column}'"):
            read_table(path, part=2).numbers(column)


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("xlsx", b'r="C7"', b'r="XFD1048576"'),
        (
            "ods",
            b'office:value="999.5"',
            b'office:value="1" table:number-columns-repeated="999999999"',
        ),
    ],
)
def test_a_far_cell_is_refused_before_the_sheet_is_built(kind, old, new):
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(SAMPLES / f"spectrum.{kind}") as source,
        zipfile.ZipFile(changed, "w") as target,
    ):
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    with pytest.raises(InputError, match="larger than the limit"):
        parse_table(changed.getvalue(), "t")


def test_limits(monkeypatch):
    monkeypatch.setattr(workbook_limits, "LARGEST_UNPACKED", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(SAMPLES / "spectrum.xlsx")
    monkeypatch.setattr(table_cells, "MOST_ROWS", 10)
    with pytest.raises(InputError, match="limit of 10 rows"):
        table("1.5,2\n" * 11)


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@SUM(A1)", " =1", "\t=1", "a;=1", "a\r=1"])
@pytest.mark.parametrize("separator", ",;")
def test_written_text_cannot_start_a_formula(text, separator):
    written = table_csv([text], [[text]]).decode()
    rows = csv.reader(io.StringIO(written), delimiter=separator)
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)
    assert text.strip()[-2:] in written


def test_a_written_table_reads_back():
    rows = [["метан, 5 %", np.float64(-0.1) + 0.3, None], ["CO", -1.234, 7]]
    read = parse_table(table_csv(["name", "value", "n"], rows), "t")
    assert read.text("name") == ["метан, 5 %", "CO"]
    assert read.numbers("value").tolist() == [-0.1 + 0.3, -1.234]
    np.testing.assert_equal(read.numbers("n", blanks=True), [np.nan, 7])


def test_a_bad_cell_is_reported_in_russian():
    table = parse_table("x;площадь\n1;2\n3;нет\n4;5\n".encode(), "t.csv")
    with pytest.raises(InputError) as caught:
        table.numbers("площадь")
    russian = "t.csv: строка 3, столбец 'площадь': 'нет' не является числом"
    assert caught.value.message.text("ru") == russian


def test_the_repr_of_a_table_leaves_out_its_cells():
    table = parse_table(b"x,y\n" + b"1.5,2.5\n" * 1000, "t.csv")
    assert repr(table) == "<Table 't.csv', 1000 × 2: 1 'x', 2 'y'>"
