"""Shows the progress of a long calculation on one line of the terminal."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Lock, Thread
from time import monotonic

from gasref.cli import language
from gasref.messages import Message
from gasref.progress import Progress, watching

# In seconds. Work that ends sooner shows nothing.
DELAY = 1.0
_REFRESH = 0.2


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show what a block reports, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    line = _Line()
    # A thread keeps the clock going through a single long step, such as an FFT.
    painter = Thread(target=line.keep_drawn, daemon=True)
    painter.start()
    try:
        with watching(line.progress):
            yield
    finally:
        line.finished.set()
        painter.join()
        line.erase()


class _Line:
    def __init__(self) -> None:
        self.progress = Progress(on_idle=self.erase)
        self.finished = Event()
        self._wording = language.wording()
        self._lock = Lock()
        self._length = 0

    def keep_drawn(self) -> None:
        while not self.finished.wait(_REFRESH):
            with self._lock:
                if text := self._text()[: shutil.get_terminal_size().columns - 1]:
                    print("\r" + text.ljust(self._length), end="", file=sys.stderr, flush=True)
                    self._length = len(text)

    def erase(self) -> None:
        with self._lock:
            if self._length:
                print("\r" + " " * self._length + "\r", end="", file=sys.stderr, flush=True)
                self._length = 0

    def _text(self) -> str:
        stages, shown = self.progress.stages, self.progress.current()
        if not stages or not shown or (seconds := monotonic() - stages[0].started) < DELAY:
            return ""
        percent = 100 * shown.done // shown.total if shown.total else None
        return self._wording(
            Message("progress.line", title=shown.title, percent=percent, seconds=int(seconds))
        )
