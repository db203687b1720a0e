"""The working folder: dropped files and jobs, results, and what is typed in each form."""

import json
import re
import secrets
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from itertools import count
from pathlib import Path, PurePosixPath
from threading import Lock
from typing import Any

from gasref.errors import InputError
from gasref.formats.files import check_reach, confined, within_reach
from gasref.formats.forms.entries import Entries
from gasref.messages import Message
from gasref.records.kept_inputs import safe_parts
from gasref.records.output import write_whole

_NAME = re.compile(r"[0-9a-z][0-9a-z-]{0,80}")
_STORED_FORMAT = 1
_LISTED, _VIEW = "page.json", "page-view.json"


@dataclass
class Draft:
    """What is typed in a form.

    Attributes:
        job: Names the folder under `jobs`, which holds the files that the entries name.
        inputs: Those of the own method that was read last.
        errors: By the path of a field; by "" for the whole form.
        replaced: What an example or an earlier result has replaced, so that it can be undone.
    """

    job: str
    entries: Entries = field(default_factory=dict)
    inputs: list[dict[str, Any]] = field(default_factory=list)
    errors: dict[str, str] = field(default_factory=dict)
    replaced: dict[str, Any] | None = None


@dataclass(frozen=True)
class Listed:
    """An earlier result. `files` are its documents, and `draft` is the form as it was run."""

    name: str
    form: str
    created: str
    caption: str
    verdict: str | None
    files: list[str]
    draft: dict[str, Any]


class WorkingFolder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.own = self.root / ".page"
        self.temporary = self.own / "temporary"
        # Windows cannot replace a file while another thread reads it.
        self._lock = Lock()
        try:
            self._inside(self.temporary).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            problem = Message("records.output.no_folder", folder=root, cause=error)
            raise InputError(problem) from None

    def new_draft(self, form: str) -> Draft:
        return Draft(f"{datetime.now():%Y-%m-%d}-{form}-{secrets.token_hex(3)}")

    def draft(self, form: str) -> Draft:
        try:
            return Draft(**self._read(self.own / f"{form}.json"))
        except TypeError:
            return self.new_draft(form)

    def save_draft(self, form: str, draft: Draft) -> None:
        self._write(self.own / f"{form}.json", asdict(draft))

    def job_folder(self, job: str) -> Path:
        return self._named("jobs", job)

    def keep(self, job: str, files: dict[str, bytes]) -> dict[str, str]:
        """Save files side by side in a job's folder, and return the path that each one got.

        No file is ever replaced, since a result may rest on it. If a name is taken by another
        content, all go into a numbered folder.
        """
        folder = self.job_folder(job)
        for number in count(1):
            start = [] if number == 1 else [str(number)]
            paths = {name: PurePosixPath(*start, *safe_parts(name)) for name in files}
            if all(self._can_hold(folder / paths[name], files[name]) for name in files):
                break
        for name, content in files.items():
            if not self._can_hold(target := folder / paths[name], content):
                raise InputError(Message("app.same_name", name=name))
            if not target.exists():
                write_whole(target, content)
        return {name: str(path) for name, path in paths.items()}

    def keep_job(self, job: str, stem: str, content: bytes) -> str:
        """Save a job beside its files, and return its name."""
        names = (f"{stem}.toml" if n == 1 else f"{stem}-{n}.toml" for n in count(1))
        name = next(each for each in names if self._can_hold(self.job_folder(job) / each, content))
        return self.keep(job, {name: content})[name]

    def new_result(self, form: str) -> Path:
        stem = f"{datetime.now():%Y-%m-%d-%H%M%S}-{form}"
        names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
        return next(each for each in map(self.result_folder, names) if not each.exists())

    def result_folder(self, name: str) -> Path:
        return self._named("results", name)

    def save_listing(self, listed: Listed, view: dict[str, Any]) -> None:
        self._write(self.result_folder(listed.name) / _VIEW, view)
        self._write(self.result_folder(listed.name) / _LISTED, asdict(listed))

    def result(self, name: str) -> Listed | None:
        try:
            stored = self._read(self.result_folder(name) / _LISTED)
            # The user may have renamed the folder.
            return replace(Listed(**stored), name=name)
        except (TypeError, InputError):
            return None

    def view(self, name: str) -> dict[str, Any]:
        return self._read(self.result_folder(name) / _VIEW)

    def results(self) -> list[Listed]:
        """Return the earlier results, the newest first."""
        found = (self.result(each.name) for each in self._inside(self.root / "results").glob("*"))
        return sorted(filter(None, found), key=lambda each: (each.created, each.name), reverse=True)

    def result_files(self, name: str) -> dict[str, Path]:
        """Return all that the command line would have saved, by its path in the folder."""
        folder = self.result_folder(name)
        with confined(self.root):
            files = [each for each in folder.rglob("*") if within_reach(each) and each.is_file()]
        named = {each.relative_to(folder).as_posix(): each for each in sorted(files)}
        return {key: each for key, each in named.items() if key not in (_LISTED, _VIEW)}

    def _named(self, kind: str, name: str) -> Path:
        if not _NAME.fullmatch(name):
            raise InputError(Message("files.outside", path=name))
        return self._inside(self.root / kind / name)

    def _inside(self, path: Path) -> Path:
        with confined(self.root):
            check_reach(path)
        return path

    def _can_hold(self, path: Path, content: bytes) -> bool:
        try:
            return (self._inside(path).is_file() and path.read_bytes() == content) or _is_free(path)
        except OSError as error:
            raise InputError(
                Message("records.output.cannot_write", path=path, cause=error)
            ) from None

    def _read(self, path: Path) -> dict[str, Any]:
        """A file that is missing, damaged or of a later format gives nothing."""
        try:
            with self._lock:
                content = json.loads(self._inside(path).read_bytes())
        except (OSError, ValueError):
            return {}
        known = isinstance(content, dict) and content.pop("format", None) == _STORED_FORMAT
        return dict(content) if known else {}

    def _write(self, path: Path, content: dict[str, Any]) -> None:
        text = json.dumps({"format": _STORED_FORMAT, **content})
        with self._lock:
            write_whole(self._inside(path), text.encode(), force=True)


def _is_free(path: Path) -> bool:
    return not path.exists() and next(each for each in path.parents if each.exists()).is_dir()
