"""The oracle's certification, on inputs whose results follow by short arithmetic."""

from math import hypot, sqrt

import pytest

from gasref_oracle import OutsideDomain
from gasref_oracle.procedures import certification as c


def standards(factors, **keys):
    return [c.Standard(x / k, 0.3, c.Measured([x] * 3, **keys)) for x, k in factors.items()]


def test_single_factor():
    found = c.certify(
        standards({1: 1.04, 2: 1.05, 4: 1.06}), c.Measured([2.09, 2.1, 2.11]), "single"
    )
    spread, u_mean = 1 / 1.05 / sqrt(3), 1 / 2.1 / sqrt(3)
    assert float(found.value) == pytest.approx(2)
    assert float(found.expanded_by_method) == pytest.approx(
        2 * hypot(u_mean, sqrt(0.03), spread / 3)
    )
    assert float(found.expanded) == pytest.approx(2 * hypot(u_mean, sqrt(0.03), spread))


def test_interpolation_is_in_the_logarithm():
    five = standards({1: 1.0, 4: 1.02, 16: 1.04, 64: 1.06, 256: 1.08})
    found = c.certify(five[::-1], c.Measured([8, 8, 8]))
    assert float(found.factor) == pytest.approx(1.03)
    assert float(found.expanded_by_method) == pytest.approx(0.6 / sqrt(3))
    assert float(*c.leave_one_out(standards({1: 1, 2: 1.01, 4: 1}))) == pytest.approx(1)
    with pytest.raises(OutsideDomain):
        c.certify(five, c.Measured([0.98]))


def test_the_path_cancels_and_the_temperatures_do_not():
    slopes = {"path": -1, "temperature": 1}
    found = c.certify(
        standards({1: 1.05, 4: 1.05}, sensitivities=slopes),
        c.Measured([2, 2, 2], slopes),
        conditions={"path": 5, "temperature": 0.1, "calibration_temperature": 0.2},
    )
    assert float(found.expanded) == pytest.approx(2 * hypot(0.1, 0.2, sqrt(0.03)))


def test_limits_include_their_ends():
    assert [c.deviation(x, 1)[1] for x in (0.9949, 0.995, 1.005, 1.0051)] == [0, 1, 1, 0]
    outcomes = [c.stability(x, 1)[1] for x in (0.997, 0.995, 0.9949)]
    assert outcomes == ["stable", "refit", "diagnose"]
