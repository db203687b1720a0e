"""Formulas against the same arithmetic written out in Python, and against printed tables."""

import math

import pytest

from gasref import GasrefWarning, InputError
from gasref.crosscheck.method import MethodSubject
from gasref.crosscheck.numbers import exactly
from gasref.formats.method_file import read_method
from gasref.jobs import evaluate
from gasref.records.identification import digest
from gasref.reports.formula_text import formula_lines
from gasref.reports.methods.typesetting import typeset
from gasref.reports.words import Words

GIVEN = {"x": "50 ppm", "p": "100 kPa", "t": "20 °C", "k": "4", "S": "[990; 1000; 1010] pA*s"}
NUMBERS = {"x": 50.0, "p": 100.0, "t": 20.0, "k": 4.0, "S": [990.0, 1000.0, 1010.0]}


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("x * M * p / (R * kelvin(t))", "mg/m3", 50 * 28.01 * 100 / (8.314462618 * 293.15)),
        ("t + 273 [K]", "K", 293),
        ("t + 0.5 [K]", "K", 293.65),
        ("t + 0.5 [K]", "°C", 20.5),
        ("t - 15 [°C]", "K", 5),
        ("celsius(300 [K])", "°C", 26.85),
        ("273 / (273 + number(t, [°C]))", "1", 273 / 293),
        ("p / 760 [mmHg]", "1", 1e5 / (760 * 133.322387415)),
        ("-k^2 + 2^-1 + 2^3^2", "1", -16 + 0.5 + 512),
        ("k ** 0.5 · k² − 8 / k / 2 - 1", "1", 30),
        ("(p^2)^(1/2)", "bar", 1),
        ("exp(ln(k)) + lg(k) + abs(1 - k) + sqrt(k)", "1", 9 + math.log10(4)),
        ("sin(30 [deg]) + cos(pi) + tan(atan(k))", "1", 3.5),
        ("asin(0.5) + acos(0.5)", "deg", 90),
        ("sd(S) / mean(S) * 100 %", "%", 1),
        ("sqrt(sum((S - mean(S))^2) / (count(S) - 1))", "pA*s", 10),
        ("max(S) - min(S) + max(1 [pA*s]; 2 [pA*s]; 0)", "pA*s", 22),
        ("sum(if(S >= 1000 [pA*s], 1, 0))", "1", 2),
        ("if(x <= 50 [ppm] and k != 3, 1, 1 / 0)", "1", 1),
        ("if(1 < k < 4 or x > 0.005 %, 1, 2)", "1", 2),
        # With two degrees of freedom the distribution function has a closed form.
        ("student(0.95, count(S) - 1)", "1", 0.95 * math.sqrt(2 / (1 - 0.95**2))),
        ("mp853.6(split_flow = k * 5 [cm3/min], column_flow = 2 [cm3/min])", "1", 11),
        ("mp853.8(S)", "%", 1),
        ("mp853.mean-signal(S)", "pA*s", 1000),
        (
            "mp853.3(0.25 [cm3], p, 44 [g/mol], x, t, 1)",
            "g",
            0.25e-6 * 1e5 * 44 * 50e-6 / (8.314 * 293),
        ),
    ],
)
def test_values_in_double_and_in_fifty_digits(method, formula, unit, expected):
    path = method(formula, unit)
    assert evaluate(path, GIVEN).results["result.y"].value == pytest.approx(expected, rel=1e-12)
    precise = MethodSubject(read_method(path)).solve(exactly(NUMBERS))["y"]
    assert float(precise) == pytest.approx(expected, rel=1e-13)


def test_the_reference_has_fifty_digits(method):
    from gasref_oracle.precision import mp

    subject = MethodSubject(read_method(method("p * 1 [min] / 3 [Torr]", "s")))
    assert abs(subject.solve(exactly(NUMBERS))["y"] - mp.mpf(10**5 * 20 * 760) / 101325) < 1e-45


@pytest.mark.parametrize(
    ("formula", "unit", "key", "place"),
    [
        ("p + x", "kPa", "check.dimensions", 2),
        ("R * t / p", "dm3/mol", "check.celsius", 4),
        ("273.15 + t", "K", "check.celsius_number", 7),
        ("300 [K] - t", "K", "check.celsius_sum", 8),
        ("if(t < 300 [K], 1, 2)", "1", "check.mixed_scales", 5),
        ("exp(p)", "1", "check.not_pure", 4),
        ("p ^ k", "1", "check.variable_power", 2),
        ("9^9^9", "1", "check.large_power", 1),
        ("log(k)", "1", "check.log", 0),
        ("mean(x)", "ppm", "check.not_a_series", 0),
        ("sqrt(k, k)", "1", "check.arguments", 0),
        ("k > 1", "1", "check.not_a_value", 2),
        ("if(k, 1, 2)", "1", "check.not_a_condition", 3),
        ("mp853.6(p, p)", "1", "check.dimensions", 8),
        ("100 * sd(S) / mean(S)", "%", "result.percent", 0),
        ("0,5 * k", "1", "syntax.comma", 1),
        ("2 k", "1", "syntax.no_operator", 2),
        ("(k + 1", "1", "syntax.unclosed", 6),
        ("k *", "1", "syntax.ends", 3),
        ("k.__class__", "1", "syntax.unexpected", 1),
        ("__import__('os')", "1", "syntax.unexpected", 11),
        ("(" * 200 + "k" + ")" * 200, "1", "syntax.deep", 40),
        ("k" + "+k" * 100, "1", "syntax.deep", 60),
        ("k" * 501, "1", "syntax.long", 60),
    ],
)
def test_a_slip_is_shown_at_its_place_when_the_file_is_read(method, formula, unit, key, place):
    with pytest.raises(InputError, match=r"own\.toml: results\.y: ") as caught:
        read_method(method(formula, unit))
    assert caught.value.parameters["problem"].key == f"methods.{key}"
    assert caught.value.parameters["mark"] == " " * place + "^"


