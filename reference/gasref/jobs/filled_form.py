"""Gives the options of a command from a filled form, and writes its job."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from gasref.errors import InputError, about
from gasref.formats.forms.entries import Entries, Keep, keys_of, not_given, written_job
from gasref.formats.forms.fields import Field
from gasref.formats.job_file import JobFile
from gasref.invalid import all_problems
from gasref.jobs.assignments import correlations
from gasref.messages import Message

# The section of a job's form that holds the command's own options.
OPTIONS = "options"


class FormError(InputError):
    """All `problems` that are found in a form, each about its key."""

    def __init__(self, problems: Sequence[Message]) -> None:
        super().__init__(problems[0])
        self.problems = problems


def filled_job(
    model: type[JobFile], fields: Sequence[Field], entries: Entries, language: str, keep: Keep
) -> tuple[bytes, dict[str, Any]]:
    """Return the job's text and the command's options. Its files are in the current folder."""
    keys = keys_of(fields, entries, language, keep)
    options = keys.pop(OPTIONS, {})
    try:
        model.model_validate(keys, context={"folder": Path()})
    except ValidationError as error:
        raise FormError(all_problems(error)) from None
    return written_job(model, keys), options


def filled_options(
    fields: Sequence[Field], entries: Entries, language: str, keep: Keep
) -> dict[str, Any]:
    """Return the options of a command that takes no job."""
    options = keys_of(fields, entries, language, keep)
    if problems := list(not_given(fields, options)):
        raise FormError(problems)
    if pairs := options.get("correlations"):
        with about("correlations"):
            options["correlations"] = correlations([f"{a}={b}" for a, b in pairs.items()])
    return options
