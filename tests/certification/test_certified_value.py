"""The arithmetic from measured values on. Expected values are worked by hand."""

import math
from dataclasses import replace

import pytest

from gasref import Q
from gasref.errors import InputError
from gasref.procedures.certification import (
    PrimaryMixture,
    calibrate,
    certify,
    check_stability,
    leave_one_out,
)
from gasref.procedures.certification.measuring import Measured, Sensitivities
from gasref.procedures.certification.published import PublishedFactor, published_uncertainty
from gasref.procedures.certification.setup import LineShape, Reading, Setup
from gasref.spectroscopy import Instrument

pytestmark = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")

SHAPE = LineShape.of(Instrument("boxcar", "1 cm"))
CONDITIONS = Reading(300.0, 0.0), Reading(1e5, 0.0), Reading(10.0, 0.1)
SETUP = Setup("CO", "A", SHAPE, "digest", (2100.0, 2200.0), *CONDITIONS, {"baseline": None})
BEER = Sensitivities(1, -1, -1, -1)


def measured(percent, scatter=0.0, slopes=BEER):
    return Measured((percent / 100,) * 3, scatter, 2.0, slopes, (str(percent),), 300.0, 1e5)


def factors(*pairs, **options):
    """From pairs of a measured value in % and its K."""
    standards = [(PrimaryMixture(Q(x / k, "%"), "0.3 %"), measured(x)) for x, k in pairs]
    return calibrate(SETUP, standards, **options)


def relative(result):
    return {row.name: 100 * row.contribution / result.value for row in result.budget.rows}


def test_k_is_interpolated_in_the_logarithm_of_the_measured_amount():
    result = certify(SETUP, measured(2), factors((4, 1.06), (1, 1.04)))
    assert result.value == pytest.approx(0.02 / 1.05)


def test_the_leave_one_out_error_enters_both_uncertainties():
    zigzag = factors((1, 1.0), (2, 1.01), (4, 1.0), (8, 1.01), (16, 1.0))
    error = math.sqrt((1 + (1 / 1.01) ** 2 + 1) / 3)
    result = certify(SETUP, measured(3), zigzag)
    assert relative(result)["interpolation"] == pytest.approx(error)
    assert result.expanded_by_method.m_as("%") == pytest.approx(2 * math.sqrt(0.03 + error**2))


def test_one_lucky_leave_one_out_error_is_not_trusted():
    straight = factors((1, 1.04), (2, 1.05), (4, 1.06))
    assert straight.interpolation_error()[0].m_as("%") == pytest.approx(1 / 1.05 / math.sqrt(3))


def test_a_standard_that_is_left_out_does_not_widen_its_own_uncertainty():
    rows = leave_one_out(factors((1, 1.0), (2, 1.0), (4, 1.02), (8, 1.0), (16, 1.0)))
    assert rows[1].deviation.m_as("%") == pytest.approx(2)
    assert rows[1].certified.expanded_uncertainty.m_as("%") == pytest.approx(2 * math.sqrt(0.03))
    assert not rows[1].covered


@pytest.mark.parametrize(("divisor", "by"), [("m", 2), ("sqrt-m", math.sqrt(2))])
def test_the_divisor_of_equation_8(divisor, by):
    single = factors((1, 1.04), (4, 1.06), mode="single", divisor=divisor)
    spread = 1 / 1.05 / math.sqrt(3)
    assert single.uncertainty(0.02).m_as("%") == pytest.approx(math.sqrt(0.03 + (spread / by) ** 2))


def test_shared_inputs_cancel_only_as_far_as_their_sensitivities_agree():
    flat = factors((1, 1.05), (4, 1.05))
    same = relative(certify(SETUP, measured(2), flat))
    assert (same["line_intensity"], same["path"]) == pytest.approx((0, 0), abs=1e-12)
    other = relative(certify(SETUP, measured(2, slopes=Sensitivities(1, -1, -0.8, -0.9)), flat))
    assert (other["line_intensity"], other["path"]) == pytest.approx((1 / math.sqrt(3), 0.2))


def test_widths_cancel_only_as_far_as_their_sensitivities_agree():
    """Saturated lines absorb as the root of amount times width, so the pressure acts twice."""
    saturated = Sensitivities(1, -2, -1, -1)
    standards = [
        (PrimaryMixture(Q(x, "%"), "0.3 %"), measured(x, slopes=saturated)) for x in (1, 4)
    ]
    flat = calibrate(SETUP, standards)
    same = relative(certify(SETUP, measured(2, slopes=saturated), flat))
    assert (same["line_width"], same["width_exponent"]) == pytest.approx((0, 0), abs=1e-12)
    thin = relative(certify(SETUP, measured(2), flat))
    # Of the width, 2 % is the gas's own, whose error is independent.
    assert thin["line_width"] == pytest.approx(math.hypot(9.8, 0.2) / math.sqrt(3))
    assert thin["width_exponent"] == pytest.approx(15 / math.sqrt(3) * math.log(300 / 296))


def test_nothing_cancels_with_the_factor_of_table_3():
    result = certify(SETUP, measured(2.1), PublishedFactor.of("CO"))
    assert result.value == pytest.approx(0.02)
    parts = [relative(result)[name] for name in ("line_intensity", "path", "published_factor")]
    assert parts == pytest.approx([10 / math.sqrt(3), 1, 5 / math.sqrt(3)])


