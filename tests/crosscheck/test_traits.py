"""The declarations that choose a subject's variants."""

from copy import copy
from dataclasses import asdict

import pytest

from gasref.crosscheck.selection import select, subject
from gasref.crosscheck.traits import EQUATION_TRAITS
from gasref.crosscheck.variants import known_variants
from gasref.equations import catalogue


def test_each_declaration_names_what_exists():
    assert set(EQUATION_TRAITS) <= {each.id for each in catalogue()}
    for each in select():
        for trait, names in asdict(each.traits).items():
            if isinstance(names, tuple):
                known = getattr(each, trait.rpartition("_")[2])
                assert set(names) <= set(known), (each.id, trait)


def test_no_width_of_a_line_or_rounded_constant_is_left_undeclared():
    for each in select():
        widths = [n for n, unit in each.inputs.items() if "width" in n and "cm-1" in unit]
        assert list(each.traits.width_inputs) == widths, each.id
        assert each.traits.rounded_constants == bool({"mp853.3", "mp853.4"} & {*each.equations})


@pytest.mark.parametrize(
    ("identifier", "causes"),
    [
        ("mp853.3", {"273.15-for-273", "exact-gas-constant"}),
        ("konopelko2018.optical-density", {"natural-for-decadic", "percent-for-fraction"}),
        ("gao2006.3", {"full-for-half-width", "gauss-width"}),
    ],
)
def test_the_wording_of_a_subject_does_not_choose_its_variants(identifier, causes):
    def variants(of):
        return [(each.cause, each.place, each.factor) for each in known_variants(of, of.example)]

    reworded = copy(subject(identifier))
    reworded.title = reworded.statement = ""
    assert variants(reworded) == variants(subject(identifier))
    assert causes <= {cause for cause, _, _ in variants(reworded)}


@pytest.mark.parametrize(
    ("identifier", "words"),
    [
        ("mp853.3", "C_r is in percent"),
        ("mp853.4", "C_r is in percent"),
        ("konopelko2018.tabulated-uncertainty", "X is in percent"),
        ("konopelko2018.7", "is a fraction"),
    ],
)
def test_show_says_where_the_printed_formula_has_another_scale(gasref, identifier, words):
    assert words in gasref(f"show {identifier}").out
    assert "In the printed formula" not in gasref("show konopelko2018.11").out
