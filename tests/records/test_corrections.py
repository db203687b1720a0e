"""The list of corrected results."""

from gasref.jobs.registry import find_job
from gasref.messages import texts
from gasref.records.corrections import Correction, all_corrections, release_number

PARTS = {"results", "tables", "inputs", "options", "forms", "warnings", "verdict", "calculation"}


def test_each_correction_is_worded_and_names_real_commands_and_places():
    import gasref.attestation.suite
    import gasref.crosscheck.jobs  # noqa: F401

    worded = set(texts.entries("corrections")) - {"unexplained"}
    assert {each.id for each in all_corrections()} == worded
    for each in all_corrections():
        assert release_number(each.release) > (1, 0, 0), each.id
        assert [find_job(command) for command in each.commands], each.id
        assert {place.partition(".")[0] for place in each.changes} <= PARTS | {"*"}, each.id


def test_a_correction_covers_its_places_and_what_lies_under_them():
    correction = Correction("x", "1.1.0", ["peaks"], ["results.area*", "tables.budget"])
    assert correction.covers("results.area_2.value")
    assert correction.covers("tables.budget[2].share")
    assert not correction.covers("tables.budget_total[1].u")
    assert not correction.covers("results.height.value")
