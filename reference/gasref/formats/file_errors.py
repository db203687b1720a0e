"""Turns another library's failure on a damaged file into an InputError."""

from collections.abc import Iterator
from contextlib import contextmanager

from gasref.errors import InputError
from gasref.formats.text import quoted
from gasref.messages import EnglishOnly, Message


@contextmanager
def library_errors(kind: Message | str) -> Iterator[None]:
    """Report any failure of the block as an unreadable file. `kind` is the format's name."""
    try:
        yield
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in Rust code is not an Exception.
    except BaseException as error:
        detail = EnglishOnly(quoted(str(error), 80))
        raise InputError(Message("files.unreadable", kind=kind, detail=detail)) from None
