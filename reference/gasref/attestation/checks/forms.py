"""What is typed or pasted in a form of the page, on its way into a job."""

import tomllib
from typing import Any

from gasref.attestation.check import Outputs, check
from gasref.errors import InputError
from gasref.formats.forms.entries import entries_of, keys_of, written_job
from gasref.formats.forms.fields import model_fields
from gasref.formats.forms.pasted import pasted_values
from gasref.jobs.gc.job_file import VerificationJob


@check
def pasted(text: str, language: str) -> Outputs:
    """`read` is the values, or the key of the refusal."""
    try:
        return {"read": " | ".join(pasted_values(text, language))}
    except InputError as error:
        return {"read": error.key}


@check
def verification_job(entries: dict[str, Any], language: str, job: str) -> Outputs:
    """Whether the entries give this job, and whether the job survives being opened in the form."""
    fields, wanted = model_fields(VerificationJob), tomllib.loads(job)

    def written(typed: dict[str, Any]) -> dict[str, Any]:
        keys = keys_of(fields, typed, language, lambda name, _: name)
        return tomllib.loads(written_job(VerificationJob, keys).decode())

    opened = entries_of(fields, {key: each for key, each in wanted.items() if key != "format"})
    return {"written": written(entries) == wanted, "reopened": written(opened) == wanted}
