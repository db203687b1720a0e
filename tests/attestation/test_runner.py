"""A case must fail whenever what it stores is wrong."""

import pytest
from pydantic import ValidationError

from gasref.attestation import load_cases
from gasref.attestation.runner import run_case
from gasref.formats.validation_cases import ReferenceCase


@pytest.fixture(scope="module")
def oracle_case():
    return next(case for case in load_cases() if case.id == "mp853.3/ordinary")


def with_expected(case, **changes):
    return case.model_copy(
        update={"expected": {"result": case.expected["result"].model_copy(update=changes)}}
    )


def scaled(text, factor):
    return repr(float(text) * factor)


def test_the_twelfth_digit_of_a_value_counts(oracle_case):
    value = oracle_case.expected["result"].value
    near, far = (with_expected(oracle_case, value=scaled(value, 1 + e)) for e in (5e-13, 2e-12))
    assert run_case(near, ask_oracle=False).passed
    assert not run_case(far, ask_oracle=False).passed


def test_the_ninth_digit_of_an_uncertainty_counts(oracle_case):
    changed = with_expected(oracle_case, u=scaled(oracle_case.expected["result"].u, 1 + 2e-9))
    assert run_case(changed, ask_oracle=False).problems[0].startswith("u(result)")


def test_the_sign_of_a_sensitivity_counts(oracle_case):
    slopes = oracle_case.expected["result"].sensitivities
    changed = with_expected(
        oracle_case, sensitivities=slopes | {"pressure": "-" + slopes["pressure"]}
    )
    assert run_case(changed, ask_oracle=False).problems[0].startswith("∂result/∂pressure")


def test_a_widened_allowance_is_found_out(oracle_case):
    assert run_case(oracle_case).passed
    assert (
        "not what the oracle computes"
        in run_case(with_expected(oracle_case, rounding_floor="1")).problems[0]
    )


def test_a_refusal_must_happen_and_name_the_right_argument(oracle_case):
    refusal = oracle_case.model_copy(update={"refused": "pressure", "expected": {}})
    assert not run_case(refusal, ask_oracle=False).passed
    for argument, text, passes in (("pressure", "-1 Pa", True), ("temperature", "-1 K", False)):
        case = refusal.model_copy(update={"inputs": refusal.inputs | {argument: text}})
        assert run_case(case, ask_oracle=False).passed == passes


def reference_case(expected, **fields):
    inputs = {"split_flow": "[20; 40] L/h", "column_flow": "2 L/h"}
    fields = {"equation": "mp853.6", "inputs": inputs, "errata": ["some"]} | fields
    return ReferenceCase(
        id="x",
        kind="discrepancy" if "difference" in expected else "published",
        title="x",
        expected={"result": {"basis": "x", **expected}},
        **fields,
    )


@pytest.mark.parametrize(
    ("expected", "passes"),
    [
        ({"value": ["11", "21.4"], "tolerance": "0.5"}, True),
        ({"value": ["11", "21.4"], "tolerance": ["0.5", "0.3"]}, False),
        ({"value": "11", "tolerance": "50"}, False),
        ({"value": ["10", "20"], "difference": "1", "tolerance": "0.01"}, True),
        ({"value": ["11", "21"], "difference": "1", "tolerance": "0.01"}, False),
        ({"value": ["11", "21"], "tolerance": "1", "unit": "cm"}, False),
        ({"at_least": "10", "at_most": "22"}, True),
        ({"at_most": "20"}, False),
        ({"at_least": "12"}, False),
    ],
)
def test_reference_cases(expected, passes):
    assert run_case(reference_case(expected)).passed == passes


def test_a_check_that_cannot_run_fails_its_case():
    result = run_case(reference_case({"equals": 1}, equation=None, check="tables.no_such"))
    assert "unknown check" in result.problems[0]


@pytest.mark.parametrize(
    ("expected", "fields"),
    [
        ({}, {}),
        ({"value": "1"}, {}),
        ({"value": "1", "tolerance": "1", "difference": "1"}, {"errata": []}),
        ({"equals": 1}, {"check": "tables.values"}),
    ],
)
def test_an_incomplete_case_does_not_load(expected, fields):
    with pytest.raises(ValidationError):
        reference_case(expected, **fields)
