"""Takes the other program's answers from the workbook of tasks, or from a table of answers."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from gasref.crosscheck.answers import Answers, Problem, answer_from, shortened
from gasref.crosscheck.numbers import flat, name_of
from gasref.crosscheck.subject import VERDICT
from gasref.crosscheck.tasks import Task
from gasref.errors import InputError, about
from gasref.formats.files import read_bytes
from gasref.formats.tables.numbers import decimal_mark, is_number
from gasref.formats.tables.reading import Table, from_grid, parse_table
from gasref.formats.tables.workbook import is_workbook, read_sheets
from gasref.messages import Digits, Listed, Message
from gasref.quantities.unit_parser import parse_unit

_ID = ("id", "task", "задание")
_VALUE = ("value", "answer", "result", "значение", "ответ", "результат")
_WITH_UNIT = re.compile(r"(\S*[0-9])(?:\s+(.+)|(%))")
_ANSWER_MARK = re.compile(r"(?:answer|ответ)\s*:\s*", re.IGNORECASE)
_LABEL_AND_UNIT = re.compile(r"(\w+(?:\[\d+\])*)\s*(?:,\s*(.+)|\((.+)\))?")


@dataclass(frozen=True)
class _Cell:
    """One cell of answers that is not empty, and what its row and its column say of it."""

    table: Table
    row: int
    identifier: str
    label: str
    text: str
    value: float
    unit: str


def answer_tables(
    path: Path, *, part: str | None, encoding: str | None, decimal: str | None
) -> list[Table]:
    """Read each sheet that has columns of answers as the export heads them, or else one table."""
    content = read_bytes(path)
    if is_workbook(content) and part is None:
        mark, tables = decimal_mark(decimal), []
        with about(path):
            for name, grid in read_sheets(content).items():
                if any(_ANSWER_MARK.match(cell) for row in grid.rows for cell in row):
                    with about(name):
                        tables.append(from_grid(grid, f"{path}: {name}", mark, _ID))
        if tables := [each for each in tables if _answer_columns(each)]:
            return tables
    return [
        parse_table(content, str(path), part=part, encoding=encoding, decimal=decimal, expect=_ID)
    ]


def answers_in(tables: list[Table], tasks: list[Task], set_aside: Collection[str] = ()) -> Answers:
    """Read the answers to `tasks`, and skip those to the exported tasks that are `set_aside`."""
    answers = Answers.to(tasks)
    known = {_key(identifier): identifier for identifier in [*answers.tasks, *set_aside]}
    source = tables[0].source
    if not any(_key(each) in known for table in tables for each in _ids(table)):
        raise InputError(
            Message("crosscheck_errors.answers.other_export", path=source, example=tasks[0].id)
        )
    cells: list[_Cell] = []
    for table in tables:
        if columns := _answer_columns(table):
            _check_inputs(table, [answers.tasks.get(known.get(_key(x), "")) for x in _ids(table)])
            cells += _task_sheet_cells(table, columns)
        else:
            cells += _template_cells(table)
    if not cells and _answer_columns(tables[0]):
        raise InputError(Message("crosscheck_errors.answers.none", path=source))
    for cell in cells:
        if (identifier := known.get(_key(cell.identifier), "")) not in set_aside:
            _enter(cell, answers.tasks.get(identifier), answers)
    return answers


def _enter(cell: _Cell, task: Task | None, answers: Answers) -> None:
    labels = list(task.reference) if task else []
    if task and task.margins and _key(cell.label) in (VERDICT, "заключение"):
        answers.add_verdict(task, cell.text)
        return
    if not cell.label and len(labels) > 1:
        problem = Message("crosscheck_errors.answers.which_output", names=Listed(labels))
        raise cell.table.error(cell.row, problem)
    label = _matching(cell.label, labels) if cell.label else next(iter(labels), None)
    if task is None or label is None:
        row = Message("crosscheck_errors.answers.row", row=cell.table.rows[cell.row])
        place = shortened(f"{cell.identifier} {cell.label}") if cell.identifier else row
        answers.notices.append(Problem.explained("unknown", place))
    elif is_number(cell.text):
        wanted = task.subject.outputs[name_of(label)]
        answers.add(task, label, answer_from(cell.value, cell.text, cell.unit, wanted))
    else:
        answers.add(task, label, Problem("not-a-number", shortened(cell.text)))


def _template_cells(table: Table) -> Iterator[_Cell]:
    column = table.require(*_VALUE)
    labels = _optional(table, "output", "величина")
    units = [each or table.unit(column) for each in _optional(table, "unit", "units", "единица")]
    return _cells(table, column, labels, units)


def _task_sheet_cells(table: Table, columns: dict[int, tuple[str, str]]) -> Iterator[_Cell]:
    for column, (label, unit) in columns.items():
        yield from _cells(table, column, [label] * len(table), [unit] * len(table))


def _cells(table: Table, column: int, labels: list[str], units: list[str]) -> Iterator[_Cell]:
    texts, own_units = zip(*map(_number_and_unit, table.columns[column]), strict=True)
    values, ids = _numbers(table, column, texts), _ids(table)
    for at, text in enumerate(texts):
        if text:
            yield _Cell(
                table, at, ids[at], labels[at], text, values[at], own_units[at] or units[at]
            )


def _numbers(table: Table, column: int, cells: Iterable[str]) -> list[float]:
    """One cell that holds an error must not keep the rest from being read. It gives NaN."""
    columns = list(table.columns)
    columns[column] = [cell if is_number(cell) else "" for cell in cells]
    return list(replace(table, columns=columns).numbers(column, blanks=True, gaps=True).tolist())


def _answer_columns(table: Table) -> dict[int, tuple[str, str]]:
    """The label and the unit of each column that is headed like `Answer: c, mg/m3`."""
    marks = {at: _ANSWER_MARK.match(name) for at, name in enumerate(table.names)}
    return {at: _headed(table.names[at][mark.end() :]) for at, mark in marks.items() if mark}


def _headed(header: str) -> tuple[str, str]:
    match = _LABEL_AND_UNIT.fullmatch(header)
    return (match[1], match[2] or match[3] or "") if match else (header, "")


def _check_inputs(table: Table, tasks: list[Task | None]) -> None:
    """A changed input would make a right program look wrong. Later columns are the user's own."""
    inputs = [flat(task.inputs) if task else {} for task in tasks]
    known = list(dict.fromkeys(label for own in inputs for label in own))
    labels = [_matching(_headed(name)[0], known) for name in table.names]
    for label in (each for each in known if each in labels):
        column = labels.index(label)
        numbers = _numbers(table, column, table.columns[column])
        for at, own in enumerate(inputs):
            if label in own and numbers[at] != own[label]:
                value = Digits(repr(own[label]))
                problem = Message("crosscheck_errors.answers.other_input", value=value)
                raise table.error(at, problem, column)


def _ids(table: Table) -> list[str]:
    return [each.strip() for each in table.text(table.require(*_ID))]


def _matching(label: str, labels: list[str]) -> str | None:
    """Case is ignored, unless it tells two outputs apart, as c from C."""
    alike = [each for each in labels if _key(each) == _key(label)]
    return label if label in labels else alike[0] if len(alike) == 1 else None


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
