"""Joins line lists without counting a line twice."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path

import numpy as np

from gasref.errors import InputError, warn
from gasref.formats.line_lists.reading import read_lines
from gasref.messages import Digits, Listed, Message
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import isotopologue_of

# Within these, in cm⁻¹, two editions are taken to list the same transition.
_SAME_CENTRE = 0.01
_SAME_ENERGY = 0.1


def read_line_lists(paths: Iterable[str | Path]) -> LineList:
    """Read several line lists, and join them into one.

    Args:
        paths: Files that `read_lines` can read.

    Returns:
        The lines of all the files.

    Raises:
        InputError: If two files share a line, which would be counted twice.
    """
    read = [(path, read_lines(path)) for path in paths]
    if not read:
        raise InputError(Message("line_lists.none_given"))
    # Only a gas that is in several lists can be counted twice.
    counts = Counter(number for _, lines in read for number in np.unique(lines.molecule).tolist())
    shared = [number for number, count in counts.items() if count > 1]
    split = [(path, by_isotopologue(x.select(np.isin(x.molecule, shared)))) for path, x in read]
    for (first_path, first), (second_path, second) in combinations(split, 2):
        for key in sorted(first.keys() & second.keys()):
            pair = (first_path, second_path)
            _check_apart(first[key], second[key], pair, isotopologue_of(*key).formula)
    return LineList.join([lines for _, lines in read])


def by_isotopologue(lines: LineList) -> dict[tuple[int, int], LineList]:
    keys = 100 * lines.molecule + lines.isotopologue
    return {divmod(key, 100): lines.select(keys == key) for key in np.unique(keys).tolist()}


def _check_apart(
    first: LineList, second: LineList, paths: tuple[str | Path, str | Path], formula: str
) -> None:
    low = max(first.centre.min(), second.centre.min())
    high = min(first.centre.max(), second.centre.max())
    if low > high + _SAME_CENTRE:
        return
    from scipy.spatial import KDTree  # slow to import, and seldom needed

    one, other = (
        np.column_stack([each.centre / _SAME_CENTRE, each.lower_energy / _SAME_ENERGY])
        for each in (first, second)
    )
    distances, _ = KDTree(one).query(other, p=np.inf, distance_upper_bound=1)
    shared = int(np.isfinite(distances).sum())
    case = {"files": Listed(paths, "and"), "formula": formula, "low": Digits(low, ".2f")}
    if low <= high and shared:
        raise InputError(
            Message("line_lists.shared", **case, high=Digits(high, ".2f"), count=shared)
        )
    if low <= high:
        warn(Message("line_lists.overlap", **case, high=Digits(high, ".2f")))
    elif shared:
        warn(Message("line_lists.meet", **case))
