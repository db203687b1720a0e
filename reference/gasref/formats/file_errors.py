"""Makes every failure to read a file an InputError that names the file."""

from collections.abc import Iterator
from contextlib import contextmanager

from gasref.errors import InputError
from gasref.formats.text import quoted


@contextmanager
def library_errors(kind: str) -> Iterator[None]:
    """Whatever another package raises on a damaged file becomes an InputError."""
    try:
        yield
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in Rust code is not an Exception.
    except BaseException as error:
        raise InputError(f"it is not a readable {kind} file: {quoted(str(error), 80)}") from None
