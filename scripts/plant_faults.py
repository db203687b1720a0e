"""Plants random faults in programs, cross-checks them, and counts the causes named.

A program is one of the oracle's equations, or one of the methods that `gasref init method`
writes, here in plain Python. A fault is one change to its syntax tree, chosen with no regard to
the causes that gasref knows. A cause is named rightly if a variant that it names gives the faulty
program's unrounded answers to twelve other tasks.

    python scripts/plant_faults.py SEED [--count 30]
"""

import argparse
import ast
import inspect
import textwrap
from collections import Counter
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import replace
from functools import cache
from math import sqrt
from pathlib import Path
from random import Random
from statistics import mean, stdev
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

from scipy.stats import t as student

from gasref.crosscheck.answers import Answers, answer_from
from gasref.crosscheck.causes import Cause, likely_causes
from gasref.crosscheck.display import Display
from gasref.crosscheck.equation import EquationSubject
from gasref.crosscheck.method import MethodSubject
from gasref.crosscheck.numbers import Values, exactly, flat, in_range
from gasref.crosscheck.scoring import score
from gasref.crosscheck.selection import select
from gasref.crosscheck.subject import NO_VALUE, Subject
from gasref.crosscheck.tasks import Draw, Task, draw_tasks
from gasref.formats.method_file import read_method
from gasref.jobs.starters.method import files
from gasref_oracle.registry import FORMULAS

Program = Callable[[Values], Values]

# The digits displayed. With None, the answers are unrounded and the tasks are the full set.
DISPLAYS = (4, 6, None)
OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div)
UNNAMED = ("unknown", "undecided")


def concentration(x: list[float], p: float, t: float) -> Values:
    volume = 8.314462618 * (t + 273.15) / p
    spread = 100 * stdev(x) / mean(x)
    n = len(x)
    error = float(student.ppf(0.975, n - 1)) * spread / sqrt(n)
    return {"V_m": volume, "c": mean(x) * 28.01 / volume, "s_r": spread, "n": n, "ε": error}


def vehicle(nox: float, saturation: float, humidity: float, air: float, scale: float) -> Values:
    vapour = saturation * humidity / 100
    water = 1000 * 18.01528 * vapour / (28.96559 * (air - vapour))
    return {"H": water, "x_NOxcor": nox * scale / (1 - 0.0329 * (water - 10.71))}


def engine(nox: float, water: float, spark: float) -> Values:
    k = 18.84 * water + 0.68094 if spark else 9.953 * water + 0.832
    return {"k": k, "x_NOxcor": nox * k}


@cache
def methods() -> dict[Subject, Callable[..., Values]]:
    programs = {"method": concentration, "nox-vehicle": vehicle, "nox-engine": engine}
    subjects: dict[Subject, Any] = {}
    with TemporaryDirectory() as folder:
        for name, program in programs.items():
            (path := Path(folder, f"{name}.toml")).write_bytes(files()[f"{name}.toml"])
            subjects[MethodSubject(read_method(path))] = program
    return subjects


def changes(node: ast.AST, names: list[str], random: Random) -> Iterator[ast.expr]:
    """Yield what may stand in the place of a node."""
    if isinstance(node, ast.BinOp):
        yield ast.BinOp(node.left, random.choice(OPERATORS)(), node.right)
        yield ast.BinOp(node.right, node.op, node.left)
        yield random.choice([node.left, node.right])
    elif isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
        return
    elif isinstance(node, ast.Call) and node.args:
        yield node.args[0]
    elif isinstance(node, ast.Name) and node.id in names:
        yield ast.Name(random.choice(names), ast.Load())
    elif isinstance(node, ast.Constant) and (text := str(node.value))[:1].isdigit():
        at = random.choice([i for i, each in enumerate(text) if each.isdigit()])
        mistyped = f"{text[:at]}{random.randrange(10)}{text[at + 1 :]}"
        for each in (mistyped, f"{float(text):.{random.randint(1, 4)}g}"):
            yield ast.Constant(each if isinstance(node.value, str) else float(each))
    if isinstance(node, ast.BinOp | ast.Call):
        yield ast.BinOp(node, random.choice(OPERATORS)(), ast.Constant(random.choice([1, 2, 10])))


