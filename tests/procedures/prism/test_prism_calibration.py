from dataclasses import replace

import numpy as np
import pytest

from gasref.errors import FitError, GasrefWarning, InputError
from gasref.formats.saved.prism import calibration_json, read_calibration
from gasref.procedures.prism.calibration import calibrate, screen, with_reading_uncertainty
from gasref.procedures.prism.conversion import control_points, to_readings, to_wavenumbers
from gasref.procedures.prism.methods import METHODS, Method, compare
from gasref.procedures.prism.points import Points, repeated
from gasref.procedures.prism.tabulation import equal_steps, tabulate
from gasref.quantities import Q
from gasref.standards import table

pytestmark = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
EXACT_LINES = Q(0, "%")


def points(lines, readings):
    return Points.from_columns(Q(lines, "1/cm"), Q(readings))


def table_ii(**wrong):
    """`row_5=1780` puts another line in row 5."""
    rows = table("aleksandrov1955.table-II")
    lines = rows.column("wavenumber").magnitude
    for name, line in wrong.items():
        lines[int(name.removeprefix("row_")) - 1] = line
    return points(lines, rows.column("reading"))


def noisy(salt, lines, random):
    return points(lines, (salt.readings(lines) + random.normal(0, 0.2, len(lines))).round(1))


@pytest.mark.parametrize(
    ("name", "band", "stated"),
    [(name, "water", False) for name in METHODS]
    + [("II", "water", True), ("IV", "wide", False), ("V", "wide", True)],
)
def test_the_uncertainty_covers_the_truth(salt, water_lines, wide_lines, name, band, stated):
    lines = water_lines if band == "water" else wide_lines
    truth = np.geomspace(0.99 * lines[0], min(lines[-1], 3740), 12)
    random, scores = np.random.default_rng(1955), []
    for _ in range(40):
        measured = noisy(salt, lines, random)
        measured = with_reading_uncertainty(measured, 0.2) if stated else measured
        found = calibrate(measured, Method(name, "NaCl"), line_error=EXACT_LINES)
        rows = zip(found.at_readings(salt.readings(truth)), truth, strict=True)
        scores += [abs(row.wavenumber - nu) / row.u / found.coverage_factor for row, nu in rows]
    # 95 % is claimed. Some 160 of the 480 errors are independent, so 90 % is three deviations off.
    assert np.mean(np.array(scores) < 1) > 0.90
    # An honest u puts the median at 0.34, and one that is twice too large at 0.17.
    assert np.median(scores) > 0.17


def test_a_method_that_does_not_fit_says_so_in_its_uncertainty(salt, wide_lines):
    exact = points(wide_lines, salt.readings(wide_lines).round(2))
    with pytest.warns(GasrefWarning, match=r"condition \(3\) is not met"):
        found = calibrate(exact, Method("IV", "NaCl", "graph"), line_error=EXACT_LINES)
    (entry,) = found.at_readings(salt.readings(3000.0))
    assert abs(entry.wavenumber - 3000) > 20
    assert entry.u == pytest.approx(abs(entry.wavenumber - 3000), rel=0.1)


@pytest.mark.parametrize("name", METHODS)
def test_both_ways_agree_and_the_drum_may_run_backwards(salt, wide_lines, water_lines, name):
    lines = wide_lines if name in ("IV", "V") else water_lines
    readings = noisy(salt, lines, np.random.default_rng(2)).readings
    found, backwards = (
        calibrate(points(lines, t), Method(name, "NaCl")) for t in (readings, 5000 - readings)
    )
    wanted = np.geomspace(lines[0], lines[-1], 50)
    there = np.array([each.reading for each in found.at_wavenumbers(wanted)])
    assert [each.wavenumber for each in found.at_readings(there)] == pytest.approx(wanted, 1e-9)
    mirrored = [each.wavenumber for each in backwards.at_readings(5000 - there)]
    assert mirrored == pytest.approx(wanted, 1e-6)


@pytest.mark.parametrize("name", METHODS)
def test_a_saved_calibration_loses_nothing(salt, wide_lines, tmp_path, name):
    measured = table_ii() if name != "V" else noisy(salt, wide_lines, np.random.default_rng(3))
    found = calibrate(measured, Method(name, "NaCl"))
    (path := tmp_path / "saved.json").write_bytes(calibration_json(found))
    again = read_calibration(path)
    assert again == found
    assert again.at_wavenumbers([1330, 1500]) == found.at_wavenumbers([1330, 1500])


def test_the_ranges_of_table_iv_meet_without_a_step():
    curve = Method("III", "NaCl").fit(table_ii())
    assert [each.resonance_squared for each in curve.branches] == [2040, -33230]
    below, above = (each.readings(np.array([1420.0])) for each in curve.branches)
    assert below == pytest.approx(above, abs=1e-9)


def test_many_points_give_back_the_three_constants(water_lines):
    exact = points(water_lines, 2000 - 6e8 / (water_lines**2 + 4e4))
    (branch,) = Method("III", constants="solve").fit(exact).branches
    assert list(vars(branch).values()) == pytest.approx([-6e8, 2000, -4e4], rel=1e-7)


def test_method_v_finds_the_exponent():
    lines = np.array([700, 800, 900, 1000, 5000, 7000, 10000, 14000.0])
    readings = 2000 - 6e8 / (lines**2 - 15625) + 1e-7 * lines**2.3 * (lines > 2000)
    law = Method("V", "NaCl").fit(points(lines, readings)).short_waves
    assert (law.amplitude, law.exponent) == pytest.approx((1e-7, 2.3), rel=1e-6)


