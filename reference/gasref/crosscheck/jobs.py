"""What `crosscheck export`, `score` and `run` compute."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from gasref.crosscheck import task_files
from gasref.crosscheck.answer_file import answer_tables, answers_in
from gasref.crosscheck.answers import Answers, Problem
from gasref.crosscheck.defaults import TIMEOUT, TOLERANCE
from gasref.crosscheck.display import Counts, Display
from gasref.crosscheck.method import MethodSubject
from gasref.crosscheck.protocol import ask
from gasref.crosscheck.scoring import Score, score
from gasref.crosscheck.selection import select
from gasref.crosscheck.subject import ROUNDINGS_ALLOWED, Subject
from gasref.crosscheck.tasks import Draw, Task, by_subject, draw_tasks
from gasref.equations import find
from gasref.errors import InputError, about, warn
from gasref.formats.heading import read_heading
from gasref.formats.method_file import read_method
from gasref.jobs.registry import job
from gasref.messages import Digits, Listed, Message
from gasref.records.output import check_free, write_together
from gasref.records.record import Record, Result
from gasref.records.recorder import Recorder, recording
from gasref.tracing import note_equation

_TIGHTEST, _LOOSEST = 1e-14, 0.1
# In seconds.
_LONGEST_TIMEOUT = 86400

Progress = Callable[[list[Any]], Iterable[Any]]


def export(
    folder: Path,
    *,
    equations: Sequence[str] = (),
    procedures: Sequence[str] = (),
    publications: Sequence[str] = (),
    method: str | Path | None = None,
    draw: Draw = Draw(),  # noqa: B008
    withhold: bool = False,
    language: str = "en",
    force: bool = False,
    progress: Progress = iter,
) -> dict[str, Any]:
    """Write the folder, and return the heading of its task file with the names of the files.

    `language` is that of the workbook. The other files are the same in any.
    """
    subjects = _subjects(method, equations, procedures, publications)
    check_free(folder / task_files.TASKS, force=force)
    # Answers from an earlier export would be wrong for this one, or would give it away.
    stale = [folder / name for name in task_files.REFERENCE_FILES if withhold]
    stale += _earlier_sheets(folder)
    for path in stale:
        check_free(path, force=force)
    tasks = _drawn(subjects, draw, progress)
    files = task_files.exported_files(tasks, draw, withhold=withhold, language=language)
    paths = {folder / name: content for name, content in files.items()}
    write_together(paths, force=force)
    for path in set(stale) - set(paths):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            message = Message("crosscheck_errors.export.cannot_remove", path=path, reason=error)
            raise InputError(message) from None
    content: dict[str, Any] = json.loads(files[task_files.TASKS])
    return content | {"tasks": len(content["tasks"]), "files": list(files)}


@job("crosscheck score", worded=["subjects.title"])
def score_file(
    task_file: str | Path,
    results: str | Path,
    *,
    equations: Sequence[str] = (),
    procedures: Sequence[str] = (),
    publications: Sequence[str] = (),
    method: str | Path | None = None,
    tolerance: float = TOLERANCE,
    digits: Counts = None,
    decimals: Counts = None,
    part: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Record:
    """Score the answers in the workbook of tasks, or in a table.

    The three lists narrow the check to a part of the export. `digits` or `decimals` say how the
    program rounds for display: a count for every output, or text such as "4, c=2".
    """
    task_file, results = Path(task_file), Path(results)
    method = Path(method) if method else None
    options = dict(locals())
    _check_tolerance(tolerance)
    display = Display.stated(digits, decimals)
    with recording("crosscheck score", options) as recorder:
        exported = task_files.read_export(task_file)
        tables = answer_tables(results, part=part, encoding=encoding, decimal=decimal)
        chosen = list(exported.questions)
        if equations or procedures or publications:
            chosen = [each.id for each in select(equations, procedures, publications)]
            if absent := [each for each in chosen if each not in exported.questions]:
                raise InputError(
                    Message(
                        "crosscheck_errors.export.no_tasks",
                        path=task_file,
                        subjects=Listed(absent[:5]),
                    )
                )
        left_out = [own for name, own in exported.questions.items() if name not in chosen]
        if left_out:
            warn(Message("crosscheck_errors.left_out", count=len(left_out)))
        set_aside = {question["id"] for own in left_out for question in own}
        own_subject = exported.own_subject(method)
        answers = answers_in(tables, exported.tasks(chosen, method=own_subject), set_aside)
        outcome = score(answers, tolerance, all_required=True, display=display)
        inputs = {"draw": asdict(exported.draw), "tasks_checksum": exported.checksum}
        return _record(recorder, answers, outcome, inputs)


# Not a job: replaying a record must never run the program that it names.
def run_program(
    command: Sequence[str],
    *,
    equations: Sequence[str] = (),
    procedures: Sequence[str] = (),
    publications: Sequence[str] = (),
    method: str | Path | None = None,
    draw: Draw = Draw(),  # noqa: B008
    tolerance: float = TOLERANCE,
    digits: Counts = None,
    decimals: Counts = None,
    timeout: float = TIMEOUT,
    progress: Progress = iter,
    laboratory: str | Path | None = None,
    heading: Mapping[str, str] | None = None,
) -> Record:
    """Run a program and score it. With no subject named it is offered all, and may decline some."""
    _check_tolerance(tolerance)
    display = Display.stated(digits, decimals)
    if not 0 < timeout <= _LONGEST_TIMEOUT:
        raise InputError(Message("crosscheck_errors.option.timeout", high=_LONGEST_TIMEOUT))
    if not command:
        raise InputError(Message("crosscheck_errors.program.missing"))
    read_heading(laboratory, heading)  # to refuse a fault in it before the long run
    named = {"equations": equations, "procedures": procedures, "publications": publications}
    subjects, all_required = _subjects(method, *named.values()), any((method, *named.values()))
    if all_required:
        answers = ask(command, _drawn(subjects, draw, progress), timeout)
    else:
        answers = _offer(command, subjects, draw, timeout, progress)
    outcome = score(answers, tolerance, all_required=all_required, display=display)
    tested = {row["id"] for row in outcome.tables["answers"]}
    outcome.tables["tasks"] = [t.question() for t in answers.tasks.values() if t.id in tested]
    options = {"program": command, **named, "tolerance": tolerance, "timeout": timeout}
    options |= {"digits": digits, "decimals": decimals}
    options |= {"method": Path(method)} if method else {}
    options |= {"laboratory": laboratory, "heading": heading}
    with recording("crosscheck run", options | asdict(draw)) as recorder:
        return _record(recorder, answers, outcome, {"draw": asdict(draw)})


def _subjects(method: str | Path | None, *named: Sequence[str]) -> list[Subject]:
    if method and any(named):
        raise InputError(Message("methods.alone"))
    if not method:
        return select(*named)
    file = read_method(method)
    with about(method):
        return [MethodSubject(file)]


def _offer(
    command: Sequence[str], subjects: list[Subject], draw: Draw, timeout: float, progress: Progress
) -> Answers:
    """One task of each subject first, so that no search is spent on what is declined."""
    firsts = [next(draw_tasks(subject, draw)) for subject in subjects]
    offered = ask(command, firsts, timeout)

    def taken_up(task: Task) -> bool:
        replies = (offered.get(task, label) for label in task.reference)
        silence = ("declined", "missing", "stopped", "not-reached")
        return any(not isinstance(each, Problem) or each.kind not in silence for each in replies)

    tasks = _drawn([task.subject for task in firsts if taken_up(task)], draw, progress)
    answers = ask(command, tasks, timeout) if tasks else Answers({})
    for task in firsts:
        if not taken_up(task):
            answers.tasks[task.id] = task
            answers.refusals[task.id] = offered.refusals.get(task.id, Problem("missing"))
    answers.incidents += [each for each in offered.incidents if each not in answers.incidents]
    answers.notices += [each for each in offered.notices if each not in answers.notices]
    return answers


def _drawn(subjects: list[Subject], draw: Draw, progress: Progress) -> list[Task]:
    return [task for subject in progress(subjects) for task in draw_tasks(subject, draw)]


def _earlier_sheets(folder: Path) -> list[Path]:
    try:
        earlier = task_files.read_export(folder / task_files.TASKS).questions
    except InputError:
        return []
    return [path for path in (folder / task_files.SHEETS).glob("*.csv") if path.stem in earlier]


def _check_tolerance(tolerance: float) -> None:
    if not _TIGHTEST <= tolerance <= _LOOSEST:
        low, high = Digits(_TIGHTEST), Digits(_LOOSEST)
        raise InputError(Message("crosscheck_errors.option.tolerance", low=low, high=high))


def _record(
    recorder: Recorder, answers: Answers, outcome: Score, inputs: Mapping[str, Any]
) -> Record:
    subjects = outcome.tables["subjects"]
    tested = {row["subject"] for row in subjects if row["verdict"] != "untested"}
    # The oracle leaves no trace of its own.
    for task in answers.tasks.values():
        for identifier in task.subject.equations if task.subject.id in tested else ():
            note_equation(identifier, find(identifier).form)
    for subject in by_subject(list(answers.tasks.values())):
        if method := subject.description():
            inputs = {**inputs, "method": method}
    counts = {
        "subjects": len(tested),
        "untested": len(subjects) - len(tested),
        "tasks": sum(row["tasks"] for row in subjects),
        "failed": sum(row["failed"] for row in subjects),
        "roundings_allowed": ROUNDINGS_ALLOWED,
    }
    results = {name: Result(value=count, u=0, unit="1") for name, count in counts.items()}
    return recorder.record(
        inputs=inputs, results=results, tables=outcome.tables, verdict=outcome.verdict
    )
