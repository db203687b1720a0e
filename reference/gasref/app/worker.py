"""Does the work of the page, one piece at a time: a record catches warnings process-wide."""

import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from queue import SimpleQueue
from threading import Event, Thread
from time import monotonic

from gasref.messages import Message
from gasref.progress import Progress, watching


class _Stopped(BaseException):
    """No Exception, which a calculation could take for a failure of its own, and go on."""


@dataclass
class Work:
    """`do` returns the name of its result, or None to go back to the form, at the place `done`."""

    form: str
    do: Callable[[], str | None]
    done: str | None = None
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    progress: Progress = field(default_factory=Progress)
    started: float | None = None
    stop: Event = field(default_factory=Event)
    finished: Event = field(default_factory=Event)
    result: str | None = None
    failure: Message | None = None

    def state(self) -> tuple[Message, int | None]:
        """Return what is under way, and its percentage if the steps can be counted."""
        if self.stop.is_set():
            return Message("app.stopping"), None
        if self.started is None:
            return Message("app.waiting"), None
        stage = self.progress.current()
        percent = 100 * stage.done // stage.total if stage and stage.total else None
        title = stage.title if stage else Message("progress.calculating")
        seconds = int(monotonic() - self.started)
        return Message("progress.line", title=title, percent=percent, seconds=seconds), percent

    def check_stop(self) -> None:
        if self.stop.is_set():
            raise _Stopped


class Worker:
    def __init__(self) -> None:
        self.works: dict[str, Work] = {}
        self._queue: SimpleQueue[Work] = SimpleQueue()
        Thread(target=self._serve, daemon=True).start()

    def start(self, work: Work) -> None:
        self.works[work.name] = work
        self._queue.put(work)

    def unfinished(self, form: str) -> Work | None:
        works = (each for each in list(self.works.values()) if not each.finished.is_set())
        return next((each for each in works if each.form == form), None)

    def _serve(self) -> None:
        while work := self._queue.get():
            work.started, work.progress.on_step = monotonic(), work.check_stop
            try:
                with watching(work.progress):
                    work.check_stop()
                    work.result = work.do()
            except _Stopped:
                work.done = None
            except Exception as error:
                # Whatever goes wrong ends this work, and the page lives on.
                logging.getLogger(__name__).exception(work.form)
                work.failure = Message("app.failed", kind=type(error).__name__, cause=error)
            work.finished.set()