def test_the_comparison_finds_the_formula_that_made_the_points():
    lines = np.geomspace(700, 4000, 8)
    scores = compare(points(lines, 2000 + 1.5e-6 * lines**2 - 6e8 / (lines**2 - 15625)), "NaCl")
    assert scores[0].method.label == "IV (solve)"
    assert scores[0].rms < 1e-6 < scores[1].rms
    assert "sodium" in next(s.problem for s in scores if s.method.constants == "graph")


def test_a_turning_curve_is_refused():
    uneven = points([1000, 1001, 1002, 1400, 1401, 1402], [1, 2, 3, 4, 5, 6])
    with pytest.raises(FitError, match="not monotonic near row"):
        calibrate(uneven, Method("II", degree=3))


def test_a_curve_that_cannot_reach_a_point_names_it(salt, wide_lines):
    with pytest.raises(FitError, match="does not reach row 14"):
        calibrate(points(wide_lines, salt.readings(wide_lines)), Method("III", "NaCl"))


def test_extrapolation_marks_every_row_that_it_touches(salt, wide_lines):
    rows = tabulate(calibrate(table_ii(), Method("II")), equal_steps(1650, 1840, 10))
    assert [r.entry.reading for r in rows if r.entry.extrapolated] == [1650, 1840]
    assert [r.entry.reading for r in rows if r.difference_extrapolated] == [1660, 1840]
    wide = calibrate(noisy(salt, wide_lines, np.random.default_rng(4)), Method("IV", "NaCl"))
    marks = [each.extrapolated for each in wide.at_wavenumbers([3000, 3740, 8000, 16969])]
    assert marks == [False, False, True, False]


@pytest.mark.parametrize(
    "wrong",
    [{"row_14": 1569.6}, {"row_1": 1890.5}, {"row_29": 1320}, {"row_5": 1783, "row_22": 1466}],
)
def test_a_misidentified_line_is_named(wrong):
    with pytest.raises(InputError) as refusal:
        screen(table_ii(**wrong))
    assert str(refusal.value).count("row ") == len(wrong)
    assert all(f"{name.replace('_', ' ')}:" in str(refusal.value) for name in wrong)


def test_sound_points_are_not_refused(salt, wide_lines, recwarn):
    screen(table_ii())
    screen(points(wide_lines, salt.readings(wide_lines)))
    assert not recwarn


def test_repeats_are_pooled():
    readings = np.array([[10.0, 10.4, 10.2], [20.0, 20.2, np.nan], [30.0, np.nan, np.nan]])
    found = repeated([2, 3, 4], np.array([1000.0, 1100, 1200]), readings)
    variance = (0.08 + 0.02) / 3
    assert [p.u_reading**2 for p in found] == pytest.approx(variance / np.array([3, 2, 1]))
    assert [p.deviation for p in found] == pytest.approx([0.4 / 3, 0.1, None])


def test_an_uncertain_line_counts_for_less():
    sound = with_reading_uncertainty(table_ii(), 0.25)
    off = [replace(p, wavenumber=p.wavenumber + 6 * (p.row == 14)) for p in sound.each]
    doubted = [replace(p, u_wavenumber=20.0 if p.row == 14 else None) for p in off]
    first, second, third = (
        calibrate(each, Method("II", degree=4)).at_readings(1755.9)[0].wavenumber
        for each in (sound.without([14]), Points.of(off), Points.of(doubted))
    )
    assert abs(third - first) < abs(second - first) / 10


def test_several_control_points_undo_a_tilted_shift(salt, wide_lines):
    def refitted(lines):
        return salt.readings(lines) * 1.001 - 0.5

    found = calibrate(points(wide_lines, salt.readings(wide_lines)), Method("V", "NaCl"))
    lines, truth = np.array([2349.3, 1636.6, 668.0]), np.array([800.0, 1300, 2000])
    controls = control_points(found, list(zip(lines, refitted(lines), strict=True)))
    forward = to_wavenumbers(found, refitted(truth), controls)
    before = [each.wavenumber for each in found.at_readings(salt.readings(truth))]
    assert [each.wavenumber for each in forward] == pytest.approx(before, abs=1e-6)
    back = to_readings(found, before, controls)
    assert [each.reading for each in back] == pytest.approx(refitted(truth), abs=1e-6)
    assert abs(to_wavenumbers(found, refitted(truth))[2].wavenumber - 2000) > 3


def test_a_conversion_adds_the_reading_and_the_control_point():
    found = calibrate(with_reading_uncertainty(table_ii(), 0.3), Method("II"))
    controls = control_points(found, [("1559.6", "1751.6 ± 0.4")])
    (row,), (entry,) = to_wavenumbers(found, ["1701.5 ± 1.2"], controls), found.at_readings(1700)
    assert row.u_shift == pytest.approx(0.5)
    assert row.u_wavenumber == pytest.approx(np.hypot(entry.u, 1.3 * entry.slope))


def test_python_takes_the_texts_of_the_command_line():
    found = calibrate(table_ii(), "ii", line_error="0.01 %", control="1559.6")
    rows = tabulate(found, "1660:1680:10")
    # Table III.
    assert [row.entry.wavenumber for row in rows] == pytest.approx([1346, 1365, 1385], abs=1)
    (control,) = control_points(found, "1559.6=1751.6")
    assert control.shift == pytest.approx(1750.1 - 1751.6)
    (converted,) = to_wavenumbers(found, "1661.5", [control])
    assert converted.wavenumber == pytest.approx(1346, abs=1)
    assert Method("v", "nacl", split="200000 1/m") == Method("V", "NaCl", split=2000)
    assert len(repr(found)) < 100
