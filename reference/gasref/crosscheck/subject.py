"""What can be cross-checked: an equation or a procedure."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from gasref.crosscheck.numbers import (
    ROUNDOFF,
    Values,
    exactly,
    flat,
    relative_slopes,
    rounded,
    rounding_floor,
)
from gasref.crosscheck.traits import Traits
from gasref.quantities.functions import ROUNDING_TOLERANCE
from gasref_oracle.precision import Real

# A program may lose two digits more than conditioning explains.
ROUNDINGS_ALLOWED = 100
# Beyond this, so much error would be allowed that a task could hardly be failed.
WORST_CONDITION = 1e10
# The label of the answer that says whether all limits are met.
VERDICT = "verdict"
NUDGES = (0.8, 1.25)
_TYPED_DIGITS = 4

# What a formula raises where it has no value.
NO_VALUE = (ArithmeticError, ValueError, TypeError, IndexError)


@dataclass(frozen=True)
class Exact:
    """One number of a reference answer, and what one rounding of each input can do to it."""

    value: Real
    floor: Real

    @property
    def condition(self) -> float:
        return float(self.floor / (ROUNDOFF * abs(self.value)))

    @property
    def rounding(self) -> Real:
        """The floor, or the rounding of the answer itself if that is larger."""
        return max(self.floor, ROUNDOFF * abs(self.value))

    def allowance(self, tolerance: float) -> Real:
        return max(tolerance * abs(self.value), ROUNDINGS_ALLOWED * self.rounding)


@dataclass(frozen=True)
class Variant:
    """The reference solution with one known fault. The report words it by `cause`."""

    cause: str
    solve: Callable[[Values], Values]
    place: str = ""  # the inputs or outputs that are changed, or the name of a form
    factor: float | None = None
    # The same with the factor times each of `NUDGES`. If one fits, the factor is not shown.
    nudged: tuple[Callable[[Values], Values], ...] = ()


@dataclass(frozen=True)
class Constant:
    """A number in the reference solution, and that solution for any other value of it."""

    place: str
    value: Real
    solve: Callable[[Real, Values], Values]


@dataclass(frozen=True)
class Margin:
    """How far a result lies inside a limit, in the result's unit. It is negative outside."""

    result: str
    side: str
    limit: Real
    size: Real

    @property
    def is_at_the_limit(self) -> bool:
        return bool(abs(self.size) <= ROUNDING_TOLERANCE * abs(self.limit))

    @property
    def is_met(self) -> bool:
        return self.is_at_the_limit or bool(self.size > 0)


class Subject(ABC):
    """An equation or a procedure, with its reference solution and its source of tasks."""

    id: str
    title: str
    # What the other program must compute, in words or LaTeX.
    statement: str
    publication: str | None = None
    # The registered equations that the reference solution evaluates.
    equations: tuple[str, ...] = ()
    # The unit of each, by name. A pure number has the unit "1".
    inputs: dict[str, str]
    outputs: dict[str, str]
    # Whether a wrong answer may be explained by solving again with changed inputs.
    vary_inputs = True
    # Which of the common faults apply, beyond those that follow from the units.
    traits = Traits()

    @abstractmethod
    def solve(self, point: Values) -> Values:
        """The outputs by name, in the oracle's precision."""

    @abstractmethod
    def propose(self, random: Random, difficulty: float) -> Values | None:
        """Inputs of at most 15 digits, from ordinary at 0 to ill-conditioned at 1.

        None, or inputs that turn out to be unfit, only lead to another try.
        """

    def propose_by_hand(self, random: Random, difficulty: float) -> Values | None:
        """Inputs that are short enough to type, and keep to the procedure and its constants."""
        inputs = self.propose(random, 0)
        return inputs and {name: rounded(x, _TYPED_DIGITS) for name, x in inputs.items()}

    def description(self) -> dict[str, Any] | None:
        """A laboratory's own method as a record describes it. Other subjects have none."""
        return None

    def margins(self, inputs: Values) -> list[Margin]:
        """One for each end of each limit, if the subject has limits and so a verdict."""
        return []

    def aims(self) -> list[Callable[[Random], Values | None]]:
        """Ways to propose the tasks that must not be left to chance."""
        return []

    def reference(self, inputs: Values) -> dict[str, Exact]:
        """The answer at exactly these doubles, by label."""
        slopes = relative_slopes(self.solve, inputs)
        answer = flat(self.solve(exactly(inputs)))
        return {label: Exact(y, rounding_floor(slopes[label])) for label, y in answer.items()}

    def in_double(self, inputs: Values) -> Values | None:
        """gasref's own outputs, if it has the subject. Raises `InputError` outside the domain."""
        return None

    def variants(self) -> Iterator[Variant]:
        """Yield the faults that only this subject can have. `known_variants` adds the rest."""
        return iter(())

    def free_constants(self) -> Iterator[Constant]:
        """Yield the numbers for which a program may have other values."""
        return iter(())
