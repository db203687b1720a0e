"""Faults are planted in formulas written out here, and not in gasref's own variants."""

import math
from functools import cache
from random import Random
from statistics import fmean, pstdev, stdev

import numpy as np
import pytest

from gasref.crosscheck.answers import Answers, answer_from
from gasref.crosscheck.numbers import flat
from gasref.crosscheck.scoring import agreeing_digits, lost_digits, score
from gasref.crosscheck.selection import subject
from gasref.crosscheck.subject import Exact
from gasref.crosscheck.tasks import Draw, draw_tasks
from gasref.messages.texts import is_key
from gasref_oracle.precision import mp


@cache
def tasks(identifier, **draw):
    return list(draw_tasks(subject(identifier), Draw(**draw)))


def check(identifier, program, style="%.17g", tolerance=1e-9, **draw):
    answers = Answers.to(tasks(identifier, **draw))
    for task in tasks(identifier, **draw):
        with np.errstate(all="ignore"):
            outputs = program(*task.inputs.values())
        for label, y in flat(outputs if isinstance(outputs, dict) else {"result": outputs}).items():
            answers.add(task, label, answer_from(float(style % y), style % y, "", "1"))
    outcome = score(answers, tolerance, all_required=True)
    return outcome.verdict, outcome.tables["causes"]


def mass(zero=273, percent=0.01, r=8.314e6):
    return lambda v, p, m, c, t, k: v * percent * p * m * c / (r * (t + zero) * k)


def lorentz(nu, centre, width):
    return width / math.pi / ((nu - centre) ** 2 + width**2)


def in_single(program):
    return lambda *inputs: program(*map(np.float32, inputs))


def air_index(n, t, p):
    return 1 + (n - 1) * p / ((1 + 0.00376 * t) * 760)


def line(x, y, lost=2):
    x, y, n = np.array(x), np.array(y), len(x)
    centred = x - x.mean()
    slope = centred @ (y - y.mean()) / (centred @ centred)
    deviation = np.linalg.norm(y - y.mean() - slope * centred) / math.sqrt(n - lost)
    u_slope = deviation / np.linalg.norm(centred)
    spreads = {"u_slope": u_slope, "u_intercept": u_slope * math.sqrt(np.mean(x * x))}
    return {
        "intercept": y.mean() - slope * x.mean(),
        "slope": slope,
        "deviation": deviation,
    } | spreads


def flow_in_minutes(v, p, m, c, t, split, column, noise, areas, flow):
    grams = mass()(v, p, m, c, t, 1 + split / column)
    return {"mass": grams, "detection_limit": 2 * noise * grams / (fmean(areas) * flow)}


def intensity(emission):
    def program(reference, centre, energy, t, reference_sum, partition_sum):
        population = math.exp(-1.4388 * energy * (1 / t - 1 / 296))
        return reference * reference_sum / partition_sum * population * emission(centre, t)

    return program


FAULTS = [
    ("no-stimulated-emission", "cheng2013.3", intensity(lambda *_: 1)),
    ("printed-form", "aleksandrov1955.air-index", air_index),
    ("printed-form", "cheng2013.mixture-transmittance", sum),
    ("other-form", "mp853.9", lambda first, last: 100 * abs(first - last) / first),
    ("273.15-for-273", "mp853.3", mass(zero=273.15)),
    ("exact-constants", "mp853.3", mass(zero=273.15, r=8.31446261815324e6)),
    ("n-for-n-1", "mp853.8", lambda areas: 100 * pstdev(areas) / fmean(areas)),
    ("degrees-of-freedom", "straight-line", lambda x, y: line(x, y, lost=1)),
    ("natural-for-decadic", "konopelko2018.optical-density", lambda tau: -math.log(tau)),
    ("decadic-for-natural", "cheng2013.8", lambda i, i0: -math.log10(i / i0)),
    ("decadic-for-natural", "gao2006.transmittance", lambda depth: 10**-depth),
    ("full-for-half-width", "gao2006.4", lambda nu, centre, w: lorentz(nu, centre, w / 2)),
    ("percent-for-fraction", "mp853.3", mass(percent=1)),
    ("percent-for-fraction", "mp853.8", lambda areas: stdev(areas) / fmean(areas)),
    ("unit-factor", "mp853.3", mass(r=8.314)),
    ("unit-factor", "detection-limit.tcd", flow_in_minutes),
    ("unit-factor", "konopelko2018.14", lambda nu, shift, p: nu + shift * p / 101325),
    ("sign", "konopelko2018.14", lambda nu, shift, p: nu - shift * p / 101.325),
]


