"""The faults that any formula can have, each as a change to the evaluation of one of its parts."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, Any

from gasref.crosscheck.numbers import Values, mapped
from gasref.crosscheck.subject import NUDGES, Constant, Variant
from gasref.procedures.methods.checking import SYNONYMS
from gasref.procedures.methods.evaluation import OPERATIONS, Evaluator, each
from gasref.procedures.methods.scales import scale_of
from gasref.procedures.methods.syntax import Node
from gasref_oracle.precision import Real, mp, real

if TYPE_CHECKING:
    from gasref.crosscheck.method import MethodSubject

# Gives the value of a node in place of the evaluator.
Change = Callable[[Evaluator, Node], Any]

_DECIMALS, _DIGITS = range(-1, 7), range(2, 7)
_OPPOSITES = {"+": "-", "-": "+", "*": "/", "/": "*"}
_UNIT_FACTORS = [real(n) ** p for n in (10, 60, 100, 1000, 3600, 10**4, 10**6) for p in (1, -1)]


def structural_variants(subject: "MethodSubject") -> Iterator[Variant]:
    """Yield dropped terms, factors and roots, wrong signs and divisors, and early rounding."""
    method = subject.method
    for name, tree in method.trees.items():
        for node in tree.walk():
            for cause, part, change in _faults(subject, node):
                place = f"{name}: {_quoted(part)}"
                yield Variant(cause, _solver(subject, {id(node): change}), place)
    uses = [x for tree in method.trees.values() for x in tree.walk() if x.kind == "name"]
    early = [name for name in method.results if any(x.text == name for x in uses)]
    for name, factor in product(early, _UNIT_FACTORS):
        solve, *nudged = (
            _solver(subject, {id(method.trees[name]): partial(_scaled, factor * each)})
            for each in (1, *NUDGES)
        )
        yield Variant("unit-factor", solve, name, float(factor), tuple(nudged))
    groups = [[name] for name in early] + [early] * (len(early) > 1)
    roundings = [*product(["decimals"], _DECIMALS), *product(["digits"], _DIGITS)]
    for names, (way, count) in product(groups, roundings):
        units = {id(x): method.unit(x.text) for x in uses if x.text in names}
        changes: dict[int, Change] = {
            key: partial(_rounded, unit, way, count) for key, unit in units.items()
        }
        yield Variant("early-rounding", _solver(subject, changes), ", ".join(names))


def free_constants(subject: "MethodSubject") -> Iterator[Constant]:
    """Yield each constant, and each number that stands in a formula."""
    for name, value in subject.constants.items():
        yield Constant(name, value, partial(_with_constant, subject, name))
    for name, tree in subject.method.trees.items():
        for node in (x for x in tree.walk() if x.kind == "number" and x.text):
            solve = partial(_with_number, subject, node)
            yield Constant(f"{name}: {node.text}", real(node.text), solve)


def _faults(subject: "MethodSubject", node: Node) -> Iterator[tuple[str, Node, Change]]:
    name = SYNONYMS.get(node.text, node.text) if node.kind in ("call", "operator") else ""
    if name in _OPPOSITES and len(node.parts) == 2:
        left, right = node.parts
        if name == "-" and _is_count(subject, left) and right == Node("number", "1"):
            yield "divisor-n", node, lambda walker, _: walker.value(left)
            return
        cause = "dropped-term" if name in "+-" else "dropped-factor"
        for at, part in enumerate(node.parts):
            if name in "+-" or part.kind in ("name", "number"):
                yield cause, part, partial(_without, at, _neutral(subject, name, part))
        opposite = replace(node, text=_OPPOSITES[name])
        yield "wrong-operator", node, lambda walker, _: Evaluator.value(walker, opposite)
    elif name in ("sqrt", "sd"):
        # Without the root, the number depends on the unit that the program works in.
        dimension = subject.method.types[id(node)].dimension
        units = map(subject.method.unit, (*subject.inputs, *subject.outputs))
        factors = {own.factor for own in map(scale_of, units) if own.dimension == dimension}
        for factor in sorted(factors) or [scale_of("1").factor]:
            yield "dropped-root", node, partial(_squared, real(factor))
        if name == "sd":
            yield "divisor-n", node, _over_n
    elif name in ("ln", "lg"):
        other = replace(node, text="lg" if name == "ln" else "ln")
        cause = "decadic-for-natural" if name == "ln" else "natural-for-decadic"
        yield cause, node, lambda walker, _: Evaluator.value(walker, other)


def _is_count(subject: "MethodSubject", node: Node) -> bool:
    tree = subject.method.trees.get(node.text, node) if node.kind == "name" else node
    return tree.kind == "call" and tree.text == "count"


def _neutral(subject: "MethodSubject", sign: str, part: Node) -> Real:
    """Return 0 for a term, and for a factor 1 in its own unit."""
    if sign in "+-":
        return real(0)
    unit = (
        part.unit if part.kind == "number" or part.text == "pi" else subject.method.unit(part.text)
    )
    return real(scale_of(unit or "1").factor)


def _without(at: int, neutral: Real, walker: Evaluator, node: Node) -> Any:
    operands = [
        mapped(lambda _: neutral, x) if i == at else x
        for i, x in enumerate(map(walker.value, node.parts))
    ]
    return each(OPERATIONS[node.text], *operands)


def _squared(factor: Real, walker: Evaluator, node: Node) -> Any:
    return mapped(lambda root: root**2 / factor, Evaluator.value(walker, node))


def _scaled(factor: Real, walker: Evaluator, node: Node) -> Any:
    return mapped(lambda x: x * factor, Evaluator.value(walker, node))


def _over_n(walker: Evaluator, node: Node) -> Real:
    count = mp.mpf(len(walker.value(node.parts[0])))
    return Evaluator.value(walker, node) * mp.sqrt((count - 1) / count)


def _rounded(unit: str, way: str, count: int, walker: Evaluator, node: Node) -> Any:
    factor = real(scale_of(unit).factor)

    def one(x: Real) -> Real:
        size = 0 if way == "decimals" or not x else int(mp.floor(mp.log10(abs(x / factor)))) + 1
        step = factor * real(10) ** (size - count)
        return mp.sign(x) * step * mp.floor(abs(x) / step + real("0.500000000001"))

    return each(one, Evaluator.value(walker, node))


def _solver(subject: "MethodSubject", changes: dict[int, Change]) -> Callable[[Values], Values]:
    class Faulty(Evaluator):
        def value(self, node: Node) -> Any:
            return changes.get(id(node), Evaluator.value)(self, node)

    return partial(subject.solve, evaluator=Faulty)


def _with_constant(subject: "MethodSubject", name: str, value: Real, point: Values) -> Values:
    return subject.solve(point | {name: value})


def _with_number(subject: "MethodSubject", node: Node, value: Real, point: Values) -> Values:
    scaled = value * real(scale_of(node.unit or "1").factor)
    return _solver(subject, {id(node): lambda _walker, _node: scaled})(point)


def _quoted(node: Node, *, inner: bool = False) -> str:
    parts = [_quoted(part, inner=node.kind == "operator") for part in node.parts]
    if node.kind != "operator":
        return f"{node.text}({', '.join(parts)})" if parts else node.text or node.unit
    text = f" {node.text} ".join(parts) if len(parts) > 1 else f"-{parts[0]}"
    return f"({text})" if inner else text
