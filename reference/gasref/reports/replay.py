"""What `gasref replay` prints."""

import json
from collections.abc import Iterator
from typing import Any

from gasref.messages import Digits, Message, Wording
from gasref.records import Record
from gasref.records.differences import ABSENT
from gasref.records.record import Rows
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table, VerdictBox
from gasref.reports.words import Words

_ROWS_SHOWN = 40
_LONGEST_CELL = 200


def summary(outcome: Record, wording: Wording) -> Iterator[Block]:
    words = Words("records", wording)
    records = outcome.tables["records"]
    for row in records:
        files, differences, corrections = (
            [each for each in outcome.tables[name] if each["record"] == row["record"]]
            for name in ("files", "differences", "corrections")
        )
        decisive = [each for each in differences if each["counts"]]
        yield from _record(row, files, words)
        yield from _differences("replay.decisive", decisive, words)
        yield from _corrections(corrections, decisive, row["version"], wording)
        yield from _differences("replay.other", [d for d in differences if not d["counts"]], words)
        yield Paragraph("")
    yield from map(Paragraph, _what_is_not_shown(outcome, words))
    yield VerdictBox(outcome.verdict, _conclusion(outcome, words))


def _conclusion(outcome: Record, words: Words) -> str:
    records, tolerance = outcome.tables["records"], Digits(outcome.options["tolerance"])
    if outcome.verdict == "fail":
        different = outcome.results["different"].value
        return words("replay.different", count=different, of=len(records), tolerance=tolerance)
    largest = max(row["largest_allowed"] for row in records)
    noisy = sum(row["within_noise"] for row in records)
    if largest or noisy:
        agreement = Digits(largest, ".1e")
        return words("replay.agree", largest=agreement, tolerance=tolerance, noisy=noisy or None)
    return words("replay.equal" if outcome.tables["differences"] else "replay.identical")


def _what_is_not_shown(outcome: Record, words: Words) -> Iterator[str]:
    first = outcome.tables["records"][0]
    if first["from_pdf"]:
        yield words("replay.pages_unchecked")
    if not (signer := first["signed_by"]):
        yield words("replay.unsigned")
    elif signer == outcome.options["signer"]:
        yield words("replay.signed_as_demanded", key=signer)
    else:
        yield words("replay.signed", key=signer)


def _record(row: dict[str, Any], files: Rows, words: Words) -> Iterator[Block]:
    verdict = words(f"verdict.{row['verdict']}") if row["verdict"] else None
    known = {key: row[key] for key in ("record", "command", "created")}
    yield Paragraph(Strong(_printable(words("replay.record", **known, verdict=verdict))))
    if row["intact"]:
        yield Paragraph(words("replay.intact"))
    else:
        key = "replay.altered" if row["record_digest"] else "replay.unsealed"
        yield Paragraph(Strong(words(key), failed=True))
    if row["made_by"] != "this":
        key = "replay.by_release" if row["made_by"] == "release" else "replay.by_unknown"
        yield Paragraph(_printable(words(key, version=row["version"])))
    for file in files:
        changed = file["sha256"] != file["found_sha256"]
        earlier = None if file["kept"] or file["found"] == file["path"] else file["path"]
        key = "replay.changed" if changed else "replay.unchanged"
        text = _printable(words(key, path=file["found"], earlier=earlier))
        yield Paragraph(Strong(text, failed=True) if changed else text)
        if file["original_changed"]:
            yield Paragraph(Strong(_printable(words("replay.original", path=file["path"]))))


def _corrections(
    corrections: Rows, decisive: Rows, version: str, wording: Wording
) -> Iterator[Block]:
    if not corrections:
        return
    words, version = Words("records", wording), _printable(version)
    yield Heading(words("replay.corrections", version=version))
    for each in corrections:
        what = each.get(f"what_{words.language}", each["what"])
        yield Paragraph(
            words("replay.correction", id=each["id"], release=each["release"], what=what)
        )
    if left := sum(not each["correction"] for each in decisive):
        unexplained = Message("corrections.unexplained", version=version, count=left)
        yield Paragraph(Strong(wording(unexplained), failed=True))
    yield Paragraph(words("replay.old_values_unchecked", version=version))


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
