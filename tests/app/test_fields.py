"""The forms follow from the job models, and have words for all that those hold."""

import tomllib
from pathlib import Path
from typing import Literal

import numpy as np
import pytest

from gasref.app.examples import fill_example
from gasref.app.folder import Draft, WorkingFolder
from gasref.app.forms import FORMS
from gasref.app.labels import Labels, catalogue_names
from gasref.app.result_view import formula_view
from gasref.app.running import Run
from gasref.app.suggestions import SUGGESTIONS
from gasref.equations import catalogue, find, forms
from gasref.formats.forms.entries import entries_of
from gasref.formats.forms.fields import Field, model_fields
from gasref.formats.job_file import JobFile
from gasref.formats.validation_cases import OracleCase, load_cases
from gasref.jobs.eval import evaluate
from gasref.jobs.filled_form import filled_job, filled_options
from gasref.jobs.starters import starter
from gasref.messages import LANGUAGES, texts
from gasref.quantities import Q


def fields_by_path(fields, start=""):
    for each in fields:
        yield start + each.key, each
        yield from fields_by_path(each.fields, f"{start}{each.key}.")


def described(name):
    draft = Draft("job", {"identifier": "mp853.6"})
    found = fields_by_path(FORMS[name].fields(draft))
    return {path: x for path, x in found if not path.startswith(("values.", "bounds."))}


def test_a_new_key_gets_its_field_with_no_second_description():
    class Later(JobFile):
        carrier: Literal["He", "N2"] = "He"
        runs: list[int]

    assert model_fields(Later) == (
        Field("carrier", "choice", default="He", choices=("He", "N2")),
        Field("runs", "whole", many=True, required=True),
    )
    assert Labels("verify-gc", Draft("job"), "ru").label("carrier") == "carrier"


@pytest.mark.parametrize("name", FORMS)
def test_each_field_has_a_label(name):
    known = texts.entries("app_labels")
    assert [x for x in described(name) if known.keys().isdisjoint(catalogue_names(name, x))] == []


def test_each_label_hint_and_suggestion_has_a_field():
    names = {x for name in FORMS for path in described(name) for x in catalogue_names(name, path)}
    written = {*texts.entries("app_labels"), *texts.entries("app_hints"), *SUGGESTIONS}
    # Only an equation with several forms has this field.
    assert written - names == {"form"}


def test_an_error_that_the_page_rewords_takes_the_same_parameters():
    for key, entry in texts.entries("app_errors").items():
        own, usual = (texts.PLACEHOLDER.findall(x) for x in (entry["en"], texts.text(key, "en")))
        assert set(own) <= set(usual)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", ["verify-gc", "kfactor", "certify", "iso6143"])
def test_a_job_passes_through_its_form_unchanged(name, language, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file, content in {**starter(name).files(language), "k-co.json": b"{}"}.items():
        Path(file).write_bytes(content)
    form, keys = FORMS[name], tomllib.loads(Path(f"{name}.toml").read_text("utf-8"))
    fields = form.fields(Draft("job"))
    entries = entries_of(fields, {key: each for key, each in keys.items() if key != "format"})
    job, _ = filled_job(form.model, fields, entries, language, None)
    assert form.model.model_validate(tomllib.loads(job.decode())) == form.model.model_validate(keys)


@pytest.mark.filterwarnings("ignore:path is deprecated")  # ziamath, on Python 3.11
def test_each_equation_has_a_formula_and_an_example_that_gives_the_oracle_s_value(tmp_path):
    cases = [x for x in load_cases() if isinstance(x, OracleCase) and not x.refused]
    folder, form = WorkingFolder(tmp_path), FORMS["equation"]
    for equation in (each for first in catalogue() for each in forms(first.id)):
        run = Run(folder, form, Draft("job", {"identifier": equation.id}), "ru")
        run.draft.entries["form"] = equation.form if len(forms(equation.id)) > 1 else ""
        assert formula_view(run.draft, "ru")["image"].startswith("data:image/svg")
        fill_example(run)
        options = filled_options(form.fields(run.draft), run.draft.entries, "ru", None)
        results = evaluate(**options).results
        case = next(x for x in cases if find(x.equation, x.form) is equation)
        for name, expected in case.expected.items():
            found = results[name if name == "result" else f"result.{name}"]
            value = np.asarray(expected.value, dtype=float)
            assert Q(Q(found.value, found.unit), expected.unit).m == pytest.approx(value, rel=1e-9)
