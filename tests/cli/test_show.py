import re

import pytest

from gasref import standards
from gasref.attestation import load_cases
from gasref.equations import catalogue, forms
from gasref.reports.library import equation_page


@pytest.mark.parametrize("option", ["", "--tables", "--errata"])
def test_everything_that_is_listed_can_be_shown(gasref, monkeypatch, option):
    cases = load_cases()
    monkeypatch.setattr(equation_page, "load_cases", lambda: cases)
    listed = gasref(f"list {option}").out
    for identifier in (row["id"] for row in gasref(f"list {option} --json").json()):
        assert identifier in listed
        assert identifier in gasref(f"show {identifier}").out
        assert gasref(f"show {identifier} --json").json()["id"] == identifier


def test_no_page_has_an_english_sentence_in_russian(gasref, monkeypatch):
    cases = load_cases()
    monkeypatch.setattr(equation_page, "load_cases", lambda: cases)
    lines = [
        *("list", "list --tables", "list --errata"),
        *(f"show {x.id} --form {x.form}" for each in catalogue() for x in forms(each.id)),
        *(f"show {each}" for each in (*standards.table_ids(), *standards.publications.SOURCES)),
    ]
    # A Chinese paper and an international standard are cited by their English titles.
    foreign = ("cheng2013", "gao2006", "iso6143", "jcgm106")
    titles = [standards.publication(name).title_en for name in foreign]
    for line in lines:
        run = gasref(f"{line} --lang ru")
        text = " ".join(run.out.split())
        for title in titles:
            text = text.replace(title, "")
        assert run.status == 0, line
        assert re.findall(r" (?:the|of|with|are|by|from|its|to) ", text) == [], line


def test_a_table_in_russian_has_its_headers_cells_and_decimal_commas(gasref):
    out = gasref("show aleksandrov1955.figure-13 --lang ru").out
    for words in ("Перечень под рис. 13", "волновое число", "см⁻¹", "2998,9 (напечатано 2988,9)"):
        assert words in out
    out = gasref("show mp853.table-V1 --lang ru").out
    assert ("сероводород" in out, "0,3 % (в источнике пусто)" in out) == (True, True)


@pytest.mark.parametrize("line", ["list", "show mp853.3", "show mp853.table-V1", "show mp853"])
def test_json_is_the_same_in_both_languages(gasref, line):
    assert gasref(f"{line} --json --lang ru").json() == gasref(f"{line} --json").json()


def test_no_id_stands_for_two_things():
    errata = [each.id for name in standards.publications.SOURCES for each in standards.errata(name)]
    identifiers = [*(each.id for each in catalogue()), *standards.table_ids(), *errata]
    assert sorted(identifiers) == sorted(set(identifiers))


def test_an_equation_shows_formula_symbols_code_constants_and_errata(gasref):
    out = gasref("show mp853.3").out
    for words in (r"R\,(t + 273)", "K_d", "split_factor", "GAS_CONSTANT is 8314000", "Erratum"):
        assert words in out


def test_the_printed_form_shows_its_own_formula(gasref):
    assert (
        "0.00376"
        in gasref("show aleksandrov1955.air-index --form printed --json").json()["formula"]
    )


def test_a_table_shows_printed_and_corrected_values(gasref):
    assert "2998.9 (printed 2988.9)" in gasref("show aleksandrov1955.figure-13").out


@pytest.mark.parametrize("name", standards.publications.SOURCES)
def test_a_publication_shows_what_is_not_reproduced(gasref, name):
    assert "Not reproduced" in gasref(f"show {name}").out
    assert gasref(f"show {name} --json").json()["not_reproduced"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("show mp853.table-a1", "did you mean mp853.table-A1"),
        ("show mp853 --form printed", "not an equation"),
        ("list mp854", "did you mean mp853"),
        ("list --tables --errata", "choose one"),
    ],
)
def test_bad_input_gives_status_2(gasref, line, cause):
    run = gasref(line)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err
