"""The uncertainty budget of a result (JCGM 100)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
from uncertainties import UFloat

from gasref.errors import InputError
from gasref.messages import Digits, Message, Wording
from gasref.quantities.inputs import Evaluation, Handle, evaluation_of
from gasref.quantities.notation import UnitName, WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.quantities.uncertain import components, labelled, nominal, standard_deviation
from gasref.quantities.units import Quantity, unit_text

_TEXT_COLUMNS = ("input", "value", "distribution")
_NUMBER_COLUMNS = ("sensitivity", "contribution", "share")


@dataclass(frozen=True)
class Contribution:
    """One input's row of an uncertainty budget.

    Attributes:
        name: The input's name, with its position if it is one of a list.
        value: Its value, in `unit`.
        u: Its standard uncertainty, in `unit`.
        unit: The input's unit.
        type: The type of evaluation: "A", "B" or "A+B".
        distribution: Such as "normal" or "rectangular". Several are joined by "+".
        sensitivity: The sensitivity coefficient, in the result's unit per `unit`.
        contribution: The magnitude of sensitivity times u, in the result's unit.
        share: Its share of the result's variance, in %.
    """

    name: str
    value: float
    u: float
    unit: str
    type: str
    distribution: str
    sensitivity: float
    contribution: float
    share: float


@dataclass(frozen=True)
class Budget:
    """The uncertainty budget of one result. It prints as a table.

    The shares of the rows and the two other shares add up to 100 %.

    Attributes:
        u: The combined standard uncertainty, in `unit`.
        rows: The contribution of each uncertain input, the largest first.
        correlation_share: The share of the variance that correlations add or remove, in %.
        unlisted_share: The share of the variance from inputs that were not listed, in %.
        degrees_of_freedom: The effective degrees of freedom, by Welch–Satterthwaite.
        unit: The result's unit.
    """

    u: float
    rows: tuple[Contribution, ...]
    correlation_share: float
    unlisted_share: float
    degrees_of_freedom: float
    unit: str = "1"

    def coverage_factor(self, probability: float = 0.95) -> float:
        """Compute Student's factor at the effective degrees of freedom.

        Args:
            probability: The coverage probability, as a fraction of one.
        """
        from scipy.special import stdtrit

        if not 0 < probability < 1:
            raise InputError(
                Message("uncertainty.budget.probability", value=Digits(probability, ""))
            )
        return float(stdtrit(self.degrees_of_freedom, (1 + probability) / 2))

    def __repr__(self) -> str:
        title, table, total = self._worded()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        pads = [str.ljust] * len(_TEXT_COLUMNS) + [str.rjust] * len(_NUMBER_COLUMNS)
        lines = [
            "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True))
            for row in table
        ]
        return "\n".join([title, *lines, total])

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

        title, (headers, *rows), total = self._worded()
        return (
            f"<table><caption>{escape(title)}</caption><thead>{line('th', headers)}</thead>"
            f"<tbody>{''.join(line('td', row) for row in rows)}</tbody></table>"
            f"<p>{escape(total)}</p>"
        )

    def _worded(self) -> tuple[str, list[list[str]], str]:
        """The title, the table with its headers, and the line below it."""
        columns = (*_TEXT_COLUMNS, *_NUMBER_COLUMNS)
        table: list[list[object]] = [[Message(f"common.budget.column.{x}") for x in columns]]
        table += [
            [
                row.name,
                WithUnit(stated_numbers(row.value, row.u), row.unit),
                row.distribution,
                Digits(row.sensitivity, ".4g"),
                Digits(row.contribution, ".2g"),
                Digits(row.share, ".1f"),
            ]
            for row in self.rows
        ]
        others = (
            (Message("common.budget.column.correlation"), self.correlation_share),
            (Message("uncertainty.budget.unlisted"), self.unlisted_share),
        )
        table += [[name, "", "", "", "", Digits(share, ".1f")] for name, share in others if share]
        title = Message("uncertainty.budget.title", unit=UnitName(self.unit))
        freedom = self.degrees_of_freedom
        total = Message(
            "uncertainty.budget.total",
            u=WithUnit(self.u, self.unit, ".2g"),
            freedom=Digits(freedom, ".1f") if freedom < math.inf else "∞",
        )
        return str(title), [list(map(Wording(), row)) for row in table], str(total)


def budget(result: Quantity, inputs: Mapping[str, Quantity]) -> Budget:
    """Split the uncertainty of one result among its inputs.

    Args:
        result: A single quantity in any unit.
        inputs: The quantities from which it was computed, by name. They must be the same objects:
            a value typed a second time is another, independent variable.

    Returns:
        The budget, with a row for each uncertain value among the inputs.

    Raises:
        InputError: If the result is a list, or two inputs share a source of uncertainty that was
            not declared with `correlate`.
    """
    if np.ndim(result.magnitude):
        raise InputError(Message("uncertainty.budget.of_list"))
    u = standard_deviation(result.magnitude)
    slopes = getattr(result.magnitude, "derivatives", {})
    rows: list[Contribution] = []
    owners: dict[Any, str] = {}
    listed: set[Any] = set()
    for name, scalar, unit in _uncertain_scalars(inputs):
        handle = _handle(name, scalar, slopes)
        if owners.setdefault(handle, name) != name:
            raise InputError(
                Message("uncertainty.budget.same_variable", first=owners[handle], second=name)
            )
        listed.update(components(scalar))
        sensitivity = slopes.get(handle, 0.0) / scalar.derivatives[handle]
        spread = standard_deviation(scalar)
        evaluations = [evaluation_of(each) for each in scalar.derivatives]
        rows.append(
            Contribution(
                name=name,
                value=nominal(scalar),
                u=spread,
                unit=unit,
                type="+".join(sorted({each.type for each in evaluations})),
                distribution="+".join(sorted({each.distribution for each in evaluations})),
                sensitivity=sensitivity,
                contribution=abs(sensitivity) * spread,
                share=100 * (sensitivity * spread / u) ** 2 if u else 0.0,
            )
        )
    parts = {key: part / u for key, part in components(result.magnitude).items()} if u else {}
    unlisted = 100 * math.fsum(part**2 for key, part in parts.items() if key not in listed)
    correlated = u and any(isinstance(handle.tag, Handle) for handle in owners)
    rest = 100 - unlisted - math.fsum(row.share for row in rows) if correlated else 0.0
    return Budget(
        u=u,
        rows=tuple(sorted(rows, key=lambda row: -row.contribution)),
        correlation_share=rest if abs(rest) > 1e-9 else 0.0,
        unlisted_share=unlisted,
        degrees_of_freedom=_effective_freedom(parts),
        unit=unit_text(result.units),
    )


def _uncertain_scalars(inputs: Mapping[str, Quantity]) -> Iterator[tuple[str, Any, str]]:
    for name, quantity in inputs.items():
        for label, scalar in labelled(name, quantity.magnitude):
            if isinstance(scalar, UFloat):
                yield label, scalar, unit_text(quantity.units)


def _handle(name: str, scalar: Any, slopes: Mapping[Any, float]) -> Any:
    """Find the variable whose derivative gives this input's sensitivity coefficient."""
    handles = [each for each in scalar.derivatives if isinstance(each.tag, Handle)]
    candidates = handles or [each for each, slope in scalar.derivatives.items() if slope]
    # An input made of several variables is one row only if they reach the result through it alone.
    ratios = [slopes.get(each, 0.0) / scalar.derivatives[each] for each in candidates]
    if not all(math.isclose(ratio, ratios[0], rel_tol=1e-9) for ratio in ratios):
        raise InputError(Message("uncertainty.budget.shared_source", name=name))
    return candidates[0]


def _effective_freedom(parts: Mapping[Any, float]) -> float:
    """Welch–Satterthwaite, with inputs that were observed together taken as one."""
    shares: dict[Evaluation, float] = defaultdict(float)
    for variable, part in parts.items():
        shares[evaluation_of(variable)] += part**2
    inverse = math.fsum(share**2 / each.degrees_of_freedom for each, share in shares.items())
    return 1 / inverse if inverse else math.inf
