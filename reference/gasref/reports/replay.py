"""What `gasref replay` prints."""

import json
from collections.abc import Iterator
from typing import Any

from gasref.messages import Digits, Wording
from gasref.records import Record
from gasref.records.differences import ABSENT
from gasref.records.record import Rows
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table, VerdictBox
from gasref.reports.words import Words

_ROWS_SHOWN = 40
_LONGEST_CELL = 200


def summary(outcome: Record, wording: Wording) -> Iterator[Block]:
    words = Words("records", wording)
    records, tolerance = outcome.tables["records"], Digits(outcome.options["tolerance"])
    for row in records:
        files, differences = (
            [each for each in outcome.tables[name] if each["record"] == row["record"]]
            for name in ("files", "differences")
        )
        yield from _record(row, files, words)
        yield from _differences("replay.decisive", [d for d in differences if d["counts"]], words)
        yield from _differences("replay.other", [d for d in differences if not d["counts"]], words)
        yield Paragraph("")
    if outcome.verdict == "fail":
        different = outcome.results["different"].value
        text = words("replay.different", count=different, of=len(records), tolerance=tolerance)
    elif largest := max(row["largest_allowed"] for row in records):
        text = words("replay.agree", largest=Digits(largest, ".1e"), tolerance=tolerance)
    else:
        text = words("replay.identical")
    yield VerdictBox(outcome.verdict, text)


def _record(row: dict[str, Any], files: Rows, words: Words) -> Iterator[Block]:
    verdict = words(f"verdict.{row['verdict']}") if row["verdict"] else None
    known = {key: row[key] for key in ("record", "command", "created")}
    yield Paragraph(Strong(_printable(words("replay.record", **known, verdict=verdict))))
    if row["intact"]:
        yield Paragraph(words("replay.intact"))
    else:
        key = "replay.altered" if row["record_digest"] else "replay.unsealed"
        yield Paragraph(Strong(words(key), failed=True))
    for file in files:
        changed = file["sha256"] != file["found_sha256"]
        earlier = None if file["found"] == file["path"] else file["path"]
        key = "replay.changed" if changed else "replay.unchanged"
        text = _printable(words(key, path=file["found"], earlier=earlier))
        yield Paragraph(Strong(text, failed=True) if changed else text)


def _differences(title: str, differences: Rows, words: Words) -> Iterator[Block]:
    if not differences:
        return
    rows = [
        [
            *(_cell(each, key, words) for key in ("place", "recorded", "repeated")),
            "" if each["relative"] is None else words.digits(each["relative"], ".1e"),
        ]
        for each in differences[:_ROWS_SHOWN]
    ]
    headers = [words(f"replay.column.{key}") for key in ("place", "recorded", "now", "relative")]
    yield from (Heading(words(title)), Table(headers, rows))
    if len(differences) > _ROWS_SHOWN:
        yield Paragraph(words("replay.more", count=len(differences) - _ROWS_SHOWN))


def _cell(difference: dict[str, Any], key: str, words: Words) -> str:
    value = difference.get(f"{key}_{words.language}", difference[key])
    if value == ABSENT:
        return words("replay.absent")
    text = _printable(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))
    return text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"


def _printable(text: str) -> str:
    # A record may hold control characters, which could redraw the terminal.
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
