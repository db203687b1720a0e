"""The results that a release corrected, which `replay` names when an earlier record differs."""

import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from gasref.messages import Message
from gasref.records.releases import is_within, release_number


@dataclass(frozen=True)
class Correction:
    """In `release`, the places `changes` in the records of `commands` took other values.

    If it has `signs`, it bears only on a replay that shows one of them.
    """

    id: str
    release: str
    commands: Sequence[str]
    changes: Sequence[str]
    signs: Sequence[str] = ()

    @property
    def description(self) -> Message:
        return Message(f"corrections.{self.id}")

    def covers(self, place: str) -> bool:
        """Whether a place, such as `tables.budget[2].share`, is in or under one of `changes`."""
        return is_within(place, self.changes)

    def is_shown_by(self, seen: Iterable[str]) -> bool:
        """`seen` are the keys of the new warnings or refusal, and the places that differ."""
        return not self.signs or any(is_within(each, self.signs) for each in seen)


@cache
def all_corrections() -> list[Correction]:
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return [Correction(name, **entry) for name, entry in listed.items()]


def corrections_since(version: str, command: str) -> list[Correction]:
    """Return the corrections to a command that came after a release."""
    return [
        each
        for each in all_corrections()
        if command in each.commands and release_number(version) < release_number(each.release)
    ]
