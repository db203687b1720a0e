"""Writes a formula in Office Math (OMML), which Word's equation editor opens."""

from typing import Any

from docx.oxml.ns import qn

from gasref.reports.document import Math
from gasref.reports.word.text import element, printable

_BRACKETS = {"abs": ("|", "|"), "parentheses": ("(", ")"), "cases": ("{", "")}
_PAIRS = {
    "fraction": ("m:f", "m:num", "m:den"),
    "power": ("m:sSup", "m:e", "m:sup"),
    "subscript": ("m:sSub", "m:e", "m:sub"),
}


def office_math(math: Math) -> Any:
    return element("m:oMathPara", element("m:oMath", *_parts(math)))


def _parts(math: Math) -> list[Any]:
    kind, *parts = math
    if kind in ("text", "symbol", "sign"):
        return [_run(kind, parts[0])]
    inner = [_parts(each) for each in parts]
    if kind in _PAIRS:
        whole, *tags = _PAIRS[kind]
        return [element(whole, *(element(t, *x) for t, x in zip(tags, inner, strict=True)))]
    if kind == "sqrt":
        hidden = element("m:radPr", element("m:degHide", val=1))
        return [element("m:rad", hidden, element("m:deg"), element("m:e", *inner[0]))]
    if kind == "cases":
        inner = [[element("m:eqArr", *(element("m:e", *each) for each in inner))]]
    if kind in _BRACKETS:
        left, right = _BRACKETS[kind]
        ends = element("m:dPr", element("m:begChr", val=left), element("m:endChr", val=right))
        return [element("m:d", ends, element("m:e", *inner[0]))]
    return [each for part in inner for each in part]


def _run(kind: str, text: str) -> Any:
    content = element("m:t")
    content.text = printable(f" {text} " if kind == "sign" else text)
    content.set(qn("xml:space"), "preserve")
    # As ordinary text, a decimal comma gets no space after it, and no name is read as a function.
    style = [element("w:rPr", element("w:i"))] if kind == "symbol" else []
    return element("m:r", element("m:rPr", element("m:nor")), *style, content)
