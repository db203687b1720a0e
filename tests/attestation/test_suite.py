from decimal import Decimal

import pytest

from gasref import InputError, standards
from gasref.attestation import attest, load_cases
from gasref.attestation.runner import run_case
from gasref.formats.validation_cases import KINDS
from gasref.spectroscopy import molecules
from gasref.standards import tables


@pytest.fixture(scope="module")
def cases():
    return load_cases()


@pytest.fixture(scope="module")
def outcome(cases):
    return attest(cases)


def test_every_case_passes_and_nothing_is_left_out(outcome):
    assert [(each.case.id, each.problems) for each in outcome.failures] == []
    assert outcome.gaps == ()
    assert outcome.passed
    assert {row["kind"] for row in outcome.record.tables["cases"]} == set(KINDS)
    assert {row["publication"] for row in outcome.record.tables["not_reproduced"]} == set(
        standards.publications.SOURCES
    )


def test_the_k_values_are_never_called_reproduced(outcome):
    users = [each.case for each in outcome.results if "konopelko2018.table-3" in each.tables]
    assert users
    # A job may take the table as an input, which claims nothing about its values.
    assert {case.kind for case in users if not hasattr(case, "command")} == {"transcribed"}
    assert "published" not in {case.kind for case in users}


@pytest.mark.parametrize(
    ("dropped", "subject"),
    [
        (lambda r: "mp853.G2" in r.equations, "mp853.G2"),
        (lambda r: r.case.form == "initial-divisor", "mp853.9"),
        (
            lambda r: r.case.equation == "mp853.6" and getattr(r.case, "aspect", "") == "edge",
            "mp853.6",
        ),
        (lambda r: "mp853.table-3" in r.tables, "mp853.table-3"),
    ],
)
def test_missing_evidence_fails_the_attestation(outcome, dropped, subject):
    partial = attest([each.case for each in outcome.results if not dropped(each)], only="mp853")
    assert not partial.failures
    assert not partial.passed
    assert subject in {gap.subject for gap in partial.gaps}


def test_one_failed_case_fails_the_attestation(cases):
    good = next(case for case in cases if case.id == "mp853.6/ordinary")
    bad = good.model_copy(update={"id": "mp853.6/bad", "equation": "mp853.5"})
    outcome = attest([good, bad], only="mp853.6")
    assert [row["passed"] for row in outcome.record.tables["cases"]] == [True, False]
    assert outcome.record.verdict == "fail"
    assert "not an attestation" in outcome.record.warnings[0]


def test_two_cases_cannot_share_an_id(tmp_path):
    case = """
    [[case]]
    id = "x"
    kind = "external"
    title = "x"
    check = "x.y"
    expected.y = { equals = 1, basis = "x" }
    """
    (tmp_path / "twice.toml").write_text(case * 2)
    with pytest.raises(InputError, match="2 cases"):
        load_cases(tmp_path)


def changed_tables(table):
    """The table with the last digit of one printed cell raised, for each cell in turn."""
    for r, row in enumerate(table.rows):
        for c, (cell, column) in enumerate(zip(row, table.columns, strict=True)):
            printed = getattr(cell, "printed", cell)
            if column.unit is not None and printed:
                number = Decimal(printed)
                wrong = str(number + Decimal(1).scaleb(number.as_tuple().exponent))
                rows = [*table.rows[:r], (*row[:c], wrong, *row[c + 1 :]), *table.rows[r + 1 :]]
                yield (r + 1, column.name), table.model_copy(update={"rows": rows})


@pytest.mark.parametrize("identifier", standards.table_ids())
def test_one_changed_digit_in_any_printed_cell_fails_a_case(outcome, monkeypatch, identifier):
    users = [each.case for each in outcome.results if identifier in each.tables]
    users.sort(key=lambda case: getattr(case, "check", None) != "tables.control_sums")
    assert users
    read = tables._read
    # The catalogue of molecules is built once, and would not see the change.
    monkeypatch.setattr(molecules, "_catalogue", molecules._catalogue.__wrapped__)
    for place, wrong in changed_tables(read(identifier)):
        monkeypatch.setattr(
            tables, "_read", lambda name, t=wrong: t if name == identifier else read(name)
        )
        assert not all(run_case(case).passed for case in users), place
