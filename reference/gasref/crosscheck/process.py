"""Runs another program so that nothing it does can hold gasref up or outlive it."""

import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from typing import IO

from gasref.errors import InputError
from gasref.messages import Message

_BLOCK = 2**16
_POLL = 0.05
# How long output may go on arriving once the program has ended.
_DRAIN = 2.0


class Process:
    """Threads do the reading, since Windows cannot wait on a pipe with a time limit."""

    def __init__(self, command: Sequence[str], requests: IO[bytes]) -> None:
        try:
            self._process = subprocess.Popen(
                command,
                stdin=requests,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                bufsize=0,
                start_new_session=sys.platform != "win32",
            )
        except (OSError, ValueError) as error:
            hint = (
                Message("crosscheck_errors.program.separate_words") if " " in command[0] else None
            )
            message = Message(
                "crosscheck_errors.program.cannot_run",
                program=repr(command[0]),
                reason=error,
                hint=hint,
            )
            raise InputError(message) from None
        self._blocks: queue.Queue[bytes] = queue.Queue(maxsize=64)
        self._errors = b""
        self._stopped = threading.Event()
        self._ended: float | None = None
        self._readers = [
            threading.Thread(target=reader, args=[pipe], daemon=True)
            for reader, pipe in (
                (self._read_output, self._process.stdout),
                (self._read_errors, self._process.stderr),
            )
        ]
        for reader in self._readers:
            reader.start()

    @property
    def status(self) -> int | None:
        return self._process.poll()

    @property
    def last_error_line(self) -> str:
        return "".join(self._errors.decode(errors="replace").strip().splitlines()[-1:])

    def read(self) -> bytes | None:
        """What has arrived, after a short wait. None when the program has ended and all is read."""
        if self._ended is None and self.status is not None:
            # A child that it left behind would keep the pipe open.
            self._kill()
            self._ended = time.monotonic()
        drained = not self._readers[0].is_alive()
        try:
            return self._blocks.get(timeout=0.005 if drained else _POLL)
        except queue.Empty:
            over = self._ended is not None and (drained or time.monotonic() > self._ended + _DRAIN)
            return None if over else b""

    def stop(self) -> None:
        self._stopped.set()
        if self._ended is None:
            self._kill()
        self._process.wait()
        for reader in self._readers:
            reader.join(_DRAIN)

    def _kill(self) -> None:
        """End the program and whatever it started."""
        with suppress(OSError):
            if sys.platform != "win32":
                os.killpg(self._process.pid, signal.SIGKILL)
            elif self.status is None:
                tree = ["taskkill", "/F", "/T", "/PID", str(self._process.pid)]
                subprocess.run(tree, capture_output=True, check=False)
        self._process.kill()

    def _read_output(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._stopped.is_set() and (block := pipe.read(_BLOCK)):
                while not self._stopped.is_set():
                    with suppress(queue.Full):
                        self._blocks.put(block, timeout=_POLL)
                        break

    def _read_errors(self, pipe: IO[bytes]) -> None:
        with pipe:
            while block := pipe.read(_BLOCK):
                self._errors = (self._errors + block)[-_BLOCK:]


@contextmanager
def running(command: Sequence[str], requests: bytes) -> Iterator[Process]:
    """Standard input is a file, so a program that never reads it blocks nothing."""
    with TemporaryFile() as file, _termination_as_exit():
        file.write(requests)
        file.seek(0)
        process = Process(command, file)
        try:
            yield process
        finally:
            process.stop()


@contextmanager
def _termination_as_exit() -> Iterator[None]:
    """The program has a session of its own, so a signal that ends gasref does not reach it."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    taken = [each for each in numbers if signal.getsignal(each) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
