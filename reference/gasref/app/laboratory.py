"""The laboratory's own particulars, which are typed once and head each report of the page."""

from contextlib import suppress
from pathlib import Path, PurePath

from gasref.app.folder import WorkingFolder
from gasref.errors import about
from gasref.formats.files import check_reach, read_bytes
from gasref.formats.forms.entries import written_job
from gasref.formats.heading import LaboratoryFile, read_heading
from gasref.formats.job_file import job_keys
from gasref.records.output import write_together

KEY = "laboratory"
_FILE = "laboratory.toml"


def save_laboratory(folder: WorkingFolder, job: Path) -> None:
    """Check a laboratory's file, and put it with its logo where each form finds it."""
    read_heading(job, None)
    keys, files = job_keys(read_bytes(job), LaboratoryFile), {}
    if logo := keys.get("logo"):
        keys["logo"] = f"logo{PurePath(logo).suffix}"
        files[keys["logo"]] = read_bytes(logo)
    files[_FILE] = written_job(LaboratoryFile, keys)
    write_together({_path(folder, name): each for name, each in files.items()}, force=True)


def forget_laboratory(folder: WorkingFolder) -> None:
    with suppress(FileNotFoundError):
        _path(folder, _FILE).unlink()


def has_laboratory(folder: WorkingFolder) -> bool:
    return _path(folder, _FILE).is_file()


def copy_laboratory(folder: WorkingFolder, job: str) -> str:
    """Copy the saved file beside a job, and return its path there. A later change spares it."""
    files = {_FILE: read_bytes(path := _path(folder, _FILE))}
    with about(path):
        if logo := job_keys(files[_FILE], LaboratoryFile).get("logo"):
            files[str(logo)] = read_bytes(_path(folder, str(logo)))
    return folder.keep(job, files)[_FILE]


def _path(folder: WorkingFolder, name: str) -> Path:
    check_reach(path := folder.root / KEY / name)
    return path
