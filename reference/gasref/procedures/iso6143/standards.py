"""The standards of a calibration, checked so that an error can name the row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError, warn
from gasref.messages import Message

Array = NDArray[np.float64]
# Covariances, by the numbers of two standards.
Pairs = Mapping[tuple[int, int], float]

# A correlation matrix whose smallest eigenvalue is below this is singular within rounding.
_SINGULAR = 1e-12


@dataclass(frozen=True)
class Response:
    """An analyser's response `y` to a mixture, with its standard uncertainty.

    `place` names the row for messages. `replicates` is 0 where the uncertainty was stated.
    """

    y: float
    u_y: float
    place: Message
    name: str = ""
    replicates: int = 0

    def __post_init__(self) -> None:
        if not self.u_y > 0:
            key = "equal_replicates" if self.replicates else "zero_u_y"
            raise InputError(Message(f"iso6143.{key}").about(self.place))

    @staticmethod
    def of_replicates(values: Sequence[float], place: Message, name: str = "") -> "Response":
        """The mean, with the experimental standard deviation of the mean."""
        if len(values) < 2:
            raise InputError(Message("iso6143.one_replicate").about(place))
        u = np.std(values, ddof=1) / np.sqrt(len(values)) if np.ptp(values) else 0.0
        return Response(float(np.mean(values)), float(u), place, name, len(values))


@dataclass(frozen=True)
class Standard:
    """A mixture of known content `x`. Standards are numbered from 1, in the user's order."""

    number: int
    x: float
    u_x: float
    response: Response

    def __post_init__(self) -> None:
        if not self.u_x > 0:
            raise InputError(Message("iso6143.zero_u_x").about(self.response.place))


@dataclass(frozen=True)
class Standards:
    """The standards, with any covariances between their contents and between their responses."""

    each: Sequence[Standard]
    x_pairs: Pairs = field(default_factory=dict)
    y_pairs: Pairs = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.each)

    @property
    def x(self) -> Array:
        return np.array([each.x for each in self.each])

    @property
    def u_x(self) -> Array:
        return np.array([each.u_x for each in self.each])

    @property
    def y(self) -> Array:
        return np.array([each.response.y for each in self.each])

    @property
    def u_y(self) -> Array:
        return np.array([each.response.u_y for each in self.each])

    def covariances(self) -> tuple[Array, Array]:
        """The covariance matrices of the contents and of the responses."""
        return self._matrix(self.u_x, self.x_pairs), self._matrix(self.u_y, self.y_pairs)

    def without(self, *numbers: int) -> "Standards":
        kept = [each for each in self.each if each.number not in numbers]
        return Standards(kept, self.x_pairs, self.y_pairs)

    def check_responses(self) -> None:
        """Refuse one response to two contents, which no function can give."""
        for one, other in combinations(self.each, 2):
            if one.response.y == other.response.y:
                places = {"one": one.response.place, "other": other.response.place}
                if abs(one.x - other.x) > 2 * np.hypot(one.u_x, other.u_x):
                    raise InputError(Message("iso6143.equal_responses", **places))
                warn(Message("iso6143.repeated_standard", **places))
        if len(self) > 1 and not np.ptp(self.x):
            raise InputError(Message("iso6143.equal_contents"))

    def check_covariances(self) -> None:
        """Name the first standard with which a covariance matrix stops being positive definite."""
        for matrix, u in zip(self.covariances(), (self.u_x, self.u_y), strict=True):
            correlations = matrix / np.outer(u, u)
            for size, standard in enumerate(self.each, start=1):
                if np.linalg.eigvalsh(correlations[:size, :size])[0] < _SINGULAR:
                    strongest = int(np.argmax(abs(correlations[size - 1, : size - 1])))
                    raise InputError(
                        Message(
                            "iso6143.not_positive_definite",
                            number=standard.number,
                            place=standard.response.place,
                            other=self.each[strongest].number,
                        )
                    )

    def _matrix(self, u: Array, pairs: Pairs) -> Array:
        position = {each.number: at for at, each in enumerate(self.each)}
        matrix = np.diag(u**2)
        for (one, other), covariance in pairs.items():
            if one in position and other in position:
                row, column = position[one], position[other]
                matrix[row, column] = matrix[column, row] = covariance
        return matrix