@pytest.mark.parametrize("style", ["%.17g", "%.8e"])
@pytest.mark.parametrize(("cause", "identifier", "program"), FAULTS)
def test_a_planted_fault_is_named(cause, identifier, program, style):
    verdict, causes = check(identifier, program, style)
    assert (verdict, causes[0]["cause"]) == ("fail", cause)
    assert all(is_key(f"crosscheck_report.cause.{row['cause']}") for row in causes)


@pytest.mark.parametrize(
    ("identifier", "program"),
    [
        ("mp853.2", in_single(lambda noise, grams, area: 2 * noise * grams / area)),
        ("mp853.3", in_single(mass())),
        ("gao2006.4", in_single(lorentz)),
        ("gao2006.4", lambda *inputs: lorentz(*(float(np.float32(x)) for x in inputs))),
    ],
)
@pytest.mark.parametrize("style", ["%.17g", "%.9g"])
def test_single_precision_is_named(identifier, program, style):
    verdict, causes = check(identifier, program, style)
    assert (verdict, [row["cause"] for row in causes]) == ("fail", ["single-precision"])


def test_a_fault_is_named_in_single_precision_too():
    _, (cause,) = check("mp853.3", in_single(mass(zero=273.15)))
    assert (cause["cause"], cause["approximate"]) == ("273.15-for-273", True)


def test_a_misprint_is_named_with_its_erratum():
    _, (cause,) = check("aleksandrov1955.air-index", air_index)
    assert "aleksandrov1955.air-expansion" in cause["errata"]


def test_causes_that_the_numbers_cannot_tell_apart_are_all_given():
    _, causes = check("mp853.3", mass(percent=1))
    assert {("mole_fraction", 100), ("pressure", 100)} < {(c["place"], c["factor"]) for c in causes}


def test_a_fault_within_the_tolerance_passes_and_is_still_named():
    verdict, (cause,) = check("mp853.3", mass(r=8.31446261815324e6), tolerance=1e-3)
    assert (verdict, cause["cause"]) == ("pass", "exact-gas-constant")


def noisy(size):
    random = Random(0)
    return lambda *inputs: mass()(*inputs) * (1 + random.gauss(0, size))


@pytest.mark.parametrize("style", ["%.17g", "%.6g"])
@pytest.mark.parametrize(
    "program",
    [mass(zero=273.16), mass(zero=274), mass(r=8.31e6), mass(percent=0.99), lambda *_: 0.0],
)
def test_an_unknown_fault_is_given_no_name(program, style):
    verdict, causes = check("mp853.3", program, style)
    assert (verdict, [row["cause"] for row in causes]) == ("fail", ["unknown"])


def test_single_precision_is_named_from_seven_digits_by_its_rounded_inputs():
    assert check("gao2006.4", in_single(lorentz), "%.7g")[1][0]["cause"] == "single-precision"


@pytest.mark.parametrize("program", [mass(r=8.3140008e6), mass(zero=273.00001), noisy(1e-7)])
def test_a_small_error_is_not_taken_for_single_precision(program):
    assert [row["cause"] for row in check("mp853.3", program)[1]] == ["unknown"]


@pytest.mark.parametrize(("style", "by_hand"), [("%.17g", False), ("%.4g", True)])
def test_a_factor_that_only_switches_a_term_off_is_not_named(style, by_hand):
    _, causes = check("cheng2013.3", intensity(lambda *_: 1), style, by_hand=by_hand)
    assert [row["cause"] for row in causes] == ["no-stimulated-emission"]
    unshifted = check("konopelko2018.16", lambda *x: half_width(*x, 0), style, by_hand=by_hand)
    assert [row["cause"] for row in unshifted[1]] == ["unknown"]


