import pytest

from gasref import InputError, Q, jobs
from gasref.quantities import type_a, type_b
from gasref.records.typed_text import as_typed


@pytest.mark.parametrize(
    "text",
    ["191.0(5) °C", "2,2602e-6 ± 6,8e-9 г", "0.503(5) %", "[1.5(1); 2] pA*s", "1.05", "2100 cm-1"],
)
def test_a_quantity_reads_back_exactly(text):
    assert repr(Q(as_typed(Q(text)))) == repr(Q(text))


def test_a_job_gives_the_same_for_quantities_as_for_text():
    typed = {"split_flow": "20.0(2) cm3/min", "column_flow": "2 cm3/min"}
    quantities = {name: Q(text) for name, text in typed.items()}
    first, second = (jobs.run("eval", identifier="mp853.6", values=x) for x in (typed, quantities))
    assert (first.results, first.tables) == (second.results, second.tables)


@pytest.mark.parametrize(
    "value", [type_b("2 cm", "0.1 cm"), Q("2.0(1) cm") + Q("1.0(1) cm"), type_a("[1; 2; 4] cm")]
)
def test_an_uncertainty_that_text_cannot_keep_is_refused(value):
    with pytest.raises(InputError, match="give it as text"):
        as_typed(value)
