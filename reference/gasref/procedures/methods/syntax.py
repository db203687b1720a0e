"""Parses a formula into a tree. The grammar has arithmetic, comparisons and calls, and no more."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gasref.errors import InputError
from gasref.messages import Message

LONGEST_FORMULA = 500
DEEPEST_FORMULA = 40
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_TOKEN = re.compile(
    r"""\s*(?:
    (?P<equation>[a-z][a-z0-9]*\.[\w-]+(?=\())
    | (?P<number>(?:[0-9]{1,30}(?:\.[0-9]{0,30})?|\.[0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?(?![0-9]))
    | (?P<name>[^\W\d²³][^\W²³]*)
    | (?P<unit>\[[^\[\]]*\]|%)
    | (?P<sign>\*\*|[<>=!]=|\S)
    )""",
    re.VERBOSE,
)
_SPELLINGS = {
    "**": "^", "·": "*", "×": "*", "⋅": "*", "÷": "/", "−": "-", "–": "-", "≤": "<=", "≥": ">=",
    "≠": "!=", ";": ",",
}  # fmt: skip
_POWERS = {"²": "2", "³": "3"}


@dataclass(frozen=True)
class Node:
    """One part of a formula.

    Attributes:
        kind: What it is.
        text: The digits, the name, the operator, the function or the equation's id.
        parts: The operands or arguments.
        unit: The unit that a number was written with.
        names: For an equation, the name of each argument, or "" where it has none.
        at: Where it stands in the text, counted from 0.
    """

    kind: Literal["number", "name", "operator", "call", "equation"]
    text: str
    parts: tuple["Node", ...] = ()
    unit: str = ""
    names: tuple[str, ...] = ()
    at: int = field(default=0, compare=False)

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


class SlipError(InputError):
    """A fault at one place of a formula."""

    def __init__(self, message: Message, at: int) -> None:
        super().__init__(message)
        self.at = at

    def shown_in(self, formula: str) -> InputError:
        """Return the error with the formula, and a mark under the place."""
        start = max(0, self.at - 60)
        line = "".join(x if x.isprintable() else " " for x in formula[start : self.at + 30])
        mark = " " * (self.at - start) + "^"
        return InputError(Message("methods.slip", problem=self.message, line=line, mark=mark))


class _Token(NamedTuple):
    kind: str
    text: str
    at: int


def parse(formula: str) -> Node:
    """Return the tree of a formula. Raises `SlipError`."""
    if len(formula) > LONGEST_FORMULA:
        raise SlipError(Message("methods.syntax.long", limit=LONGEST_FORMULA), LONGEST_FORMULA)
    if comma := re.search(r"(?<![\w.])[0-9]+(,)[0-9]", formula):
        raise SlipError(Message("methods.syntax.comma"), comma.start(1))
    parser = _Parser(formula)
    tree = parser.condition()
    parser.expect("")
    _check_depth(tree, DEEPEST_FORMULA)
    return tree


def _check_depth(node: Node, left: int) -> None:
    if not left:
        raise SlipError(Message("methods.syntax.deep", limit=DEEPEST_FORMULA), node.at)
    for part in node.parts:
        _check_depth(part, left - 1)


class _Parser:
    """One method for each level of precedence, the loosest first."""

    def __init__(self, formula: str) -> None:
        found = (each for each in _TOKEN.finditer(formula) if each.lastgroup)
        tokens = (
            _Token(x.lastgroup or "", x[x.lastindex or 0], x.start(x.lastindex or 0)) for x in found
        )
        self._tokens = [each._replace(text=_SPELLINGS.get(each.text, each.text)) for each in tokens]
        self._tokens.append(_Token("end", "", len(formula.rstrip())))
        self._depth = 0

    def condition(self) -> Node:
        return self._chain(("or",), lambda: self._chain(("and",), self._comparison))

    def expect(self, text: str) -> None:
        if not self._take(text):
            token = self._tokens[0]
            if token.kind in ("name", "number", "equation") or token.text == "(":
                raise SlipError(Message("methods.syntax.no_operator"), token.at)
            if token.kind == "end":
                raise SlipError(Message("methods.syntax.unclosed"), token.at)
            raise _unexpected(token)

    def _comparison(self) -> Node:
        """a < b < c is a < b and b < c."""
        left, whole = self._sum(), None
        while sign := self._take(*COMPARISONS):
            right = self._sum()
            link = Node("operator", sign.text, (left, right), at=sign.at)
            whole = Node("operator", "and", (whole, link), at=sign.at) if whole else link
            left = right
        return whole or left

    def _sum(self) -> Node:
        return self._chain(("+", "-"), lambda: self._chain(("*", "/"), self._signed))

    def _chain(self, signs: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        left = operand()
        while sign := self._take(*signs):
            left = Node("operator", sign.text, (left, operand()), at=sign.at)
        return left

    def _signed(self) -> Node:
        # Every recursion of the grammar passes through here.
        self._depth += 1
        if self._depth > DEEPEST_FORMULA:
            raise SlipError(
                Message("methods.syntax.deep", limit=DEEPEST_FORMULA), self._tokens[0].at
            )
        if sign := self._take("-", "+"):
            node = self._signed()
            node = Node("operator", "-", (node,), at=sign.at) if sign.text == "-" else node
        else:
            node = self._power()
        self._depth -= 1
        return node

    def _power(self) -> Node:
        base = self._operand()
        if sign := self._take(*_POWERS):
            exponent = Node("number", _POWERS[sign.text], at=sign.at)
            return Node("operator", "^", (base, exponent), at=sign.at)
        if sign := self._take("^"):
            return Node("operator", "^", (base, self._signed()), at=sign.at)
        return base

    def _operand(self) -> Node:
        if self._take("("):
            inner = self.condition()
            self.expect(")")
            return inner
        token = self._tokens[0]
        if token.kind not in ("number", "unit", "name", "equation"):
            raise _unexpected(token)
        if token.kind == "unit":
            return Node("number", "", unit=self._unit(), at=token.at)
        self._tokens.pop(0)
        if token.kind == "number":
            return Node("number", token.text, unit=self._unit(), at=token.at)
        if not self._take("("):
            return Node("name", token.text, at=token.at)
        names, parts = zip(*self._arguments(), strict=True)
        if token.kind == "equation":
            return Node("equation", token.text, parts, names=names, at=token.at)
        if any(names):
            raise SlipError(Message("methods.syntax.named", name=token.text), token.at)
        return Node("call", token.text, parts, at=token.at)

    def _arguments(self) -> Iterator[tuple[str, Node]]:
        while True:
            name = ""
            if self._tokens[0].kind == "name" and self._tokens[1].text == "=":
                name = self._tokens[0].text
                del self._tokens[:2]
            yield name, self.condition()
            if not self._take(","):
                self.expect(")")
                return

    def _unit(self) -> str:
        if self._tokens[0].kind != "unit":
            return ""
        return self._tokens.pop(0).text.strip("[] ") or "1"

    def _take(self, *texts: str) -> _Token | None:
        return self._tokens.pop(0) if self._tokens[0].text in texts else None


def _unexpected(token: _Token) -> SlipError:
    if token.kind == "end":
        return SlipError(Message("methods.syntax.ends"), token.at)
    return SlipError(Message("methods.syntax.unexpected", text=repr(token.text)), token.at)
