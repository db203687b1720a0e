"""The workbook of tasks: a sheet for each subject, a row for each task, and cells to fill in."""

from gasref.crosscheck.numbers import flat, name_of
from gasref.crosscheck.tasks import Task, by_subject, input_columns
from gasref.formats.tables.xlsx import Sheet, workbook_xlsx
from gasref.reports.crosscheck.sheets import SheetTexts

# Excel's general format would round a longer number for display.
_LONGEST_SHOWN = 11
_EVERY_DIGIT = "0.00000000000000E+00"


def task_workbook(tasks: list[Task], language: str) -> bytes:
    return workbook_xlsx(_sheet(own, language) for own in by_subject(tasks).values())


def _sheet(tasks: list[Task], language: str) -> Sheet:
    subject, inputs = tasks[0].subject, input_columns(tasks)
    texts = SheetTexts(subject.id, subject.equations, subject.description(), language)
    outputs = list(flat(max((task.reference for task in tasks), key=len)))
    columns = [[task.id for task in tasks], *inputs.values()]
    names = [
        texts.id_header(),
        *(texts.input_header(label, subject.inputs[name_of(label)]) for label in inputs),
        *(texts.answer_header(label, subject.outputs[name_of(label)]) for label in outputs),
    ]
    # A list has its caption over its first member.
    captions = ["", *(texts.caption(label.replace("[1]", "")) for label in [*inputs, *outputs])]
    if tasks[0].margins:
        header, caption = texts.verdict()
        names, captions = [*names, header], [*captions, caption]
    lengths = [max(len(repr(x)) for x in cells) for cells in inputs.values()]
    return Sheet(
        texts.sheet_name(),
        names,
        list(zip(*columns, strict=True)),
        formats={at: _EVERY_DIGIT for at, n in enumerate(lengths, 1) if n > _LONGEST_SHOWN},
        remarks=texts.remarks(),
        captions=captions,
        to_fill=range(len(columns), len(names)),
    )
