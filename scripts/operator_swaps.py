"""Swap one operator at a time in gasref's functions, in memory only."""

import ast
import copy
import gc
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any

_PAIRS = (
    (ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.Lt, ast.GtE), (ast.Gt, ast.LtE),
    (ast.Eq, ast.NotEq), (ast.Is, ast.IsNot), (ast.In, ast.NotIn), (ast.And, ast.Or),
)  # fmt: skip
_SWAPS: dict[type, type] = {a: b for pair in _PAIRS for a, b in (pair, pair[::-1])}
_SWAPS |= {ast.Pow: ast.Mult, ast.FloorDiv: ast.Mult, ast.USub: ast.UAdd}


@dataclass(frozen=True)
class Swap:
    """`position` counts the nodes of the file in the order of `ast.walk`."""

    path: Path
    position: int
    line: int
    change: str

    def __str__(self) -> str:
        return f"{self.path.parent.name}/{self.path.name}:{self.line}: {self.change}"

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Give the functions of the file their changed code, wherever they have been imported."""
        tree = ast.parse(self.path.read_bytes())
        _swap(list(ast.walk(tree))[self.position])
        changed = dict(_functions(compile(tree, self.path, "exec")))
        functions = (each for each in gc.get_objects() if type(each) is FunctionType)
        own = {f: f.__code__ for f in functions if f.__code__.co_filename == str(self.path)}
        try:
            for function, code in own.items():
                if (key := _key(code)) in changed:
                    function.__code__ = changed[key]
            yield
        finally:
            for function, code in own.items():
                function.__code__ = code


def swaps(path: Path) -> Iterator[Swap]:
    """Yield each swap that the bodies of a file's functions allow."""
    nodes = list(ast.walk(ast.parse(path.read_bytes())))
    bodies = (part for node in nodes if isinstance(node, ast.FunctionDef) for part in node.body)
    inside = {id(node) for part in bodies for node in ast.walk(part)}
    for position, node in enumerate(nodes):
        if id(node) in inside and type(_operator(node)) in _SWAPS:
            _swap(changed := copy.deepcopy(node))
            change = f"{ast.unparse(node)} → {ast.unparse(changed)}"
            yield Swap(path, position, node.lineno, change)  # type: ignore[attr-defined]


@contextmanager
def executed_lines(paths: Collection[Path]) -> Iterator[set[tuple[Path, int]]]:
    """Collect the lines of these files that a block executes."""
    by_name, lines = {str(path): path for path in paths}, set()

    def follow(frame: FrameType, _event: str, _argument: Any) -> Any:
        if path := by_name.get(frame.f_code.co_filename):
            lines.add((path, frame.f_lineno))
            return follow
        return None

    earlier = sys.gettrace()
    sys.settrace(follow)
    try:
        yield lines
    finally:
        sys.settrace(earlier)


def _operator(node: ast.AST) -> Any:
    return node.ops[0] if isinstance(node, ast.Compare) else getattr(node, "op", None)


def _swap(node: Any) -> None:
    operator = _SWAPS[type(_operator(node))]()
    if isinstance(node, ast.Compare):
        node.ops[0] = operator
    else:
        node.op = operator


def _key(code: CodeType) -> tuple[str, int]:
    return code.co_qualname, code.co_firstlineno


def _functions(code: CodeType) -> Iterator[tuple[tuple[str, int], CodeType]]:
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield _key(each), each
            yield from _functions(each)
