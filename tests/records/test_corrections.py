"""The list of corrected results."""

import pytest

from gasref.jobs.registry import find_job
from gasref.messages import texts
from gasref.records.corrections import (
    Correction,
    all_corrections,
    corrections_since,
    release_number,
)

PARTS = {"results", "tables", "inputs", "options", "forms", "verdict", "calculation"}
PARTS |= {"warnings", "warnings_ru"}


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


@pytest.mark.parametrize(
    ("seen", "bearing"),
    [
        (["files.job.decimal_comma"], {"typed-readings"}),
        (["gc_job.dates.future"], {"gc-impossible-date"}),
        (["verdict", "results.tcd.rsd", "new_verdict.none"], {"gc-no-verdict"}),
        (["verdict", "gc_verification.software.other_name"], {"gc-software-name"}),
        (["tables.injections[2].area", "new_verdict.pass"], {"curved-baseline"}),
        (["verdict", "results.tcd.rsd.value", "new_verdict.fail"], set()),
    ],
)
def test_a_correction_bears_only_on_a_replay_that_shows_its_sign(seen, bearing):
    listed = corrections_since("1.0.0", "verify-gc")
    assert {each.id for each in listed if each.is_shown_by(seen)} == bearing
