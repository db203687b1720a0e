"""Counts the lines of the significant part that the cases execute."""

import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any

from gasref.records.identification import significant_files


@contextmanager
def unwatched() -> Iterator[None]:
    """Count no line in this block, which then runs about twice as fast."""
    watcher = sys.gettrace()
    sys.settrace(None)
    try:
        yield
    finally:
        sys.settrace(watcher)


def executable_lines() -> dict[str, set[int]]:
    """For each significant module by its path in the wheel, the lines that hold an instruction."""
    return {
        name: set(_lines(SourceFileLoader(path.stem, str(path)).get_code(path.stem)))
        for name, path in significant_files().items()
        if path.suffix == ".py"
    }


def execution_rows(
    executable: Mapping[str, set[int]], executed: Mapping[Path, set[int]]
) -> list[dict[str, Any]]:
    """One row for each subpackage of gasref, one for its other modules, and one for the oracle."""
    files, lines, ran = significant_files(), Counter[str](), Counter[str]()
    for name, own in sorted(executable.items()):
        part = "/".join(name.split("/")[:-1][: 2 if name.startswith("gasref/") else 1])
        lines[part] += len(own)
        ran[part] += len(own & executed.get(files[name].resolve(), set()))
    return [{"part": part, "lines": n, "executed": ran[part]} for part, n in lines.items() if n]


def _lines(code: CodeType | None) -> Iterator[int]:
    if code is not None:
        yield from (line for _, _, line in code.co_lines() if line)
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from _lines(constant)
