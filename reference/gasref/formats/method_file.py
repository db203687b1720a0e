"""The file of a laboratory's own method, format 1."""

import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from gasref.errors import InputError, about, unknown_name
from gasref.formats.files import read_bytes
from gasref.formats.job_file import JobFile, Section, Text, job_text, read_job
from gasref.messages import Listed, Message
from gasref.procedures.methods.method import LONGEST_SERIES, Formula, Input, Method
from gasref.quantities import Q, Quantity
from gasref.quantities.functions import clearly_less
from gasref.quantities.kind import Kind
from gasref.quantities.notation import WithUnit
from gasref.quantities.uncertain import nominal
from gasref.quantities.values import as_difference, convert

MOST_NAMES = 100
LARGEST_METHOD = 200_000
_RESERVED = ("and", "or", "pi", "result", "verdict", "заключение")
_LEADING_NUMBER = re.compile(r"\s*[-+−]?(\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?)(?!\s*[\d.,·×*x(±^])")


def _name(text: str) -> str:
    if not re.fullmatch(r"[^\W\d²³][^\W²³]*", text):
        raise InputError(Message("methods.file.name", name=repr(text)))
    if text in _RESERVED:
        raise InputError(Message("methods.file.reserved", name=repr(text)))
    return text


def _number(value: Any) -> Any:
    return value.replace(",", ".") if isinstance(value, str) else value


def _pair(value: Any) -> Any:
    return [value, value] if isinstance(value, int) else value


Name = Annotated[str, AfterValidator(_name)]
Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Length = Annotated[int, Field(ge=1, le=LONGEST_SERIES)]


class _Input(Section):
    unit: Text = "1"
    title: str = ""
    low: Number | None = Field(None, alias="from")
    high: Number | None = Field(None, alias="to")
    step: Annotated[Number, Field(gt=0)] | None = None
    count: Annotated[tuple[Length, Length], BeforeValidator(_pair)] | None = None

    @model_validator(mode="after")
    def _ascend(self) -> Self:
        for low, high in ((self.low, self.high), self.count or (None, None)):
            if low is not None and high is not None and low > high:
                raise InputError(Message("methods.file.order"))
        return self


class _Result(Section):
    formula: Text
    unit: Text = "1"
    title: str = ""


class Limit(Section):
    """Each end is a value, or the name of an input, a constant or a result."""

    at_least: Text | None = None
    at_most: Text | None = None


class _Example(Section):
    title: str = ""
    inputs: dict[str, Text]
    results: dict[str, Text] = Field(min_length=1)
    tolerances: dict[str, Text] = Field(default_factory=dict)


class _File(JobFile):
    title: str
    source: str = ""
    inputs: dict[Name, _Input] = Field(min_length=1, max_length=MOST_NAMES)
    constants: dict[Name, Text] = Field(default_factory=dict, max_length=MOST_NAMES)
    results: dict[Name, _Result] = Field(min_length=1, max_length=MOST_NAMES)
    limits: dict[str, Limit] = Field(default_factory=dict)
    example: list[_Example] = Field(default_factory=list, max_length=MOST_NAMES)


@dataclass(frozen=True)
class ExampleCheck:
    """One result of a worked example. The numbers are in the result's unit."""

    example: int
    result: str
    printed: str
    computed: float
    tolerance: float
    agrees: bool


@dataclass(frozen=True)
class MethodFile:
    """A checked method with all else that its file says. `constants` are as they were typed."""

    title: str
    source: str
    text: str
    method: Method
    constants: dict[str, str]
    limits: dict[str, Limit]
    examples: list[ExampleCheck]

    def accept(self, values: dict[str, Any]) -> dict[str, Quantity]:
        """Check a value for each input."""
        return _accepted(self.method, values)

    def check_examples(self) -> None:
        """Refuse a method that does not reproduce its own worked examples."""
        for each in (each for each in self.examples if not each.agrees):
            computed = WithUnit(each.computed, self.method.unit(each.result), ".8g")
            problem = Message("methods.file.example", printed=each.printed, computed=computed)
            raise InputError(problem.about(f"example[{each.example}].results.{each.result}"))


