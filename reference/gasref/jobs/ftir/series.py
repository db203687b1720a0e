"""Retrieves many spectra under one set of options, here or through any executor."""

import secrets
import threading
from collections import deque
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from gasref.errors import GasrefError, InputError
from gasref.jobs.ftir.retrieve import RetrievalJob
from gasref.records import Record

# Spectra go to a worker a few at a time, and only so many batches wait, so that results stream
# out and memory stays flat however long the series is.
_BATCH = 8
_WAITING_BATCHES = 64

# A worker keeps the cross-sections of the series it last served. Its threads take turns, because
# Python's warnings, which the records collect, belong to the whole process.
_prepared: dict[str, RetrievalJob] = {}
_turn = threading.Lock()


@dataclass(frozen=True)
class Outcome:
    """The record of one spectrum, or the reason why there is none."""

    spectrum: Path
    record: Record | None = None
    error: str = ""
    bad_input: bool = False


class Series:
    """The options of `gasref retrieve`. A fault in them is raised here, and not once a file."""

    def __init__(self, **options: Any) -> None:
        self._job = RetrievalJob(**options)
        self._name = secrets.token_hex(8)

    @property
    def gases(self) -> list[str]:
        return self._job.gases

    def run(
        self, spectra: Iterable[str | Path], executor: Executor | None = None
    ) -> Generator[Outcome, None, None]:
        """Yield an outcome for each spectrum, in order. Workers must see the same files."""
        paths = (Path(each).absolute() for each in spectra)
        if executor is None:
            yield from (_outcome(self._job, path) for path in paths)
            return
        waiting: deque[Future[list[Outcome]]] = deque()
        try:
            while (batch := list(islice(paths, _BATCH))) or waiting:
                if batch:
                    waiting.append(executor.submit(_work, self._name, self._job.options, batch))
                if not batch or len(waiting) >= _WAITING_BATCHES or waiting[0].done():
                    yield from waiting.popleft().result()
        except BrokenExecutor as error:
            raise GasrefError(f"a worker was lost ({error}); go on with --resume") from None
        finally:
            for future in waiting:
                future.cancel()

    def is_current(self, record: Record) -> bool:
        """Whether a saved record is what this series would compute from the files as they are."""
        return self._job.would_repeat(record)


def _work(name: str, options: Mapping[str, Any], paths: list[Path]) -> list[Outcome]:
    with _turn:
        if name not in _prepared:
            _prepared.clear()
            _prepared[name] = RetrievalJob(**options)
        return [_outcome(_prepared[name], path) for path in paths]


def _outcome(job: RetrievalJob, path: Path) -> Outcome:
    try:
        return Outcome(path, job(path).record)
    except GasrefError as error:
        return Outcome(path, error=str(error), bad_input=isinstance(error, InputError))
    except Exception as error:
        # Even a fault of gasref's own must not cost the rest of a long series.
        return Outcome(path, error=f"unexpected {type(error).__name__}: {error}")
