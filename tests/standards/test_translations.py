"""The prose of every equation and table has its Russian, with the same figures."""

import re
import unicodedata
from dataclasses import replace

import pytest

from gasref import standards
from gasref.equations import catalogue, find, forms
from gasref.messages import texts
from gasref.reports.library.titles import equation_title, place, table_text

# Columns of ids, which a job file or a program gives as they stand, and one of units.
ID_COLUMNS = {"key", "name", "apodization", "family", "result_unit"}
# Two small letters in a row, which no chemical formula has, except in a derivative such as dn/dt.
WORD = re.compile("(?<!/)[a-z]{2}(?!/d)")
QUANTITY = re.compile(r"[\d.e-]+ \S+")


def figures(text):
    plain = unicodedata.normalize("NFKC", text)
    return {each.replace(",", ".") for each in re.findall(r"\d+(?:[.,]\d+)?", plain)}


def prose(table):
    """Return what must be translated, and the labels and cells that may be."""
    names = {column.name for column in table.columns}
    short = set(table.labels.values())
    for column in table.columns:
        if (
            column.unit is None
            and column.name not in ID_COLUMNS
            and f"{column.name}_ru" not in names
        ):
            short |= {*table.cells(column.name), *table.cells(column.name, printed=True)}
    long = {table.origin, *table.notes, *(c.meaning for c in table.columns if c.meaning)}
    needed = {each for each in long | short if WORD.search(each) and not QUANTITY.fullmatch(each)}
    return needed, long | short


def test_the_english_of_each_equation_is_that_of_its_docstring():
    expected = {
        f"{form.id}.{form.form}.{part}": getattr(form, part)
        for equation in catalogue()
        for form in forms(equation.id)
        for part in ("title", "remarks", "place")
        if getattr(form, part)
    }
    assert {key: each["en"] for key, each in texts.entries("equation_texts").items()} == expected


def test_each_form_has_a_russian_title_of_its_own():
    for equation in catalogue():
        titles = [equation_title(form, "ru") for form in forms(equation.id)]
        assert all(re.search("[а-я]", each) for each in titles), equation.id
        assert len(set(titles)) == len(titles), equation.id


def test_the_catalogue_has_the_prose_of_every_table_and_nothing_else():
    needed, stored = zip(*(prose(standards.table(x)) for x in standards.table_ids()), strict=True)
    translated = [each["en"] for each in texts.entries("table_texts").values()]
    assert set().union(*needed) - set(translated) == set()
    assert set(translated) - set().union(*stored) == set()
    assert len(translated) == len(set(translated))


@pytest.mark.parametrize("topic", ["equation_texts", "table_texts"])
def test_the_russian_keeps_every_figure_and_id(topic):
    for key, entry in texts.entries(topic).items():
        assert figures(entry["en"]) <= figures(entry["ru"]), key
        for identifier in re.findall(r"[a-z]+\d+\.[\w-]+", entry["en"]):
            assert identifier in entry["ru"], key


def test_a_place_is_translated_whole_or_not_at_all():
    assert place("after (8)", "ru") == "после (8)"
    assert place("Annex В, table В.1", "ru") == "приложение В, табл. В.1"
    assert (place("after (8)", "en"), place("after dark", "ru")) == ("after (8)", "after dark")
    assert table_text("NaCl", "ru") == "NaCl"


def test_an_equation_that_the_catalogue_lacks_keeps_its_english():
    new = replace(find("mp853.3"), id="mp853.new")
    assert equation_title(new, "ru") == new.title
