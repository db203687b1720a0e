"""The oracle's prism calibrations, against tables III and V and readings from known laws."""

import tomllib
from pathlib import Path

import pytest
from scipy import stats

from gasref_oracle.precision import mp
from gasref_oracle.procedures import prism

TABLES = Path(__file__).parents[2] / "standards" / "aleksandrov1955" / "tables"
LINES = [668, 750, 900, 1100, 1400, 1700, 2000]


def printed(name):
    rows = tomllib.loads((TABLES / f"table-{name}.toml").read_text("utf-8"))["rows"]
    return [row[1:3] for row in rows]


def law(nu, absorption=0):
    return 2000 - mp.mpf(8e8) / (nu**2 - 15625) + mp.mpf(absorption) * nu**2


def test_table_iii_follows_from_table_ii():
    rows = prism.table(prism.method_ii(printed("II"), 4), 1650, 1680, 10)
    for row, wavenumber in zip(rows, [1328, 1346, 1365, 1385], strict=True):
        assert abs(row.wavenumber - wavenumber) < 1


def test_the_best_degree_is_that_of_the_truth():
    points = [(1000 + 5 * t + 0.01 * t**3 + 0.01 * (-1) ** t, t) for t in range(20)]
    assert prism.best_degree(points) == 3


def test_table_v_lies_on_a_line_as_printed():
    curve = prism.method_iii(printed("V"), -49204)
    for nu, t in printed("V"):
        assert abs(1 / (curve(t) ** 2 + 49204) - 1 / (float(nu) ** 2 + 49204)) < 0.0003e-6


@pytest.mark.parametrize(
    "method",
    [
        lambda points: prism.method_iii(points, 15625),
        lambda points: prism.method_iii_in_ranges(points, [15625, 15625], [1014]),
        prism.method_iii_solved,
        lambda points: prism.method_v(points, 15625, 2),
    ],
)
def test_exact_readings_give_the_law_back(method):
    assert abs(method([(nu, law(nu)) for nu in LINES])(law(1234)) - 1234) < 1e-20


def test_method_iv_finds_the_absorption_term():
    points = [(nu, law(nu, 2e-6)) for nu in [*LINES, 3740, 16969]]
    assert abs(prism.method_iv(points, 15625)(law(3000, 2e-6)) - 3000) < 1e-20
    # The graph neglects A nu^2 along BC, and K Z at the sodium line.
    graph = prism.method_iv_graph(points, 15625, 2000)
    assert float(graph.constants["A"]) == pytest.approx(2e-6, rel=0.02)


def test_method_v_finds_the_power_law():
    lower = prism.method_v([(nu, law(nu)) for nu in LINES], 15625, 1)
    upper = [(nu, law(nu, 2e-6)) for nu in (2400, 3700, 6000, 16969)]
    curve = prism.method_v_extended(lower, law(2000), upper, 4)
    assert abs(curve.constants["alpha"] - 2) < 1e-20
    assert all(abs(curve(t) - nu) < 1e-15 for nu, t in [*upper, (1000, law(1000))])


def test_series_uncertainty_is_that_of_a_regression():
    ts = [1.0, 2.1, 2.9, 4.2, 4.8]
    line = stats.linregress([-2, -1, 0, 1, 2], ts)
    found = prism.series_estimate(list(zip(range(98, 103), ts, strict=True)), [0, 1], 3)
    assert [float(x) for x in found] == pytest.approx([100, line.intercept_stderr / line.slope, 3])


def test_control_points():
    assert float(prism.corrected_reading(1700, [(1751.6, 1750.1)])) == 1698.5
    assert [prism.corrected_reading(t, [(10, 11), (20, 23)]) for t in (0, 15, 30)] == [1, 17, 33]
