"""The addresses of the page, and what each button does."""

import io
import mimetypes
import zipfile
from collections.abc import Callable
from copy import deepcopy
from pathlib import PurePosixPath
from typing import Any

from flask import Flask, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue as Response
from werkzeug.exceptions import HTTPException

from gasref.app import filling, layout
from gasref.app.examples import fill_example
from gasref.app.folder import Draft, Listed, WorkingFolder
from gasref.app.forms import FORMS, Form
from gasref.app.labels import Labels
from gasref.app.places import all_places, places
from gasref.app.result_view import formula_view
from gasref.app.running import Run
from gasref.app.worker import Work, Worker
from gasref.errors import GasrefError, InputError
from gasref.formats.forms.entries import PASTED
from gasref.messages import LANGUAGES, Message
from gasref.records.kept_inputs import safe_parts
from gasref.reports.saving import Keeping
from gasref.version import __version__

# In bytes: all that one request may hold, and all that is typed or pasted.
LARGEST_UPLOAD = 256 * 2**20
_LARGEST_TEXT = 16 * 2**20
_MOST_PARTS = 50_000
# In seconds. Work that ends sooner shows no progress.
_PATIENCE = 0.7
_DROPPED, _JOB = ":dropped", ":job"


def make_app(folder: WorkingFolder, language: str, keeping: Keeping) -> Flask:
    """Make the page. It checks no token: `Guard` does."""
    app, page = Flask(__name__), _Page(folder, language, keeping)
    # Windows takes these from its registry, where they are often wrong. Browsers then refuse them.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app.config.update(
        MAX_CONTENT_LENGTH=LARGEST_UPLOAD,
        MAX_FORM_MEMORY_SIZE=_LARGEST_TEXT,
        MAX_FORM_PARTS=_MOST_PARTS,
    )
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.context_processor(page.context)
    app.register_error_handler(HTTPException, page.problem)
    app.register_error_handler(GasrefError, page.problem)
    app.get("/")(page.home)
    app.post("/language")(page.switch)
    app.get("/form/<name>")(page.form)
    app.post("/form/<name>")(page.submit)
    app.get("/running/<name>")(page.work)
    app.post("/running/<name>")(page.stop)
    app.get("/running/<name>/state")(page.state)
    app.get("/result/<name>")(page.result)
    app.post("/result/<name>")(page.reopen)
    app.get("/result/<name>/files/<path:file>")(page.download)
    app.get("/result/<name>/all")(page.archive)
    return app


