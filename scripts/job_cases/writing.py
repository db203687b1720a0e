"""Turns the cases of a module into TOML."""

import difflib
import json
import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from gasref_oracle.precision import mp

Entries = dict[str, Any]
FOLDER = Path(__file__).parents[2] / "validation" / "cases" / "jobs" / "computed"
NAMES = sorted({path.stem for path in Path(__file__).parent.glob("[a-z]*.py")} - {"writing"})
_ONE_A_LINE = ("options", "files", "edits", "expected")


def digits(value: Any) -> Any:
    """Twelve digits as text, of a number or of each in a list."""
    if isinstance(value, list | tuple):
        return [digits(each) for each in value]
    return mp.nstr(mp.mpf(value), 12)


def near(
    value: Any, unit: str = "", relative: float = 1e-09, tolerance: float | None = None
) -> Entries:
    """Expect a value within a `relative` or else an absolute `tolerance`."""
    allowed = {"relative": relative} if tolerance is None else {"tolerance": float(tolerance)}
    return {"value": digits(value), **allowed, **({"unit": unit} if unit else {})}


def shown(where: str, at: Sequence[str], *figures: str, **more: Any) -> Entries:
    place = {} if where == "summary" else {"in": where}
    return {
        **place,
        **({"at": at} if at else {}),
        **({"figures": figures} if figures else {}),
        **more,
    }


def made(function: str, of: str | None = None, **arguments: Any) -> Entries:
    return {"made_by": function, **({"of": of} if of else {}), "arguments": arguments}


def edits_between(old: str, new: str) -> list[list[str]]:
    """The pairs of old and new text that turn one file into another, last first."""
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    pairs = []
    steps = difflib.SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    for step, start, end, first, last in reversed(steps):
        if step != "equal":
            top = start
            while top and old.find("".join(before[top:end])) != len("".join(before[:top])):
                top -= 1
            pairs.append(["".join(before[top:end]), "".join(before[top:start] + after[first:last])])
    return pairs


def text_of(name: str) -> str:
    module = import_module(f"{__package__}.{name}")
    lines = [f"# {str(module.__doc__).splitlines()[0]}"]
    lines.append(f"# Written by `python -m scripts.job_cases {name}`: change that, not this file.")
    for case in module.cases():
        lines += _table("case", case)
        for variant in case.get("variant", ()):
            lines += _table("case.variant", variant)
    return "\n".join([*lines, ""])


def _table(header: str, entries: Entries) -> list[str]:
    lines = ["", f"[[{header}]]"]
    for key, value in entries.items():
        if key in _ONE_A_LINE:
            lines += [f"{key}.{_key(name)} = {_value(each, True)}" for name, each in value.items()]
        elif key in ("shown", "before") and value:
            lines += [f"{key} = [", *(f"  {_value(each)}," for each in value), "]"]
        elif key != "variant":
            lines.append(f"{key} = {_value(value)}")
    return lines


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_]+", name) else json.dumps(name, ensure_ascii=False)


def _value(value: Any, in_lines: bool = False) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(k)} = {_value(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    if in_lines and isinstance(value, str) and "\n" in value:
        return f"'''\n{value}'''"
    return json.dumps(value, ensure_ascii=False)
