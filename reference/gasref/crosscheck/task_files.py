"""The folder that `export` writes and `score` reads."""

import hashlib
import json
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from gasref.crosscheck.method import MethodSubject
from gasref.crosscheck.numbers import mapped, name_of
from gasref.crosscheck.selection import subject as subject_named
from gasref.crosscheck.subject import NO_VALUE, VERDICT, Subject
from gasref.crosscheck.tasks import Draw, Task, by_subject, input_columns, reference_for
from gasref.crosscheck.workbook import task_workbook
from gasref.errors import InputError
from gasref.formats.files import read_bytes
from gasref.formats.method_file import read_method
from gasref.formats.tables.reading import Table, read_table
from gasref.formats.tables.writing import table_csv
from gasref.jobs.method import text_digest
from gasref.messages import Digits, Message
from gasref.records.record import Rows
from gasref.reports.crosscheck.limits import ILL_CONDITIONED
from gasref.standards.files import check_format
from gasref.version import __version__
from gasref_oracle.digits import written

FORMAT = 1
TASKS, TEMPLATE, SHEETS = "tasks.json", "template.csv", "tasks"
WORKBOOK, METHOD_FILE = "tasks.xlsx", "method.toml"
REFERENCE_FILES = ("reference.json", "reference.csv")

_DIGITS = 20


def exported_files(
    tasks: list[Task], draw: Draw, *, withhold: bool, language: str
) -> dict[str, bytes]:
    """The content of each file, by its path within the folder."""
    groups = by_subject(tasks)
    content = {
        "format": FORMAT,
        "software": f"gasref {__version__}",
        # Without this setting, the file is as release 1.0.0 wrote it.
        **{key: x for key, x in asdict(draw).items() if key != "by_hand" or x},
        "subjects": [_description(subject, own) for subject, own in groups.items()],
        "tasks": [{**task.question(), "grade": task.grade} for task in tasks],
    }
    method = next((each.file for each in groups if isinstance(each, MethodSubject)), None)
    if method:
        content["method"] = text_digest(method)
    content["checksum"] = checksum(content)
    rows = [row for task in tasks for row in _reference_rows(task)]
    template = [[row["id"], row["output"], None, _blank_for_one(row["unit"])] for row in rows]
    files = {
        TASKS: _json(content),
        WORKBOOK: task_workbook(tasks, language),
        TEMPLATE: table_csv(["id", "output", "value", "unit"], template),
        **{_sheet_name(subject.id): _sheet(own) for subject, own in groups.items()},
    }
    if method:
        files[METHOD_FILE] = method.text.encode()
    if not withhold:
        reference = {"format": FORMAT, "tasks_checksum": content["checksum"], "answers": rows}
        cells = [
            [*blank[:2], float(row["value"]), blank[3], row["condition"]]
            for blank, row in zip(template, rows, strict=True)
        ]
        contents = _json(reference), table_csv(list(rows[0]), cells)
        files |= dict(zip(REFERENCE_FILES, contents, strict=True))
    return files


def checksum(content: dict[str, Any]) -> str:
    """Return the SHA-256 of the parsed content, which line ends and indentation do not change."""
    rest = {key: value for key, value in content.items() if key != "checksum"}
    return hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Export:
    """An exported folder whose checksum holds."""

    folder: Path
    checksum: str
    draw: Draw
    # The questions, by the id of their subject.
    questions: dict[str, list[dict[str, Any]]]
    # The digest of the laboratory's own method, if the tasks are drawn from one.
    method: str | None = None

    def own_subject(self, path: Path | None) -> MethodSubject | None:
        """Read the method at `path`, or else the export's copy. It must be that of the tasks."""
        if not (path or self.method):
            return None
        file = read_method(path := path or self.folder / METHOD_FILE)
        if text_digest(file) != self.method:
            raise InputError(Message("methods.other_method", path=path))
        return MethodSubject(file)

    def tasks(
        self,
        subjects: list[str],
        progress: Callable[[list[str]], Iterable[str]] = iter,
        method: Subject | None = None,
    ) -> list[Task]:
        """The answers are computed afresh. Those in the folder, if any, are never read."""
        tasks = []
        for identifier in progress(subjects):
            subject = method or subject_named(identifier)
            own = [self._task(subject, question) for question in self.questions[identifier]]
            _check_sheet(self.folder / _sheet_name(identifier), own)
            tasks += own
        return tasks

    def _task(self, subject: Subject, question: dict[str, Any]) -> Task:
        try:
            if question["units"] != {"inputs": subject.inputs, "outputs": subject.outputs}:
                raise InputError(Message("crosscheck_errors.export.other_units"))
            inputs = {name: mapped(float, question["inputs"][name]) for name in subject.inputs}
            return Task(question["id"], subject, inputs, reference_for(subject, inputs))
        except (*NO_VALUE, KeyError) as error:
            message = Message(
                "crosscheck_errors.export.unusable",
                path=self.folder / TASKS,
                task=question["id"],
                reason=error,
            )
            raise InputError(message) from None