@pytest.mark.parametrize(
    ("formula", "unit", "words"),
    [
        ("x * M", "mg/m3", "the formula has the dimension kg·mol^-1, but the unit mg/m3 has"),
        ("t - 15 [°C]", "°C", "give a difference in K"),
        ("y + 1", "1", "unknown name 'y'"),
        ("sqr(k)", "1", "did you mean sqrt?"),
        ("1 / (k - 4)", "1", "no finite value"),
        ("sqrt(3 - k)", "1", "no finite value"),
        ("exp(k^9)", "1", "no finite value"),
        ("2 ^ (k^4)", "1", "at most 100"),
        ("student(95, k)", "1", "between 0 and 1"),
    ],
)
def test_other_refusals(method, formula, unit, words):
    with pytest.raises(InputError) as caught:
        evaluate(method(formula, unit), GIVEN)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"p": "100"}, "p: must be given with a unit"),
        ({"p": "1000 kPa"}, "above the method's range, which ends at 106 kPa"),
        ({"t": "20 K"}, "below the method's range"),
        ({"S": "[1000; 1001] pA*s"}, "3 to 6 readings, not 2"),
        ({"S": "1000 pA*s"}, "must be a series"),
        ({"k": "1,05 ± 0,5 %"}, "k: "),
        ({"P": "1 atm"}, "unknown input 'P'; did you mean p?"),
    ],
)
def test_a_value_is_held_to_the_method(method, change, words):
    with pytest.raises(InputError) as caught:
        evaluate(method("k"), GIVEN | change)
    assert words in str(caught.value)


def test_a_factor_that_may_convert_units_gets_a_warning(method):
    with pytest.warns(GasrefWarning, match="factor 1000"):
        read_method(method("1000 * x * M * p / (R * kelvin(t))", "mg/m3"))


def test_the_budget_and_monte_carlo(method):
    path = method({"V": ("R * kelvin(t) / p", "dm3/mol"), "c": ("x * M / V", "mg/m3")})
    before = digest()
    typed = {"x": "50.0(4) ppm", "p": "750.06(75) mmHg", "t": "293.15(30) K"}
    record = evaluate(path, GIVEN | typed, draws=200_000)
    c = record.results["result.c"]
    assert c.u / c.value == pytest.approx(math.hypot(0.4 / 50, 0.75 / 750.06, 0.3 / 293.15))
    assert record.tables["monte_carlo"][-1]["u"] == pytest.approx(c.u, rel=0.01)
    assert record.inputs["method"]["text"] == path.read_text("utf-8")
    assert record.software.digest == before


def test_monte_carlo_follows_both_cases_of_a_choice(method):
    path = method("if(k > 4, sqrt(k - 4), 0) * 0 + abs(k - 4) + mean(S) / mean(S)")
    typed = {"k": "3.999(100)", "S": "[990(1); 1000; 1010] pA*s"}
    (check,) = evaluate(path, GIVEN | typed, draws=100_000).tables["monte_carlo"]
    assert check["value"] == pytest.approx(1 + 0.1 * math.sqrt(2 / math.pi), abs=1e-3)
    assert check["linear_is_valid"] is False


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ('at_most = "1 %"', 0),
        ('at_most = "0,999 %"', 1),
        ('at_least = "1.001 %", at_most = "2 %"', 1),
        ('at_least = "x"', 0),
        ('at_most = "x"', 1),
    ],
)
def test_limits_give_the_verdict(gasref, method, limit, status):
    method("sd(S) / mean(S)", "%", more=f"[limits]\ny = {{ {limit} }}")
    values = " ".join(f'{name}="{text}"' for name, text in GIVEN.items())
    assert gasref(f"eval own.toml {values} --out result").status == status
    assert gasref("replay result").status == 0


@pytest.mark.parametrize(
    ("printed", "tolerance", "agrees"),
    [("1.33", "", True), ("1,3333", "", True), ("1.34", "", False), ("1.34", 'y = "0.01"', True)],
)
def test_a_worked_example_must_agree_to_its_last_digit(method, printed, tolerance, agrees):
    inputs = ", ".join(f'{name} = "{text}"' for name, text in GIVEN.items())
    example = f'inputs = {{ {inputs} }}\nresults = {{ y = "{printed}" }}'
    path = method("k / 3", more=f"[[example]]\n{example}\ntolerances = {{ {tolerance} }}")
    assert [each.agrees for each in read_method(path).examples] == [agrees]
    if not agrees:
        with pytest.raises(InputError, match=r"gives 1\.34, but the formulas give 1\.3333333"):
            evaluate(path, GIVEN)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_shipped_methods_reproduce_their_examples(gasref, language):
    gasref(f"init method --out . --lang {language}")
    for name in ("method", "nox-vehicle", "nox-engine"):
        examples = gasref(f"show {name}.toml --json").json()["examples"]
        assert {each["agrees"] for each in examples} == {True}


@pytest.mark.parametrize(
    ("formula", "lines"),
    [
        ("a - (b - c) * -d", ["y = a − (b − c) · (−d)"]),
        ("a - (b + c) + (d * e)", ["y = a − (b + c) + d · e"]),
        ("a / (b * c)", ["       a", "y = -------", "     b · c"]),
        ("(-a)^2 - p0^2", ["        2      2", "y = (−a)  − p_0"]),
    ],
)
def test_a_typeset_formula_keeps_the_parentheses_that_matter(formula, lines):
    assert formula_lines(typeset("y", formula, Words("method_report", "en")).math) == lines
