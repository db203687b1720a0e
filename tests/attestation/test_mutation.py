import ast
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from scripts.mutation import rules, sample
from scripts.mutation.changes import changes_in
from scripts.mutation.judgements import FOLDER, Judgement, judgements
from scripts.mutation.trials import CAUGHT

ROOT = Path(__file__).parents[2]
SOURCE = """
LIMIT = 0.25
def f(a: "1 + 1", b=True):
    if not a < LIMIT:
        raise ValueError(a + 1)
    return max(abs(a), a * 2, a * 2)
"""


def changes(folder, source=SOURCE):
    (path := folder / "m.py").write_text(source)
    return list(changes_in("m.py", path, rules.anywhere))


def test_each_rule_changes_its_place_and_no_label_or_error(tmp_path):
    assert [each.key for each in changes(tmp_path)] == [
        "m.py LIMIT: ⟦0.25 → 0.26⟧",
        "m.py f: ⟦True → False⟧",
        "m.py f: ⟦not a → a⟧ < LIMIT",
        "m.py f: a ⟦< → >=⟧ LIMIT",
        "m.py f: ⟦max(abs(a), → min(abs(a),⟧ a * 2, a * 2)",
        "m.py f: ⟦abs(a) → a⟧",
        "m.py f: a ⟦* → /⟧ 2",
        "m.py f: a * ⟦2 → 3⟧",
        "m.py f: a ⟦* → /⟧ 2 #2",
        "m.py f: a * ⟦2 → 3⟧ #2",
    ]


def test_the_changed_code_differs_at_that_place_alone(tmp_path):
    results = []
    for change in changes(tmp_path)[4:]:
        exec(change.code(), names := {})
        results.append(names["f"](-1.0))
    assert results == [-2, -1, 1, 1, 1, 1]


def test_an_edit_elsewhere_moves_neither_a_key_nor_the_draw(tmp_path):
    before = [each.key for each in sample.drawn(changes(tmp_path), "1", 99)]
    edited = sample.drawn(changes(tmp_path, f"def g(x):\n    return x - 1\n{SOURCE}"), "1", 99)
    assert [each.key for each in edited if each.owner != "g"] == before


def test_an_equation_may_hold_no_operator_without_a_change():
    with pytest.raises(NotImplementedError):
        list(rules.in_equations(ast.parse("a < b", mode="eval").body, []))


def test_only_a_judged_change_is_left_out_of_the_figure():
    outcomes = ["number", "crash", "passed", "not reached", "out of time"]
    rows = [{"change": f"gasref/m.py {n}", "kind": "flag", "outcome": n} for n in outcomes]
    judged = {
        "gasref/m.py passed": Judgement("wording", "a word"),
        "gasref/m.py not reached": Judgement("alters", "a sign"),
    }
    assert sample.counted(rows, judged) == Counter(number=1, crash=1, harmless=1, survived=2)
    *_, whole, without_crashes = sample.report(rows, judged)
    assert whole.endswith("2 of 4, 50.0 %")
    assert without_crashes.endswith("1 of 3, 33.3 %")


def test_the_manual_states_the_stored_sample():
    rows, judged = list(sample.read_rows(FOLDER / "outcomes.csv").values()), judgements()
    assert all(row["change"] in judged for row in rows if row["outcome"] not in CAUGHT)
    page = (ROOT / "docs" / "mutation.md").read_text("utf-8")
    for line in list(sample.report(rows, judged))[-2:]:
        assert line.rpartition(": ")[2] in page


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
def test_trials_tell_a_wrong_number_from_a_crash_a_pass_and_a_place_not_reached(tmp_path):
    wanted = {
        "gasref/reports/amounts.py stated_amount: value ⟦* → /⟧ factor": "not reached",
        "gasref/records/differences.py TOLERANCE: ⟦1e-09 → 2e-09⟧": "number",
        "gasref/records/differences.py _relative: Fraction(old) ⟦- → +⟧ Fraction(new)": "number",
        "gasref/reports/replay.py _LONGEST_CELL: ⟦200 → 201⟧": "passed",
        "gasref/reports/replay.py _what_is_not_shown: outcome.tables['records'][⟦0 → 1⟧]": "crash",
    }
    row = dict.fromkeys(("kind", "import", "case"), "") | {"outcome": "passed"}
    sample.write_rows(file := tmp_path / "trial.csv", {k: row | {"change": k} for k in wanted})
    options = ["measure", file, "--again", "--cases", "replay.record/untouched(-just-beyond)?$"]
    subprocess.run([sys.executable, "-m", "scripts.mutation", *options], cwd=ROOT, check=True)
    found = {key: row["outcome"] for key, row in sample.read_rows(file).items()}
    # With some cases only, what they miss keeps its earlier outcome.
    assert found == {key: how if how in CAUGHT else "passed" for key, how in wanted.items()}