def read_export(path: Path) -> Export:
    if not path.is_file():
        raise InputError(Message("crosscheck_errors.export.absent", path=path))
    raw = read_bytes(path)
    try:
        content = json.loads(raw)
        version, stated = content["format"], content["checksum"]
    except (ValueError, RecursionError, TypeError, KeyError):
        raise InputError(Message("crosscheck_errors.export.damaged", path=path)) from None
    check_format(version, FORMAT, str(path))
    if stated != checksum(content):
        raise InputError(Message("crosscheck_errors.export.changed", path=path))
    questions: dict[str, list[dict[str, Any]]] = {}
    try:
        draw = Draw(content["seed"], content["count"], content["ordinary"], "by_hand" in content)
        for question in content["tasks"]:
            checked = question | {"id": str(question["id"])}
            questions.setdefault(str(question["subject"]), []).append(checked)
    except (TypeError, KeyError):
        questions = {}
    if not questions or any(len(own) != draw.count for own in questions.values()):
        raise InputError(Message("crosscheck_errors.export.incomplete", path=path))
    return Export(path.parent, stated, draw, questions, content.get("method"))


def _reference_rows(task: Task) -> Rows:
    rows: Rows = [
        {
            "id": task.id,
            "output": label,
            "value": written(exact.value, _DIGITS),
            "unit": task.subject.outputs[name_of(label)],
            "condition": float(f"{exact.condition:.2g}"),
        }
        for label, exact in task.reference.items()
    ]
    if task.verdict is not None:
        value = str(int(task.verdict))
        rows.append(rows[0] | {"output": VERDICT, "value": value, "unit": "1", "condition": None})
    return rows


def _description(subject: Subject, tasks: list[Task]) -> dict[str, Any]:
    largest = max(task.condition for task in tasks)
    return {
        "id": subject.id,
        "title": subject.title,
        "statement": subject.statement,
        "equations": list(subject.equations),
        "largest_condition": float(f"{largest:.2g}"),
        "has_ill_conditioned": largest >= ILL_CONDITIONED,
    }


def _sheet_name(subject: str) -> str:
    return f"{SHEETS}/{subject}.csv"


def _columns(tasks: list[Task]) -> dict[str, list[float | None]]:
    units = tasks[0].subject.inputs
    return {f"{k} ({units[name_of(k)]})": cells for k, cells in input_columns(tasks).items()}


def _sheet(tasks: list[Task]) -> bytes:
    columns = _columns(tasks)
    rows = zip(tasks, *columns.values(), strict=True)
    return table_csv(["id", "grade", *columns], ([t.id, t.grade, *cells] for t, *cells in rows))


def _check_sheet(path: Path, tasks: list[Task]) -> None:
    """The other program may have worked from the sheet, so it must hold the same inputs."""
    if not path.exists() or read_bytes(path) == _sheet(tasks):
        return
    table = read_table(path)
    ids = table.text("id")
    if sorted(ids) != sorted(task.id for task in tasks):
        raise InputError(Message("crosscheck_errors.export.other_tasks", path=path))
    for header, cells in _columns(tasks).items():
        _check_column(table, header, ids, {t.id: x for t, x in zip(tasks, cells, strict=True)})


def _check_column(
    table: Table, header: str, ids: list[str], exported: dict[str, float | None]
) -> None:
    numbers = table.numbers(header, blanks=True).tolist()
    for at, (identifier, cell) in enumerate(zip(ids, table.text(header), strict=True)):
        if (numbers[at] if cell else None) != exported[identifier]:
            value = Digits(repr(exported[identifier] or 0))
            problem = Message("crosscheck_errors.export.other_number", value=value)
            raise table.error(at, problem, header)


def _blank_for_one(unit: str) -> str | None:
    """A column of ones and words would be taken for damaged numbers."""
    return None if unit == "1" else unit


def _json(content: dict[str, Any]) -> bytes:
    """One line for each element of a list, so that a task can be read and found."""

    def member(key: str, value: Any) -> str:
        if not isinstance(value, list):
            return f'"{key}": {json.dumps(value)}'
        return f'"{key}": [\n' + ",\n".join(f"  {json.dumps(each)}" for each in value) + "\n ]"

    return ("{\n " + ",\n ".join(member(*each) for each in content.items()) + "\n}\n").encode()
