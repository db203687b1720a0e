"""The exit status, which is the verdict as another program reads it."""

from typing import TYPE_CHECKING

from gasref.errors import GasrefError, InputError

if TYPE_CHECKING:
    from gasref.records import Record

CHECK_FAILED = 1
BAD_INPUT = 2


def error_status(error: GasrefError) -> int:
    """Return 2 for input that is refused, and 1 for a calculation that failed."""
    return BAD_INPUT if isinstance(error, InputError) else CHECK_FAILED


def exit_status(record: "Record") -> int:
    """Return 1 for a failed check or for one that left its verdict open, and else 0."""
    must_decide = record.command == "verify-gc" or (
        record.command == "wavenumber-scale" and "limit" in record.results
    )
    undecided = record.verdict is None and must_decide
    return CHECK_FAILED if record.verdict == "fail" or undecided else 0
