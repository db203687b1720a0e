import math
from xml.etree import ElementTree

import pytest

from gasref import InputError, Q
from gasref.quantities import budget, correlate, type_a, type_a_together, type_b


def test_rows_name_each_input_in_its_own_unit_largest_first():
    width, height = Q("200(3) cm"), type_b("3 m", "0.3 m")
    split = budget((width * height).to("m**2"), {"width": width, "height": height, "n": Q(1)})
    tall, wide = split.rows
    assert (tall.name, tall.distribution, wide.name, wide.unit) == (
        "height",
        "rectangular",
        "width",
        "cm",
    )
    assert (tall.sensitivity, wide.sensitivity) == pytest.approx((2, 0.03))
    assert split.u == pytest.approx(math.sqrt(0.12 + 0.0081))
    assert tall.share == pytest.approx(100 * 0.12 / 0.1281)
    assert split.correlation_share == split.unlisted_share == 0


def test_members_of_a_list_have_a_row_each():
    areas = Q("[10(1); 20; 30(2)]")
    rows = budget(areas[0] - 3 * areas[2], {"areas": areas}).rows
    assert [(row.name, row.sensitivity) for row in rows] == [("areas[3]", -3), ("areas[1]", 1)]


@pytest.mark.parametrize("r", [-0.5, 0.5, 1])
def test_correlation_has_its_own_share_and_leaves_the_sensitivities_alone(r):
    inputs = correlate({"a": "10(3)", "b": "20(4)"}, {("a", "b"): r})
    split = budget(inputs["a"] + 2 * inputs["b"], inputs)
    assert [row.sensitivity for row in split.rows] == pytest.approx([2, 1])
    assert split.correlation_share == pytest.approx(100 * 48 * r / (9 + 64 + 48 * r))


def test_an_input_left_off_the_list_is_not_hidden():
    listed, forgotten = Q("1(3)"), Q("1(4)")
    assert budget(listed + forgotten, {"listed": listed}).unlisted_share == pytest.approx(64)


def test_inputs_that_share_a_source_are_refused():
    a, b = Q("1(3)"), Q("1(4)")
    with pytest.raises(InputError, match="one variable"):
        budget(a + a, {"a": a, "again": 2 * a})
    with pytest.raises(InputError, match="shares a source"):
        budget(a + (a + b), {"sum": a + b, "a": a})


def test_degrees_of_freedom_by_welch_satterthwaite():
    first, second = type_a("[1; 2; 3]"), type_a("[4; 5; 6]")
    assert budget(first + second, {}).degrees_of_freedom == pytest.approx(4)
    # Student's t at 95 %, from any table.
    assert budget(first, {}).coverage_factor() == pytest.approx(4.303, abs=5e-4)
    assert budget(Q("1(1)"), {}).coverage_factor() == pytest.approx(1.960, abs=5e-4)


def test_series_observed_together_count_as_one():
    first, second = type_a_together(["[1; 2; 4; 3]", "[2; 1; 5; 5]"])
    split = budget(first - second, {"first": first, "second": second})
    assert split.degrees_of_freedom == pytest.approx(3)
    assert {row.type for row in split.rows} == {"A"}


def test_a_budget_prints_as_a_table():
    # u² = 3² + (2 · 2)² = 25, of which the inputs give 9 and 16.
    a, b = Q("100(3) kPa"), Q("50(2) kPa")
    split = budget(a - 2 * b, {"a": a, "b": b})
    assert str(split) == repr(split)
    assert str(split).splitlines() == [
        "Uncertainty budget (k = 1), contributions in kPa",
        "input  value            distribution  sensitivity  contribution  share, %",
        "b      50.0 ± 2.0 kPa   normal                 -2             4      64.0",
        "a      100.0 ± 3.0 kPa  normal                  1             3      36.0",
        "Combined: u = 5 kPa, effective degrees of freedom ∞",
    ]
    assert str(budget(a - 2 * b, {"a": a})).splitlines()[-2].split() == ["not", "listed", "64.0"]


def test_the_table_shows_what_a_correlation_adds():
    # u² = 1 + 1 + 2 · 0.5 = 3.
    inputs = correlate({"a": "5(1) g", "b": "7(1) g"}, {("a", "b"): 0.5})
    lines = str(budget(inputs["a"] + inputs["b"], inputs)).splitlines()
    assert lines[-2].split() == ["correlation", "33.3"]


def test_a_notebook_gets_the_table_with_names_escaped():
    a = Q("100(3) kPa")
    page = ElementTree.fromstring(f"<div>{budget(a, {'p<1> & q': a})._repr_html_()}</div>")
    cells = [cell.text for cell in page.iter("td")]
    assert cells == ["p<1> & q", "100.0 ± 3.0 kPa", "normal", "1", "3", "100.0"]
    assert len(list(page.iter("th"))) == len(cells)
