import mpmath
import pytest
from uncertainties import ufloat

from gasref import Q
from gasref.quantities.functions import at_most, below, differ, voigt_function


@pytest.mark.parametrize("x", [0.3, -2, 5.5, 7.9, 8.1, -20, 1e3])
@pytest.mark.parametrize("y", [0, 1e-6, 0.5, 9, 300])
def test_voigt_function_and_its_slopes_against_mpmath(x, y):
    def exact(x, y):
        z = mpmath.mpc(x, y)
        return (mpmath.exp(-z * z) * mpmath.erfc(-1j * z)).real

    with mpmath.workdps(400 if y == 0 and abs(x) < 30 else 60):
        wanted = [float(mpmath.diff(exact, (x, y), order)) for order in ((0, 0), (1, 0), (0, 1))]
    first, second = ufloat(x, 1), ufloat(y, 1)
    value = voigt_function(Q(first), Q(second)).magnitude
    assert value.n == pytest.approx(wanted[0], rel=1e-12, abs=0)
    slopes = [value.derivatives[first], value.derivatives[second]]
    assert slopes == pytest.approx(wanted[1:], rel=1e-9, abs=0)


def test_a_change_of_unit_does_not_cross_a_limit():
    in_litres, in_cubic_centimetres = Q("0.1 L"), Q("100 cm3")
    assert in_litres.m_as("cm**3") != 100
    assert at_most(in_litres, in_cubic_centimetres)
    assert at_most(in_cubic_centimetres, in_litres)
    assert not differ(in_litres, in_cubic_centimetres)
    assert below(in_litres, Q("100.000000001 cm3"))


def test_a_difference_exactly_at_a_limit_meets_it():
    change = 100 * (1.03 - 1) / 1
    assert change > 3
    assert at_most(change, 3.0)
    assert not at_most(3.00000000003, 3.0)
