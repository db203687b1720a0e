"""`gasref replay`."""

import json
from typing import Any

from gasref.cli.terminal import heading, print_table, say
from gasref.records import Record
from gasref.records.record import Rows

_ROWS_SHOWN = 40
_LONGEST_CELL = 200


def display(outcome: Record) -> None:
    records, tolerance = outcome.tables["records"], outcome.options["tolerance"]
    for row in records:
        files, differences = (
            [each for each in outcome.tables[name] if each["record"] == row["record"]]
            for name in ("files", "differences")
        )
        _print_record(row, files)
        _print_differences("Differences", [each for each in differences if each["counts"]])
        notes = [each for each in differences if not each["counts"]]
        _print_differences("Other changes, which do not decide the outcome", notes)
        say()
    if outcome.verdict == "fail":
        different = outcome.results["different"].value
        say(
            f"DIFFERENT: {different} of {len(records)} records; tolerance {tolerance:g}", "bold red"
        )
    elif largest := max(row["largest_allowed"] for row in records):
        say(f"SAME: numbers agree to {largest:.1e}, within {tolerance:g}", "bold green")
    else:
        say("SAME: the results are identical", "bold green")


def _print_record(row: dict[str, Any], files: Rows) -> None:
    verdict = f", with the verdict {row['verdict']}" if row["verdict"] else ""
    say(_shown(f"Record {row['record']}: {row['command']} of {row['created']}{verdict}"), "bold")
    if row["intact"]:
        say("It matches its own digest.")
    elif row["record_digest"]:
        say("ALTERED: it does not match its own digest.", "red")
    else:
        say("It has no digest of its own, so it may have been altered.", "red")
    for file in files:
        moved = "" if file["found"] == file["path"] else f" (was {file['path']})"
        if file["sha256"] == file["found_sha256"]:
            say(_shown(f"Input unchanged: {file['found']}{moved}"))
        else:
            say(_shown(f"Input CHANGED: {file['found']}{moved}"), "red")


def _print_differences(title: str, differences: Rows) -> None:
    if not differences:
        return
    heading(title)
    rows = [
        [
            *(_cell(each[key]) for key in ("place", "recorded", "repeated")),
            "" if each["relative"] is None else f"{each['relative']:.1e}",
        ]
        for each in differences[:_ROWS_SHOWN]
    ]
    print_table(["place", "recorded", "now", "relative"], rows)
    if len(differences) > _ROWS_SHOWN:
        say(f"And {len(differences) - _ROWS_SHOWN} more; --json lists them all.")


def _cell(value: Any) -> str:
    text = _shown(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))
    return text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"


def _shown(text: str) -> str:
    # A record may hold control characters, which could redraw the terminal.
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
