"""The uncertainty budget of a result: who contributes what (JCGM 100)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from uncertainties import UFloat

from gasref.errors import InputError
from gasref.messages import Digits, Message
from gasref.quantities.inputs import Evaluation, Handle, evaluation_of
from gasref.quantities.uncertain import components, labelled, nominal, standard_deviation
from gasref.quantities.units import Quantity, unit_text


@dataclass(frozen=True)
class Contribution:
    """One row. `sensitivity` is in the result's unit per `unit`; `share` of variance is in %."""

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
    """The rows, largest first. With the two remaining shares they add up to 100 %."""

    u: float
    rows: tuple[Contribution, ...]
    correlation_share: float
    unlisted_share: float
    degrees_of_freedom: float

    def coverage_factor(self, probability: float = 0.95) -> float:
        """Student's factor at the effective degrees of freedom."""
        from scipy.special import stdtrit

        if not 0 < probability < 1:
            raise InputError(
                Message("uncertainty.budget.probability", value=Digits(probability, ""))
            )
        return float(stdtrit(self.degrees_of_freedom, (1 + probability) / 2))


def budget(result: Quantity, inputs: Mapping[str, Quantity]) -> Budget:
    """Split the uncertainty of one result among the very quantities it was computed from."""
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
    )


def _uncertain_scalars(inputs: Mapping[str, Quantity]) -> Iterator[tuple[str, Any, str]]:
    for name, quantity in inputs.items():
        for label, scalar in labelled(name, quantity.magnitude):
            if isinstance(scalar, UFloat):
                yield label, scalar, unit_text(quantity.units)


def _handle(name: str, scalar: Any, slopes: Mapping[Any, float]) -> Any:
    """The variable that moves this input and no other."""
    handles = [each for each in scalar.derivatives if isinstance(each.tag, Handle)]
    candidates = handles or [each for each, slope in scalar.derivatives.items() if slope]
    # An input made of several variables is one row only if the result sees them through it.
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
