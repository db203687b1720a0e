"""Runs `gasref retrieve` on several spectra: streams the records, and resumes a broken run."""

import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import closing, contextmanager, suppress
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from gasref.cli.ftir.old_display_series import Reporter
from gasref.cli.options import BAD_INPUT, CHECK_FAILED
from gasref.errors import InputError
from gasref.formats.tables.writing import table_csv
from gasref.jobs.ftir.series import Outcome, Series
from gasref.records import Record
from gasref.records.output import check_free, new_dated_folder, write_whole

RECORDS_FILE = "records.jsonl"
SUMMARY_FILE = "summary.csv"
_CONNECTION_TIMEOUT = 15


def run(
    spectra: Sequence[Path],
    options: dict[str, Any],
    out: Path | None,
    *,
    jobs: int,
    scheduler: str | None,
    resume: bool,
    as_json: bool,
    force: bool,
) -> int:
    """Return the exit status."""
    if jobs > 1 and scheduler:
        raise InputError("choose one of --jobs and --scheduler")
    if resume and not out:
        raise InputError("--resume needs the --out folder of the run that was interrupted")
    if out and (out / RECORDS_FILE).exists() and not (resume or force):
        raise InputError(f"{out} holds a series; use --resume to go on, or --force to replace it")
    for name in (RECORDS_FILE, SUMMARY_FILE) if out else ():
        check_free(Path(str(out), name), force=force or resume)
    paths = list(dict.fromkeys(path.absolute() for path in spectra))
    series = Series(**options)
    done = _finished(out / RECORDS_FILE, series, paths, force) if out and resume else {}

    with _executor(jobs, scheduler) as executor:
        folder = out or new_dated_folder("retrieve")
        kept = b"".join(map(_line, done.values()))
        write_whole(folder / RECORDS_FILE, kept, force=True)
        (folder / SUMMARY_FILE).unlink(missing_ok=True)
        rows, status = [], 0
        fresh = series.run((path for path in paths if path not in done), executor)
        with closing(fresh), Reporter(len(paths), as_json=as_json) as reporter:
            for path in paths:
                outcome = Outcome(path, done[path]) if path in done else next(fresh)
                if outcome.record is None:
                    status = max(status, BAD_INPUT if outcome.bad_input else CHECK_FAILED)
                elif path not in done:
                    _append(folder / RECORDS_FILE, _line(outcome.record))
                rows.append(_summary_row(outcome, series.gases))
                reporter.report(outcome)
    amounts = [f"{name}_{gas} (mol/mol)" for gas in series.gases for name in ("x", "u")]
    names = ["spectrum", "status", *amounts, "shift (cm-1)", "residual_rms", "messages"]
    write_whole(folder / SUMMARY_FILE, table_csv(names, rows), force=True)
    reporter.finish([folder / RECORDS_FILE, folder / SUMMARY_FILE], resumed=len(done))
    return status


def _finished(file: Path, series: Series, paths: Sequence[Path], force: bool) -> dict[Path, Record]:
    """The saved records that still hold. A killed run may have left half a line."""
    records = []
    for line in file.read_bytes().splitlines() if file.is_file() else ():
        with suppress(ValidationError):
            records.append(Record.model_validate_json(line))
    wanted = set(paths)
    current = {Path(r.options["spectrum"]): r for r in records if series.is_current(r)}
    done = {path: record for path, record in current.items() if path in wanted}
    if (stale := len(records) - len(done)) and not force:
        raise InputError(
            f"{stale} records in {file} are of other spectra, options, files or software; "
            "add --force to drop them, or choose another --out"
        )
    return done


def _line(record: Record) -> bytes:
    return f"{record.to_json(indent=None)}\n".encode()


def _append(file: Path, line: bytes) -> None:
    try:
        with file.open("ab") as stream:
            stream.write(line)
    except OSError as error:
        raise InputError(f"cannot write {file}: {error.strerror}; go on with --resume") from None


def _summary_row(outcome: Outcome, gases: Sequence[str]) -> list[Any]:
    if (record := outcome.record) is None:
        return [str(outcome.spectrum), "failed", *[None] * (2 * len(gases) + 2), outcome.error]
    found = [record.results[f"x_{gas}"] for gas in gases]
    return [
        str(outcome.spectrum),
        "done",
        *(number for each in found for number in (each.value, each.u)),
        *(record.results[key].value for key in ("shift", "residual_rms")),
        " | ".join(record.warnings),
    ]


@contextmanager
def _executor(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler:
        with _dask_client(scheduler) as client:
            yield client.get_executor(pure=False)
    elif jobs > 1:
        # Spawned on every system alike: a fork would copy the progress bar's thread in mid-step.
        workers = min(jobs, 61) if sys.platform == "win32" else jobs
        with ProcessPoolExecutor(workers, mp_context=get_context("spawn")) as pool:
            yield pool
    else:
        yield None


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install gasref with the extra 'dask'") from None
    try:
        return Client(address, timeout=_CONNECTION_TIMEOUT, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler {address}: {error}") from None
