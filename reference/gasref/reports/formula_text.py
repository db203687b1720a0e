"""Draws a typeset formula with the characters of a terminal."""

from typing import NamedTuple

from gasref.reports.document import Math


class _Box(NamedTuple):
    lines: list[str]
    base: int = 0  # the line on which neighbours stand

    @property
    def width(self) -> int:
        return len(self.lines[0])


def formula_lines(math: Math) -> list[str]:
    return [line.rstrip() for line in _box(math).lines]


def _box(math: Math) -> _Box:
    kind, *parts = math
    if kind in ("text", "symbol"):
        return _Box([parts[0]])
    if kind == "sign":
        return _Box([f" {parts[0]} "])
    boxes = [_box(each) for each in parts]
    first = boxes[0]
    match kind:
        case "fraction":
            width = max(each.width for each in boxes) + 2
            above, below = ([line.center(width) for line in each.lines] for each in boxes)
            return _Box([*above, "-" * width, *below], len(above))
        case "power":
            raised = _Box(boxes[1].lines, len(boxes[1].lines) + first.base)
            return _row([first, raised])
        case "subscript":
            return _row([first, _Box(["_"]), boxes[1]])
        case "sqrt":
            return _row([_Box(["sqrt"]), _between("(", first, ")")])
        case "abs":
            return _between("|", first, "|")
        case "parentheses":
            return _between("(", first, ")")
        case "cases":
            width = max(each.width for each in boxes)
            lines = [line.ljust(width) for each in boxes for line in each.lines]
            return _between("{ ", _Box(lines, (len(lines) - 1) // 2), "")
    return _row(boxes)


def _between(left: str, box: _Box, right: str) -> _Box:
    return _Box([f"{left}{line}{right}" for line in box.lines], box.base)


def _row(boxes: list[_Box]) -> _Box:
    above = max(each.base for each in boxes)
    height = above + max(len(each.lines) - each.base for each in boxes)
    lines = [""] * height
    for box in boxes:
        for row in range(height):
            own = row - above + box.base
            lines[row] += box.lines[own] if 0 <= own < len(box.lines) else " " * box.width
    return _Box(lines, above)