def test_monte_carlo_finds_the_interval_of_a_rectangular_input():
    check = certify(SETUP, measured(2.1), factors((1, 1.05), (4, 1.05))).monte_carlo(draws=10**5)
    assert check.interval == pytest.approx((0.02 * (1 - 0.00285), 0.02 * (1 + 0.00285)), rel=2e-5)
    assert check.linear_is_valid is False


def test_monte_carlo_bears_the_tails_of_two_parallel_spectra():
    two = replace(measured(2.1, scatter=0.5), degrees_of_freedom=1.0)
    check = certify(SETUP, two, factors((1, 1.05), (4, 1.05))).monte_carlo(draws=10**5)
    # Student's factor for one degree of freedom is 12.7.
    assert check.interval[1] / 0.02 - 1 == pytest.approx(12.7 * 0.005, rel=0.1)


@pytest.mark.parametrize(
    ("gas", "percent", "expected"),
    [("CO", 0.5, 1.22), ("CO", 5, 1.132), ("HCl", 0.2, 2), ("SO2", 0.1, 0.391), ("NO", 1, 1.0301)],
)
def test_table_4(gas, percent, expected):
    assert published_uncertainty(gas, percent / 100).m_as("%") == pytest.approx(expected)


def test_table_4_is_silent_elsewhere():
    assert published_uncertainty("CO", 95e-6) is None
    assert published_uncertainty("CH4", 0.01) is None


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gas": "NO"}, "gas is 'NO', but was 'CO'"),
        ({"lines_digest": "other"}, "lines is"),
        ({"path": Reading(11.0, 0.0)}, "conditions.path is 11 cm, but was 10 cm"),
        ({"temperature": Reading(302.1, 0.0)}, "conditions.temperature is 302.1 K"),
        ({"pressure": Reading(97e3, 0.0)}, "conditions.pressure is 97 kPa"),
        ({"line_shape": replace(SHAPE, stretch=1.1)}, "instrument.stretch is 1.1, but was 1"),
        ({"fit": {"baseline": 1}}, "fit.baseline is 1, but was not set"),
    ],
)
def test_factors_of_another_measurement_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        certify(replace(SETUP, **changes), measured(2), factors((1, 1.05), (4, 1.05)))


@pytest.mark.parametrize("percent", [0.98, 4.05])
def test_an_amount_outside_the_range_is_refused(percent):
    with pytest.raises(InputError, match="outside their range of 1 to 4 %"):
        certify(SETUP, measured(percent), factors((1, 1.0), (4, 1.0)))


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([(1, 1.0)], "at least two"),
        ([(1, 1.0), (1.02, 1.0)], "too close"),
        ([(1, 0.5), (2, 2.0)], "weaker spectrum"),
        ([(1, 1.0), (1, 0.9)], "share a spectrum"),
    ],
)
def test_standards_that_give_no_calibration(pairs, message):
    with pytest.raises(InputError, match=message):
        factors(*pairs)


def test_table_3_is_taken_by_its_name():
    assert certify(SETUP, measured(2.1), "konopelko2018.table-3").value == pytest.approx(0.02)
    with pytest.raises(InputError, match=r"did you mean konopelko2018\.table-3"):
        certify(SETUP, measured(2.1), "konopelko2018.table3")


def test_conditions_exactly_at_their_tolerance_are_accepted():
    flat = factors((1, 1.05), (4, 1.05), temperature_tolerance="0.1 K")
    for tenths in range(150, 350):
        kelvins, pascals = Q(tenths / 10, "degC").m_as("K"), 400.0 * tenths
        setup = replace(SETUP, temperature=Reading(kelvins, 0), pressure=Reading(pascals, 0))
        moved = replace(flat, setup=setup)
        for sign in (-1, 1):
            edge = Q((tenths + sign) / 10, "degC").m_as("K"), (400.0 + 8 * sign) * tenths
            assert list(moved.beyond_tolerance(*edge)) == []
            assert len(list(moved.beyond_tolerance(*(x + sign * 1e-6 for x in edge)))) == 2


@pytest.mark.parametrize(
    ("per_mille", "at", "beyond"),
    [(3, "stable", "refit"), (-3, "stable", "refit"), (5, "refit", "diagnose")],
)
def test_a_drift_exactly_at_a_limit_meets_it(per_mille, at, beyond):
    for ppm in range(4000, 5000, 13):
        control = ppm * (1000 + per_mille)
        assert check_stability(f"{control}e-7 %", f"{ppm} ppm").outcome == at
        assert check_stability(f"{control + per_mille}e-7 %", f"{ppm} ppm").outcome == beyond


def test_a_refusal_is_worded_in_russian_with_decimal_commas():
    other = replace(SETUP, path=Reading(10.5, 0.0), temperature=Reading(302.1, 0.0))
    with pytest.raises(InputError) as refusal:
        certify(other, measured(2), factors((1, 1.05), (4, 1.05)))
    text = refusal.value.message.text("ru")
    assert "conditions.path: сейчас 10,5 см, было 10 см" in text
    assert "302,1 К отличается от 300 К более чем на 2 К" in text


def test_reprs_are_one_line():
    made = factors((1, 1.04), (4, 1.06))
    for each in (SETUP, measured(2), made, certify(SETUP, measured(2), made)):
        assert len(repr(each)) <= 100
    assert "K = 1.0400 to 1.0600" in repr(made)
