"""Evaluates one equation from typed values, and records it with its budget."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from gasref.equations import Equation, find
from gasref.equations.sampled import ON_GRID
from gasref.errors import DomainError, InputError, about, unknown_name, warn
from gasref.formats.method_file import is_method_file, read_method
from gasref.jobs.method import description, limit_rows
from gasref.jobs.registry import job
from gasref.messages import Listed, Message
from gasref.quantities import Q, Quantity, budget, correlate, sampling, type_b
from gasref.quantities.uncertain import is_uncertain, labelled, standard_deviation
from gasref.quantities.units import registry
from gasref.quantities.values import convert
from gasref.records.record import Record, Result, Rows, Verdict, typed_input
from gasref.records.recorder import recording
from gasref.records.typed_text import as_typed, check_independent

if TYPE_CHECKING:
    Value: TypeAlias = str | Quantity | float
else:
    # A record holds text alone, and a replay checks its options against the annotations.
    Value = str

# Equations over a sampled spectrum take one draw at a time.
_DRAWS_OVER_A_SPECTRUM = 10_000


@job("eval")
def evaluate(
    identifier: str | Path,
    values: Mapping[str, Value],
    *,
    form: str | None = None,
    unit: str | None = None,
    bounds: Mapping[str, Value] | None = None,
    correlations: Sequence[tuple[str, str, float]] = (),
    monte_carlo: bool = False,
    draws: int | None = None,
    seed: int = 0,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Record:
    """Evaluate one equation with its uncertainty budget, as `gasref eval` does.

    Args:
        identifier: The id of the equation, such as "mp853.3", or the path of a method file.
        values: Each argument by name, in any compatible unit: a quantity, or text such as
            "99.8(3) kPa". The record keeps a quantity as text that reads back exactly.
        form: "printed" or another form. By default, the one that `find` gives.
        unit: The unit of the result. By default, that of its kind of quantity.
        bounds: By argument, the half width of a rectangular error to add, with its unit.
        correlations: Two arguments' names and their correlation coefficient, for each pair.
        monte_carlo: Whether to check the linear uncertainty by JCGM 101, which gives the verdict.
        draws: The number of Monte Carlo draws. It implies `monte_carlo`. By default, as needed.
        seed: The seed of the draws.
        laboratory: The laboratory's file, for the heading of a method's report.
        heading: The other lines of that heading by key, such as `number` and `customer`.

    Returns:
        A record with the result `result`, or `result.<name>` for each of several, and the
        tables `budget`, `budget_total` and, if asked for, `monte_carlo`.

    Raises:
        InputError: The id is unknown, or an argument is missing or outside its domain.

    >>> flows = {"split_flow": Q("20.0(2) cm3/min"), "column_flow": "2 cm3/min"}
    >>> round(evaluate("mp853.6", flows).results["result"].u, 3)
    0.1
    """
    options = dict(locals())
    check_independent(values)
    typed, limits = _as_text(values), _as_text(bounds or {})
    options |= {"values": typed, "bounds": bounds and limits}
    if is_method_file(identifier):
        return _by_a_method(options | {"identifier": Path(identifier)})
    equation = find(str(identifier), form)
    if unit and len(equation.outputs) > 1:
        names = Listed(equation.outputs)
        raise InputError(Message("evaluation.several_results", id=equation.id, outputs=names))

    def outputs(**arguments: Quantity) -> dict[str, Quantity]:
        named = equation.named_outputs(equation(**arguments))
        with about("unit"):
            return {name: convert(each, unit) if unit else each for name, each in named.items()}

    with recording("eval", options) as recorder:
        inputs = correlate(
            _read_inputs(equation, typed, limits), {(a, b): r for a, b, r in correlations}
        )
        computed = outputs(**inputs)
        tables = _budget_tables(computed, inputs)
        verdict: Verdict = None
        if monte_carlo or draws is not None:
            if draws is None and any(
                ON_GRID.axes[0] in k.axes for k in equation.arguments.values()
            ):
                draws = _DRAWS_OVER_A_SPECTRUM
            tables["monte_carlo"] = _monte_carlo_rows(outputs, list(computed), inputs, draws, seed)
            verdict = _verdict({row["linear_is_valid"] for row in tables["monte_carlo"]})
    return recorder.record(
        inputs={name: typed_input(text, inputs[name]) for name, text in typed.items()},
        results={
            _key(name): Result.of(quantity, unit or equation.outputs[name].unit)
            for name, quantity in computed.items()
        },
        tables=tables,
        verdict=verdict,
    )


def _by_a_method(options: dict[str, Any]) -> Record:
    """Its limits give the verdict. Where it has none, the Monte Carlo check does."""
    if options["form"] or options["unit"]:
        raise InputError(Message("methods.not_for_a_method"))
    typed, bounds, draws = options["values"], options["bounds"] or {}, options["draws"]
    with recording("eval", options) as recorder:
        file = read_method(options["identifier"])
        with about(options["identifier"]):
            file.check_examples()
        method, given = file.method, file.accept(typed)
        for name in bounds:
            if name not in typed:
                raise unknown_name("evaluation.unknown_input", name, typed)
            with about("bounds"), about(name):
                given[name] = type_b(typed[name], bounds[name])
        pairs = {(a, b): r for a, b, r in options["correlations"]}
        inputs = correlate({**given, **method.constants}, pairs)
        computed = method.evaluate(inputs)
        tables = _budget_tables(computed, inputs, quiet=True)
        verdict: Verdict = None
        if options["monte_carlo"] or draws is not None:
            series = [name for name, each in computed.items() if np.ndim(each.magnitude)]
            for name in series:
                warn(Message("methods.no_draws_for_series", name=name))
            names = [name for name in computed if name not in series]
            uncertain = [x for x in names if is_uncertain(computed[x].magnitude)] or names
            tables["monte_carlo"] = _monte_carlo_rows(
                lambda **drawn: method.evaluate(drawn), uncertain, inputs, draws, options["seed"]
            )
            verdict = _verdict({row["linear_is_valid"] for row in tables["monte_carlo"]})
        if file.limits:
            if verdict == "fail":
                warn(Message("methods.not_linear"))
            tables["limits"] = limit_rows(file, {**inputs, **computed})
            verdict = "pass" if all(row["met"] for row in tables["limits"]) else "fail"
    values = {name: typed_input(typed[name], inputs[name]) for name in given}
    return recorder.record(
        inputs={"values": values, "method": description(file)},
        results={f"result.{x}": Result.of(each, method.unit(x)) for x, each in computed.items()},
        tables=tables,
        verdict=verdict,
    )


def _as_text(values: Mapping[str, Value]) -> dict[str, str]:
    return {name: x if isinstance(x, str) else as_typed(x) for name, x in values.items()}


def _verdict(validities: set[bool | None]) -> Verdict:
    if False in validities:
        return "fail"
    if None in validities:
        warn(Message("evaluation.too_few_draws"))
        return None
    return "pass"


def _key(output: str) -> str:
    return output if output == "result" else f"result.{output}"


def _read_inputs(
    equation: Equation, values: Mapping[str, str], bounds: Mapping[str, str]
) -> dict[str, Quantity]:
    """Read the inputs in the units they were given in, which are the units of the budget."""
    equation.bind((), values)
    for name in bounds:
        if name not in values:
            raise unknown_name("evaluation.unknown_input", name, values)
    inputs = {}
    for name, text in values.items():
        try:
            equation.arguments[name].accept(text)
        except InputError as error:
            raise DomainError(equation.id, name, error.message) from None
        try:
            inputs[name] = type_b(text, bounds[name]) if name in bounds else Q(text)
        except InputError as error:
            with about("bounds"):
                raise DomainError(equation.id, name, error.message) from None
    return inputs


def _budget_tables(
    results: Mapping[str, Quantity], inputs: Mapping[str, Quantity], *, quiet: bool = False
) -> dict[str, Rows]:
    """With `quiet`, a result has no budget if no uncertain input enters it."""
    rows: Rows = []
    totals: Rows = []
    for name, quantity in results.items():
        for key, scalar in labelled(_key(name), quantity.magnitude):
            if quiet and not is_uncertain(scalar):
                continue
            split = budget(registry.Quantity(scalar, quantity.units), inputs)
            rows += [{"result": key, **asdict(row)} for row in split.rows]
            if split.rows:
                totals.append(
                    {"result": key, "u": split.u, "correlation_share": split.correlation_share}
                )
            if split.rows and not standard_deviation(scalar):
                warn(Message("evaluation.no_first_order", result=key))
    return {"budget": rows, "budget_total": totals}


def _monte_carlo_rows(
    outputs: Callable[..., dict[str, Quantity]],
    names: list[str],
    inputs: Mapping[str, Quantity],
    draws: int | None,
    seed: int,
) -> Rows:
    rows: Rows = []
    for name in names:

        def model(output: str = name, /, **arguments: Any) -> Quantity:
            return outputs(**arguments)[output]

        check = sampling.monte_carlo(model, inputs, draws=draws, seed=seed)
        rows.append(
            {"result": _key(name), **asdict(check), "linear_is_valid": check.linear_is_valid}
        )
    return rows