def is_method_file(identifier: str | Path) -> bool:
    """Tell the path of a method from the id of an equation."""
    return isinstance(identifier, Path) or identifier.lower().endswith(".toml")


def read_method(path: str | Path) -> MethodFile:
    """Read a method, and check its formulas, limits and examples."""
    content = read_bytes(path)
    if len(content) > LARGEST_METHOD:
        raise InputError(Message("methods.file.large", limit=LARGEST_METHOD).about(path))
    # No command takes the encoding of a method, so an error must not ask for it.
    with about(keys={"encoding": None}):
        file = read_job(path, _File)
    with about(path):
        method = _method(file)
        for name, limit in file.limits.items():
            with about(f"limits.{name}"):
                _check_limit(method, name, limit)
        checks = []
        for number, example in enumerate(file.example, start=1):
            with about(f"example[{number}]"):
                checks += _example_checks(method, number, example)
        text = job_text(content)
    return MethodFile(file.title, file.source, text, method, file.constants, file.limits, checks)


def _method(file: _File) -> Method:
    names = [*file.inputs, *file.constants, *file.results]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(Message("methods.file.twice", name=twice[0]))
    constants = {}
    for name, text in file.constants.items():
        with about(f"constants.{name}"):
            constants[name] = _single(text)
            Kind("kinds.number", "1").check_typed(text)
    inputs = {name: Input(**dict(each)) for name, each in file.inputs.items()}
    results = {name: Formula(x.formula, x.unit, x.title) for name, x in file.results.items()}
    return Method(inputs, constants, results)


def _single(text: str) -> Quantity:
    if np.ndim((quantity := Q(text)).magnitude):
        raise InputError(Message("methods.input.single"))
    return quantity


def _in_unit(text: str, unit: str) -> float:
    """Read one value that must state its unit, as an input must."""
    return float(nominal(convert(Input(unit).accept(text), unit).magnitude))


def _accepted(method: Method, values: dict[str, Any]) -> dict[str, Quantity]:
    for name in values.keys() - method.inputs.keys():
        raise unknown_name("methods.unknown.input", name, method.inputs)
    if missing := [name for name in method.inputs if name not in values]:
        raise InputError(Message("methods.input.missing", names=Listed(missing)))
    accepted = {}
    for name, own in method.inputs.items():
        with about(name):
            accepted[name] = own.accept(values[name])
    return accepted


def _check_limit(method: Method, name: str, limit: Limit) -> None:
    if name not in method.results:
        raise unknown_name("methods.unknown.result", name, method.results)
    if not (ends := [each for each in (limit.at_least, limit.at_most) if each is not None]):
        raise InputError(Message("methods.file.no_limit"))
    for end in ends:
        if end in (*method.inputs, *method.constants, *method.results):
            convert(Q(1, method.unit(end)), method.unit(name))
        else:
            _in_unit(end, method.unit(name))


def _example_checks(method: Method, number: int, example: _Example) -> list[ExampleCheck]:
    computed, checks = method.evaluate(_accepted(method, example.inputs)), []
    for name in (example.results | example.tolerances).keys() - method.results.keys():
        raise unknown_name("methods.unknown.result", name, method.results)
    for name, printed in example.results.items():
        with about(f"results.{name}"):
            unit = method.unit(name)
            if np.ndim(value := nominal(computed[name].magnitude)):
                raise InputError(Message("methods.input.single"))
            allowed = _tolerance(printed, example.tolerances.get(name))
            tolerance = float(nominal(convert(allowed, as_difference(computed[name]).units).m))
            expected = _in_unit(printed, unit)
        beyond = clearly_less(expected + tolerance, value) or clearly_less(
            value + tolerance, expected
        )
        checks.append(ExampleCheck(number, name, printed, float(value), tolerance, not beyond))
    return checks


def _tolerance(printed: str, stated: str | None) -> Quantity:
    """Half a unit of the last printed digit, unless the example states another tolerance."""
    if stated is not None:
        return as_difference(_single(stated))
    if not (number := _LEADING_NUMBER.match(printed)):
        raise InputError(Message("methods.file.digits", printed=repr(printed)))
    place = int(Decimal(number[1].replace(",", ".")).as_tuple().exponent)
    return as_difference(Q(10.0**place / 2, Q(printed).units))
