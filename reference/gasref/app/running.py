"""Runs a filled form through the code of its command, and saves the result."""

from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from gasref.app import laboratory
from gasref.app.evaluation import method_inputs
from gasref.app.filling import add_first_sections, fitted
from gasref.app.folder import Draft, Listed, WorkingFolder
from gasref.app.forms import Form
from gasref.app.labels import Labels
from gasref.app.places import Place, all_places, for_each_key, placed
from gasref.app.result_view import result_view
from gasref.attestation.suite import attest, case_steps
from gasref.commands import Delivery, delivery_of, run_command
from gasref.errors import GasrefError
from gasref.formats.files import confined
from gasref.formats.forms.entries import is_blank
from gasref.jobs.filled_form import FormError, filled_job, filled_options
from gasref.messages import Message, Wording
from gasref.progress import steps
from gasref.reports.attestation import protocol, summary
from gasref.reports.document import Paragraph, Strong
from gasref.reports.saving import Keeping, Placement, save_result
from gasref.reports.workbooks import workbooks


@dataclass
class Run:
    """A form in the worker's hands."""

    folder: WorkingFolder
    form: Form
    draft: Draft
    language: str
    keeping: Keeping = field(default_factory=Keeping)
    job_file: str = ""

    @contextmanager
    def in_job_folder(self) -> Iterator[None]:
        """Within the block paths are as the form has them. Errors go into the draft."""
        self.draft.errors = {}
        try:
            (place := self.folder.job_folder(self.draft.job)).mkdir(parents=True, exist_ok=True)
            with chdir(place), confined(self.folder.root):
                yield
        except GasrefError as error:
            self._note(error)
        finally:
            self.folder.save_draft(self.form.name, self.draft)

    def read_method(self) -> None:
        """Give the form a field for each input of the own method."""
        own = self.form.fields(self.draft)[:1]
        options = filled_options(own, self.draft.entries, self.language, self.keep)
        self.draft.inputs = method_inputs(options["identifier"])
        self.draft.entries = fitted(self.form.fields(self.draft), self.draft.entries)

    def calculate(self) -> str:
        """Run the command, and return the name of its result."""
        if self.form.name == "method":
            self.read_method()
        self._drop_blank_sections()
        options, out = self._options(), self.folder.new_result(self.form.name)
        wording, keeping = self._labels.wording(self._places), self.keeping
        if self.form.name == "attest":
            made = _attestation(options, wording)
        elif self.form.name == "export":
            made = _tasks({**options, "folder": out}, wording)
        else:
            made = run_command(self.form.command, options, wording, keeping)
        notes = []
        if made.record:
            place = Placement(self.form.command, out, force=False, docx=True)
            tables = workbooks(made.record, self.language)
            saved = save_result(place, made.record, {**made.files, **tables}, keeping)
            notes, files = saved.notes, [*saved.files[1:], saved.files[0]]
        else:
            files = sorted(each for each in out.iterdir() if each.is_file())
        view = result_view(made, notes, wording)
        caption = self._places.get(self.form.caption)
        listed = Listed(
            out.name,
            self.form.name,
            datetime.now().isoformat(" ", "seconds"),
            caption.text if caption else "",
            made.record.verdict if made.record else None,
            [each.relative_to(out).as_posix() for each in files],
            asdict(replace(self.draft, replaced=None)),
        )
        self.folder.save_listing(listed, view | {"language": self.language, "job": self.job_file})
        return out.name

    def save_laboratory(self) -> None:
        """Let the form head the later reports. A blank one leaves them without a letterhead."""
        if is_blank(self.draft.entries):
            laboratory.forget_laboratory(self.folder)
        else:
            laboratory.save_laboratory(self.folder, self._options()[self.form.job_argument])

    def keep(self, name: str, content: bytes) -> str:
        return self.folder.keep(self.draft.job, {name: content})[name]

    @property
    def _places(self) -> dict[str, Place]:
        return all_places(self.form.fields(self.draft), self.draft.entries)

    @property
    def _labels(self) -> Labels:
        return Labels(self.form.name, self.draft, self.language)

    def _options(self) -> dict[str, Any]:
        entries, own = dict(self.draft.entries), self._places.get(laboratory.KEY)
        if own and not own.is_filled and laboratory.has_laboratory(self.folder):
            entries[own.path] = laboratory.copy_laboratory(self.folder, self.draft.job)
        filled = self.form.fields(self.draft), entries, self.language, self.keep
        if not self.form.model:
            return filled_options(*filled)
        job, options = filled_job(self.form.model, *filled)
        self.job_file = self.folder.keep_job(self.draft.job, self.form.name, job)
        return {self.form.job_argument: Path(self.job_file), **options}

    def _drop_blank_sections(self) -> None:
        for place in self._places.values():
            if isinstance(items := place.entries.get(place.field.key), list) and not place.number:
                items[:] = [each for each in items if not is_blank(each)]

    def _note(self, error: GasrefError) -> None:
        add_first_sections(self.form.fields(self.draft), self.draft.entries)
        known, errors = self._places, self.draft.errors
        skip: Sequence[str] = [self.job_file, self.draft.entries.get("identifier", "")]
        for problem in error.problems if isinstance(error, FormError) else [error.message]:
            for each in for_each_key(problem):
                path, message = placed(each, known, skip)
                errors.setdefault(path, self._labels.wording(known, path)(message))


def _tasks(options: dict[str, Any], wording: Wording) -> Delivery:
    progress = partial(steps, Message("crosscheck_cli.progress"))
    made = run_command("crosscheck export", {**options, "progress": progress}, wording)
    # The page has its own next step.
    terminal = Paragraph(wording(Message("crosscheck_summary.next_step")))
    rest = [each for each in made.summary if each != terminal]
    return replace(made, summary=[Paragraph(Strong(wording(Message("app.fill_workbook")))), *rest])


def _attestation(options: dict[str, Any], wording: Wording) -> Delivery:
    record = attest(**options, progress=case_steps, one_process=True).record
    files = {protocol.PROTOCOL_FILE: protocol.protocol(record, wording.language)}
    return delivery_of(record, summary.summary(record, wording), files)
