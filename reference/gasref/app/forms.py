"""The forms of the page. Their fields come from the job's model and the command's arguments."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from gasref.app import evaluation
from gasref.app.folder import Draft
from gasref.app.subjects import subject_fields
from gasref.attestation.suite import attest
from gasref.commands import paper_options
from gasref.crosscheck.jobs import export, score_file
from gasref.crosscheck.task_files import TASKS
from gasref.formats.forms.fields import Field, argument_fields, model_fields, with_pasting, without
from gasref.formats.heading import HeadingKeys, LaboratoryFile, read_heading
from gasref.formats.job_file import JobFile
from gasref.jobs.eval import evaluate
from gasref.jobs.filled_form import OPTIONS
from gasref.jobs.ftir.certify import CertificationJob, certify
from gasref.jobs.ftir.kfactor import FactorJob, kfactor
from gasref.jobs.gc.job_file import VerificationJob
from gasref.jobs.gc.verify import verify_gc
from gasref.jobs.iso6143.calibrate import iso6143
from gasref.jobs.iso6143.job_file import Iso6143Job
from gasref.jobs.prism.calibrate import calibrate
from gasref.jobs.replay import replay
from gasref.reports.ftir.certify import FACTOR_FILE

# A spreadsheet puts its cells on the clipboard with tabs between them.
_TABLE = ".tsv"
# A function takes the heading as a mapping, and checks it against this model.
_HEADING = Field("heading", "section", fields=model_fields(HeadingKeys))


@dataclass(frozen=True)
class Form:
    """One form.

    Attributes:
        name: Its address, and its key in the catalogue.
        function: Its arguments are the options. With a `model`, the first of them is the job.
        hidden: The arguments that the page does not ask for.
        pasted: The keys that take pasted text in place of a file, with that file's suffix.
        caption: The path of the entry that tells one result from another in the list.
        follows: The form that a result leads to, and the result's file for each key there.
        button: The key of the words on the button that runs it.
        adapted: Gives the fields where they depend on what is typed.
    """

    name: str
    command: str
    function: Callable[..., object]
    model: type[JobFile] | None = None
    hidden: Sequence[str] = ()
    pasted: Mapping[str, str] = field(default_factory=dict)
    caption: str = ""
    follows: tuple[str, Mapping[str, str]] | None = None
    button: str = "run"
    adapted: Callable[[Sequence[Field], Draft], Sequence[Field]] = lambda fields, _: fields

    @property
    def job_argument(self) -> str:
        return argument_fields(self.function)[0].key

    def fields(self, draft: Draft) -> tuple[Field, ...]:
        arguments = argument_fields(self.function, self.hidden)
        own = [_HEADING if each.key == _HEADING.key else each for each in arguments]
        papers = paper_options(self.command)
        options = (*papers, *own)
        if self.model:
            keys = model_fields(self.model)
            options = without(options, [self.job_argument, *(each.key for each in keys)])
            section = Field(OPTIONS, "section", required=True, fields=options)
            options = (*keys, section) if options else keys
        return with_pasting(self.adapted(options, draft), self.pasted)


_ALL = (
    Form(
        "verify-gc",
        "verify-gc",
        verify_gc,
        VerificationJob,
        hidden=["encoding"],
        pasted={"table": _TABLE},
        caption="instrument.serial",
    ),
    Form(
        "kfactor",
        "kfactor",
        kfactor,
        FactorJob,
        caption="gas",
        follows=("certify", {"k_factors": FACTOR_FILE}),
    ),
    Form("certify", "certify", certify, CertificationJob, caption="mixture.cylinder"),
    Form(
        "iso6143",
        "iso6143",
        iso6143,
        Iso6143Job,
        pasted=dict.fromkeys(("standards", "samples", "covariances"), _TABLE),
        caption="instrument",
    ),
    Form("calibrate", "calibrate", calibrate, pasted={"points": _TABLE}, caption="instrument"),
    Form(
        "equation",
        "eval",
        evaluate,
        hidden=["laboratory", "heading"],
        caption="identifier",
        adapted=evaluation.equation_fields,
    ),
    Form(
        "method",
        "eval",
        evaluate,
        hidden=["form"],
        pasted={"identifier": ".toml"},
        caption="identifier",
        adapted=evaluation.method_fields,
    ),
    Form(
        "export",
        "crosscheck export",
        export,
        hidden=["folder", "force", "language", "progress"],
        pasted={"method": ".toml"},
        follows=("score", {"task_file": TASKS}),
        button="make_tasks",
        adapted=subject_fields,
    ),
    Form(
        "score",
        "crosscheck score",
        score_file,
        caption="results",
        button="compare",
        adapted=subject_fields,
    ),
    Form(
        "attest",
        "attest",
        attest,
        hidden=["cases", "progress", "one_process"],
        caption="only",
        button="attest",
    ),
    Form("replay", "replay", replay, caption="path", button="replay"),
    Form("laboratory", "", read_heading, LaboratoryFile, hidden=["keys"], button="save"),
)
FORMS = {form.name: form for form in _ALL}