def test_a_factor_that_just_hides_a_term_under_the_last_digit_is_not_named():
    def without_the_square(nu, absorption, constant, offset, resonance):
        return offset + absorption + constant / (nu**2 - resonance)

    _, causes = check("aleksandrov1955.13", without_the_square, "%.6g", by_hand=True, seed=1)
    assert [row["cause"] for row in causes] == ["unknown"]


def half_width(air, _own, fraction, exponent, t, p, own):
    return (296 / t) ** exponent * (air * (1 - fraction) + own * fraction) * p / 101325


def test_causes_that_few_digits_cannot_tell_apart_are_offered_and_not_named():
    _, (cause,) = check("mp853.3", mass(zero=273.15), "%.4g", by_hand=True)
    offered = {each["cause"] for each in cause["candidates"]}
    assert (cause["cause"], "273.15-for-273" in offered) == ("undecided", True)
    _, (cause,) = check("mp853.3", mass(zero=273.15), "%.6g", by_hand=True)
    assert cause["cause"] == "273.15-for-273"


def test_a_built_in_molar_mass_is_named_with_its_value_and_a_mere_factor_is_not():
    def own_mass(v, p, _, *rest):
        return mass()(v, p, 44.01, *rest)

    _, (cause,) = check("mp853.3", own_mass, "%.7g", by_hand=True)
    assert (cause["cause"], cause["place"]) == ("changed-constant", "molar_mass → 44.01")
    _, (cause,) = check("mp853.3", mass(percent=0.0137), by_hand=True)
    assert (cause["cause"], cause["factor"]) == ("unknown", pytest.approx(1.37))


def test_digits_that_are_cut_off_are_suspected():
    def cut(split, column):
        return math.floor(1000 * (1 + split / column) + 1e-9) / 1000

    _, (cause,) = check("mp853.6", cut, "%.3f", by_hand=True)
    assert (cause["cause"], cause["candidates"][0]["cause"]) == ("undecided", "truncated")


def test_a_steady_ratio_is_told():
    _, (cause,) = check("mp853.3", mass(percent=0.0137))
    assert cause["factor"] == pytest.approx(1.37)


@pytest.mark.parametrize(("style", "digits"), [("%.4g", 4), ("%.6e", 7)])
def test_correct_answers_with_few_digits_get_that_as_their_cause(style, digits):
    verdict, (cause,) = check("mp853.3", mass(), style)
    assert (verdict, cause["cause"], cause["digits"]) == ("fail", "few-digits", digits)
    assert check("mp853.3", mass(), style, tolerance=10.0 ** (1 - digits)) == ("pass", [])


def test_fixed_decimals_are_allowed_for():
    def spread(function):
        return lambda areas: 100 * function(areas) / fmean(areas)

    assert check("mp853.8", spread(stdev), "%.3f")[1][0]["cause"] == "few-digits"
    assert check("mp853.8", spread(pstdev), "%.3f")[1][0]["cause"] == "n-for-n-1"


def test_unstable_algorithms_fail_where_stable_ones_pass():
    def one_pass(areas):
        variance = (sum(x * x for x in areas) - sum(areas) ** 2 / len(areas)) / (len(areas) - 1)
        return 100 * math.sqrt(abs(variance)) / fmean(areas)

    def normal_equations(absorbance, spectra):
        k = np.array(spectra)
        return {"mole_fractions": (np.linalg.pinv(k @ k.T, 0) @ (k @ absorbance)).tolist()}

    def orthogonal(absorbance, spectra):
        return {"mole_fractions": np.linalg.lstsq(np.transpose(spectra), absorbance)[0].tolist()}

    assert check("mp853.8", one_pass)[0] == check("cls", normal_equations)[0] == "fail"
    assert check("mp853.8", lambda areas: 100 * stdev(areas) / fmean(areas)) == ("pass", [])
    assert check("cls", orthogonal) == check("straight-line", line) == ("pass", [])


def test_the_two_measures():
    exact = Exact(mp.mpf(2), floor=mp.mpf(2) * 1e4 * 2**-53)
    assert exact.condition == pytest.approx(1e4)
    assert agreeing_digits(2.002, exact) == pytest.approx(3)
    assert (agreeing_digits(2.0, exact), agreeing_digits(-5.0, exact)) == (16, 0)
    assert lost_digits(2 + 999 * float(exact.floor), exact) == pytest.approx(3)
    assert lost_digits(2.0, exact) == 0
