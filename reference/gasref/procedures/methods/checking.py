"""Checks a formula's names, dimensions and shapes, before any value is known."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from gasref.equations import find
from gasref.errors import InputError, unknown_name
from gasref.messages import Message
from gasref.procedures.methods.scales import NUMBER, Dimension, combined, dimension_text, scale_of
from gasref.procedures.methods.syntax import COMPARISONS, Node, SlipError

LARGEST_POWER = 100

ELEMENTARY = ("exp", "ln", "lg", "sin", "cos", "tan", "asin", "acos", "atan")
OVER_A_SERIES = ("mean", "sd", "sum", "count", "min", "max")
SYNONYMS = {"log10": "lg", "std": "sd", "stdev": "sd", "tg": "tan", "average": "mean"}
_ARITY = dict.fromkeys((*ELEMENTARY, *OVER_A_SERIES, "sqrt", "abs", "kelvin", "celsius"), 1)
_ARITY |= {"student": 2, "number": 2, "if": 3}
# What methods print for the ice point.
_ICE_POINTS = Fraction(273), Fraction("273.2")


@dataclass(frozen=True)
class Type:
    """What an expression gives.

    Attributes:
        dimension: Its dimension.
        series: Whether it is a series of values.
        celsius: Whether it is a temperature counted from the ice point.
        condition: Whether it is true or false.
        fixed: Its value in base units, if that is known already.
    """

    dimension: Dimension = NUMBER
    series: bool = False
    celsius: bool = False
    condition: bool = False
    fixed: Fraction | None = None

    @staticmethod
    def of(unit: str, *, series: bool = False, value: Fraction | None = None) -> "Type":
        scale = scale_of(unit or "1")
        fixed = None if value is None else value * scale.factor
        return Type(scale.dimension, series, scale.celsius, fixed=fixed)


class Checker:
    """Finds the type of each node. `types` then holds them, by the node's `id`."""

    def __init__(self, names: Mapping[str, Type]) -> None:
        self._names = names
        self.types: dict[int, Type] = {}

    def value(self, node: Node) -> Type:
        """Return the type of an expression that must give a value. Raises `SlipError`."""
        if (found := self._type(node)).condition:
            raise _slip("not_a_value", node)
        return found

    def _type(self, node: Node) -> Type:
        try:
            found: Type = getattr(self, f"_{node.kind}")(node)
        except SlipError:
            raise
        except InputError as error:
            raise SlipError(error.message, node.at) from None
        self.types[id(node)] = found
        return found

    def _condition(self, node: Node) -> Type:
        if not (found := self._type(node)).condition:
            raise _slip("not_a_condition", node)
        return found

    def _factor(self, node: Node) -> Type:
        """An operand whose zero matters, which a Celsius temperature has in the wrong place."""
        if (found := self.value(node)).celsius:
            raise _slip("celsius", node)
        return found

    def _pure(self, node: Node, *others: Dimension) -> Type:
        if (found := self._factor(node)).dimension not in (NUMBER, *others):
            raise _slip("not_pure", node, dimension=dimension_text(found.dimension))
        return found

    def _number(self, node: Node) -> Type:
        if not node.text:
            raise _slip("bare_unit", node)
        return Type.of(node.unit, value=Fraction(node.text))

    def _name(self, node: Node) -> Type:
        if node.text not in self._names:
            raise unknown_name("methods.unknown.name", node.text, self._names)
        return self._names[node.text]

    def _operator(self, node: Node) -> Type:
        if node.text in ("and", "or"):
            left, right = map(self._condition, node.parts)
            return Type(series=left.series or right.series, condition=True)
        if len(node.parts) == 1:
            inner = self.value(node.parts[0])
            return replace(inner, fixed=None if inner.fixed is None else -inner.fixed)
        if node.text in COMPARISONS:
            return Type(series=self._alike(node, node.parts).series, condition=True)
        if node.text in ("+", "-"):
            return self._sum(node)
        return self._power(node) if node.text == "^" else self._product(node)

    def _sum(self, node: Node) -> Type:
        left, right = map(self.value, node.parts)
        _check_same_dimension(node, left, right)
        adding, celsius = node.text == "+", left.celsius != right.celsius
        if right.celsius and left.celsius == adding:
            raise _slip("celsius_sum", node)
        step = right.fixed if left.celsius else left.fixed
        if adding and step is not None and _ICE_POINTS[0] <= step <= _ICE_POINTS[1]:
            celsius = False
        fixed = None
        if left.fixed is not None and right.fixed is not None:
            fixed = left.fixed + right.fixed if adding else left.fixed - right.fixed
        return Type(left.dimension, left.series or right.series, celsius, fixed=fixed)

    def _product(self, node: Node) -> Type:
        left, right = map(self._factor, node.parts)
        power = 1 if node.text == "*" else -1
        fixed = None if left.fixed is None or not right.fixed else left.fixed * right.fixed**power
        dimension = combined(left.dimension, right.dimension, power)
        return Type(dimension, left.series or right.series, fixed=fixed)

    def _power(self, node: Node) -> Type:
        base, exponent = self._factor(node.parts[0]), self._pure(node.parts[1])
        power = exponent.fixed
        if power is None and base.dimension != NUMBER:
            raise _slip("variable_power", node)
        if power and abs(power) > LARGEST_POWER:
            raise _slip("large_power", node, limit=LARGEST_POWER)
        # Only what could be an exponent in its turn is worked out here.
        whole = base.fixed and base.fixed.denominator == 1 and power and power.denominator == 1
        small = whole and base.fixed and abs(base.fixed) <= LARGEST_POWER
        fixed = base.fixed ** int(power) if small and base.fixed and power else None
        dimension = combined(NUMBER, base.dimension, power or 0)
        return Type(dimension, base.series or exponent.series, fixed=fixed)

    def _alike(self, node: Node, parts: tuple[Node, ...]) -> Type:
        """Operands that are compared, or chosen between. A bare zero goes with any unit."""
        found = list(map(self.value, parts))
        own = [x for x in found if x.dimension or x.fixed != 0] or found
        for other in own[1:]:
            _check_same_dimension(node, own[0], other)
        if len({each.celsius for each in found}) > 1:
            raise _slip("mixed_scales", node)
        return Type(own[0].dimension, any(each.series for each in found), own[0].celsius)

    def _call(self, node: Node) -> Type:
        name, first = SYNONYMS.get(node.text, node.text), node.parts[0]
        if name == "log":
            raise _slip("log", node)
        if name not in _ARITY:
            raise unknown_name("methods.unknown.function", name, _ARITY)
        if name in ("min", "max") and len(node.parts) > 1:
            return self._alike(node, node.parts)
        if len(node.parts) != _ARITY[name]:
            raise _slip("arguments", node, name=name, count=_ARITY[name])
        if name in OVER_A_SERIES:
            return self._over_a_series(node, name)
        angle = scale_of("rad").dimension
        match name:
            case "if":
                series = self._condition(first).series
                chosen = self._alike(node, node.parts[1:])
                return replace(chosen, series=series or chosen.series)
            case "student":
                probability, freedom = map(self._pure, node.parts)
                return Type(series=probability.series or freedom.series)
            case "number":
                return self._in_a_unit(node)
            case "kelvin" | "celsius":
                found = self.value(first)
                _check_same_dimension(node, found, Type.of("K"))
                return Type(found.dimension, found.series, celsius=name == "celsius")
            case "abs":
                return replace(self._factor(first), fixed=None)
            case "sqrt":
                found = self._factor(first)
                return Type(combined(NUMBER, found.dimension, Fraction(1, 2)), found.series)
            case "sin" | "cos" | "tan":
                return Type(series=self._pure(first, angle).series)
        return Type(angle if name.startswith("a") else NUMBER, self._pure(first).series)

    def _over_a_series(self, node: Node, name: str) -> Type:
        found = (self._factor if name == "sum" else self.value)(node.parts[0])
        if not found.series:
            raise _slip("not_a_series", node, name=name)
        if name == "count":
            return Type()
        return Type(found.dimension, celsius=found.celsius and name != "sd")

    def _in_a_unit(self, node: Node) -> Type:
        value, unit = node.parts
        if unit.kind != "number" or unit.text:
            raise _slip("no_unit", unit)
        found = self.value(value)
        _check_same_dimension(node, found, wanted := Type.of(unit.unit))
        if wanted.celsius and not found.celsius:
            raise SlipError(Message("methods.result.celsius"), node.at)
        return Type(series=found.series)

    def _equation(self, node: Node) -> Type:
        equation = find(node.text)
        output = next(iter(equation.outputs.values()))
        kinds = [*equation.arguments.values(), output]
        if len(equation.outputs) > 1 or output.series or any(len(k.axes) > 1 for k in kinds):
            raise _slip("equation_shape", node, id=equation.id)
        trial, series = {}, False
        for name, part in bound_arguments(node).items():
            kind, found = equation.arguments[name], self.value(part)
            if kind.unit:
                _check_same_dimension(part, Type.of(kind.unit), found)
            if kind.series and not found.series:
                raise _slip("not_a_series", part, name=f"{equation.id} ({name})")
            series |= found.series and not kind.series
            trial[name] = kind.unit or base_unit(found.dimension)
        return Type.of(output.unit or _unit_of_result(node, trial), series=series)


