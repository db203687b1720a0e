"""Finds where a record and its repetition differ."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from gasref.messages import Message, Translated

# Another processor or library moves the last bits, and a fit magnifies that.
TOLERANCE = 1e-9
ABSENT = "(absent)"


@dataclass(frozen=True)
class Difference:
    """One that does not `count` is reported, but leaves the outcome as it is."""

    place: str | Message
    recorded: Any
    repeated: Any
    counts: bool = True
    relative: float | None = None

    def row(self) -> dict[str, Any]:
        """Return the row of a record: a message is in English, with its Russian beside it."""
        worded = {name: each for name, each in vars(self).items() if isinstance(each, Message)}
        english = {name: str(each) for name, each in worded.items()}
        return vars(self) | english | {f"{n}_ru": each.text("ru") for n, each in worded.items()}


@dataclass
class Comparison:
    """Compares the JSON of two records. `largest` is the worst relative change that was allowed."""

    tolerance: float = TOLERANCE
    noisy: Collection[str] = ()
    same_software: bool = True
    largest: float = field(default=0.0, init=False)

    def of(self, recorded: dict[str, Any], repeated: dict[str, Any]) -> Iterator[Difference]:
        for key in ("verdict", "results", "tables", "inputs", "options"):
            yield from self._values(key, recorded[key], repeated[key])
        # Another release may know of more errata, or reach the same numbers by more steps.
        for key in ("equations", "errata"):
            yield from _members(key, recorded[key], repeated[key], counts=self.same_software)
        for name in sorted(recorded["forms"].keys() & repeated["forms"].keys()):
            yield from _members(f"forms.{name}", recorded["forms"][name], repeated["forms"][name])
        # A warning may quote a file's name, or digits that are noise.
        for one, other in ((recorded, repeated), (repeated, recorded)):
            for text in (each for each in one["warnings"] if each not in other["warnings"]):
                said = Message.of(Translated(text, one.get("warnings_ru", {}).get(text, text)))
                old, new = (said, ABSENT) if one is recorded else (ABSENT, said)
                yield Difference("warnings", old, new, counts=False)

    def _values(self, place: str, old: Any, new: Any, u: Any = None) -> Iterator[Difference]:
        if isinstance(old, dict) and isinstance(new, dict):
            yield from self._objects(place, old, new)
        elif isinstance(old, list) and isinstance(new, list):
            yield from self._lists(place, old, new, u)
        elif _is_number(old) and _is_number(new) and old != new:
            # A value that is zero within its uncertainty has no digits of its own to compare.
            relative = _relative(old, new, u if _is_number(u) else 0)
            if relative <= self.tolerance and float in (type(old), type(new)):
                self.largest = max(self.largest, relative)
            else:
                yield Difference(place, old, new, relative=relative)
        elif old != new or isinstance(old, bool) != isinstance(new, bool):
            yield Difference(place, old, new)

    def _objects(
        self, place: str, old: dict[str, Any], new: dict[str, Any]
    ) -> Iterator[Difference]:
        for key in old | new:
            where = f"{place}.{key}"
            if key not in new:
                yield Difference(where, old[key], ABSENT)
            elif key not in old:
                # A later release may add keys.
                yield Difference(where, ABSENT, new[key], counts=self.same_software)
            elif key in self.noisy and place.startswith("tables."):
                if old[key] != new[key]:
                    yield Difference(where, old[key], new[key], counts=False)
            else:
                u = new.get("u") if key == "value" else None
                yield from self._values(where, old[key], new[key], u)

    def _lists(self, place: str, old: list[Any], new: list[Any], u: Any) -> Iterator[Difference]:
        # Rows are paired by id where they have one, so that one new row is one difference.
        before, after = _by_id(old), _by_id(new)
        if not (before and after):
            before, after = dict(enumerate(old, start=1)), dict(enumerate(new, start=1))
        spreads = dict(enumerate(u, start=1)) if isinstance(u, list) else {}
        for key in before | after:
            where = f"{place}[{key}]"
            if key in before and key in after:
                yield from self._values(where, before[key], after[key], spreads.get(key))
            else:
                yield Difference(where, before.get(key, ABSENT), after.get(key, ABSENT))


def _members(
    place: str, old: list[str], new: list[str], *, counts: bool = True
) -> Iterator[Difference]:
    yield from (Difference(place, each, ABSENT, counts) for each in old if each not in new)
    yield from (Difference(place, ABSENT, each, counts) for each in new if each not in old)


def _by_id(rows: list[Any]) -> dict[Any, Any]:
    named = {r["id"]: r for r in rows if isinstance(r, dict) and isinstance(r.get("id"), str)}
    return named if len(named) == len(rows) else {}


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _relative(old: float, new: float, u: float) -> float:
    # Fractions cannot overflow, whatever integer a file holds.
    return float(abs(Fraction(old) - Fraction(new)) / Fraction(max(abs(old), abs(new), u)))
