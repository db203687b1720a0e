"""The `[specification]` of a job, and the record's table `conformity`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Annotated, Any, Self

from pydantic import model_validator

from gasref.errors import InputError, about, warn
from gasref.formats.job_file import Section, Text, exact
from gasref.messages import Message
from gasref.procedures.conformity import Acceptance, Specification
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting
from gasref.quantities.kind import Domain, Kind
from gasref.quantities.kinds import POSITIVE, ZERO_TO_ONE, Relative
from gasref.quantities.qualifiers import split_basis
from gasref.records import Result
from gasref.records.record import Rows, Verdict

# In a specification a bare 0.5 is more likely percent than a fraction, so it is refused.
Content = Annotated[Quantity, Kind("kinds.mole_fraction", "mol/mol", ZERO_TO_ONE, bare="refuse")]
_Limit = Annotated[str, exact(Content)]
_Probability = Annotated[str, exact(Annotated[Relative, Domain(above=50, below=100)])]
_NUMBER_AND_UNIT = re.compile(r"(?:±|\+/?-)?\s*(.*?[0-9])\s*([^0-9]*%[^0-9]*)?")


class SpecificationSection(Section):
    """One or two limits, or a nominal value and its tolerance, and the decision rule."""

    lower: _Limit | None = None
    upper: _Limit | None = None
    nominal: _Limit | None = None
    tolerance: Text | None = None
    acceptance: Acceptance = "simple"
    probability: _Probability | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self.understood()
        return self

    def understood(self) -> Specification:
        """The specification in mol/mol."""
        lower, upper, nominal = (
            None if text is None else _fraction(text)
            for text in (self.lower, self.upper, self.nominal)
        )
        if nominal is not None or self.tolerance:
            if nominal is None or not self.tolerance or self.lower or self.upper:
                raise InputError(Message("conformity.no_limit"))
            with about("tolerance"):
                half_width = _half_width(self.tolerance, nominal)
            lower, upper = nominal - half_width, nominal + half_width
        probability = float(Q(self.probability).m_as("")) if self.probability else None
        return Specification(lower, upper, self.acceptance, probability)

    def inputs(self) -> dict[str, Any]:
        """The record's `inputs.specification`."""
        return {"typed": self.model_dump(exclude_none=True), **asdict(self.understood())}

    def judge(self, values: Iterable[tuple[str, float, float]]) -> Rows:
        """Decide on each name, value and standard uncertainty, in mol/mol."""
        specification, rows = self.understood(), []
        for name, x, u in values:
            decision = specification.decide(x, u)
            low, high = decision.lower, decision.upper
            if low is not None and high is not None and low > high:
                warn(Message("conformity.no_interval", name=name))
            rows.append({"name": name, "x": x, "u": u, **asdict(decision)})
        return rows


def probability_result(rows: Rows) -> dict[str, Result]:
    """`conformity_probability`: a number for one mixture, and a list for several."""
    found = [row["probability"] for row in rows]
    if not found:
        return {}
    return {"conformity_probability": Result.of(Q(found if len(found) > 1 else found[0]))}


def overall(outcomes: Sequence[bool]) -> Verdict:
    """A pass needs every check to pass. With no check there is no verdict."""
    return None if not outcomes else "pass" if all(outcomes) else "fail"


def _fraction(text: str) -> float:
    return float(Kind.of(Content).accept(text).magnitude)


def _half_width(tolerance: str, nominal: float) -> float:
    parts = _NUMBER_AND_UNIT.fullmatch(tolerance.strip())
    if not (parts and parts[2]):
        amount = tolerance.strip().removeprefix("±")
    else:
        amount, basis = f"{parts[1]} %", split_basis(parts[2].strip())[1]
        if basis == "relative":
            share = setting("tolerance", Annotated[Relative, POSITIVE], amount)
            return nominal * float(share.m_as(""))
        if basis not in ("absolute", "amount", "volume"):
            raise InputError(Message("conformity.percent", number=parts[1]))
    return float(setting("tolerance", Annotated[Content, POSITIVE], amount).magnitude)
