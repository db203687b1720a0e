"""Answers to the cross-check's power fit of ISO 6143, in floats and without the oracle."""

import json
import math
from collections.abc import Sequence

_STEP = 0.01


def _curve(b: Sequence[float], y: float) -> tuple[float, float, list[float]]:
    """Return G(y), and its derivatives by y and by each of b."""
    term = math.pow(y, 1 + b[2])
    return b[0] + b[1] * term, b[1] * (1 + b[2]) * term / y, [1, term, b[1] * term * math.log(y)]


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return sum(p * q for p, q in zip(a, b, strict=True))


def _solved(columns: list[list[float]], right: list[float]) -> list[float]:
    """Solve a least-squares problem by taking the first column out of all the others."""
    if not columns:
        return []
    first, size = columns[0], _dot(columns[0], columns[0])
    shares = [_dot(first, each) / size for each in (*columns[1:], right)]
    *others, rest = (
        [p - share * q for p, q in zip(each, first, strict=True)]
        for each, share in zip((*columns[1:], right), shares, strict=True)
    )
    found = _solved(others, rest)
    return [shares[-1] - _dot(shares[:-1], found), *found]


def _fit(
    points: list[list[float]], b: list[float], counts: Sequence[int]
) -> tuple[list[float], float]:
    """Return b and S. Each Gauss-Newton step moves so many of b, and the adjusted responses."""
    adjusted, total = [y for _, _, y, _ in points], 0.0
    for count in counts:
        rows, right, pulls = [], [], []
        for (x, u_x, y, u_y), at in zip(points, adjusted, strict=True):
            value, slope, by_b = _curve(b, at)
            u = math.hypot(u_x, slope * u_y)
            rows.append([each / u for each in by_b[:count]])
            right.append((x - value - slope * (y - at)) / u)
            pulls.append(slope * u_y**2 / u)
        step = _solved([list(each) for each in zip(*rows, strict=True)], right)
        left = [each - _dot(row, step) for row, each in zip(rows, right, strict=True)]
        adjusted = [p[2] + pull * each for p, pull, each in zip(points, pulls, left, strict=True)]
        b = [each + (step[k] if k < count else 0) for k, each in enumerate(b)]
        total = _dot(left, left)
    return b, total


def _answer(points: list[list[float]], y: float, u_y: float) -> dict[str, float]:
    b, total = _fit(points, [0.0, 0.0, 0.0], [2, 3] * 20 + [3] * 5)
    content, slope, _ = _curve(b, y)

    def moved(at: int, column: int, side: float) -> float:
        own = [list(each) for each in points]
        own[at][column] += side * own[at][column + 1]
        return _curve(_fit(own, b, [3] * 4)[0], y)[0]

    parts = [
        (moved(at, column, _STEP) - moved(at, column, -_STEP)) / (2 * _STEP)
        for at in range(len(points))
        for column in (0, 2)
    ]
    answer = {f"b[{k}]": each for k, each in enumerate(b, start=1)}
    return answer | {"S": total, "content": content, "u_content": math.hypot(slope * u_y, *parts)}


def answers(tasks: bytes) -> str:
    """Write the answers to the power fits in a file of tasks."""
    rows = ["id,output,value"]
    for task in json.loads(tasks)["tasks"]:
        given = task["inputs"]
        points = [list(p) for p in zip(*(given[n] for n in ("x", "u_x", "y", "u_y")), strict=True)]
        answer = _answer(points, given["response"], given["u_response"])
        rows += [f"{task['id']},{name},{value!r}" for name, value in answer.items()]
    return "\n".join([*rows, ""])
