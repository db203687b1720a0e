"""Turns a standard output that is full or closed into an error that can be reported."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO


class OutputError(Exception):
    """Standard output has failed. It is no OSError, on which typer and rich exit with status 1."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(cause)
        self.cause = cause
        self.saved: Path | None = None


class _Guarded:
    """A stream that is None was closed before Python started."""

    def __init__(self, stream: TextIO | None, *, essential: bool) -> None:
        self._stream, self._essential = stream, essential
        self._failure: OSError | None = None

    @property
    def encoding(self) -> str:
        return getattr(self._stream, "encoding", "utf-8")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def write(self, text: str) -> int:
        with self._watched():
            if self._stream is None:
                raise OSError(errno.EBADF, os.strerror(errno.EBADF))
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._watched():
            if self._stream is not None:
                self._stream.flush()

    @contextmanager
    def _watched(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Python flushes what is left when it exits, and would complain a second time.
            with suppress(OSError, AttributeError), Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self.fileno())
            self._failure = self._failure or error
        # Raised again each time, since typer tries a stream out and ignores the outcome.
        if self._failure and self._essential:
            raise OutputError(self._failure)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A failure of standard output raises `OutputError`. One of standard error is passed over."""
    out, err = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = _Guarded(out, essential=True), _Guarded(err, essential=False)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = out, err
