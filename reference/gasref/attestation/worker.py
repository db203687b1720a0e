"""A process that runs cases and notes each line that it executes.

It is started by its path, so that it watches gasref from the first import on. It reads pickled
lists of cases and answers each with their results. An empty list asks for the lines, and ends it.
"""

import os
import pickle
import signal
import sys
from collections import defaultdict
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

_Tracer = Callable[[FrameType, str, Any], Any]


def _watch(folders: tuple[str, ...]) -> dict[str, set[int]]:
    """Start to collect the lines that run, by file."""
    executed: dict[str, set[int]] = defaultdict(set)
    # By id, since hashing code is slow. The code is kept, so that its id is not used again.
    tracers: dict[int, _Tracer | None] = {}
    kept: list[CodeType] = []

    def tracer_for(code: CodeType) -> _Tracer | None:
        if not os.path.realpath(code.co_filename).startswith(folders):
            return None
        seen = executed[code.co_filename]
        seen.add(code.co_firstlineno)
        waiting = {line for _, _, line in code.co_lines() if line} - {code.co_firstlineno}

        def on_line(frame: FrameType, event: str, _: Any) -> _Tracer | None:
            if event == "line" and (line := frame.f_lineno) in waiting:
                waiting.remove(line)
                seen.add(line)
            if not waiting:
                tracers[id(code)] = None
                frame.f_trace_lines = False
            return on_line

        return on_line

    def on_call(frame: FrameType, _event: str, _: Any) -> _Tracer | None:
        try:
            return tracers[id(frame.f_code)]
        except KeyError:
            kept.append(frame.f_code)
            return tracers.setdefault(id(frame.f_code), tracer_for(frame.f_code))

    sys.settrace(on_call)
    return executed


def _serve(folders: tuple[str, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    executed = _watch(folders)
    from gasref.attestation.runner import run_watching_few

    while requests.peek(1) and (cases := pickle.load(requests)):  # type: ignore[union-attr]
        pickle.dump(run_watching_few(cases), answers)
        answers.flush()
    sys.settrace(None)
    pickle.dump(dict(executed), answers)
    answers.flush()


if __name__ == "__main__":
    _serve(tuple(sys.argv[1:]))
