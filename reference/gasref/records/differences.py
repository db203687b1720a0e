"""Finds where a record and its repetition differ."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from gasref.messages import Message
from gasref.records.noise import Noise
from gasref.records.record import Rows
from gasref.records.releases import Release, is_within

# Another processor or library moves the last bits, and a fit magnifies that.
TOLERANCE = 1e-9
# An iterated fit stops within about that of its minimum, and what is derived from its residuals
# or from the difference of two fits moves by more: by this much of itself, or of 1 %.
_ITERATED = 1e-7
ABSENT = "(absent)"


@dataclass(frozen=True)
class Difference:
    """One that does not `count` is reported, but leaves the outcome as it is.

    `correction` is the id of a later correction that bears on this place.
    """

    place: str | Message
    recorded: Any
    repeated: Any
    counts: bool = True
    relative: float | None = None
    correction: str | None = None

    def row(self) -> dict[str, Any]:
        """Return the row of a record: a message is in English, with its Russian beside it."""
        worded = {name: each for name, each in vars(self).items() if isinstance(each, Message)}
        english = {name: str(each) for name, each in worded.items()}
        return vars(self) | english | {f"{n}_ru": each.text("ru") for n, each in worded.items()}


@dataclass(frozen=True)
class Leeway:
    """What is forgiven because other software made the record. Its numbers never are.

    Attributes:
        other_wording: The package differs, if only in the wording of its messages.
        release: The earlier release that made it, which wrote less than this one.
        in_series: It may have reused a model, whose equations only an earlier record lists.
    """

    other_wording: bool = False
    release: Release | None = None
    in_series: bool = False


@dataclass
class Comparison:
    """Compares the JSON of two records, except for their warnings.

    `noisy` and `worded` name columns as `<table>.<column>`, and other places in full.
    Afterwards, `largest` is the worst relative change within the tolerance, and `within_noise`
    counts the cells that needed more.
    """

    tolerance: float = TOLERANCE
    noisy: Mapping[str, Noise] = field(default_factory=dict)
    worded: Collection[str] = ()
    leeway: Leeway = field(default_factory=Leeway)
    iterated: bool = False
    largest: float = field(default=0.0, init=False)
    within_noise: int = field(default=0, init=False)
    _command: str = field(default="", init=False)

    def of(self, recorded: dict[str, Any], repeated: dict[str, Any]) -> Iterator[Difference]:
        self._command, release = repeated["command"], self.leeway.release
        its_own = release.of_the_release.get(self._command, ()) if release else ()
        for key in ("verdict", "results", "tables", "inputs", "options"):
            for each in self._values(key, recorded[key], repeated[key]):
                yield replace(each, counts=False) if is_within(str(each.place), its_own) else each
        # A later release may reach the same numbers by other steps.
        old, new = recorded["equations"], repeated["equations"]
        for each in _members("equations", old, new, counts=not release):
            reused = self.leeway.in_series and each.recorded == ABSENT
            yield replace(each, counts=False) if reused else each
        # The errata are outside the significant part, as wording is.
        old, new = recorded["errata"], repeated["errata"]
        yield from _members("errata", old, new, counts=not self.leeway.other_wording)
        for name in sorted(set(recorded["equations"]) & set(repeated["equations"])):
            old, new = (each["forms"].get(name, []) for each in (recorded, repeated))
            yield from _members(f"forms.{name}", old, new, counts=not its_own)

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
        self, place: str, old: dict[str, Any], new: dict[str, Any], rows: Rows | None = None
    ) -> Iterator[Difference]:
        table = place.removeprefix("tables.").partition("[")[0]
        for key in old | new:
            where = f"{place}.{key}"
            if key not in new:
                yield Difference(where, old[key], ABSENT)
            elif key not in old:
                release = self.leeway.release
                is_later = release is not None and not release.wrote(self._command, where)
                yield Difference(where, ABSENT, new[key], counts=not is_later)
            else:
                u = new.get("u") if key == "value" else None
                for each in self._values(where, old[key], new[key], u):
                    yield from self._cell(
                        each, f"{table}.{key}" if rows else where, new, rows or [new]
                    )

    def _cell(
        self, found: Difference, column: str, row: dict[str, Any], rows: Rows
    ) -> Iterator[Difference]:
        old, new = found.recorded, found.repeated
        # A tolerance of 0 asks for equal bits.
        noise = self.noisy.get(column) if self.tolerance else None
        allowed = noise(row, rows) if noise else 0.0
        if self.iterated and self.tolerance and isinstance(new, float):
            allowed = max(allowed, _ITERATED * max(abs(new), row.get("unit") == "%"))
        if allowed and _is_near(old, new, allowed):
            self.within_noise += 1
        elif column in self.worded and _is_text(old) and _is_text(new):
            yield replace(found, counts=not self.leeway.other_wording)
        else:
            yield found

    def _lists(self, place: str, old: list[Any], new: list[Any], u: Any) -> Iterator[Difference]:
        # Rows are paired by id where they have one, so that one new row is one difference.
        before, after = _by_id(old), _by_id(new)
        if not (before and after):
            before, after = dict(enumerate(old, start=1)), dict(enumerate(new, start=1))
        spreads = dict(enumerate(u, start=1)) if isinstance(u, list) else {}
        is_table = place.startswith("tables.") and "[" not in place
        for key in before | after:
            where = f"{place}[{key}]"
            if key not in before or key not in after:
                yield Difference(where, before.get(key, ABSENT), after.get(key, ABSENT))
            elif is_table:
                yield from self._objects(where, before[key], after[key], new)
            else:
                yield from self._values(where, before[key], after[key], spreads.get(key))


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


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and value not in ("", ABSENT)


def _is_near(old: Any, new: Any, allowed: float) -> bool:
    """True and false are 1 apart."""
    are_numbers = isinstance(old, int | float) and isinstance(new, int | float)
    return are_numbers and abs(Fraction(old) - Fraction(new)) <= allowed
