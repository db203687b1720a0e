"""Finds the places of a file where a rule makes a change, and compiles the file with one made."""

import ast
import copy
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from types import CodeType
from typing import Any

# Given a node and the lines of its file, yields the kind of each change and the changed node.
Rule = Callable[[Any, list[bytes]], Iterator[tuple[str, ast.AST]]]

_SHOWN = 36
# What only labels code, or words an error that is raised anyway.
_SKIPPED_FIELDS = ("annotation", "returns", "decorator_list", "pattern")
_SKIPPED_NODES = (ast.Raise, ast.Assert)
_SKIPPED_KEYWORDS = ("strict",)
_SKIPPED_FUNCTIONS = ("__repr__",)


@dataclass(frozen=True, eq=False)
class Change:
    """One change to one file.

    Attributes:
        key: The file, the owner and the change in its context. It holds no line number.
        owner: The function, class or constant that holds the place, with those around it.
        position: Counts the nodes of the file in the order of `ast.walk`.
    """

    key: str
    kind: str
    path: Path
    owner: str
    line: int
    position: int
    replacement: ast.AST

    def __str__(self) -> str:
        return f"{self.key} (line {self.line})"

    def code(self) -> CodeType:
        tree = parse(self.path)
        target = list(ast.walk(tree))[self.position]
        return compiled(tree, self.path, {target: lambda _: copy.deepcopy(self.replacement)})


def parse(path: Path) -> ast.Module:
    return ast.parse(path.read_bytes())


def compiled(tree: ast.Module, path: Path, edits: dict[ast.AST, Callable[[Any], Any]]) -> CodeType:
    """Compile a tree in which each of some nodes is replaced by what its edit returns."""

    class Edit(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> Any:
            self.generic_visit(node)
            return ast.copy_location(edits[node](node), node) if node in edits else node

    return compile(ast.fix_missing_locations(Edit().visit(tree)), path, "exec")


def changes_in(name: str, path: Path, rule: Rule) -> Iterator[Change]:
    tree, lines = parse(path), path.read_bytes().splitlines()
    positions = {node: position for position, node in enumerate(ast.walk(tree))}
    seen = Counter[str]()
    for node, parent, owner in _places(tree, ()):
        for kind, changed in rule(node, lines):
            key = f"{name} {owner}: {_described(node, changed, parent)}"
            seen[key] += 1
            key += f" #{seen[key]}" * (seen[key] > 1)
            yield Change(key, kind, path, owner, node.lineno, positions[node], changed)


def raised_constant(node: ast.Constant, lines: list[bytes]) -> ast.Constant:
    """The smallest slip of the pen: one more in the last written digit."""
    if isinstance(node.value, int):
        return ast.Constant(node.value + 1)
    text = lines[node.lineno - 1][node.col_offset : node.end_col_offset].decode()
    written = Decimal(text)
    return ast.Constant(float(written + Decimal(1).scaleb(int(written.as_tuple().exponent))))


def _places(parent: ast.AST, owners: tuple[str, ...]) -> Iterator[tuple[Any, ast.AST, str]]:
    for field, content in ast.iter_fields(parent):
        for node in content if isinstance(content, list) else [content]:
            if isinstance(node, ast.AST) and field not in _SKIPPED_FIELDS and not _skipped(node):
                within = (*owners, *_name(node, parent))
                yield node, parent, ".".join(within)
                yield from _places(node, within)


def _skipped(node: ast.AST) -> bool:
    return (
        isinstance(node, _SKIPPED_NODES)
        or (isinstance(node, ast.keyword) and node.arg in _SKIPPED_KEYWORDS)
        or (isinstance(node, ast.FunctionDef) and node.name in _SKIPPED_FUNCTIONS)
    )


def _name(node: ast.AST, parent: ast.AST) -> tuple[str, ...]:
    match node, parent:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name), _:
            return (name,)
        case (
            ast.Assign(targets=[target]) | ast.AnnAssign(target=target),
            ast.Module() | ast.ClassDef(),
        ):
            return (ast.unparse(target),)
    return ()


def _described(node: ast.AST, changed: ast.AST, parent: ast.AST) -> str:
    """Write the part that differs as `⟦old → new⟧`, between some of the code around it."""
    old, new = ast.unparse(node), ast.unparse(changed)
    if isinstance(node, ast.Constant):
        before = after = ""
        if isinstance(parent, ast.expr | ast.keyword):
            value, node.value = node.value, ...
            before, _, after = ast.unparse(parent).rpartition("...")
            node.value = value
    else:
        words, others, start, end = old.split(" "), new.split(" "), [], list[str]()
        while len(words) > 1 < len(others) and words[0] == others[0]:
            start.append(words.pop(0) + " ")
            others.pop(0)
        while len(words) > 1 < len(others) and words[-1] == others[-1]:
            end.insert(0, " " + words.pop())
            others.pop()
        before, old, new, after = "".join(start), " ".join(words), " ".join(others), "".join(end)
    before = before if len(before) <= _SHOWN else f"…{before[-_SHOWN:]}"
    return f"{before}⟦{_start(old)} → {_start(new)}⟧{_start(after)}"


def _start(text: str) -> str:
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]}…"
