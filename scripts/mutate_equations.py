"""Show that the validation cases have teeth.

Changes one constant, operator or function at a time in the equations, in memory only, and runs
the cases against each change. Exits with 1 if a change goes unnoticed and is not known to leave
every result the same. Give module names to try only those.
"""

import ast
import copy
import importlib
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from unittest.mock import patch

from rich.progress import track

from gasref.attestation import load_cases
from gasref.attestation.runner import CaseResult, run_case
from gasref.equations import catalogue, forms, registry
from gasref.locations import PACKAGE
from gasref.standards.publications import SOURCES

EQUATIONS = PACKAGE / "equations"
# These hold no formula. The unit tests cover them.
MACHINERY = ("__init__.py", "definition.py", "registry.py")

OPERATORS: dict[type[ast.operator], type[ast.operator]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Pow: ast.Mult,
    ast.BitAnd: ast.BitOr,
}
SWAPPED_FUNCTIONS = {
    "exp": "expm1", "expm1": "exp", "ln": "lg", "lg": "ln", "sin": "sinc", "sinc": "sin",
    "total": "mean", "mean": "total", "product": "total", "first": "last", "last": "first",
    "largest": "smallest", "smallest": "largest",
    "below": "at_most", "at_most": "below", "differ": "below",
}  # fmt: skip
DROPPED_FUNCTIONS = ("absolute", "deviations", "sign", "sqrt")
PRELUDE = (
    "from gasref.quantities.functions import at_most, below, exp, expm1, lg, ln, sin, sinc\n"
    "from gasref.quantities.series import first, largest, last, mean, smallest, total\n"
)

# Changes that alter no result, each with the reason.
HARMLESS = {
    "aleksandrov1955/air.py standard_air_index: below(0, from_pole) → at_most(0, from_pole)": (
        "no double has the square 0.005685, so the two tests never differ"
    ),
    "aleksandrov1955/combined.py power_term_fit: first(wavenumbers) → last(wavenumbers)": (
        "values that all equal the first also all equal the last"
    ),
}


@dataclass(frozen=True)
class Mutant:
    path: Path
    owner: str
    position: int
    replacement: ast.AST
    line: int
    change: str

    @property
    def name(self) -> str:
        return f"{self.path.relative_to(EQUATIONS).as_posix()} {self.owner}: {self.change}"

    def code(self) -> CodeType:
        tree = _parse(self.path)
        target, replacement = list(ast.walk(tree))[self.position], copy.deepcopy(self.replacement)

        class Replace(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> ast.AST:
                return replacement if node is target else self.generic_visit(node)

        Replace().visit(tree)
        tree.body[:0] = ast.parse(PRELUDE).body
        return compile(ast.fix_missing_locations(tree), self.path, "exec")


def all_mutants() -> Iterator[Mutant]:
    for path in sorted(EQUATIONS.rglob("*.py")):
        if path.name in MACHINERY:
            continue
        source, tree = path.read_text(encoding="utf-8"), _parse(path)
        positions = {node: position for position, node in enumerate(ast.walk(tree))}
        for statement in tree.body:
            owner = getattr(statement, "name", None) or ast.unparse(statement).split()[0]
            labels = {n for d in getattr(statement, "decorator_list", []) for n in ast.walk(d)}
            for node in ast.walk(statement):
                if isinstance(node, ast.expr) and node not in labels:
                    for changed in _changes(node, source):
                        change = f"{ast.unparse(node)} → {ast.unparse(changed)}"
                        yield Mutant(path, owner, positions[node], changed, node.lineno, change)


def _changes(node: ast.expr, source: str) -> Iterator[ast.expr]:
    match node:
        case ast.Constant(value=bool(flag)):
            yield ast.Constant(not flag)
        case ast.Constant(value=int() | float() as number):
            # The smallest slip of the pen: one more in the last written digit.
            written = Decimal(str(ast.get_source_segment(source, node)))
            step = Decimal(1).scaleb(int(written.as_tuple().exponent))
            yield ast.Constant(type(number)(written + step))
        case ast.Name(id="pi"):
            yield ast.Constant(3.14159265)
        case ast.BinOp(left=left, op=operator, right=right):
            yield ast.BinOp(left, OPERATORS[type(operator)](), right)
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Call(func=ast.Name(id="require" | "require_span")):
            yield ast.Constant(None)
        case ast.Call(func=ast.Name(id=name), args=arguments) if name in SWAPPED_FUNCTIONS:
            yield ast.Call(ast.Name(SWAPPED_FUNCTIONS[name], ast.Load()), arguments, [])
        case ast.Call(func=ast.Name(id=name), args=[argument]) if name in DROPPED_FUNCTIONS:
            yield argument
        case ast.Compare() | ast.BoolOp():
            raise NotImplementedError(f"no change is defined for {ast.unparse(node)}")


def _parse(path: Path) -> ast.Module:
    return ast.parse(path.read_text(encoding="utf-8"))


def load_equations(mutant: Mutant | None) -> None:
    """Import the equations afresh with one change, and forget all that holds the old ones."""
    kept = ("gasref.equations.definition", "gasref.equations.registry")
    stale = ("gasref.equations.", "gasref.procedures", "gasref.attestation.checks.")
    for name in [name for name in sys.modules if name.startswith(stale) and name not in kept]:
        del sys.modules[name]
    registry._forms.clear()
    get_code = SourceFileLoader.get_code

    def get_changed_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        changed = mutant and Path(loader.path).resolve() == mutant.path
        return mutant.code() if mutant and changed else get_code(loader, name)

    with patch.object(SourceFileLoader, "get_code", get_changed_code):
        for publication in SOURCES:
            importlib.import_module(f"gasref.equations.{publication}")


def outcome(mutant: Mutant, baseline: Sequence[CaseResult]) -> str:
    """How the change is caught. The cases nearest to it run first."""
    try:
        load_equations(mutant)
    except Exception:
        return "error"
    homes = {
        (form.id, Path(form.body.__code__.co_filename), form.body.__name__)
        for equation in catalogue()
        for form in forms(equation.id)
    }
    in_file = {identifier for identifier, path, _ in homes if path == mutant.path}
    own = {identifier for identifier, *home in homes if home == [mutant.path, mutant.owner]}
    nearest_first = sorted(
        baseline, key=lambda r: (r.case.equation not in own, in_file.isdisjoint(r.equations))
    )
    for case in (result.case for result in nearest_first):
        if problems := run_case(case, ask_oracle=False).problems:
            if "should have been refused" in problems[0]:
                return "domain"
            return "error" if problems[0].split()[0].endswith("Error:") else "number"
    return "harmless" if mutant.name in HARMLESS else "missed"


def main(modules: Sequence[str]) -> int:
    load_equations(None)
    baseline = [run_case(case, ask_oracle=False) for case in load_cases()]
    if not all(result.passed for result in baseline):
        print("Some cases fail with nothing changed. Run `gasref attest` first.")
        return 1
    mutants = [
        m for m in all_mutants() if not modules or set(modules) & set(m.path.with_suffix("").parts)
    ]
    tally: Counter[str] = Counter()
    for mutant in track(mutants, "Mutating", disable=not sys.stdout.isatty()):
        result = outcome(mutant, baseline)
        tally[result] += 1
        if result in ("missed", "harmless"):
            print(f"{result}, line {mutant.line}: {mutant.name}")
    print(
        f"{len(mutants)} changes: {tally['number']} caught by a wrong number, "
        f"{tally['error']} by an error, {tally['domain']} by a missing refusal; "
        f"{tally['harmless']} alter no result; {tally['missed']} missed"
    )
    return 1 if tally["missed"] or not mutants else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
