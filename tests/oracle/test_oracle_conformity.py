"""The oracle's conformity decisions. The examples of JCGM 106 are from unilker/uncertainty."""

import pytest
from scipy.optimize import brentq

from gasref_oracle.precision import mp
from gasref_oracle.procedures import conformity


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ((-5.47, 0.05, None, -5.40), 0.92),
        ((509.7, 8.6, 490), 0.99),
        ((13.6, 1.8, 12.5, 16.3), 0.66),
    ],
)
def test_probability_of_conformity(arguments, printed):
    assert round(float(conformity.probability_of_conformity(*arguments)), 2) == printed


def test_guarded_rejection():
    assert round(float(conformity.rejection_limit(100, 0.02, 0.999))) == 107
    assert round(float(2 + conformity.guard_band(0.20, 0.95, dof=9)), 2) == 2.37


def test_global_risks_of_the_resistors():
    risks = conformity.global_risks(
        lambda x: mp.npdf(x, 1500, 0.12), (1499, 1501), 0.04, (1499.8, 1500.2), (1499.82, 1500.18)
    )
    assert [round(float(risk), 2) for risk in risks] == [0.01, 0.07]


def test_acceptance_limit_of_the_bearings():
    def risks(limit):
        return conformity.global_risks(
            lambda x: 4**4 * x**3 * mp.exp(-4 * x) / 6, (0, 12), 0.25, (0, 2), (None, limit)
        )

    limit = brentq(lambda limit: float(risks(limit)[0]) - 0.001, 1.5, 2, xtol=1e-5)
    assert (round(limit, 1), round(float(risks(limit)[1]), 3)) == (1.7, 0.075)


def test_a_guard_band_narrows_both_ends():
    limits = conformity.tolerance_limits(10, 5, relative=True)
    values = [9.49, 9.5, 9.69, 9.7, 10.3, 10.31, 10.5, 10.51]
    for guard, accepted in [(0, values[1:-1]), (0.2, [9.7, 10.3])]:
        assert [x for x in values if conformity.decide(x, 0.1, *limits, guard).accepted] == accepted
