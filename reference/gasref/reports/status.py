"""The exit status, which is the verdict as another program reads it."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gasref.records import Record

CHECK_FAILED = 1
BAD_INPUT = 2


def exit_status(record: "Record") -> int:
    """Return 1 for a failed check or for one that left its verdict open, and else 0."""
    must_decide = record.command == "verify-gc" or (
        record.command == "wavenumber-scale" and "limit" in record.results
    )
    undecided = record.verdict is None and must_decide
    return CHECK_FAILED if record.verdict == "fail" or undecided else 0
