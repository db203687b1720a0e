"""Chooses among the five methods, finds their constants for a prism, and compares them."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from gasref.equations.aleksandrov1955.kinds import SquaredWavenumber
from gasref.errors import GasrefError, InputError, unknown_name
from gasref.messages import Listed, Message
from gasref.procedures.prism import combined, linear, reciprocal
from gasref.procedures.prism.curves import Scale
from gasref.procedures.prism.materials import prism_name
from gasref.procedures.prism.points import Points, plain
from gasref.progress import Stage, stage
from gasref.quantities.arguments import setting
from gasref.quantities.kinds import Wavenumber
from gasref.standards import table

AnyCurve: TypeAlias = (
    linear.SmoothedTable
    | linear.CorrectedLine
    | reciprocal.Reciprocal
    | reciprocal.McKinneyFriedel
    | combined.Combined
)

METHODS = ("I", "II", "III", "IV", "V")
_CONSTANTS = {"III": ("table", "solve"), "IV": ("solve", "graph")}
METHOD_QUANTITIES: dict[str, tuple[Any, str]] = {
    "resonance_squared": (SquaredWavenumber, "1/cm^2"),
    "split": (Wavenumber, "1/cm"),
}
_FIGURES = "aleksandrov1955.text-figures"


@dataclass(frozen=True)
class Method:
    """One of the five calibration methods of aleksandrov1955, with its settings.

    Attributes:
        name: "I" to "V", or 1 to 5.
        prism: The material, such as "NaCl", which selects the printed constants.
        constants: How they are found: "table" or "solve" in III, "solve" or "graph" in IV.
        degree: That of the polynomial in I, II and V. By default it is chosen from the data.
        resonance_squared: Replaces the printed ν_r², in cm⁻². A quantity or text is converted.
        split: Where the short-wave region begins, in cm⁻¹. A quantity or text is converted.
    """

    name: str
    prism: str | None = None
    constants: str | None = None
    degree: int | None = None
    resonance_squared: float | None = None
    split: float | None = None

    def __post_init__(self) -> None:
        self._read_texts()
        if self.name not in METHODS:
            raise InputError(
                Message(
                    "prism_calibration.unknown_method", name=repr(self.name), known=Listed(METHODS)
                )
            )
        used = {
            "constants": self.name in _CONSTANTS,
            "degree": self.name in ("I", "II", "V"),
            "resonance_squared": self.name in ("IV", "V")
            or (self.name == "III" and self.constants != "solve"),
            "split": self.name == "V" or self.constants == "graph",
        }
        for name, is_used in used.items():
            if getattr(self, name) is not None and not is_used:
                raise InputError(
                    Message("prism_calibration.unused_setting", method=self.label).about(name)
                )
        if self.constants is not None and self.constants not in _CONSTANTS[self.name]:
            known = _CONSTANTS[self.name]
            raise unknown_name(f"prism_calibration.unknown_way.{self.name}", self.constants, known)

    def _read_texts(self) -> None:
        """Accept the spellings of the command line."""
        name = str(self.name).strip().upper()
        numerals = {str(number): each for number, each in enumerate(METHODS, 1)}
        object.__setattr__(self, "name", numerals.get(name, name))
        if self.prism:
            object.__setattr__(self, "prism", prism_name(self.prism))
        for name, (kind, unit) in METHOD_QUANTITIES.items():
            if not isinstance(value := getattr(self, name), int | float | None):
                object.__setattr__(self, name, float(setting(name, kind, value, unit).magnitude))

    @property
    def label(self) -> str:
        """The name with the way of finding the constants, such as "III (solve)"."""
        return f"{self.name} ({self.constants})" if self.constants else self.name

    def settled(self) -> "Method":
        """Return a copy in which the default of `constants` is filled in."""
        if self.constants or self.name not in _CONSTANTS:
            return self
        known = self.resonance_squared is not None or len(_table_iv(self.prism, "constant"))
        return replace(self, constants="table" if self.name == "III" and known else "solve")

    def fit(self, points: Points) -> AnyCurve:
        """Fit the method's curve to the points."""
        match self.name, self.settled().constants:
            case "I", _:
                return linear.method_i(points, self.degree)
            case "II", _:
                return linear.method_ii(points, self.degree)
            case "III", "solve":
                return reciprocal.method_iii_solved(points)
            case "III", _ if self.resonance_squared is not None:
                return reciprocal.method_iii(points, self.resonance_squared)
            case "III", _:
                if not self.prism:
                    raise InputError(Message("prism_calibration.needs_prism"))
                return reciprocal.method_iii_by_table(points, self.prism)
            case "IV", "graph":
                return reciprocal.method_iv_by_graph(points, self._resonance(points), self._limit)
            case "IV", _:
                return reciprocal.method_iv(points, self._resonance(points))
        return combined.method_v(points, self._resonance(points), self._limit, self.degree)

    def printed_range(self) -> tuple[float, float] | None:
        """Return the range of table IV in cm⁻¹, or None if its constants are not used."""
        if self.settled().constants != "table" or self.resonance_squared is not None:
            return None
        return _table_iv(self.prism, "low")[0], _table_iv(self.prism, "high")[-1]

    def _resonance(self, points: Points) -> float:
        """The ν_r² of methods IV and V: the printed one for the longest waves, or else by (12)."""
        if self.resonance_squared is not None:
            return self.resonance_squared
        if self.prism == "NaCl":
            return float(table(_FIGURES).value("method_iv_constant").m_as("1/cm^2"))
        if printed := _table_iv(self.prism, "constant"):
            return printed[0]
        long = tuple(point for point in points.each if point.wavenumber <= self._limit)
        solved = reciprocal.method_iii_solved(Points(long) if len(long) >= 3 else points)
        return solved.branches[0].resonance_squared

    @property
    def _limit(self) -> float:
        """The point B of figure 33, which the paper gives no number for."""
        if self.split is not None:
            return self.split
        ranges = table("aleksandrov1955.prism-ranges").where(prism=self.prism or "")
        if len(best := ranges.filled("best_high")):
            return float(plain(best.column("best_high"))[0])
        if self.prism in ("KCl", "KBr", "KRS-5", "CsBr", "CsI"):
            return float(table(_FIGURES).value("method_iv_term_limit").m_as("1/cm"))
        return max(_table_iv(self.prism, "high"), default=math.inf)


