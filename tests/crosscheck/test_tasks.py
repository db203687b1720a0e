import hashlib
import json
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from gasref.crosscheck import procedures, selection
from gasref.crosscheck.numbers import exactly, flat
from gasref.crosscheck.protocol import ask
from gasref.crosscheck.scoring import score
from gasref.crosscheck.selection import select, subject
from gasref.crosscheck.subject import Subject
from gasref.crosscheck.tasks import Draw, draw_tasks
from gasref.equations import catalogue
from gasref.errors import InputError
from gasref_oracle.precision import real

FITS = ["konopelko2018.2", "aleksandrov1955.power-term-fit", "cls", "straight-line", "line-fit"]


@pytest.fixture(scope="module")
def every_task():
    return [task for each in select() for task in draw_tasks(each, Draw(seed=1, count=3))]


def test_every_registered_equation_has_tasks(every_task):
    assert {each.id for each in catalogue()} <= {task.subject.id for task in every_task}


def test_a_correct_program_in_double_precision_passes_them_all(every_task):
    program = [sys.executable, str(Path(__file__).with_name("plain_double.py"))]
    outcome = score(ask(program, every_task, 300), 1e-9, all_required=True)
    assert [row for row in outcome.tables["answers"] if not row["passed"]] == []
    assert (outcome.verdict, outcome.tables["causes"]) == ("pass", [])
    # Some answers pass by their conditioning alone, so that rule is at work.
    assert outcome.tables["grades"][-1]["digits"] < 9


def test_variants_start_from_the_same_solution_as_the_reference(every_task):
    for task in every_task[::3]:
        for label, y in flat(task.subject.solve(exactly(task.inputs))).items():
            assert abs(y / task.reference[label].value - 1) < 1e-18, task.id


def test_a_spreadsheet_can_hold_every_input(every_task):
    numbers = [x for task in every_task for x in flat(task.inputs).values()]
    assert numbers == [float(f"{x:.15g}") for x in numbers]


@pytest.mark.parametrize(
    ("identifier", "has_some"),
    [
        ("mp853.9", True),  # a difference
        ("mp853.3", True),  # a pole
        ("mp853.8", True),  # a spread
        ("gao2006.2", True),  # a narrow line
        ("mp853.2", False),  # a product
        ("mp853.G1", False),  # a root of a sum of squares
    ],
)
def test_ill_conditioned_inputs_are_found_where_there_are_any(every_task, identifier, has_some):
    grades = [task.grade for task in every_task if task.subject.id == identifier]
    assert (grades[-1] == "ill-conditioned") == has_some


def test_the_reference_is_that_of_the_exported_doubles():
    task = list(draw_tasks(subject("aleksandrov1955.6"), Draw(count=3)))[-1]
    a, b = map(Fraction, task.inputs.values())
    typed = Fraction(str(float(a))) - Fraction(str(float(b)))
    exact = task.reference["result"]
    assert abs(exact.value / real(a - b) - 1) < 1e-19 < 1e-12 < abs(typed / (a - b) - 1)
    assert exact.condition == pytest.approx(float((a + b) / abs(a - b)), rel=0.05)


def test_the_condition_number_of_a_procedure_is_that_of_the_oracle():
    equation = subject("mp853.8")
    for task in draw_tasks(equation, Draw(count=3)):
        general = Subject.reference(equation, task.inputs)["result"]
        assert general.condition == pytest.approx(task.condition, rel=0.05)


@pytest.mark.parametrize("identifier", FITS)
@pytest.mark.parametrize("difficulty", [0, 0.7])
def test_null_space_data_have_the_chosen_solution(identifier, difficulty):
    fit = subject(identifier)
    inputs, chosen = fit.construct(Random(3), difficulty)
    reference = fit.reference(inputs)
    for label, y in flat(chosen).items():
        # Rounding to 15 digits moves an input by at most 45 roundings of a double.
        assert abs(reference[label].value - y) <= 46 * reference[label].floor


def test_the_seed_alone_decides_the_tasks():
    def inputs(seed):
        return [task.inputs for task in draw_tasks(subject("mp853.9"), Draw(seed))]

    assert inputs(4) == inputs(4) != inputs(5)
    assert len({json.dumps(each) for each in inputs(4)}) == 12


def test_ordinary_tasks_stay_near_laboratory_values():
    tasks = draw_tasks(subject("mp853.3"), Draw(ordinary=True))
    assert all(10 < task.inputs["temperature"] < 35 for task in tasks)


def test_choosing():
    assert [each.id for each in select(["mp853.Г1"], ["cls"])] == ["mp853.G1", "cls"]
    assert len(select(procedures=["detection-limit"])) == 4
    assert {"mp853.1", "detection-limit.fid"} < {s.id for s in select(publications=["mp853"])}
    with pytest.raises(InputError, match="did you mean straight-line"):
        select(procedures=["straightline"])


def test_a_procedure_is_added_by_a_file(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "crosscheck.md").read_text("utf-8")
    (tmp_path / "dilution.py").write_text(page.split("```python\n")[1].split("```")[0], "utf-8")
    monkeypatch.setattr(procedures, "__path__", [str(tmp_path)])
    for name in ("subject", "_publications", "_discovered"):
        monkeypatch.setattr(selection, name, getattr(selection, name).__wrapped__)
    (added,) = select(procedures=["double-dilution"])
    for task in draw_tasks(added, Draw(count=3)):
        stock, aliquot, flask = task.inputs.values()
        assert task.reference["result"].value == pytest.approx(stock * (aliquot / flask) ** 2)


def test_the_same_seed_and_options_give_the_tasks_of_release_1_0_0():
    """An id ends in a tag of its inputs, and the sample has a digest of each subject's tasks."""
    kept = json.loads((Path(__file__).parents[1] / "samples" / "tasks-1.0.0.json").read_text())
    for each in kept:
        draw, found = Draw(**each["draw"]), {}
        for name in each["digests"]:
            questions = json.dumps([task.question() for task in draw_tasks(subject(name), draw)])
            found[name] = hashlib.sha256(questions.encode()).hexdigest()[:16]
        assert found == each["digests"]


@pytest.mark.parametrize(
    ("name", "molar_mass", "low", "high"),
    [("tcd", 44.097, 0.3, 1), ("fid", 16.04, 0.3, 1), ("fpd-sulfur", 34.082, 0.003, 0.008)],
)
def test_tasks_for_typing_keep_to_mp853(name, molar_mass, low, high):
    """The figures are those of clauses 3, 10.1.7 and 10.2.2, and of table В.1."""
    for task in draw_tasks(subject(f"detection-limit.{name}"), Draw(count=30, by_hand=True)):
        given = task.inputs
        assert given["molar_mass"] == molar_mass
        assert low <= given["mole_fraction"] <= high
        assert 15 <= given["temperature"] <= 25
        assert 84_000 <= given["pressure"] <= 106_000
        assert 5 <= len(given["areas"]) <= 10
        assert all(x == float(f"{x:.4g}") or x == molar_mass for x in flat(given).values())


def test_every_subject_has_tasks_for_typing():
    for each in select():
        for task in draw_tasks(each, Draw(count=3, by_hand=True)):
            assert all(x == float(f"{x:.8g}") for x in flat(task.inputs).values()), task.id
