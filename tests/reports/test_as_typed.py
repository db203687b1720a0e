import pytest

from gasref.reports.as_typed import as_typed, column
from gasref.reports.words import Words


@pytest.mark.parametrize(
    ("typed", "english", "russian"),
    [
        ("52,70 ppm", "52.70 ppm", "52,70 млн⁻¹"),
        ("23.0(1) degC", "(23.0 ± 0.1) °C", "(23,0 ± 0,1) °C"),
        ("-5.50 °C", "−5.50 °C", "−5,50 °C"),
        ("99,80 кПа", "99.80 kPa", "99,80 кПа"),
        ("101 325 Pa", "101325 Pa", "101325 Па"),
        ("100 ± 0.5 kPa", "(100.0 ± 0.5) kPa", "(100,0 ± 0,5) кПа"),
        ("99.8 kPa ± 300 Pa", "(99.8 ± 0.3) kPa", "(99,8 ± 0,3) кПа"),
        ("0,503 ± 0,010 % (k=2)", "(0.503 ± 0.005) %", "(0,503 ± 0,005) %"),
        ("(51.0 ± 2 %) ppm", "(51.0 ± 1.0) ppm", "(51,0 ± 1,0) млн⁻¹"),
        ("2.50e-10 g/cm3", "2.50×10⁻¹⁰ g/cm³", "2,50·10⁻¹⁰ г/см³"),
        ("(1.20 ± 0.05)e-6 g", "(1.20 ± 0.05)×10⁻⁶ g", "(1,20 ± 0,05)·10⁻⁶ г"),
        ("8.3140 J/(mol*K)", "8.3140 J/(mol·K)", "8,3140 Дж/(моль·К)"),
        ("0.0(1)", "0.0 ± 0.1", "0,0 ± 0,1"),
        ("[50.20; 50.6] ppm", "[50.20; 50.6] ppm", "[50,20; 50,6] млн⁻¹"),
        ("[1.0, 2.0] m", "[1.0, 2.0] m", "[1.0, 2.0] m"),
    ],
)
def test_a_value_keeps_its_digits_and_its_unit(typed, english, russian):
    shown = [as_typed(typed, Words("common", language)) for language in ("en", "ru")]
    assert [each.replace("\u00a0", " ") for each in shown] == [english, russian]


def test_a_column_has_common_decimals_unless_it_was_computed():
    words = Words("common", "ru")
    assert column([52.7, 52.81, 53], words) == ["52,70", "52,81", "53,00"]
    assert column([1 / 3, 0.5], words, digits=3) == ["0,333", "0,500"]