class _Page:
    def __init__(self, folder: WorkingFolder, language: str, keeping: Keeping) -> None:
        self.folder, self.language, self.keeping = folder, language, keeping
        self.worker = Worker()

    def say(self, key: str, /, **parameters: object) -> str:
        return Message(f"app.{key}", **parameters).text(self.language)

    def context(self) -> dict[str, Any]:
        other = next(each for each in LANGUAGES if each != self.language)
        names = {"say": self.say, "language": self.language, "other": other}
        return names | {"forms": FORMS, "version": __version__}

    def problem(self, error: Exception) -> Response:
        if isinstance(error, GasrefError):
            return render_template("problem.html", text=error.message.text(self.language)), 400
        status = getattr(error, "code", None) or 500
        keys = {404: "not_found", 413: "too_much_text"}
        text = self.say(keys.get(status, "bad_request"), limit=_LARGEST_TEXT >> 20, status=status)
        return render_template("problem.html", text=text), status

    def home(self) -> Response:
        results = [each for each in self.folder.results() if each.form in FORMS]
        return render_template("home.html", results=results, folder=self.folder.root)

    def switch(self) -> Response:
        if request.form.get("language") in LANGUAGES:
            self.language = request.form["language"]
        back = request.form.get("back", "")
        return redirect(request.script_root + (back if back.startswith("/") else "/"), 303)

    def form(self, name: str) -> Response:
        form, draft = _form(name), self.folder.draft(name)
        if work := self.worker.unfinished(name):
            return _go("work", work.name)
        fields = form.fields(draft)
        draft.entries = filling.fitted(fields, draft.entries)
        filling.add_first_sections(fields, draft.entries)
        known = all_places(fields, draft.entries)
        return render_template(
            "form.html",
            form=form,
            draft=draft,
            places=places(fields, draft.entries),
            known=known,
            labels=Labels(name, draft, self.language),
            at=request.args.get("at", ""),
            pasted=PASTED,
            layout=layout,
            formula=formula_view(draft, self.language) if name == "equation" else None,
            largest=LARGEST_UPLOAD,
        )

    def submit(self, name: str) -> Response:
        form, draft = _form(name), self.folder.draft(name)
        if work := self.worker.unfinished(name):
            return _go("work", work.name)
        action, _, at = request.form.get(":action", "").partition(" ")
        self._take_entries(form, draft)
        try:
            draft = self._edited(form, draft, action, at)
        except InputError as error:
            draft.errors = {at: error.message.text(self.language)}
        self.folder.save_draft(name, draft)
        if action == "save":
            return "", 204
        run = Run(self.folder, form, draft, self.language, self.keeping)
        if action == "example":
            return self._start(name, lambda: fill_example(run))
        if action == "run" and name == "laboratory" and not draft.errors:
            return self._start(name, _in_job_folder(run, run.save_laboratory), done="saved")
        if action == "run" and not draft.errors:
            return self._start(name, _in_job_folder(run, run.calculate))
        if name == "method" and at == "identifier" and not draft.errors:
            return self._start(name, _in_job_folder(run, run.read_method))
        if action == "add" and (place := all_places(form.fields(draft), draft.entries).get(at)):
            at = place.inner[-1].path
        return _go("form", name, at=at or None)

    def work(self, name: str) -> Response:
        work = self.worker.works.get(name) or abort(404)
        if work.failure:
            text = work.failure.text(self.language)
            return render_template("problem.html", text=text, form=FORMS[work.form]), 500
        if work.finished.is_set():
            return _go("result", work.result) if work.result else _go("form", work.form, work.done)
        return render_template("work.html", form=FORMS[work.form], name=name, **self.state(name))

    def stop(self, name: str) -> Response:
        work = self.worker.works.get(name) or abort(404)
        work.stop.set()
        return _go("work", name)

    def state(self, name: str) -> dict[str, Any]:
        work = self.worker.works.get(name) or abort(404)
        message, percent = work.state()
        text = message.text(self.language)
        return {"text": text, "percent": percent, "finished": work.finished.is_set()}

    def result(self, name: str) -> Response:
        result, view = self._result(name), self.folder.view(name) or abort(404)
        own = {"result": result, "view": view, "folder": self.folder.result_folder(name)}
        own["jobs"] = self.folder.job_folder(result.draft["job"])
        own["labels"] = Labels(result.form, Draft(**result.draft), self.language)
        files = layout.offered_first(result.files)
        return render_template("result.html", form=FORMS[result.form], files=files, **own)

    def reopen(self, name: str) -> Response:
        result = self._result(name)
        form, draft = FORMS[result.form], Draft(**result.draft)
        if "next" in request.form and form.follows:
            form, draft = filling.following(self.folder, result)
        if not self.worker.unfinished(form.name):
            old = self.folder.draft(form.name)
            self.folder.save_draft(form.name, filling.replacing(old, draft))
        return _go("form", form.name)

    def download(self, name: str, file: str) -> Response:
        path = self.folder.result_files(self._result(name).name).get(file) or abort(404)
        return send_file(path, as_attachment=True)

    def archive(self, name: str) -> Response:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for file, path in self.folder.result_files(self._result(name).name).items():
                archive.write(path, f"{name}/{file}")
        content.seek(0)
        return send_file(content, as_attachment=True, download_name=f"{name}.zip")

    def _result(self, name: str) -> Listed:
        result = self.folder.result(name)
        return result if result and result.form in FORMS else abort(404)

    def _take_entries(self, form: Form, draft: Draft) -> None:
        # Another tab may have replaced the draft since this one was shown.
        draft.job = self.folder.job_folder(request.form.get(":folder", draft.job)).name
        # The first entries of an equation decide which others there are.
        posted = {key: "\n".join(values) for key, values in request.form.lists()}
        for _ in range(2):
            draft.entries = filling.posted_entries(form.fields(draft), posted)
        draft.errors = {}

    def _edited(self, form: Form, draft: Draft, action: str, at: str) -> Draft:
        known = all_places(form.fields(draft), draft.entries)
        for path, place in known.items():
            if place.field.kind == "file" and (files := _uploads(path + _DROPPED)):
                filling.name_dropped(place, self.folder.keep(draft.job, files))
        if form.model and (files := _uploads(_JOB)):
            opened = filling.from_job(self.folder, form, files, _job_among(files, form))
            return filling.replacing(draft, opened)
        if action == "clear":
            return filling.replacing(draft, self.folder.new_draft(form.name))
        if action == "undo" and draft.replaced:
            return filling.replacing(draft, Draft(**draft.replaced))
        if (chosen := known.get(at)) and chosen.field.kind == "section" and chosen.field.many:
            items = chosen.entries[chosen.field.key]
            if action == "add" and len(items) < filling.MOST_SECTIONS:
                items.append({})
            elif action == "remove" and chosen.number:
                before = deepcopy(draft)
                del items[chosen.number - 1]
                return filling.replacing(before, draft)
        return draft

    def _start(self, form: str, do: Callable[[], str | None], done: str | None = None) -> Response:
        self.worker.start(work := Work(form, do, done))
        work.finished.wait(_PATIENCE)
        return _go("work", work.name)


def _in_job_folder(run: Run, do: Callable[[], str | None]) -> Callable[[], str | None]:
    def work() -> str | None:
        with run.in_job_folder():
            return do()
        return None

    return work


def _form(name: str) -> Form:
    return FORMS.get(name) or abort(404)


def _go(view: str, name: str, at: str | None = None) -> Response:
    return redirect(url_for(view, name=name, at=at), 303)


def _uploads(key: str) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for each in request.files.getlist(key):
        if each.filename:
            name = "/".join(safe_parts(each.filename))
            if files.setdefault(name, content := each.read()) != content:
                raise InputError(Message("app.same_name", name=name))
    return files


def _job_among(files: dict[str, bytes], form: Form) -> str:
    jobs = [name for name in files if PurePosixPath(name).suffix.lower() == ".toml"]
    if len(jobs) != 1 and f"{form.name}.toml" not in jobs:
        raise InputError(Message("app.one_job"))
    return jobs[0] if len(jobs) == 1 else f"{form.name}.toml"
