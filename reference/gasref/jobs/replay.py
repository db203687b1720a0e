"""Checks a record and its input files, computes it again, and reports each difference."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from gasref.errors import GasrefError, InputError
from gasref.formats.files import check_reach, files_moved, read_bytes
from gasref.jobs.registry import find_job, repeat
from gasref.messages import Message
from gasref.records import Record, Result
from gasref.records.corrections import Correction, corrections_since
from gasref.records.differences import ABSENT, TOLERANCE, Comparison, Difference, Leeway
from gasref.records.identification import digest, package_digest
from gasref.records.record import Rows
from gasref.records.recorder import recording
from gasref.records.releases import release_of
from gasref.records.relocation import (
    InputFile,
    locate,
    new_paths,
    paths_in_jobs,
    sha256_of,
    unlisted_files,
    with_paths,
    without_folders,
)
from gasref.records.saved_result import SavedResult, opened, record_file_in
from gasref.records.signing import public_key_of
from gasref.records.warning_differences import warning_differences

# The jobs of the layers above, which the registry does not find by itself.
_JOB_MODULES = {
    "attest": "gasref.attestation.suite",
    "crosscheck score": "gasref.crosscheck.jobs",
}
_NOT_REPEATED = {
    "crosscheck run": Message("records.replay.starts_program"),
    "replay": Message("records.replay.of_replay"),
}


@dataclass
class _Outcome:
    files: list[InputFile]
    differences: list[Difference] = field(default_factory=list)
    corrections: list[Correction] = field(default_factory=list)
    largest: float = 0.0
    within_noise: int = 0


def replay(
    path: str | Path,
    *,
    files: Sequence[str | Path] = (),
    tolerance: float = TOLERANCE,
    strict: bool = False,
    signer: str | Path | None = None,
) -> Record:
    """Do what `gasref replay` does. The verdict is `pass` if each record in the file is the same.

    `path` is a file of records, a result folder or a PDF report. `files` are input files that have
    moved, or their folders. `tolerance` is relative. With `strict`, another version or digest of
    gasref is enough to fail. `signer` is the public key that must have signed, or its file.
    """
    if not 0 <= tolerance < 1:
        raise InputError(Message("records.replay.tolerance", value=tolerance))
    for given in (path, *files):
        check_reach(given)
    path, places = record_file_in(Path(path)), [Path(each) for each in files]
    if strangers := [each for each in places if not each.exists()]:
        raise InputError(Message("records.replay.no_place", path=strangers[0]))
    signer = None if signer is None else public_key_of(signer)
    options = {"path": path, "files": places, "tolerance": tolerance, "strict": strict}
    with recording("replay", options | {"signer": signer}) as recorder:
        content = read_bytes(path)
    # A record is usually saved in a folder of its own, beside the inputs.
    beside = [path.absolute().parent, path.absolute().parent.parent]
    with opened(path, content) as saved:
        outcomes = list(_replay_each(saved, [*places, *beside], tolerance, strict))
        signed = saved.signed_by()
        # The signature is of the whole file, so what is wrong with it is listed once.
        outcomes[0].differences[:0] = saved.signature_differences(signer)
        tables = _tables(saved, outcomes, signed)
    different = sum(not row["same"] for row in tables["records"])
    counts = {"records": len(outcomes), "different": different}
    return recorder.record(
        results={name: Result(value=count, u=0, unit="1") for name, count in counts.items()},
        tables=tables,
        verdict="fail" if different else "pass",
    )


def _replay_each(
    saved: SavedResult, places: Sequence[Path], tolerance: float, strict: bool
) -> Iterator[_Outcome]:
    for number, record in enumerate(saved.records, start=1):
        try:
            if record.command in _NOT_REPEATED:
                raise InputError(_NOT_REPEATED[record.command])
            other_wording = record.software.package_digest != package_digest()
            leeway = Leeway(other_wording, release_of(record), in_series=len(saved.records) > 1)
            files = locate(record, places, saved.copies)
            yield _replay_one(record, files, leeway, tolerance, strict)
        except InputError as error:
            raise InputError(
                Message(
                    "records.replay.cannot",
                    path=saved.path,
                    number=number if len(saved.records) > 1 else None,
                    altered=None if record.intact else Message("records.replay.also_altered"),
                    cause=error,
                )
            ) from None


def _replay_one(
    record: Record, files: list[InputFile], leeway: Leeway, tolerance: float, strict: bool
) -> _Outcome:
    if record.command in _JOB_MODULES:
        import_module(_JOB_MODULES[record.command])
    registered = find_job(record.command)
    alterations = list(_alterations(record, files))
    # A correction is no explanation for a record or an input that has been changed.
    version = leeway.release.version if leeway.release and not alterations else None
    corrections = corrections_since(version, record.command) if version else []
    moves = new_paths(files)
    options = with_paths(record.options, moves)
    if stranger := next(unlisted_files(options, files), None):
        raise InputError(Message("records.replay.stranger", path=stranger))
    comparison = Comparison(
        tolerance, registered.noisy, registered.worded, leeway, registered.iterated
    )
    try:
        with files_moved(paths_in_jobs(files)):
            repeated = repeat(record.model_copy(update={"options": options}))
    except GasrefError as error:
        keys = list(error.message.all_keys())
        refusals = [c for c in corrections if c.covers("calculation") and c.is_shown_by(keys)]
        if isinstance(error, InputError) and all(each.unchanged for each in files) and not refusals:
            raise
        refusal = Difference(
            Message("records.replay.calculation"),
            Message("records.replay.done"),
            Message("records.replay.refused", cause=error),
            correction=refusals[0].id if refusals else None,
        )
        return _Outcome(files, [*alterations, refusal], refusals)
    warned = record.warning_messages(), repeated.warning_messages()
    found = [
        *comparison.of(with_paths(_content(record), moves), _content(repeated)),
        *warning_differences(*warned, leeway, partial(without_folders, files=files)),
    ]
    named = _bearing_on(found, repeated, corrections)
    differences = [
        *alterations,
        *_files_read(files, repeated),
        *(_with_correction(each, named) for each in found),
        *_software(record, repeated, strict),
    ]
    return _Outcome(files, differences, named, comparison.largest, comparison.within_noise)


def _bearing_on(
    found: Sequence[Difference], repeated: Record, corrections: Sequence[Correction]
) -> list[Correction]:
    places = [str(each.place) for each in found if each.counts]
    keys = [key for each in repeated.warning_messages() for key in each.all_keys()]
    seen = [*places, *keys, f"new_verdict.{repeated.verdict or 'none'}"]
    return [c for c in corrections if any(map(c.covers, places)) and c.is_shown_by(seen)]


def _with_correction(found: Difference, corrections: Sequence[Correction]) -> Difference:
    covering = (each.id for each in corrections if found.counts and each.covers(str(found.place)))
    return replace(found, correction=next(covering, None))


def _content(record: Record) -> dict[str, Any]:
    content: dict[str, Any] = json.loads(record.to_json(indent=None))
    content["inputs"].pop("files", None)
    return content


def _alterations(record: Record, files: Sequence[InputFile]) -> Iterator[Difference]:
    if not record.intact:
        stored = record.record_digest or ABSENT
        yield Difference("record_digest", stored, record.sealed().record_digest)
    for file in files:
        if not file.unchanged:
            yield Difference(
                Message("records.replay.file", path=file.found), file.sha256, file.found_sha256
            )


def _files_read(files: Sequence[InputFile], repeated: Record) -> Iterator[Difference]:
    """A job file names further files, which need not be those that were found and checked."""
    checked = {file.found_sha256: file.found for file in files}
    read = {each["sha256"]: each["path"] for each in repeated.inputs.get("files", [])}
    for sha256 in sorted(checked.keys() ^ read.keys()):
        old, new = (sha256, ABSENT) if sha256 in checked else (ABSENT, sha256)
        yield Difference(Message("records.replay.file", path=(checked | read)[sha256]), old, new)


def _software(record: Record, repeated: Record, strict: bool) -> Iterator[Difference]:
    old, new = record.software, repeated.software
    for key in ("name", "version", "digest"):
        if getattr(old, key) != getattr(new, key):
            yield Difference(f"software.{key}", getattr(old, key), getattr(new, key), strict)
    if old.digest == new.digest and old.package_digest != new.package_digest:
        before = old.package_digest or ABSENT
        yield Difference("software.package_digest", before, new.package_digest, counts=False)
    for name in old.dependencies | new.dependencies:
        before, after = (each.dependencies.get(name, ABSENT) for each in (old, new))
        if before != after:
            yield Difference(f"software.dependencies.{name}", before, after, counts=False)


def _tables(saved: SavedResult, outcomes: list[_Outcome], signed: str | None) -> dict[str, Rows]:
    tables: dict[str, Rows] = {"records": [], "files": [], "differences": [], "corrections": []}
    for number, (record, outcome) in enumerate(zip(saved.records, outcomes, strict=True), start=1):
        own = {"signed_by": signed, "from_pdf": saved.unpacked is not None}
        rows = {
            "records": [_record_row(record, outcome) | own],
            "files": [_file_row(each) for each in outcome.files],
            "differences": [each.row() for each in outcome.differences],
            "corrections": [_correction_row(each) for each in outcome.corrections],
        }
        for name, table in tables.items():
            table += [{"record": number, **saved.shown(row)} for row in rows[name]]
    return tables


def _record_row(record: Record, outcome: _Outcome) -> dict[str, Any]:
    release = release_of(record)
    released = release is not None and release.digest == record.software.digest
    made_by = "this" if record.software.digest == digest() else "release" if released else "unknown"
    return {
        "command": record.command,
        "created": record.created,
        "record_digest": record.record_digest,
        "verdict": record.verdict,
        "intact": record.intact,
        "same": not any(each.counts for each in outcome.differences),
        "largest_allowed": outcome.largest,
        "within_noise": outcome.within_noise,
        "version": record.software.version,
        "made_by": made_by,
    }


def _file_row(file: InputFile) -> dict[str, Any]:
    original = sha256_of(Path(file.path)) if file.kept else None
    return asdict(file) | {"original_changed": original not in (None, file.sha256)}


def _correction_row(correction: Correction) -> dict[str, Any]:
    what = correction.description
    worded = {"what": str(what), "what_ru": what.text("ru")}
    return {"id": correction.id, "release": correction.release, **worded}
