import pytest

from gasref.quantities.notation import number, stated, unit_name
from gasref.reports.words import Words


@pytest.mark.parametrize(
    ("value", "how", "english", "russian"),
    [
        (2.675, {"places": 2}, "2.68", "2,68"),
        (-0.004, {"places": 2}, "0.00", "0,00"),
        (9.996, {"digits": 3}, "10.0", "10,0"),
        (12345.0, {"digits": 2}, "1.2×10⁴", "1,2·10⁴"),
        (99.96, {"digits": 2}, "1.0×10²", "1,0·10²"),
        (-1.25e-12, {"digits": 2}, "−1.3×10⁻¹²", "−1,3·10⁻¹²"),
        (0.0, {"digits": 3}, "0", "0"),
        (12345678901234, {}, "12345678901234", "12345678901234"),
        (1e-5, {}, "1×10⁻⁵", "1·10⁻⁵"),
        (float("-inf"), {}, "−∞", "−∞"),
    ],
)
def test_numbers(value, how, english, russian):
    assert (number(value, "en", **how), number(value, "ru", **how)) == (english, russian)


@pytest.mark.parametrize(
    ("value", "u", "unit", "russian"),
    [
        (2.260228e-6, 6.8e-9, "g", "(2,2602 ± 0,0068)·10⁻⁶ г"),
        (-21.5, 0.2, "degC", "(−21,50 ± 0,20) °C"),
        (1.05, 0.002, "1", "1,0500 ± 0,0020"),
        (760.0, 0, "mmHg", "760 мм рт. ст."),
    ],
)
def test_stated_values(value, u, unit, russian):
    assert stated(value, u, "ru", unit).replace("\xa0", " ") == russian


@pytest.mark.parametrize(
    ("unit", "english", "russian"),
    [
        ("cm-1", "cm⁻¹", "см⁻¹"),
        ("1/cm^2", "cm⁻²", "см⁻²"),
        ("cm3/min", "cm³/min", "см³/мин"),
        ("pA*s", "pA·s", "пА·с"),
        ("uV", "µV", "мкВ"),
        ("mol/mol", "mol/mol", "моль/моль"),
        ("ppm*m", "ppm·m", "млн⁻¹·м"),
        ("ppm^2", "ppm²", "(млн⁻¹)²"),
        ("um/delta_degC", "µm/°C", "мкм/°C"),
        ("g/°C", "g/°C", "г/°C"),
        ("г/см³", "g/cm³", "г/см³"),
        ("psi/s", "psi/s", "psi/s"),
        ("inH2O", "inH2O", "inH2O"),
        ("%", "%", "%"),
    ],
)
def test_units(unit, english, russian):
    assert (unit_name(unit, "en"), unit_name(unit, "ru")) == (english, russian)


def test_dates():
    assert Words("common", "ru").date("2026-03-04T05:06:07+03:00") == (
        "04.03.2026 05:06:07 (UTC+03:00)"
    )
    assert Words("common", "en").date("2026-03-04") == "2026-03-04"
