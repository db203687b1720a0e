"""The changes that are made: in any code, and in the equations."""

import ast
import copy
from collections.abc import Iterator
from typing import Any

from .changes import raised_constant

Changed = Iterator[tuple[str, ast.AST]]


def _both_ways(*pairs: tuple[Any, Any]) -> dict[Any, Any]:
    return {a: b for pair in pairs for a, b in (pair, pair[::-1])}


_ARITHMETIC = _both_ways((ast.Add, ast.Sub), (ast.Mult, ast.Div))
_ARITHMETIC |= {ast.Pow: ast.Mult, ast.FloorDiv: ast.Mult, ast.USub: ast.UAdd}
_CONDITIONS = _both_ways(
    (ast.Lt, ast.GtE), (ast.Gt, ast.LtE), (ast.Eq, ast.NotEq), (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn), (ast.And, ast.Or),
)  # fmt: skip
_FUNCTIONS = _both_ways(
    ("min", "max"), ("any", "all"), ("minimum", "maximum"), ("argmin", "argmax"), ("floor", "ceil")
)
_DROPPED = ("abs", "sqrt")

# The functions of `gasref.quantities` in which the equations are written.
EQUATION_FUNCTIONS = {
    "exp": "expm1", "expm1": "exp", "ln": "lg", "lg": "ln", "sin": "sinc", "sinc": "sin",
    "total": "mean", "mean": "total", "product": "total", "first": "last", "last": "first",
    "largest": "smallest", "smallest": "largest",
    "below": "at_most", "at_most": "below", "differ": "below",
}  # fmt: skip
_DROPPED_IN_EQUATIONS = ("absolute", "deviations", "sign", "sqrt")


def operators(node: Any, _lines: list[bytes]) -> Changed:
    """Swap an arithmetic operator, or turn a comparison or a conjunction into its opposite."""
    operator = type(node.ops[0] if isinstance(node, ast.Compare) else getattr(node, "op", None))
    for kind, swaps in (("arithmetic", _ARITHMETIC), ("condition", _CONDITIONS)):
        if operator in swaps:
            changed = copy.copy(node)
            if isinstance(node, ast.Compare):
                changed.ops = [swaps[operator](), *node.ops[1:]]
            else:
                changed.op = swaps[operator]()
            yield kind, changed


def anywhere(node: Any, lines: list[bytes]) -> Changed:
    yield from operators(node, lines)
    yield from _constants(node, lines)
    match node:
        case ast.UnaryOp(op=ast.Not() | ast.Invert(), operand=operand):
            yield "condition", operand
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)) if name in _FUNCTIONS:
            changed = copy.deepcopy(node)
            field = "id" if isinstance(node.func, ast.Name) else "attr"
            setattr(changed.func, field, _FUNCTIONS[name])
            yield "function", changed
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[argument]):
            if name in _DROPPED:
                yield "function", argument


def in_equations(node: Any, lines: list[bytes]) -> Changed:
    yield from _constants(node, lines)
    match node:
        case ast.Name(id="pi"):
            yield "constant", ast.Constant(3.14159265)
        case ast.BinOp(left=left, op=ast.BitAnd(), right=right):
            yield "condition", ast.BinOp(left, ast.BitOr(), right)
        case ast.BinOp(op=operator) if type(operator) in _ARITHMETIC:
            yield from operators(node, lines)
        case ast.UnaryOp(operand=operand):
            yield "arithmetic", operand
        case ast.Call(func=ast.Name(id="require" | "require_span")):
            yield "domain", ast.Constant(None)
        case ast.Call(func=ast.Name(id=name), args=arguments) if name in EQUATION_FUNCTIONS:
            other = ast.Name(EQUATION_FUNCTIONS[name], ast.Load())
            yield "function", ast.Call(other, arguments, [])
        case ast.Call(func=ast.Name(id=name), args=[argument]) if name in _DROPPED_IN_EQUATIONS:
            yield "function", argument
        case ast.BinOp() | ast.Compare() | ast.BoolOp():
            raise NotImplementedError(f"no change is defined for {ast.unparse(node)}")


def _constants(node: Any, lines: list[bytes]) -> Changed:
    match node:
        case ast.Constant(value=bool(flag)):
            yield "flag", ast.Constant(not flag)
        case ast.Constant(value=int() | float()):
            yield "constant", raised_constant(node, lines)