def mutant(function: Callable[..., Any], random: Random) -> tuple[Callable[..., Any], str]:
    """Return a function with one change, and that change in words."""
    tree: Any = ast.parse(textwrap.dedent(inspect.getsource(function)))
    definition = tree.body[0]
    definition.decorator_list = []
    nodes = [node for line in definition.body for node in ast.walk(line)]
    stored = [x.id for x in nodes if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Store)]
    names = [each.arg for each in definition.args.args] + stored
    read = [x for x in nodes if not isinstance(getattr(x, "ctx", None), ast.Store)]
    old, new = random.choice([(x, y) for x in read for y in changes(x, names, random)])

    class Replace(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> Any:
            return deepcopy(new) if node is old else self.generic_visit(node)

    namespace = dict(function.__globals__)
    exec(ast.unparse(Replace().visit(tree)), namespace)
    return namespace[definition.name], f"{ast.unparse(old)} → {ast.unparse(new)}"


def faulty_program(random: Random) -> tuple[Subject, Program, str]:
    """Half of the programs are methods."""
    if random.random() < 0.5:
        subject, plain = random.choice(list(methods().items()))
        function, change = mutant(plain, random)
        return subject, lambda x: function(*x.values()), f"{plain.__name__}: {change}"
    subject = random.choice([each for each in select() if type(each) is EquationSubject])
    formula = FORMULAS[subject.id, None]
    function, change = mutant(formula.function, random)

    def program(inputs: Values) -> Values:
        with patch.dict(FORMULAS, {(subject.id, None): replace(formula, function=function)}):
            return subject.solve(exactly(inputs))

    return subject, program, f"{subject.id}: {change}"


def answered(tasks: list[Task], program: Program, digits: int | None) -> Answers:
    answers = Answers.to(tasks)
    for task in tasks:
        outputs = flat(program(task.inputs))
        for label in task.reference:
            if not in_range([value := float(outputs[label])]):
                raise ArithmeticError
            text = f"{value:.{digits or 17}g}"
            answers.add(task, label, answer_from(float(text), text, "", "1"))
    return answers


def reproduces(cause: Cause, program: Program, tasks: list[Task]) -> bool:
    if cause.variant is None:
        return False
    compared = 0
    for task in tasks:
        try:
            wanted = {label: float(y) for label, y in flat(program(task.inputs)).items()}
        except NO_VALUE:
            continue
        found = flat(cause.variant.solve(exactly(task.inputs)))
        compared += 1
        if any(abs(found[k] - wanted[k]) > 1e-9 * abs(wanted[k]) for k in task.reference):
            return False
    return compared > len(tasks) / 2


def trial(random: Random) -> tuple[str, str]:
    """Plant one fault. Return the outcome, and a line about it."""
    digits, seed = random.choice(DISPLAYS), random.randrange(10**6)
    try:
        subject, program, change = faulty_program(random)
        tasks = list(draw_tasks(subject, Draw(seed, by_hand=bool(digits))))
        answers = answered(tasks, program, digits)
    except (*NO_VALUE, KeyError, NameError, AttributeError):
        return "does not run", ""
    display = Display.stated(digits, None)
    if score(answers, 1e-9, all_required=True, display=display).verdict == "pass":
        return "passes", f"{change}, {digits or 'all'} digits"
    given: Any = [(t, label, answers.get(t, label)) for t in tasks for label in t.reference]
    causes = likely_causes(given)
    others = list(draw_tasks(subject, Draw(seed + 1, ordinary=True, by_hand=bool(digits))))
    right = [each for each in causes if reproduces(each, program, others)]
    outcome = "unnamed" if causes[0].cause in UNNAMED else "rightly" if right else "wrongly"
    shown = (right or causes)[0]
    said = " ".join(str(each) for each in (shown.cause, shown.place, shown.factor) if each)
    return outcome, f"{change}, {digits or 'all'} digits: {said}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seed", type=int)
    parser.add_argument("--count", type=int, default=30, help="faults that fail the check")
    options = parser.parse_args()
    random, counts = Random(options.seed), Counter[str]()
    while sum(counts[each] for each in ("rightly", "unnamed", "wrongly")) < options.count:
        outcome, line = trial(random)
        counts[outcome] += 1
        if line:
            print(f"{outcome:8} {line}", flush=True)
    print(", ".join(f"{outcome}: {count}" for outcome, count in sorted(counts.items())))
    return int(counts["wrongly"] > 0)


if __name__ == "__main__":
    raise SystemExit(main())
