"""The oracle's ISO 6143 fit, against printed examples and by refitting moved inputs.

The figures of ISO 6143, annex B, are second-hand, from wollmich/metas-b-least (2001) and
unilker/uncertainty (2025). Those of Pearson and York and of ISO/TS 28037 are from MSLNZ/GTC.
"""

from decimal import Decimal

import pytest

from gasref_oracle import OutsideDomain
from gasref_oracle.precision import mp
from gasref_oracle.procedures import iso6143

EXAMPLE_1 = [
    (4.5, 0.045, 0.1969, 0.003938),
    (18.75, 0.1875, 0.7874, 0.015748),
    (50, 0.5, 2.0228, 0.040456),
]
EXAMPLE_2 = [
    (0.0015, 0.0009, 60, 35),
    (0.1888, 0.00045, 7786, 135.7),
    (1.99, 0.004, 81700, 36.7),
    (3.796, 0.039, 156200, 223.2),
    (5.677, 0.0125, 233300, 137.2),
    (7.118, 0.0125, 293000, 245.5),
    (9.21, 0.02, 380600, 125.1),
    (10.9, 0.025, 449700, 321.8),
]
EXAMPLE_3 = [
    (1.0006, 0.00134, 963.7988, 14),
    (1.001, 0.0011, 966.2585, 12.5),
    (1.9995, 0.0032, 1912.5692, 16.8),
    (3.0018, 0.0034, 2846.9306, 11.6),
    (3.9982, 0.0058, 3754.9386, 10.8),
    (4.0043, 0.0058, 3764.5905, 12.1),
    (4.9981, 0.0058, 4647.1511, 14.4),
    (5.9961, 0.0078, 5529.9991, 12.1),
    (7.9974, 0.0084, 7246.0082, 11.9),
    (7.9995, 0.01, 7240.4767, 10.7),
    (9.998, 0.012, 8884.6955, 10.1),
    (10.006, 0.0104, 8902.6916, 14.1),
]


def assert_printed(values, printed):
    for value, text in zip(values, printed.split(), strict=True):
        half_unit = 0.5 * 10.0 ** Decimal(text).as_tuple().exponent
        assert abs(float(value) - float(text)) <= half_unit, text


def deviations(matrix):
    return [mp.sqrt(row[i]) for i, row in enumerate(matrix)]


def test_example_1():
    fit = iso6143.fit("linear", EXAMPLE_1)
    matrix = iso6143.parameter_covariance(fit)
    assert_printed([*fit.b, fit.sum_of_squares, fit.gamma], "-0.35747 24.612 0.6743 0.568")
    assert_printed([*deviations(matrix), matrix[0][1]], "0.15716 0.48048 -0.056921")
    found = iso6143.samples(fit, matrix, [(0.258, 0.00516), (0.6, 0.012), (1.8, 0.036)])
    assert_printed(found.x + found.u_x, "5.9923 14.409 43.943 0.16377 0.35599 1.1631")
    between = found.covariance
    assert_printed([between[0][1], between[0][2], between[1][2]], "0.0116 0.0148 0.137")


def test_example_2_with_correlated_standards():
    fit = iso6143.fit("linear", EXAMPLE_2)
    matrix = iso6143.parameter_covariance(fit, covariances=[(3, 6, 0.00016), (4, 7, 0.0001)])
    found = iso6143.samples(fit, matrix, [(70000, 40), (370000, 200)])
    assert_printed(found.x + found.u_x, "1.7004 8.9859 2.0926e-3 1.0406e-2")


def test_example_3_rejects_the_line_and_admits_both_curves():
    fits = [iso6143.fit(name, EXAMPLE_3) for name in ("linear", "power", "exponential")]
    # The line's printed S = 272.6392 and Gamma = 6.8352 do not reproduce to their last digits:
    # the minimum, which the next test confirms, has 272.6391 and 6.8361.
    assert_printed([fit.sum_of_squares for fit in fits[1:]], "8.3804 0.6572")
    assert_printed([fit.gamma for fit in fits[1:]], "1.1594 0.3529")
    assert [fit.admissible for fit in fits] == [False, True, True]
    assert iso6143.choose(EXAMPLE_3, ["linear", "power"]).function == "power"
    assert iso6143.choose(EXAMPLE_3, ["linear"]) is None


