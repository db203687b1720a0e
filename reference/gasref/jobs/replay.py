"""Checks a record and its input files, computes it again, and reports each difference."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from gasref.errors import GasrefError, InputError
from gasref.jobs.registry import find_job, repeat
from gasref.messages import Message
from gasref.records import Record, Result
from gasref.records.differences import ABSENT, TOLERANCE, Comparison, Difference
from gasref.records.record import Rows, read_records
from gasref.records.recorder import recording
from gasref.records.relocation import InputFile, locate, new_paths, unlisted_files, with_paths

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
    largest: float = 0.0


def replay(
    path: str | Path,
    *,
    files: Sequence[str | Path] = (),
    tolerance: float = TOLERANCE,
    strict: bool = False,
) -> Record:
    """Do what `gasref replay` does. The verdict is `pass` if each record in the file is the same.

    `files` are input files that have moved, or their folders. `tolerance` is relative. With
    `strict`, another version or digest of gasref is enough to fail.
    """
    if not 0 <= tolerance < 1:
        raise InputError(Message("records.replay.tolerance", value=tolerance))
    path, places = Path(path), [Path(each) for each in files]
    if strangers := [each for each in places if not each.exists()]:
        raise InputError(Message("records.replay.no_place", path=strangers[0]))
    options = {"path": path, "files": places, "tolerance": tolerance, "strict": strict}
    tables: dict[str, Rows] = {"records": [], "files": [], "differences": []}
    with recording("replay", options) as recorder:
        records = read_records(path)
    # A record is usually saved in a folder of its own, beside the inputs.
    beside = [path.absolute().parent, path.absolute().parent.parent]
    for number, record in enumerate(records, start=1):
        try:
            outcome = _replay_one(record, [*places, *beside], tolerance, strict)
        except InputError as error:
            which = number if len(records) > 1 else None
            altered = None if record.intact else Message("records.replay.also_altered")
            raise InputError(
                Message(
                    "records.replay.cannot", path=path, number=which, altered=altered, cause=error
                )
            ) from None
        tables["records"].append(_record_row(number, record, outcome))
        tables["files"] += [{"record": number, **asdict(each)} for each in outcome.files]
        tables["differences"] += [{"record": number, **d.row()} for d in outcome.differences]
    different = sum(not row["same"] for row in tables["records"])
    counts = {"records": len(records), "different": different}
    return recorder.record(
        results={name: Result(value=count, u=0, unit="1") for name, count in counts.items()},
        tables=tables,
        verdict="fail" if different else "pass",
    )


def _replay_one(record: Record, places: Sequence[Path], tolerance: float, strict: bool) -> _Outcome:
    if record.command in _NOT_REPEATED:
        raise InputError(_NOT_REPEATED[record.command])
    if record.command in _JOB_MODULES:
        import_module(_JOB_MODULES[record.command])
    noisy = find_job(record.command).noisy
    files = locate(record, places)
    outcome = _Outcome(files, list(_alterations(record, files)))
    moves = new_paths(files)
    options = with_paths(record.options, moves)
    if stranger := next(unlisted_files(options, files), None):
        raise InputError(Message("records.replay.stranger", path=stranger))
    try:
        repeated = repeat(record.model_copy(update={"options": options}))
    except GasrefError as error:
        if isinstance(error, InputError) and all(each.unchanged for each in files):
            raise
        outcome.differences.append(
            Difference(
                Message("records.replay.calculation"),
                Message("records.replay.done"),
                Message("records.replay.refused", cause=error),
            )
        )
        return outcome
    old, new = record.software, repeated.software
    same_software = (old.digest, old.package_digest) == (new.digest, new.package_digest)
    comparison = Comparison(tolerance, noisy, same_software)
    outcome.differences += [
        *_files_read(files, repeated),
        *comparison.of(with_paths(_content(record), moves), _content(repeated)),
        *_software(record, repeated, strict),
    ]
    outcome.largest = comparison.largest
    return outcome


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
    for name in old.dependencies | new.dependencies:
        before, after = (each.dependencies.get(name, ABSENT) for each in (old, new))
        if before != after:
            yield Difference(f"software.dependencies.{name}", before, after, counts=False)


def _record_row(number: int, record: Record, outcome: _Outcome) -> dict[str, Any]:
    return {
        "record": number,
        "command": record.command,
        "created": record.created,
        "record_digest": record.record_digest,
        "verdict": record.verdict,
        "intact": record.intact,
        "same": not any(each.counts for each in outcome.differences),
        "largest_allowed": outcome.largest,
    }
