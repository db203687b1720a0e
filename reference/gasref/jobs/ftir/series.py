"""Retrieves many spectra under one set of options, here or through any executor."""

import secrets
import threading
from collections import deque
from collections.abc import Generator, Iterable, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

from pydantic import ValidationError

from gasref.errors import GasrefError, InputError
from gasref.jobs.ftir.retrieve import RetrievalJob
from gasref.messages import Message
from gasref.quantities import Quantity
from gasref.quantities.arguments import setting
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import POSITIVE
from gasref.records import Record

_Interval = Annotated[Quantity, Kind("kinds.time", "s", POSITIVE)]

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
    """The record of one spectrum of a series, or the reason why there is none.

    Attributes:
        spectrum: The file.
        record: The record, or None if the spectrum failed.
        error: Why it failed, in English.
        bad_input: Whether the file was at fault, and not the fit.
        message: The same reason as `error`, to be worded in either language.
    """

    spectrum: Path
    record: Record | None = field(default=None, repr=False)
    error: str = ""
    bad_input: bool = False
    message: Message | None = None


class Series:
    """Retrieve mole fractions from many spectrum files with the same options.

    Args:
        **options: Those of `gasref retrieve`, as its record lists them: gases=["CO"],
            temperature="191 °C", window="2115:2255" and so on.

    Raises:
        InputError: If an option is wrong. It is raised here, and not again for each file.
    """

    def __init__(self, **options: Any) -> None:
        self._job = RetrievalJob(**options)
        self._name = secrets.token_hex(8)

    def __repr__(self) -> str:
        return f"<Series {', '.join(self.gases)}>"

    @property
    def gases(self) -> list[str]:
        """The gases that are found, in the order of the results."""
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
            raise GasrefError(Message("series.worker_lost", detail=error)) from None
        finally:
            for future in waiting:
                future.cancel()

    def is_current(self, record: Record) -> bool:
        """Whether a saved record is what this series would compute from the files as they are."""
        return self._job.would_repeat(record)


def distinct_paths(spectra: Iterable[Path]) -> list[Path]:
    """Return the absolute paths in order, each once."""
    return list(dict.fromkeys(path.absolute() for path in spectra))


def record_line(record: Record) -> bytes:
    """Return a record as one line of a series' file."""
    return f"{record.to_json(indent=None)}\n".encode()


def stub(record: Record) -> Record:
    """Return what names a saved record and its files. Whole records would fill the memory."""
    empty: dict[str, Any] = {
        "options": {},
        "forms": {},
        "results": {},
        "tables": {},
        "warnings_ru": {},
    }
    lists: dict[str, list[str]] = {"equations": [], "errata": [], "warnings": []}
    inputs = {"files": record.inputs["files"]}
    return record.model_copy(update={**empty, **lists, "inputs": inputs})


def seconds_between(interval: str | None) -> float | None:
    """Read the time from one spectrum to the next. A bare number is in seconds."""
    return None if interval is None else float(setting("interval", _Interval, interval, "s").m)


def reusable_records(
    series: Series, file: Path, paths: Iterable[Path], *, force: bool
) -> dict[Path, Record]:
    """Return the saved records that still hold. Only `force` allows any others to be dropped."""
    records = []
    for line in file.read_bytes().splitlines() if file.is_file() else ():
        # A killed run may have left half a line.
        with suppress(ValidationError):
            records.append(Record.model_validate_json(line))
    wanted = set(paths)
    current = {Path(r.options["spectrum"]): r for r in records if series.is_current(r)}
    done = {path: record for path, record in current.items() if path in wanted}
    if (stale := len(records) - len(done)) and not force:
        raise InputError(Message("series.stale", count=stale, file=file))
    return done


def resumed_run(
    series: Series, paths: Sequence[Path], done: Mapping[Path, Record], executor: Executor | None
) -> Generator[Outcome, None, None]:
    """Yield an outcome for each path, and fit only those that are not `done`."""
    with closing(series.run((path for path in paths if path not in done), executor)) as fresh:
        for path in paths:
            yield Outcome(path, done[path]) if path in done else next(fresh)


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
        return Outcome(path, None, str(error), isinstance(error, InputError), error.message)
    except Exception as error:
        # Even a fault of gasref's own must not cost the rest of a long series.
        message = Message("series.unexpected", kind=type(error).__name__, detail=error)
        return Outcome(path, error=str(message), message=message)
