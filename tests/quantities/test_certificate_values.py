"""Values as certificates print them."""

import pytest

from gasref import InputError, Q
from gasref.errors import GasrefWarning
from gasref.jobs.eval import evaluate
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import MoleFraction, Number, Pressure, Relative, Transmittance

CORRECTED = "konopelko2018.corrected-mole-fraction"


@pytest.mark.parametrize(
    ("text", "unit", "value", "u"),
    [
        ("1,05 ± 0,5 % отн.", "1", 1.05, 0.00525),
        ("1.05 +/- 0.5 % rel", "1", 1.05, 0.00525),
        ("1,05±0,5 отн. %", "1", 1.05, 0.00525),
        ("1,05 ± 0,5 % (отн.)", "1", 1.05, 0.00525),
        ("1,05 ± 1 % отн. (k = 2)", "1", 1.05, 0.00525),
        ("(50 ± 2 % отн.) млн⁻¹", "ppm", 50, 1),
        ("0,5 % мол. ± 2 % отн.", "%", 0.5, 0.01),
        ("0,5 мол. % ± 0,01 мол. %", "%", 0.5, 0.01),
        ("0,5 % ± 0,01 % абс.", "%", 0.5, 0.01),
        ("0,503 ± 0,010 % (k=2)", "%", 0.503, 0.005),
        ("(0,503 ± 0,010) %, к = 2", "%", 0.503, 0.005),
        ("0,503 ± 0,010 % при k=2", "%", 0.503, 0.005),
        ("0,503 ± 0,010 % (k = 2; P = 0,95)", "%", 0.503, 0.005),
        ("20 ± 0,392 °C (P=95 %, k=1,96)", "degC", 20, 0.2),
        ("100 kPa ± 300 Pa (k=3)", "kPa", 100, 0.1),
    ],
)
def test_relative_and_expanded_uncertainties(text, unit, value, u):
    read = Q(Q(text), unit).magnitude
    assert (read.n, read.s) == pytest.approx((value, u), rel=1e-12)


def test_a_coverage_factor_serves_a_whole_list():
    read = Q("[1 ± 0,2; 2 ± 0,4] кПа (k=2)").m_as("kPa")
    assert [(each.n, each.s) for each in read] == [(1, 0.1), (2, 0.2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,503 % (k=2)", "no uncertainty"),
        ("0,503 ± 0,010 % (P=0,95)", "state the coverage factor"),
        ("0,503 ± 0,010 % (k=0,95)", "between 1 and"),
        ("99,8 ± 0,3 % кПа", '"99,8 кПа ± 0,3 % rel".*"99,8 ± 0,3 кПа"'),
        ("51 ± 2 % ppm", "two readings"),
        ("0,5 % мол. ± 1 %", "ambiguous"),
    ],
)
def test_an_unclear_uncertainty_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        Q(text)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (Number, "1,05 ± 0,5 %"),
        (Number, "1.05+/-1% (k=2)"),
        (Number, "1,05 ± 0,5 %; 1,06 ± 0,5 %"),
        (Transmittance, "0.95 ± 0.5 %"),
        (MoleFraction, "0,503 ± 2 %"),
    ],
)
def test_one_sign_of_percent_for_two_numbers_is_refused_where_it_has_two_readings(kind, text):
    with pytest.raises(InputError, match=r"two readings: .* % rel.*\) %"):
        Kind.of(kind).accept(text)


@pytest.mark.parametrize(
    ("kind", "text", "value", "u"),
    [
        (Number, "(1,05 ± 0,5) %", 0.0105, 0.005),
        (Transmittance, "95 ± 0.5 %", 0.95, 0.005),
        (MoleFraction, "0.503 ± 0.010 %", 0.00503, 0.0001),
        (Relative, "1 ± 0.7 %", 1, 0.7),
    ],
)
def test_it_is_read_where_it_has_one(kind, text, value, u):
    read = Kind.of(kind).accept(text).magnitude
    assert (read.n, read.s) == pytest.approx((value, u), rel=1e-12)


def test_eval_never_reads_a_factor_as_a_percentage():
    with pytest.raises(InputError, match=r"factor: .*two readings"):
        evaluate(CORRECTED, {"measured": "0,4652 %", "factor": "1,05 ± 0,5 %"})
    record = evaluate(CORRECTED, {"measured": "0,4652 %", "factor": "1,05 ± 0,5 % отн."})
    found = record.results["result"]
    assert (found.value, found.u) == pytest.approx((0.004652 / 1.05, 0.005 * 0.004652 / 1.05))


@pytest.mark.parametrize(
    "text", ["2 мол. %", "2 % мол.", "2 mol%", "2 % (mol/mol)", "2 mol-%", "0,02 мол. доля"]
)
def test_a_mole_percent_draws_no_warning(text):
    assert Kind.of(MoleFraction).accept(text).magnitude == pytest.approx(0.02)


@pytest.mark.parametrize(
    "text",
    ["2 об. %", "2 % об.", "2 %(об.)", "2 vol%", "2 % v/v", "20000 ppmv", "20 мл/л", "2e4 см3/м3"],
)
def test_a_volume_fraction_says_how_it_became_a_mole_fraction(text):
    with pytest.warns(GasrefWarning, match="volume fraction .* ideal gases"):
        assert Kind.of(MoleFraction).accept(text).magnitude == pytest.approx(0.02)


@pytest.mark.parametrize("text", ["2 % масс.", "2 мас. %", "2 wt%", "0,02 масс. доля"])
def test_a_mass_fraction_is_no_mole_fraction(text):
    with pytest.raises(InputError, match="mass"):
        Kind.of(MoleFraction).accept(text)


# Both follow from the standard acceleration of gravity, 9.80665 m/s².
@pytest.mark.parametrize(
    ("text", "pascals"),
    [
        ("1 кгс/см²", 98066.5),
        ("1 кгс/см2", 98066.5),
        ("1 ат", 98066.5),
        ("100 мм вод. ст.", 980.665),
        ("100 мм.вод.ст", 980.665),
        ("100 mm H₂O", 980.665),
    ],
)
def test_technical_units_of_pressure(text, pascals):
    assert Kind.of(Pressure).accept(text).magnitude == pytest.approx(pascals, rel=1e-12)


def test_a_relative_error_may_say_that_it_is_relative():
    assert Kind.of(Relative).accept("0,5 % отн.").magnitude == 0.5
