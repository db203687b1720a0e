"""Puts changed code into this process."""

import gc
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any


def live_functions() -> dict[Path, list[FunctionType]]:
    """Return every function that exists now, by its file."""
    found = defaultdict(list)
    for each in gc.get_objects():
        if type(each) is FunctionType:
            found[each.__code__.co_filename].append(each)
    return defaultdict(list, {Path(name): functions for name, functions in found.items()})


@contextmanager
def swapped(functions: Sequence[FunctionType], module: CodeType) -> Iterator[None]:
    """Give a file's functions their code from `module`, wherever they have been imported."""
    changed = defaultdict(list)
    for code in _codes(module):
        changed[code.co_qualname, code.co_firstlineno].append(code)
    own = {function: function.__code__ for function in functions}
    try:
        for function, code in own.items():
            # Lambdas may share a line, and then the one that starts at the same column is meant.
            if alike := changed[code.co_qualname, code.co_firstlineno]:
                function.__code__ = min(alike, key=lambda c: abs(_column(c) - _column(code)))
        yield
    finally:
        for function, code in own.items():
            function.__code__ = code


def import_afresh(code_of: Callable[[Path], CodeType | None]) -> None:
    """Forget gasref and the oracle. From now on, import a file from `code_of` if that has it."""
    for name in [name for name in sys.modules if name.startswith("gasref")]:
        del sys.modules[name]
    get_code = SourceFileLoader.get_code

    def get_changed_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        return code_of(Path(loader.path)) or get_code(loader, name)

    SourceFileLoader.get_code = get_changed_code  # type: ignore[method-assign,assignment]


def module(name: str) -> Any:
    """Return a module of gasref as it is now, which `import_afresh` may have replaced."""
    return import_module(f"gasref.{name}")


def _codes(code: CodeType) -> Iterator[CodeType]:
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield each
            yield from _codes(each)


def _column(code: CodeType) -> int:
    return min((start for _, _, start, _ in code.co_positions() if start), default=0)