def bound_arguments(node: Node) -> dict[str, Node]:
    """Match the parts of a call to the arguments of its equation."""
    pairs = list(zip(node.names, node.parts, strict=True))
    named = {name: part for name, part in pairs if name}
    if len(named) < sum(map(bool, node.names)):
        raise _slip("twice", node)
    return find(node.text).bind(tuple(part for name, part in pairs if not name), named)


def base_unit(dimension: Dimension) -> str:
    """Spell the unit in which a method holds values of this dimension."""
    return "*".join(f"{name}^{float(power):g}" for name, power in sorted(dimension)) or "1"


def _unit_of_result(node: Node, units: Mapping[str, str]) -> str:
    """An equation over a detector's signal gives its result in the unit of that signal."""
    arguments = find(node.text).arguments
    free = {units[name] for name, kind in arguments.items() if kind.unit is None}
    if len(free) != 1:
        raise _slip("equation_shape", node, id=node.text)
    return free.pop()


def _check_same_dimension(node: Node, left: Type, right: Type) -> None:
    if left.dimension == right.dimension:
        return
    if (left.celsius or right.celsius) and NUMBER in (left.dimension, right.dimension):
        raise _slip("celsius_number", node)
    texts = dimension_text(left.dimension), dimension_text(right.dimension)
    raise _slip("dimensions", node, left=texts[0], right=texts[1])


def _slip(name: str, node: Node, /, **parameters: object) -> SlipError:
    return SlipError(Message(f"methods.check.{name}", **parameters), node.at)
