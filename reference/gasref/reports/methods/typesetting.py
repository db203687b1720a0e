"""Lays a parsed formula out as it would be printed, with its fractions, roots and powers."""

import re

from gasref.procedures.methods.checking import SYNONYMS
from gasref.procedures.methods.syntax import COMPARISONS, Node, parse
from gasref.quantities import notation
from gasref.reports.document import Formula, Math
from gasref.reports.words import Words

_SIGNS = {"*": "·", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
# How tightly each operator binds. A fraction needs parentheses only as the base of a power.
_BINDING = {
    "or": 1,
    "and": 2,
    **dict.fromkeys(COMPARISONS, 3),
    "+": 4,
    "-": 4,
    "*": 5,
    "/": 6,
    "^": 7,
}
_ATOM = 8


def typeset(name: str, formula: str, words: Words) -> Formula:
    return Formula(("row", _symbol(name), ("sign", "="), _laid_out(parse(formula), words)))


def _laid_out(node: Node, words: Words) -> Math:
    if node.kind == "name":
        return _symbol(node.text)
    if node.kind == "number":
        digits = notation.typeset(node.text.lower(), words.language)
        return ("text", notation.with_unit(digits, node.unit, words.language).strip())
    if node.kind == "operator":
        return _operation(node, words)
    parts = [_laid_out(each, words) for each in node.parts]
    match name := SYNONYMS.get(node.text, node.text):
        case "sqrt" | "abs":
            return (name, parts[0])
        case "if":
            return _cases(node, words)
        case "number":
            return ("fraction", *parts)
    names = node.names or [""] * len(parts)
    listed: list[Math] = []
    for label, part in zip(names, parts, strict=True):
        listed += [("text", "; ")] if listed else []
        listed += [("text", label), ("sign", "="), part] if label else [part]
    return ("row", ("text", name), ("parentheses", ("row", *listed)))


def _operation(node: Node, words: Words) -> Math:
    def operand(part: Node, binding: int) -> Math:
        inner = _laid_out(part, words)
        return ("parentheses", inner) if _binding(part) < binding else inner

    if len(node.parts) == 1:
        return ("row", ("text", "−"), operand(node.parts[0], _BINDING["*"]))
    left, right = node.parts
    if node.text == "/":
        return ("fraction", operand(left, 0), operand(right, 0))
    if node.text == "^":
        return ("power", operand(left, _ATOM), operand(right, 0))
    own = _BINDING[node.text]
    sign = words(f"logic.{node.text}") if node.text.isalpha() else _SIGNS.get(node.text, node.text)
    return ("row", operand(left, own), ("sign", sign), operand(right, own + (node.text != "*")))


def _binding(node: Node) -> int:
    if node.kind == "operator":
        return _BINDING[node.text]
    if node.kind == "number" and (node.unit or "e" in node.text.lower()):
        return _BINDING["*"]
    if node.kind == "call" and node.text in ("number", "if"):
        return _BINDING["/" if node.text == "number" else "+"]
    return _ATOM


def _cases(node: Node, words: Words) -> Math:
    rows: list[Math] = []
    while node.kind == "call" and node.text == "if":
        condition, value = (_laid_out(each, words) for each in node.parts[:2])
        rows.append(("row", value, ("text", words("cases.if")), condition))
        node = node.parts[2]
    return ("cases", *rows, ("row", _laid_out(node, words), ("text", words("cases.otherwise"))))


def _symbol(name: str) -> Math:
    """`V_m` and `p0` have a subscript. The name of π is written as that letter."""
    if found := re.fullmatch(r"([^_]+)_(.+)|([^\W\d])(\d+)", name):
        return ("subscript", ("symbol", found[1] or found[3]), ("text", found[2] or found[4]))
    return ("symbol", "π" if name == "pi" else name)
