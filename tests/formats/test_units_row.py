"""A row of units under the names of a table."""

import pytest

from gasref.formats import read_table


@pytest.mark.parametrize(
    ("names", "units", "expected"),
    [
        ("time;signal", "(min);(pA)", ["min", "pA"]),
        ("time (min);signal [pA]", "(min);(pA)", ["min", "pA"]),
        ("time, min;signal / pA", "[min];[pA]", ["min", "pA"]),
    ],
)
def test_each_column_gets_its_unit_once(tmp_path, names, units, expected):
    path = tmp_path / "table.csv"
    path.write_text(f"{names}\n{units}\n1;5.5\n2;6.5\n3;7.5\n")
    table = read_table(path)
    assert [table.unit("time"), table.unit("signal")] == expected
    assert list(table.numbers("signal")) == [5.5, 6.5, 7.5]
