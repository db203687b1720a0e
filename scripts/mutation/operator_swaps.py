"""Swaps one operator at a time in this process, for the test of what is significant."""

import ast
import sys
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from types import FrameType
from typing import Any

from .changes import Change, changes_in, parse
from .loading import live_functions, swapped
from .rules import operators


def swaps(path: Path) -> Iterator[Change]:
    """Yield each swap that the bodies of a file's functions allow."""
    nodes = list(ast.walk(parse(path)))
    bodies = (part for node in nodes if isinstance(node, ast.FunctionDef) for part in node.body)
    inside = {node for part in bodies for node in ast.walk(part)}
    changes = changes_in(f"{path.parent.name}/{path.name}", path, operators)
    return (change for change in changes if nodes[change.position] in inside)


def applied(change: Change) -> AbstractContextManager[None]:
    return swapped(live_functions()[change.path], change.code())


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
