"""The oracle's propagation, quantiles and rounding."""

import pytest
from scipy import stats

from gasref_oracle.procedures import gum, rounding


def test_end_gauge():
    # JCGM 100, H.1, second-hand: the result and the components are from MSLNZ/GTC,
    # and t = 2.92 at 16 degrees of freedom is from jmrplens/phonometry.
    found = gum.end_gauge_example()
    assert rounding.stated(found.value, found.u) == ("50000838", "32")
    assert rounding.significant(found.contributions["temperature_difference"], 5) == "-16.599"
    assert rounding.significant(found.contributions["expansion_difference"], 6) == "2.88679"
    assert int(found.dof) == 16
    assert rounding.significant(gum.student_factor(16, 0.99), 3) == "2.92"


@pytest.mark.parametrize("dof", [1, 2, 4.7, 30, 1e4, 1e9, 1e14, float("inf")])
@pytest.mark.parametrize("p", [0.025, 0.975, 0.9995])
def test_student_quantiles(p, dof):
    assert float(gum.student_quantile(p, dof)) == pytest.approx(stats.t.ppf(p, dof), rel=1e-9)


@pytest.mark.parametrize("dof", [1, 4, 9])
@pytest.mark.parametrize("p", [0.025, 0.975])
def test_chi_squared_quantiles(p, dof):
    expected = stats.chi2.ppf(p, dof)
    assert float(gum.chi_squared_quantile(p, dof)) == pytest.approx(expected, rel=1e-10)


def test_equal_contributions_add_their_degrees_of_freedom():
    assert float(gum.welch_satterthwaite([3] * 4, [10] * 4)) == pytest.approx(40)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((1.05, 0.005091), ("1.0500", "0.0051")),
        ((1.05, 0.005091, 2, 1), ("1.05", "0.01")),
        ((2.675, 0.125), ("2.68", "0.13")),
        ((-2.665, 0.0996), ("-2.67", "0.10")),
        ((-0.001, 0.5), ("0.00", "0.50")),
        ((123456, 1250), ("123500", "1300")),
    ],
)
def test_stated(arguments, text):
    assert rounding.stated(*arguments) == text