@dataclass(frozen=True)
class Score:
    """How well a method predicts each inner point from all the others, or why it cannot.

    `rms` and `largest` are in cm⁻¹, and `relative_rms` in %. `problem` is `cause` in English.
    """

    method: Method
    rms: float | None = None
    relative_rms: float | None = None
    largest: float | None = None
    largest_row: int | None = None
    problem: str | None = None
    cause: Message | None = field(default=None, repr=False)


def as_method(method: Method | str, prism: str | None = None) -> Method:
    return Method(method, prism) if isinstance(method, str) else method


def compare(points: Points, prism: str | None, chosen: Method | str | None = None) -> list[Score]:
    """Rank the methods by their leave-one-out error at the inner points.

    Args:
        points: The lines and their readings.
        prism: The material, such as "NaCl", or None.
        chosen: A method whose settings replace the defaults.

    Returns:
        A score for each method, the best first: `rms` and `largest` in cm⁻¹ and `relative_rms`
        in %, or else the `problem` that makes it inapplicable.
    """
    every = [Method(name, prism, way) for name in METHODS for way in _CONSTANTS.get(name, [None])]
    if chosen:
        own = as_method(chosen, prism).settled()
        every = [own if each.label == own.label else each for each in every]
    scores = []
    with stage(Message("progress.comparing"), len(every) * len(points)) as progress:
        for method in every:
            scores.append(_score(method, points, progress))
            progress.done = len(scores) * len(points)
    return sorted(scores, key=lambda each: math.inf if each.problem else each.relative_rms or 0)


def _score(method: Method, points: Points, progress: Stage) -> Score:
    # An outer point left out would test extrapolation, and outweigh all the rest.
    inner, errors, left_out = points.each[1:-1], [], None
    try:
        Scale.of(method.fit(points), points)
        for point in inner:
            left_out = point.row
            others = points.without([point.row])
            found = Scale.of(method.fit(others), others).at_readings(np.array([point.reading]))
            errors.append(abs(float(found.wavenumbers[0]) - point.wavenumber))
            progress.done += 1
    except GasrefError as error:
        cause = Message("prism_calibration.not_compared", row=left_out, problem=error)
        return Score(method, problem=str(cause), cause=cause)
    relative = 100 * np.array(errors) / points.wavenumbers[1:-1]
    rms, relative_rms = (float(np.sqrt(np.mean(np.square(each)))) for each in (errors, relative))
    return Score(method, rms, relative_rms, max(errors), inner[int(np.argmax(errors))].row)


def _table_iv(prism: str | None, column: str) -> list[float]:
    rows = table("aleksandrov1955.table-IV").where(prism=prism or "")
    return [float(each) for each in plain(rows.column(column))] if len(rows) else []
