"""How a program displays its results, and what that rounding can hide."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from gasref.crosscheck.answers import Answer
from gasref.crosscheck.numbers import MOST_DIGITS, name_of
from gasref.crosscheck.subject import Exact
from gasref.errors import InputError, unknown_name
from gasref.messages import Message

# A count for every output, such as 4, or text that also names outputs: "4, c=2".
Counts = int | str | None

_LIMITS = {"digits": (1, MOST_DIGITS), "decimals": (0, 40)}
_ITEM = re.compile(r"(?:(\w+)=)?(-?[0-9]{1,6})")
_EVERY_OUTPUT = ""


@dataclass(frozen=True)
class Rounding:
    """To `count` significant digits, or to `count` decimals."""

    way: str
    count: int

    def step(self, shown: float) -> float:
        """Return one unit of the last digit of a number of this size."""
        first_place = Decimal(f"{shown:.15g}").adjusted() + 1 if self.way == "digits" else 0
        return 10.0 ** (first_place - self.count)

    def slack(self, answer: Answer, exact: Exact) -> float:
        """Return how far rounding can move a right answer, in the unit of the task."""
        right = float(exact.value) / answer.factor
        # 9.996 is not shown as 10.00, and 10.004 is not shown as 9.999.
        step = min(self.step(right), self.step(answer.printed or right))
        return step / 2 * abs(answer.factor)

    def hidden(self, answer: Answer, exact: Exact) -> float:
        """Return the largest fault that can pass: the slack, and the rounding of a wrong value."""
        right = abs(float(exact.value) / answer.factor)
        return self.slack(answer, exact) + self.step(right + self.step(right)) / 2 * answer.factor

    def is_exceeded_by(self, answer: Answer) -> bool:
        """Tell whether an answer has more digits than this."""
        last_place = Decimal(f"{answer.printed:.15g}").normalize().as_tuple().exponent
        return bool(answer.printed) and 10.0 ** int(last_place) < self.step(answer.printed) / 2


@dataclass(frozen=True)
class Display:
    """The rounding of each output by its name. Without any, answers count as unrounded."""

    roundings: Mapping[str, Rounding] = field(default_factory=dict)

    @staticmethod
    def stated(digits: Counts, decimals: Counts) -> "Display":
        roundings: dict[str, Rounding] = {}
        for way, counts in (("digits", digits), ("decimals", decimals)):
            for name, count in _items(way, counts):
                if name in roundings:
                    raise InputError(Message("crosscheck_errors.display.twice", name=name or None))
                roundings[name] = Rounding(way, count)
        return Display(roundings)

    def check_names(self, outputs: Collection[str]) -> None:
        for name in sorted(self.roundings.keys() - {*outputs, _EVERY_OUTPUT}):
            raise unknown_name("crosscheck_errors.unknown.output", name, outputs)

    def of(self, label: str) -> Rounding | None:
        return self.roundings.get(name_of(label), self.roundings.get(_EVERY_OUTPUT))


def fitting_options(answers: Iterable[tuple[str, Answer, Exact]]) -> dict[str, str]:
    """Find the `digits` and `decimals` that describe short answers: one count, if one will do."""
    fitting: dict[str, list[Rounding]] = {}
    groups: dict[str, list[tuple[Answer, Exact]]] = {}
    for label, answer, exact in answers:
        groups.setdefault(name_of(label), []).append((answer, exact))
    every = [Rounding(way, n) for way, (low, high) in _LIMITS.items() for n in range(low, high + 1)]
    for name, own in groups.items():
        fitting[name] = [each for each in every if all(_shows(each, *pair) for pair in own)]
    if common := [each for each in every if all(each in own for own in fitting.values())]:
        return {common[0].way: str(common[0].count)}
    options: dict[str, list[str]] = {}
    for name, (first, *_) in ((name, own) for name, own in fitting.items() if own):
        options.setdefault(first.way, []).append(f"{name}={first.count}")
    return {way: ",".join(items) for way, items in options.items()}


def _shows(rounding: Rounding, answer: Answer, exact: Exact) -> bool:
    allowed = rounding.slack(answer, exact) + exact.allowance(0)
    return not rounding.is_exceeded_by(answer) and abs(answer.value - exact.value) <= allowed


def _items(way: str, counts: Counts) -> Iterable[tuple[str, int]]:
    if counts is None:
        return
    low, high = _LIMITS[way]
    for item in re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", str(counts)).strip(",; ")):
        match = _ITEM.fullmatch(item)
        if not (match and low <= int(match[2]) <= high):
            key = f"crosscheck_errors.display.{way}"
            raise InputError(Message(key, low=low, high=high, given=repr(item)))
        yield match[1] or _EVERY_OUTPUT, int(match[2])
