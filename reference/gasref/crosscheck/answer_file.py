"""Takes the other program's answers from a table."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace

from gasref.crosscheck.answers import Answers, Problem, answer_from, shortened
from gasref.crosscheck.numbers import name_of
from gasref.crosscheck.tasks import Task
from gasref.errors import InputError
from gasref.formats.tables.numbers import is_number
from gasref.formats.tables.reading import Table
from gasref.messages import Listed, Message
from gasref.quantities.unit_parser import parse_unit

_WITH_UNIT = re.compile(r"(\S*[0-9])(?:\s+(.+)|(%))")


def answers_in(table: Table, tasks: list[Task], set_aside: Collection[str] = ()) -> Answers:
    """Read the answers to `tasks`, and skip those to the exported tasks that are `set_aside`."""
    answers = Answers.to(tasks)
    ids = [each.strip() for each in table.text(table.require("id", "task", "задание"))]
    column = table.require("value", "answer", "result", "значение", "ответ", "результат")
    labels = _optional(table, "output", "величина")
    units = _optional(table, "unit", "units", "единица")
    known = {_key(identifier): identifier for identifier in [*answers.tasks, *set_aside]}
    if not any(_key(each) in known for each in ids):
        raise InputError(
            Message(
                "crosscheck_errors.answers.other_export", path=table.source, example=tasks[0].id
            )
        )
    cells, own_units = zip(*map(_number_and_unit, table.columns[column]), strict=True)
    # One cell that holds an error is one failed answer, and must not keep the rest from being read.
    columns = list(table.columns)
    columns[column] = [cell if is_number(cell) else "" for cell in cells]
    values = replace(table, columns=columns).numbers(column, blanks=True, gaps=True).tolist()

    for at, cell in enumerate(cells):
        identifier = known.get(_key(ids[at]))
        if identifier in set_aside or not cell:
            continue
        task = answers.tasks.get(identifier or "")
        label = _key(labels[at])
        if task and not label:
            if len(task.reference) > 1:
                names = Listed(task.reference)
                raise table.error(
                    at, Message("crosscheck_errors.answers.which_output", names=names)
                )
            (label,) = task.reference
        label = {_key(each): each for each in (task.reference if task else ())}.get(label, label)
        if task is None or label not in task.reference:
            row = Message("crosscheck_errors.answers.row", row=table.rows[at])
            place = shortened(f"{ids[at]} {labels[at]}") or row
            answers.notices.append(Problem.explained("unknown", place))
        elif is_number(cell):
            unit = own_units[at] or units[at] or table.unit(column)
            wanted = task.subject.outputs[name_of(label)]
            answers.add(task, label, answer_from(values[at], cell, unit, wanted))
        else:
            answers.add(task, label, Problem("not-a-number", shortened(cell)))
    return answers


def _key(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def _optional(table: Table, *names: str) -> list[str]:
    column = table.find(*names)
    return [""] * len(table) if column is None else [each.strip() for each in table.text(column)]


def _number_and_unit(cell: str) -> tuple[str, str]:
    """Split `0.57%` or `2.3 ng`."""
    match = None if is_number(cell) else _WITH_UNIT.fullmatch(cell)
    if not (match and is_number(match[1])):
        return cell, ""
    try:
        parse_unit(unit := match[2] or match[3])
    except InputError:
        return cell, ""
    return match[1], unit
