"""Asks a program over JSON lines."""

import json
import re
import time
from collections.abc import Sequence
from typing import Any

from gasref.crosscheck.answers import Answers, Problem, answer_from, shortened
from gasref.crosscheck.numbers import flat, name_of
from gasref.crosscheck.process import Process, running
from gasref.crosscheck.subject import VERDICT
from gasref.crosscheck.task_files import FORMAT
from gasref.crosscheck.tasks import Task
from gasref.messages import Digits

_LONGEST_LINE = 2**20
# Lines beyond one for each task, before the output counts as a flood.
_SPARE_LINES = 1000
_RESTARTS = 3
# What printf writes in C, which JSON does not allow.
_NOT_FINITE = re.compile(r"(?<=[:,\[])\s*[-+]?(nan(?:\(\w*\))?|inf)(?=\s*[,\]}])", re.IGNORECASE)


class _Number(str):
    """A number of JSON as it was written, so that its digits can be counted."""

    __slots__ = ()


def ask(command: Sequence[str], tasks: list[Task], timeout: float) -> Answers:
    """Collect a program's answers. After a crash or a hang, restart it for the other subjects."""
    answers, waiting = Answers.to(tasks), tasks
    for _ in range(1 + _RESTARTS):
        open_ids = {task.id for task in waiting}
        stop = _exchange(command, waiting, open_ids, answers, timeout)
        if stop is None:
            return answers
        answers.incidents.append(stop)
        progressed = len(open_ids) < len(waiting)
        left = [task for task in waiting if task.id in open_ids]
        waiting = [task for task in left if task.subject is not left[0].subject]
        for task in left:
            if task.subject is left[0].subject:
                answers.refusals[task.id] = Problem("stopped")
        if not (waiting and progressed):
            break
    answers.refusals |= {task.id: Problem("not-reached") for task in waiting}
    return answers


def _exchange(
    command: Sequence[str], tasks: list[Task], open_ids: set[str], answers: Answers, timeout: float
) -> Problem | None:
    """One run of the program. Takes ids out of `open_ids`, and says why it ended badly."""
    requests = "".join(json.dumps({"format": FORMAT, **task.question()}) + "\n" for task in tasks)
    with running(command, requests.encode()) as process:
        stop = _listen(process, open_ids, answers, timeout)
        status = process.status
    if stop or not status:
        return stop
    said = shortened(process.last_error_line)
    return Problem("signal" if status < 0 else "crash", f"{abs(status)}{said and ': '}{said}")


def _listen(
    process: Process, open_ids: set[str], answers: Answers, timeout: float
) -> Problem | None:
    deadline, unfinished = time.monotonic() + timeout, b""
    lines_left = len(open_ids) + _SPARE_LINES
    while (block := process.read()) is not None:
        *lines, unfinished = (unfinished + block).split(b"\n")
        for line in lines[:lines_left]:
            if (identifier := _take(line, answers)) in open_ids:
                open_ids.remove(identifier)
                deadline, lines_left = time.monotonic() + timeout, lines_left + 1
        lines_left -= len(lines)
        if lines_left < 0 or len(unfinished) > _LONGEST_LINE:
            return Problem("flood")
        if time.monotonic() > deadline and (block or process.status is None):
            return Problem.explained("hang" if open_ids else "no-exit", Digits(timeout))
    open_ids.discard(_take(unfinished, answers))
    return None


def _take(line: bytes, answers: Answers) -> str:
    """Enter one line of output, and return the id that it answers, if any."""
    text = line.decode("utf-8-sig", errors="replace").strip()
    if not text:
        return ""
    reply = _parsed(text)
    if reply is None:
        answers.incidents.append(Problem("malformed", shortened(text)))
        return ""
    task = answers.tasks.get(reply["id"])
    if task is None:
        answers.notices.append(Problem("unknown", shortened(reply["id"])))
        return ""
    if reply.get("error"):
        answers.refusals[task.id] = Problem("error", shortened(str(reply["error"])))
    elif reply.get("unsupported") is True:
        if not any((task.id, label) in answers.numbers for label in task.reference):
            answers.refusals.setdefault(task.id, Problem("declined"))
        else:
            answers.refusals[task.id] = Problem("conflict")
    else:
        if answers.refusals.get(task.id) == Problem("declined"):
            answers.refusals[task.id] = Problem("conflict")
        _take_outputs(task, reply["outputs"], reply.get("units", {}), answers)
    return task.id


def _parsed(text: str) -> dict[str, Any] | None:
    """A reply of the right shape, with its outputs by label."""
    lawful = _NOT_FINITE.sub(lambda m: "Infinity" if m[1].lower() == "inf" else "NaN", text)
    try:
        reply = json.loads(lawful, parse_float=_Number, parse_int=_Number, parse_constant=_Number)
        if not (isinstance(reply, dict) and isinstance(reply.get("id"), str)):
            return None
        if reply.get("error") or reply.get("unsupported") is True:
            return reply
        units = reply.get("units", {})
        # A program may hand back the units of the request as they came.
        units = units["outputs"] if isinstance(units.get("outputs"), dict) else units
        return reply | {"outputs": flat(reply["outputs"]), "units": units}
    except (ValueError, RecursionError, KeyError, AttributeError):
        return None


def _take_outputs(
    task: Task, outputs: dict[str, Any], units: dict[str, Any], answers: Answers
) -> None:
    for label, value in outputs.items():
        name = name_of(label)
        if label == VERDICT and task.margins:
            answers.add_verdict(task, json.dumps(value, ensure_ascii=False))
        elif label not in task.reference:
            if name in task.subject.outputs:
                answers.refusals[task.id] = Problem("shape", shortened(label))
            else:
                answers.notices.append(Problem("unknown", shortened(f"{task.id} {label}")))
        elif isinstance(value, _Number):
            unit, wanted = str(units.get(name) or ""), task.subject.outputs[name]
            answers.add(task, label, answer_from(float(value), value, unit, wanted))
        else:
            shown = "{…}" if isinstance(value, dict) else json.dumps(value, ensure_ascii=False)
            answers.add(task, label, Problem("not-a-number", shortened(shown)))