def test_the_line_of_example_3_is_where_the_effective_variance_sum_is_least():
    fit = iso6143.fit("linear", EXAMPLE_3)

    def total(a, b):
        return sum((a + b * y - x) ** 2 / (u**2 + (b * v) ** 2) for x, u, y, v in fit.standards)

    assert abs(total(*fit.b) - fit.sum_of_squares) < 1e-20
    assert all(abs(mp.diff(total, fit.b, order)) < 1e-15 for order in [(1, 0), (0, 1)])


def test_iso_28037_with_uncertainty_in_both_axes():
    xs, ys = [3.4, 4.4, 7.2, 8.5, 10.8, 13.5], [1.2, 1.9, 2.9, 4.0, 4.7, 5.9]
    fit = iso6143.fit("linear", list(zip(xs, [0.2] * 3 + [0.4] * 3, ys, [0.2] * 6, strict=True)))
    matrix = iso6143.parameter_covariance(fit, "jacobian")
    assert_printed([*fit.b, fit.sum_of_squares], "0.5788 2.1597 2.743")
    assert_printed([*deviations(matrix), matrix[0][1]], "0.4764 0.1355 -0.0577")


def test_pearson_and_york():
    ys = [0.0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4]
    y_weights = [1000, 1000, 500, 800, 200, 80, 60, 20, 1.8, 1]
    xs = [5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5]
    x_weights = [1, 1.8, 4, 8, 20, 20, 70, 70, 100, 500]
    columns = zip(xs, x_weights, ys, y_weights, strict=True)
    fit = iso6143.fit("linear", [(x, wx**-0.5, y, wy**-0.5) for x, wx, y, wy in columns])
    assert_printed(fit.b, "5.47991022 -0.480533407")
    assert_printed(deviations(iso6143.parameter_covariance(fit)), "0.29193 0.057617")


@pytest.mark.parametrize("function", iso6143.PARAMETERS)
def test_sensitivities_are_those_of_refitting(function):
    fit = iso6143.fit(function, EXAMPLE_3)
    step = mp.mpf("1e-12")
    for column, slopes in zip((0, 2), iso6143.sensitivities(fit), strict=True):
        rows = [list(row) for row in fit.standards]
        rows[4][column] += step
        moved = iso6143.fit(function, rows)
        for new, old, slope in zip(moved.b, fit.b, slopes[4], strict=True):
            assert abs((new - old) / step / slope - 1) < 1e-8


def test_jacobian_convention_inverts_the_whole_normal_matrix():
    fit = iso6143.fit("power", EXAMPLE_3)

    def residuals(b0, b1, b2, *ys):
        pairs = list(zip(fit.standards, ys, strict=True))
        in_x = [(b0 + b1 * y ** (1 + b2) - p.x) / p.u_x for p, y in pairs]
        return in_x + [(y - p.y) / p.u_y for p, y in pairs]

    jacobian = mp.jacobian(residuals, fit.b + fit.adjusted_y)
    whole = (jacobian.T * jacobian) ** -1
    matrix = iso6143.parameter_covariance(fit, "jacobian")
    assert all(abs(matrix[j][k] / whole[j, k] - 1) < 1e-15 for j in range(3) for k in range(3))


def test_a_parabola_that_turns_is_not_admissible():
    fit = iso6143.fit("quadratic", [(10 - (y - 4) ** 2, 0.1, y, 0.01) for y in range(1, 7)])
    assert fit.gamma < 1e-20
    assert not fit.admissible


def test_a_spoilt_standard_is_named():
    rows = [(y + (y == 4), 0.1, y, 0.01) for y in range(1, 8)]
    assert iso6143.fit("linear", rows).worst_standard == 3


def test_a_zero_uncertainty_is_refused():
    with pytest.raises(OutsideDomain):
        iso6143.fit("linear", [*EXAMPLE_1, (60, 0, 2.5, 0.1)])


def test_control_mixture_agrees_up_to_the_bound():
    assert iso6143.control(11, 0.3, 10, 0.4).agrees
    assert not iso6143.control(8.999, 0.3, 10, 0.4).agrees
