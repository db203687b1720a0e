"""Shares the cases among processes.

They are not those of `multiprocessing`, which would run a caller's own script again in each.
"""

import os
import pickle
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import gasref_oracle
from gasref.attestation.runner import CaseResult
from gasref.errors import GasrefError, InputError
from gasref.formats.files import is_confined
from gasref.formats.validation_cases import Case
from gasref.locations import PACKAGE
from gasref.messages import Message

_MOST_PROCESSES = 4
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def run_in_processes(cases: Sequence[Case], executed: dict[Path, set[int]]) -> Iterator[CaseResult]:
    """Yield the results in order. After the last, `executed` has the lines that ran, by file."""
    if is_confined():
        raise InputError(Message("attestation_cases.no_processes"))
    count = min(max(os.cpu_count() or 2, 2), _MOST_PROCESSES)
    idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def run(batch: list[Case]) -> Any:
        worker = idle.get()
        try:
            return _ask(worker, batch)
        finally:
            idle.put(worker)

    with ExitStack() as stack:
        workers = [stack.enter_context(_start()) for _ in range(count)]
        threads = ThreadPoolExecutor(count)
        stack.callback(threads.shutdown, cancel_futures=True)
        for worker in workers:
            stack.callback(worker.kill)
            idle.put(worker)
        # The cases of a group share generated files, which a process keeps.
        groups = groupby(cases, lambda case: case.id.partition("/")[0])
        for results in threads.map(run, [list(group) for _, group in groups]):
            yield from results
        lines: dict[Path, set[int]] = defaultdict(set)
        for worker in workers:
            for name, own in _ask(worker, []).items():
                lines[Path(name).resolve()] |= own
        executed.update(lines)


def _start() -> "subprocess.Popen[bytes]":
    folders = [str(each.resolve()) for each in (PACKAGE, Path(gasref_oracle.__file__).parent)]
    paths = os.pathsep.join(str(Path(each).absolute()) for each in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), *folders],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **_ONE_THREAD, "PYTHONPATH": paths},
    )


def _ask(worker: "subprocess.Popen[bytes]", cases: list[Case]) -> Any:
    assert worker.stdin
    assert worker.stdout
    try:
        pickle.dump(cases, worker.stdin)
        worker.stdin.flush()
        return pickle.load(worker.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        worker.kill()
        raise GasrefError(Message("attestation_cases.worker", status=worker.wait())) from None
