"""What earlier releases wrote, so that `replay` can tell a later addition from a deletion."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from gasref.records.identification import digest
from gasref.records.record import Record

_ROW = re.compile(r"\[[^\]]*\]")


@dataclass(frozen=True)
class Release:
    """An earlier release, as its file in `released/` describes it."""

    version: str
    digest: str
    software: Sequence[str]
    warnings: Sequence[str]
    of_the_release: Mapping[str, Sequence[str]]
    results: Mapping[str, Sequence[str]]
    tables: Mapping[str, Mapping[str, Sequence[str]]]

    def wrote(self, command: str, place: str) -> bool:
        """Whether it wrote the result, table or column at a place, such as `tables.budget[2].u`."""
        part, _, name = place.partition(".")
        if part == "results":
            return any(_pattern(each).fullmatch(name) for each in self.results[command])
        table, _, column = _ROW.sub("", name).partition(".")
        columns = self.tables.get(command, {}).get(table) if part == "tables" else None
        return columns is not None and (not column or column in columns)

    def gave(self, warning_key: str) -> bool:
        return is_within(warning_key, self.warnings)


def release_of(record: Record) -> Release | None:
    """Return the earlier release that a record claims, unless the record itself belies that."""
    keys = set(record.software.model_dump(exclude_unset=True))
    for release in _releases():
        if (
            release_number(record.software.version) == release_number(release.version)
            and record.software.digest != digest()
            and keys <= set(release.software)
            and record.command in release.results
        ):
            return release
    return None


def release_number(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"[0-9]{1,9}", version)[:3]))


def is_within(place: str, patterns: Iterable[str]) -> bool:
    """Whether a dotted name is, or lies under, one of the patterns. `*` stands for any text."""
    return any(re.match(rf"{_pattern(each).pattern}($|[.\[])", place) for each in patterns)


@cache
def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(re.escape(text).replace(r"\*", ".*"))


@cache
def _releases() -> list[Release]:
    files = sorted(Path(__file__).with_name("released").glob("*.toml"))
    return [Release(each.stem, **tomllib.loads(each.read_text("utf-8"))) for each in files]
