"""Runs `gasref retrieve` on several spectra: streams the records, and resumes a broken run."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import closing, contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from rich.progress import MofNCompleteColumn, Progress

from gasref.cli import language
from gasref.cli.destination import print_saved
from gasref.cli.encoding import needs_ascii
from gasref.cli.keeping import keeping
from gasref.cli.terminal import console
from gasref.errors import InputError
from gasref.jobs.ftir.series import (
    Outcome,
    Series,
    distinct_paths,
    record_line,
    resumed_run,
    reusable_records,
    seconds_between,
    stub,
)
from gasref.messages import Message
from gasref.progress import watching
from gasref.records.output import check_free, new_dated_folder, write_together
from gasref.reports.ftir.series_plots import series_figure
from gasref.reports.ftir.series_summary import (
    PLOT_FILE,
    RECORDS_FILE,
    SUMMARY_FILE,
    WORKBOOK_FILE,
    SeriesSummary,
)
from gasref.reports.saving import finish_series, outdated_files

_CONNECTION_TIMEOUT = 15


def run(
    spectra: Sequence[Path],
    options: dict[str, Any],
    out: Path | None,
    *,
    jobs: int,
    scheduler: str | None,
    resume: bool,
    interval: str | None,
    xlsx: bool,
    as_json: bool,
    force: bool,
) -> int:
    """Return the exit status."""
    if jobs > 1 and scheduler:
        raise InputError(Message("spectra_cli.series.jobs_or_scheduler"))
    if resume and not out:
        raise InputError(Message("spectra_cli.series.resume_needs_out"))
    if out and (out / RECORDS_FILE).exists() and not (resume or force):
        raise InputError(Message("spectra_cli.series.exists", folder=out))
    for name in (RECORDS_FILE, SUMMARY_FILE, PLOT_FILE, *[WORKBOOK_FILE] * xlsx) if out else ():
        check_free(Path(str(out), name), force=force or resume)
    kept, seconds = keeping(), seconds_between(interval)
    paths = distinct_paths(spectra)
    series = Series(**options)
    done = (
        reusable_records(series, out / RECORDS_FILE, paths, force=force) if out and resume else {}
    )
    summary = SeriesSummary(series.gases, language.wording())

    with _executor(jobs, scheduler) as executor:
        folder = out or new_dated_folder("retrieve")
        file, records = folder / RECORDS_FILE, list(done.values())
        outdated = [folder / SUMMARY_FILE, folder / PLOT_FILE, *outdated_files(file)]
        write_together({file: b"".join(map(record_line, records))}, force=True, remove=outdated)
        outcomes = resumed_run(series, paths, done, executor)
        with closing(outcomes), _progress(len(paths)) as advance:
            for outcome in outcomes:
                if outcome.record and outcome.spectrum not in done:
                    _append(file, record_line(outcome.record))
                    records.append(stub(outcome.record))
                summary.add(outcome)
                _print(outcome, summary, as_json=as_json)
                advance()
    picture = series_figure(summary, seconds, language.language.get())
    files = {folder / SUMMARY_FILE: summary.csv(), folder / PLOT_FILE: picture.image}
    workbook = folder / WORKBOOK_FILE
    files |= {workbook: summary.xlsx()} if xlsx else {}
    saved = finish_series(file, records, files, kept)
    if not xlsx and workbook.exists():
        saved.notes.append(Message("records.output.earlier_copy", path=workbook))
    screen = console(stderr=as_json)
    for warning in summary.warnings():
        screen.print(warning, style="yellow")
    screen.print(summary.totals(resumed=len(done)))
    print_saved(saved, stderr=as_json)
    return summary.status


def _print(outcome: Outcome, summary: SeriesSummary, *, as_json: bool) -> None:
    if outcome.record is None:
        print(f"gasref: {summary.line(outcome)}", file=sys.stderr)
    elif as_json:
        print(outcome.record.to_json(indent=None, ascii_only=needs_ascii()), flush=True)
    else:
        print(summary.line(outcome), flush=True)


@contextmanager
def _progress(total: int) -> Iterator[Callable[[], None]]:
    """Show a progress bar in a terminal, and yield the function that advances it."""
    screen = console(stderr=True)
    # This bar stays below the results as they are printed, so it replaces the usual line.
    with (
        watching(None),
        Progress(
            *Progress.get_default_columns(),
            MofNCompleteColumn(),
            console=screen,
            transient=True,
            disable=not screen.is_terminal,
            # Results that go to a file or a pipe must stay on standard output.
            redirect_stdout=sys.stdout.isatty(),
        ) as bar,
    ):
        task = bar.add_task(language.text("spectra_cli.series.progress"), total=total)
        yield lambda: bar.advance(task)


def _append(file: Path, line: bytes) -> None:
    try:
        with file.open("ab") as stream:
            stream.write(line)
    except OSError as error:
        raise InputError(
            Message("spectra_cli.series.cannot_write", file=file, reason=error)
        ) from None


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
        raise InputError(Message("spectra_cli.series.no_dask")) from None
    try:
        return Client(address, timeout=_CONNECTION_TIMEOUT, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(
            Message("spectra_cli.series.no_scheduler", address=address, reason=error)
        ) from None
