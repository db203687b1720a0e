"""The fits of ISO 6143 on seeded calibrations: against a peer, the oracle and a known truth."""

import metas_b_least as peer
import numpy as np
import pytest

from gasref.attestation.checks.iso6143 import example
from gasref.messages import Message
from gasref.procedures.iso6143.calibration import Calibration, choose, compare, fit
from gasref.procedures.iso6143.standards import Response, Standard, Standards
from gasref_oracle.procedures import iso6143 as oracle

TRUTHS = {
    "linear": lambda y: 0.3 + 0.02 * y,
    "quadratic": lambda y: 0.3 + 0.02 * y + 1e-6 * y**2,
    "cubic": lambda y: 0.3 + 0.02 * y + 1e-6 * y**2 + 2e-10 * y**3,
    "power": lambda y: 0.3 + 0.008 * y**1.15,
    "exponential": lambda y: -199.7 + 200 * np.exp(1e-4 * y),
}
PEERS = {
    "linear": peer.b_linear_func,
    "quadratic": peer.b_second_order_poly,
    "cubic": peer.b_third_order_poly,
    "power": peer.b_power_func,
    "exponential": peer.b_exp_func,
}
PLACE = Message.of("")


def drawn(function, seed):
    """The standards' rows, a sample's response with its uncertainty, and its true content."""
    random = np.random.default_rng([seed, list(TRUTHS).index(function)])
    n = random.integers(7, 13)
    y = np.linspace(300, 5000, n) + random.uniform(-100, 100, n)
    x = TRUTHS[function](y)
    u_x, u_y = x * random.uniform(0.001, 0.005, n), random.uniform(2, 10, n)
    rows = np.column_stack([random.normal(x, u_x), u_x, random.normal(y, u_y), u_y])
    response = random.uniform(600, 4700)
    return rows, [random.normal(response, 3), 3], TRUTHS[function](response)


def standards(rows):
    each = enumerate(np.asarray(rows, float).tolist(), start=1)
    return Standards([Standard(n, x, u_x, Response(y, u_y, PLACE)) for n, (x, u_x, y, u_y) in each])


@pytest.mark.parametrize("function", TRUTHS)
def test_metas_b_least_agrees_under_its_convention(function):
    for seed in range(20):
        rows, sample, _ = drawn(function, seed)
        b, covariance, _ = peer.b_least(rows, PEERS[function])
        x, variance = peer.b_eval(np.array([sample]), b, covariance, PEERS[function])
        found = example(function, rows, [sample], convention="linearised")
        assert found["x"] == pytest.approx(x, rel=1e-6)
        assert found["u_x"] == pytest.approx(np.sqrt(variance[0]), rel=1e-6)


@pytest.mark.parametrize("function", TRUTHS)
@pytest.mark.parametrize(("x_scale", "y_scale"), [(1, 1), (1e-9, 1e6), (1e3, 1e-12)])
def test_the_oracle_agrees_in_any_units(function, x_scale, y_scale):
    rows, sample, _ = drawn(function, 100)
    rows, sample = rows * [x_scale, x_scale, y_scale, y_scale], [each * y_scale for each in sample]
    pair = 0.5 * rows[1, 1] * rows[4, 1]
    exact = oracle.fit(function, rows.tolist())
    covariance = oracle.parameter_covariance(exact, covariances=[(1, 4, float(pair))])
    x, u, _ = oracle.samples(exact, covariance, [[*map(float, sample)]])
    found = example(function, rows, [sample], x_pairs=[[2, 5, pair]])
    u_b = [row[at] ** 0.5 for at, row in enumerate(covariance)]
    wanted = {"b": exact.b, "u_b": u_b, "x": x, "u_x": u, "gamma": exact.gamma}
    for name, value in wanted.items():
        assert found[name] == pytest.approx(np.array(value, float), rel=1e-9, abs=0), name


def test_twice_the_uncertainty_covers_the_truth():
    covered = []
    for function in TRUTHS:
        for seed in range(120):
            rows, sample, truth = drawn(function, seed)
            x = Calibration(fit(function, standards(rows))).content(Response(*sample, PLACE))
            covered.append(abs(x.nominal_value - truth) <= 2 * x.std_dev)
    assert 0.92 <= np.mean(covered) <= 0.98


def test_a_falling_response_and_one_far_from_zero_give_the_same_content():
    rows, (y, u_y), _ = drawn("cubic", 1)
    plain = example("cubic", rows, [[y, u_y]])
    moved = example("cubic", rows * [1, 1, -1, 1] + [0, 0, 1e8, 0], [[1e8 - y, u_y]])
    assert moved["x"] + moved["u_x"] == pytest.approx(plain["x"] + plain["u_x"], rel=1e-7)


def test_the_standard_at_fault_is_named_though_another_deviates_more():
    # The precise last standard pulls the line to itself.
    rows = [[x, 0.05, 100 * x, 1] for x in range(1, 7)] + [[12, 0.005, 1270, 0.1]]
    linear = compare(standards(rows))[0]
    assert linear.spoiler.number == 7 != linear.fit.most_deviant()[0].number


def test_exact_points_on_a_line_have_no_exponential():
    candidates = compare(standards([[x, 0.01, 10 * x, 0.1] for x in range(1, 8)]))
    assert choose(candidates).function == "linear"
    assert {each.function: each.problem.key for each in candidates if each.problem} == {
        "exponential": "iso6143.degenerate"
    }


def test_a_cubic_that_turns_only_between_its_ends_is_not_monotonic():
    rows = [[10 + y**3 - y, 0.01, y, 0.001] for y in np.linspace(-2, 2, 9)]
    assert not fit("cubic", standards(rows)).monotonic
