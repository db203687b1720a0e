"""The checks around every equation. The values themselves are in validation/cases."""

import numpy as np
import pytest
from uncertainties import ufloat

from gasref import DomainError, GasrefWarning, InputError, Q
from gasref.equations import aleksandrov1955, cheng2013, konopelko2018, mp853
from gasref.tracing import trace

SAMPLE = {
    "sample_volume": "0.25 cm3",
    "pressure": "99.8 kPa",
    "molar_mass": "44.097 g/mol",
    "mole_fraction": "0.503 %",
    "temperature": "21.5 degC",
    "split_factor": 1,
}


@pytest.mark.parametrize(
    ("argument", "value", "cause"),
    [
        ("pressure", "99.8 cm", "must be a pressure in a unit such as Pa, but has the unit cm"),
        ("pressure", 99800.0, "has no unit"),
        ("pressure", Q(np.nan, "Pa"), "not a finite number"),
        ("pressure", Q(ufloat(1, np.inf), "Pa"), "uncertainty is not a finite number"),
        ("pressure", "[1; -2] kPa", "value 2 is -2000 Pa"),
        ("pressure", Q([], "Pa"), "empty"),
        ("temperature", "-5 K", "must be above -273"),
        ("temperature", "21.5 delta_degC", "cannot be converted"),
        ("mole_fraction", "100.1 %", "at most 1"),
        ("mole_fraction", "50 mg/kg", "by mass"),
        ("mole_fraction", "0.5 g/g", "by mass"),
        ("mole_fraction", "5 deg", "must be a mole fraction"),
        ("split_factor", "2 cm", "with no unit"),
    ],
)
def test_a_bad_argument_is_named_with_its_equation(argument, value, cause):
    with pytest.raises(DomainError, match=cause) as caught:
        mp853.gas_sample_mass(**SAMPLE | {argument: value})
    assert str(caught.value).startswith(f"mp853.3: {argument}: ")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mp853.split_factor("1 L/h"), "also needs column_flow"),
        (lambda: mp853.split_factor(1, 2, 3), "takes only"),
        (lambda: mp853.split_factor("1 L/h", split_flow="1 L/h"), "given twice"),
        (lambda: mp853.split_factor("1 L/h", colum_flow="1 L/h"), "did you mean column_flow"),
        (lambda: mp853.split_factor("[1; 2] L/h", "[1; 2; 3] L/h"), "column_flow: its shape"),
        (lambda: mp853.relative_standard_deviation("5"), "a list of 2 or more"),
        (lambda: mp853.relative_standard_deviation("[5(1); 5(1)]"), "no derivative"),
        (lambda: mp853.mass_flow_detection_limit("1 uV", "1 g", "1 pA*s"), "noise in uV, area in"),
        (lambda: mp853.mass_flow_detection_limit(1, "1 g", 1), "do not go together"),
        (lambda: mp853.sulfur_fraction("1.0(1)", "34 g/mol"), "has no uncertainty"),
        (lambda: mp853.solution_error(0.2, "3 %", "1 %"), "flask_error.*has no unit"),
        (lambda: konopelko2018.scale_factor("[1; 2]", "[1; 2; 3]"), "measured has 2"),
        (lambda: konopelko2018.line_intensity("1 cm", "1e9 cm-1", "999 K", 1), "double precision"),
        (lambda: konopelko2018.combined_uncertainty("1e200 %", "1 %"), "double precision"),
        (lambda: aleksandrov1955.vacuum_wavenumber("1 cm-1", "2 cm-1"), "result: must be above 0"),
    ],
)
def test_a_bad_call_gives_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_an_error_names_the_equation_that_was_called_and_not_an_inner_one():
    with pytest.raises(DomainError, match=r"^aleksandrov1955\.17: reading"):
        aleksandrov1955.reciprocal_correction(5, "1 cm-1", "1 cm-2", 5, "0 cm-2")


def test_a_typed_mole_fraction_with_no_unit_warns():
    with pytest.warns(GasrefWarning, match="not as percent"):
        mp853.gas_sample_mass(**SAMPLE | {"mole_fraction": "0.503"})


def test_a_shared_input_cancels_across_equations():
    volume = Q("0.25(1) cm3")
    first = mp853.gas_sample_mass(**SAMPLE | {"sample_volume": volume})
    second = mp853.gas_sample_mass(**SAMPLE | {"sample_volume": volume, "split_factor": 4})
    assert first.magnitude.s / first.magnitude.n == pytest.approx(0.04)
    assert (first / second).magnitude.s < 1e-15


def test_integer_arrays_are_not_divided_as_integers_and_are_left_unchanged():
    flows = np.array([1, 3])
    assert mp853.split_factor(Q(flows, "L/h"), "2 L/h").magnitude == pytest.approx([1.5, 2.5])
    assert flows.tolist() == [1, 3]


def test_a_trace_holds_the_calls_that_ran_with_their_forms():
    with trace() as outer:
        cheng2013.natural_absorbance_as_printed(1, 2)
        with trace() as inner:
            mp853.gas_sample_sulfur_mass(**SAMPLE, sulfur_fraction=0.94)
    assert inner.equations == ["mp853.4", "mp853.3"]
    assert outer.forms == {"cheng2013.8": ["printed"], **inner.forms}


@pytest.mark.parametrize(
    ("call", "russian"),
    [
        (
            lambda: mp853.split_factor("1 L/h", "2 kPa"),
            "mp853.6: column_flow: требуется объёмный расход с подходящей единицей, "
            "например см³/с, а указана единица кПа",
        ),
        (
            lambda: mp853.split_factor("1 L/h", "[1; -2.5] cm3/s"),
            "mp853.6: column_flow: значение № 2 должно быть больше 0 см³/с, а оно равно -2,5 см³/с",
        ),
        (
            lambda: mp853.split_factor("1 L/h", "2 blips"),
            "mp853.6: column_flow: не удаётся прочитать '2 blips': неизвестная единица 'blips'",
        ),
        (
            lambda: mp853.relative_standard_deviation("5"),
            "mp853.8: areas: требуется список значений (не менее 2); образец записи: [1; 2; 3]",
        ),
        (
            lambda: aleksandrov1955.reciprocal_correction(5, "1 cm-1", "1 cm-2", 5, "0 cm-2"),
            "aleksandrov1955.17: reading: значение совпадает с полюсом формулы",
        ),
        (
            lambda: aleksandrov1955.standard_air_index("0.07 um"),
            "aleksandrov1955.standard-air-index: wavelength: длина волны должна быть больше, "
            "чем в полюсе формулы (0,0754 мкм)",
        ),
    ],
)
def test_a_cause_is_russian_through_every_layer(call, russian):
    with pytest.raises(DomainError) as caught:
        call()
    assert caught.value.message.text("ru") == russian
