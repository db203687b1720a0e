"""Fills a form with its example, which is that of `gasref init` where there is one."""

import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gasref.app.evaluation import chosen_equation
from gasref.app.filling import from_job, replacing
from gasref.app.places import all_places
from gasref.app.running import Run
from gasref.commands import run_command
from gasref.equations import find
from gasref.formats.forms.entries import PASTED, entries_of
from gasref.formats.validation_cases import OracleCase, load_cases
from gasref.jobs.starters import starter
from gasref.locations import CASES
from gasref.messages import Wording
from gasref.reports.document import Document
from gasref.reports.ftir.certify import FACTOR_FILE
from gasref.reports.saving import Keeping, renderer

_EQUATION = "mp853.6"
_TASKS: dict[str, Any] = {"equations": [_EQUATION], "draw": {"by_hand": True}}


def fill_example(run: Run) -> None:
    """Replace the run's draft, and save it."""
    old, form = run.draft, run.form
    if form.model:
        files = starter(form.name).files(run.language)
        new = from_job(run.folder, form, files, f"{form.name}.toml")
    else:
        new = run.folder.new_draft(form.name)
    if form.name == "equation" and (chosen := chosen_equation(old)):
        new.entries = {"identifier": chosen.id, "form": old.entries.get("form", "")}
    run.draft = replacing(old, new)
    with run.in_job_folder():
        if form.name in _KEYS:
            keys = _KEYS[form.name](run)
            run.draft.entries |= entries_of(form.fields(run.draft), keys)
        _show_as_pasted(run)


def _show_as_pasted(run: Run) -> None:
    """Put a table into the box for pasting, where the user sees what it should look like."""
    for place in all_places(run.form.fields(run.draft), run.draft.entries).values():
        if place.field.pasted_as and place.text and "." not in place.path:
            text = Path(place.text).read_text("utf-8")
            rows = (x if x.startswith("#") else x.replace(",", "\t") for x in text.splitlines())
            pasted = "\n".join(rows) if place.text.endswith(".csv") else text
            place.entries.update({place.field.key: "", place.field.key + PASTED: pasted})


def _started(run: Run, kind: str) -> list[str]:
    """Write a starter's files, and return the words that follow its first command."""
    run.folder.keep(run.draft.job, starter(kind).files(run.language))
    return shlex.split(starter(kind).COMMANDS[0])[2:]


def _certify(run: Run) -> dict[str, Any]:
    made = run_command("kfactor", {"job": "kfactor.toml"}, Wording(run.language))
    content = made.files[FACTOR_FILE]
    assert isinstance(content, bytes)
    return {"k_factors": run.keep(run.draft.entries["k_factors"], content)}


def _calibrate(run: Run) -> dict[str, Any]:
    points, *words = _started(run, "calibrate")
    flags = {flag.lstrip("-"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
    return {"points": points, "method": flags["method"], "prism": flags["prism"]}


def _equation(run: Run) -> dict[str, Any]:
    """The inputs of the chosen equation's first case against the oracle."""
    run.draft.entries.setdefault("identifier", _EQUATION)
    chosen = chosen_equation(run.draft)
    assert chosen
    cases = (
        x for x in load_cases(CASES / "oracle" / chosen.publication) if isinstance(x, OracleCase)
    )
    own = (x for x in cases if find(x.equation, x.form) is chosen and not x.refused)
    return {"values": dict(next(own).inputs)}


def _method_options(run: Run) -> dict[str, Any]:
    path, *words = _started(run, "method")
    return {"identifier": path, "values": dict(x.split("=", 1) for x in words if "=" in x)}


def _method(run: Run) -> dict[str, Any]:
    options = _method_options(run)
    run.draft.entries["identifier"] = options["identifier"]
    run.read_method()
    return options


def _score(run: Run) -> dict[str, Any]:
    """The reference's own answers stand in for those of a program."""
    run_command("crosscheck export", {"folder": "tasks", **_TASKS}, Wording(run.language))
    return {"task_file": "tasks/tasks.json", "results": "tasks/reference.csv"}


def _replay(run: Run) -> dict[str, Any]:
    made = run_command("eval", _method_options(run), Wording(run.language))
    name, document = next((k, x) for k, x in made.files.items() if isinstance(x, Document))
    assert made.record
    return {"path": run.keep(name, renderer(made.record, Keeping())(document))}


# What is entered after the starter's job, if the form has one.
_KEYS: dict[str, Callable[[Run], dict[str, Any]]] = {
    "certify": _certify,
    "calibrate": _calibrate,
    "equation": _equation,
    "method": _method,
    "export": lambda _: _TASKS,
    "score": _score,
    "attest": lambda _: {"only": _EQUATION},
    "replay": _replay,
}
