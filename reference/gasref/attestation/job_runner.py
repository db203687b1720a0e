"""Runs a case that goes from files to a command's results, documents and verdict."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import chdir
from functools import cache
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from gasref.attestation import places
from gasref.attestation.comparison import compare
from gasref.attestation.executed_lines import unwatched
from gasref.attestation.programs import run_script
from gasref.commands import Delivery, deliver
from gasref.errors import GasrefError, InputError
from gasref.formats.job_cases import Generated, Shown, Step
from gasref.formats.validation_cases import JobCase
from gasref.messages import Listed, Message
from gasref.quantities import Q
from gasref.reports.status import error_status
from gasref.tracing import trace

_STEP = re.compile(r"\[(?P<choice>[^\]]*)\]|\.?(?P<key>[^.\[]+)")
_FUNCTION = re.compile(r"(u|count)\((.*)\)")
_PLACES_QUOTED = 4
# For each shared step, the files that it read and those that it wrote.
_shared: dict[str, list[tuple[dict[Path, bytes], dict[str, bytes]]]] = defaultdict(list)


def job_problems(case: JobCase) -> list[Message]:
    """Run the case in a folder of its own, and return all that is not as it expects."""
    with TemporaryDirectory(prefix="gasref-") as folder, chdir(folder):
        _prepare(case)
        try:
            if case.command == "crosscheck run":
                delivery = run_script(case.language, **case.options)
            else:
                delivery = deliver(case.command, case.options, case.language)
        except GasrefError as error:
            if case.refused is None:
                raise
            return list(_refusal_problems(case, error))
    if case.refused:
        return [_problem("accepted", name=case.refused)]
    checks = _output_problems, _verdict_problems, _warning_problems, _file_problems, _shown_problems
    with unwatched():
        return [problem for check in checks for problem in check(case, delivery)]


def _prepare(case: JobCase) -> None:
    """Write the files, run the earlier steps, and then make what depends on their files."""
    waiting = dict(case.files)
    edits = dict(case.edits)
    for step in (None, *case.before):
        if step:
            for name, content in _files_of(step).items():
                _write(Path(step.out, name), content)
        while ready := [name for name, file in waiting.items() if _can_be_made(file)]:
            for name in ready:
                _write(Path(name), _content(waiting.pop(name)))
        for name in [name for name in edits if Path(name).exists()]:
            _edit(Path(name), edits.pop(name))
    if waiting or edits:
        raise InputError(_problem("no_file", name=Listed([*waiting, *edits])))


def _can_be_made(file: str | Generated) -> bool:
    return isinstance(file, str) or file.of is None or Path(file.of).exists()


def _files_of(step: Step) -> dict[str, bytes]:
    earlier = _shared[step.model_dump_json()]
    for read, written in earlier:
        if all(path.is_file() and path.read_bytes() == read[path] for path in read):
            return written
    with trace() as used:
        files = deliver(step.command, step.options, "en").files
    written = {name: content for name, content in files.items() if isinstance(content, bytes)}
    if step.shared:
        paths = [Path(each).resolve().relative_to(Path.cwd().resolve()) for each in used.files]
        earlier.append(({path: path.read_bytes() for path in paths}, written))
    return written


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def _content(file: str | Generated) -> bytes:
    if isinstance(file, str):
        return file.encode()
    source = (Path(file.of).read_bytes(),) if file.of else ()
    return _generated(file.made_by, source, json.dumps(file.arguments))


@cache
def _generated(name: str, source: tuple[bytes, ...], arguments: str) -> bytes:
    module, _, function = name.rpartition(".")
    generate = getattr(import_module(f"gasref_oracle.made_up.{module}"), function)
    with unwatched():
        made: str | bytes = generate(*source, **json.loads(arguments))
    return made.encode() if isinstance(made, str) else made


def _edit(path: Path, changes: Sequence[tuple[str, str]]) -> None:
    content = path.read_bytes()
    for old, new in changes:
        if old.encode() not in content:
            raise InputError(_problem("no_text", name=path.name, text=repr(old)))
        content = content.replace(old.encode(), new.encode(), 1) if old else content + new.encode()
    path.write_bytes(content)


def _refusal_problems(case: JobCase, error: GasrefError) -> Iterator[Message]:
    if case.refused not in (keys := list(error.message.all_keys())):
        yield _problem("other_refusal", expected=case.refused, key=Listed(keys), reason=error)
    for name in case.naming:
        if name not in error.message.text(case.language):
            yield _problem("not_named", name=repr(name), reason=error)
    if case.status not in (None, status := error_status(error)):
        yield _problem("unequal", name="status", computed=status, expected=case.status)


def _output_problems(case: JobCase, delivery: Delivery) -> Iterator[Message]:
    for name, expected in case.expected.items():
        try:
            yield from compare(name, output(delivery.content, name), expected).problems
        except (LookupError, TypeError):
            yield _problem("no_output", name=name)
        except InputError as error:
            yield error.message.about(name)


def output(content: Mapping[str, Any], name: str) -> Any:
    """Return a result as a quantity, `u(result)`, `count(path)`, or what a path leads to."""
    function, path = call.groups() if (call := _FUNCTION.fullmatch(name)) else (None, name)
    found = content.get("results", {}).get(path)
    if found is None:
        found = {**content.get("tables", {}), **content}
        for step in _STEP.finditer(path):
            found = _chosen(found, step["choice"]) if step["choice"] else _at(found, step["key"])
    if function == "count":
        return len(found)
    if isinstance(found, Mapping) and {"value", "u", "unit"} <= set(found):
        return Q(np.asarray(found["u" if function else "value"])[()], found["unit"])
    return found


def _at(found: Any, key: str) -> Any:
    """A key of a list of rows gives a column, or the cell if one row was chosen."""
    if isinstance(found, Mapping):
        return found[key]
    cells = [row[key] for row in found]
    return cells[0] if isinstance(found, tuple) and len(cells) == 1 else cells


def _chosen(rows: Any, choice: str) -> Any:
    """Choose by a number, which counts from 1 or back from -1, or by `column=value, …`."""
    if "=" not in choice:
        return rows[int(choice) - (int(choice) > 0)]
    wanted = [[part.strip() for part in each.split("=")] for each in choice.split(",")]
    return tuple(row for row in rows if all(str(row.get(key)) == text for key, text in wanted))


def _verdict_problems(case: JobCase, delivery: Delivery) -> Iterator[Message]:
    if case.status not in (None, delivery.status):
        yield _problem("unequal", name="status", computed=delivery.status, expected=case.status)
    if case.verdict is None:
        return
    stated = [("verdict", delivery.content["verdict"])]
    for name, content in {"summary": delivery.summary, **delivery.files}.items():
        # A later box may judge one part, and the first judges the whole.
        stated += [(name, box.verdict) for box in places.verdict_boxes(content)][:1]
    for name, verdict in stated:
        if (verdict or "none") != case.verdict:
            yield _problem("unequal", name=name, computed=verdict or "none", expected=case.verdict)


def _warning_problems(case: JobCase, delivery: Delivery) -> Iterator[Message]:
    given = {key: message for message in delivery.warnings for key in message.all_keys()}
    yield from (_problem("unknown_key", key=key) for key in case.unknown_keys())
    yield from (_problem("no_warning", key=key) for key in case.warns if key not in given)
    for message in delivery.warnings:
        keys = set(message.all_keys())
        if case.never_warns is True:
            unwanted = keys.isdisjoint(case.warns)
        else:
            unwanted = not keys.isdisjoint(case.never_warns or ())
        if unwanted:
            yield _problem("warning", key=message.key, text=message)


def _file_problems(case: JobCase, delivery: Delivery) -> Iterator[Message]:
    yield from (_problem("no_file", name=f) for f in case.writes if f not in delivery.files)
    yield from (_problem("file", name=f) for f in case.never_writes if f in delivery.files)


def _shown_problems(case: JobCase, delivery: Delivery) -> Iterator[Message]:
    contents = {"summary": delivery.summary, **delivery.files}
    for name in dict.fromkeys(shown.where for shown in case.shown):
        if name not in contents:
            yield _problem("no_file", name=name)
            continue
        within = places.places_in(contents[name], name)
        for shown in case.shown:
            if shown.where == name:
                yield from _place_problems(shown, within, case.language)


def _place_problems(shown: Shown, within: list[places.Place], language: str) -> Iterator[Message]:
    candidates = places.labelled(within, shown, language)
    found = any(places.holds(place, shown, language) for place in candidates)
    what = " ".join(filter(None, (*shown.figures, shown.unit, shown.says)))
    place = " / ".join((shown.where, *shown.at))
    if found and shown.absent:
        yield _problem("shown", what=what, place=place)
    elif not found and not shown.absent:
        there = Listed(repr(each.text) for each in candidates[:_PLACES_QUOTED])
        yield _problem("not_shown", what=what, place=place, found=there if candidates else None)


def _problem(key: str, /, **parameters: object) -> Message:
    return Message(f"attestation_cases.problem.{key}", **parameters)
