"""Least-squares data whose solution is chosen first.

Residuals r with Jᵀr = 0, where J is the Jacobian at the chosen parameters, leave the gradient of
the sum of squares zero there. Adding them to the model's values therefore keeps the solution.
"""

from abc import abstractmethod
from collections.abc import Sequence
from random import Random

from gasref.crosscheck.numbers import Values, between, exactly, flat, rounded
from gasref.crosscheck.subject import Subject
from gasref_oracle.precision import Real, mp

Vector = list[Real]


class NullSpaceSubject(Subject):
    """A fit. Its reference is solved afresh, since rounding the data moves the solution."""

    @abstractmethod
    def construct(self, random: Random, difficulty: float) -> tuple[Values, Values]:
        """The inputs, and the outputs that were chosen for them."""

    def propose(self, random: Random, difficulty: float) -> Values | None:
        inputs, chosen = self.construct(random, difficulty)
        solved = flat(self.solve(exactly(inputs)))
        # A zero gradient alone could also be a saddle, or one minimum of several.
        found = all(abs(solved[label] - y) < 1e-3 * abs(y) for label, y in flat(chosen).items())
        return inputs if found else None


def residuals(random: Random, columns: Sequence[Vector], size: Real) -> Vector:
    """Random residuals, orthogonal to each column of the Jacobian, with this root mean square."""
    vector = [mp.mpf(between(random, -1, 1)) for _ in columns[0]]
    fitted = linear_fit(columns, vector)
    left = [y - mp.fdot(fitted, row) for y, *row in zip(vector, *columns, strict=True)]
    scale = size / mp.sqrt(mp.fdot(left, left) / len(left))
    return [scale * each for each in left]


def linear_fit(columns: Sequence[Vector], observed: Vector) -> Vector:
    """Solve the normal equations. With 90 digits, squaring the condition number does no harm."""
    normal = [[mp.fdot(a, b) for b in columns] for a in columns]
    return list(mp.lu_solve(normal, [mp.fdot(a, observed) for a in columns]))


def chosen(random: Random, low: float, high: float, digits: int = 4) -> Real:
    """A random number that is short in decimal, and exact as a double."""
    return mp.mpf(rounded(between(random, low, high), digits))


def abscissae(random: Random, start: Real, span: Real, length: int) -> Vector:
    """Ascending doubles, unevenly spaced."""
    digits = min(15, 5 + int(mp.log10(1 + abs(start / span))))
    places = [(i + between(random, -0.3, 0.3)) / (length - 1) for i in range(length)]
    return [mp.mpf(rounded(start + span * place, digits)) for place in places]
