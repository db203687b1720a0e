"""Watches a calculation, and makes its record."""

import json
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

import pint

from gasref.errors import GasrefWarning
from gasref.formats.heading import HeadedJob, read_heading
from gasref.messages import Message
from gasref.progress import stage
from gasref.records.identification import dependencies, digest, package_digest
from gasref.records.record import FORMAT, Record, Result, Rows, Software, Verdict
from gasref.records.typed_text import as_typed
from gasref.standards.publications import errata_on
from gasref.tracing import Trace, trace
from gasref.version import __version__


@dataclass
class Recorder:
    command: str
    options: Mapping[str, Any]
    used: Trace
    warnings: dict[str, Message] = field(default_factory=dict)
    heading: dict[str, Any] = field(default_factory=dict)

    def take_heading(self, job: HeadedJob) -> None:
        """Add the heading of a job file. What the options gave stays."""
        laboratory = None if "laboratory" in self.heading else job.laboratory
        self.heading = read_heading(laboratory, job.heading) | self.heading

    def warn(self, message: Message) -> None:
        """Add a warning, also after the calculation has ended. One that repeats is kept once."""
        self.warnings.setdefault(str(message), message)

    def record(
        self,
        *,
        results: Mapping[str, Result],
        inputs: Mapping[str, Any] | None = None,
        tables: Mapping[str, Rows] | None = None,
        verdict: Verdict = None,
    ) -> Record:
        files = [{"path": path, "sha256": sha256} for path, sha256 in self.used.files.items()]
        shared = {"heading": self.heading, "files": files}
        record = Record(
            format=FORMAT,
            software=Software(
                name="gasref",
                version=__version__,
                digest=digest(),
                dependencies=dependencies(),
                package_digest=package_digest(),
            ),
            created=datetime.now().astimezone().isoformat(timespec="seconds"),
            command=self.command,
            options=plain_options(self.options),
            inputs={**(inputs or {}), **{key: each for key, each in shared.items() if each}},
            equations=self.used.equations,
            forms=self.used.forms,
            errata=[each.id for each in errata_on(self.used.equations + self.used.tables)],
            results=dict(results),
            tables=dict(tables or {}),
            warnings=list(self.warnings),
            warnings_ru={text: each.text("ru") for text, each in self.warnings.items()},
            verdict=verdict,
        )
        record._messages.update(self.warnings)
        return record.sealed()


@contextmanager
def recording(command: str, options: Mapping[str, Any]) -> Iterator[Recorder]:
    """Collect the equations that run, the tables and files that are read, and the warnings.

    `options` are the arguments that repeat the calculation: JSON values, paths or quantities.
    Among them, `laboratory` (a file) and `heading` (its keys) give the heading of the report.
    """
    options = dict(options)
    laboratory, keys = options.pop("laboratory", None), options.pop("heading", None)
    options |= {"laboratory": Path(laboratory)} if laboratory else {}
    options |= {"heading": {key: str(each) for key, each in keys.items()}} if keys else {}
    with trace() as used, warnings.catch_warnings(), stage(Message("progress.calculating")):
        recorder = Recorder(command, options, used)
        show = warnings.showwarning

        def keep(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
            if isinstance(message, GasrefWarning):
                recorder.warn(message.message)
            else:
                show(message, category, *rest, **named)

        warnings.simplefilter("always", GasrefWarning)
        warnings.showwarning = keep
        recorder.heading = read_heading(laboratory, keys)
        yield recorder


def plain_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options as a record holds them."""
    plain: dict[str, Any] = json.loads(json.dumps(options, default=_plain))
    return plain


def _plain(value: object) -> str:
    if isinstance(value, pint.Quantity):
        return as_typed(value)
    if not isinstance(value, Path):
        raise TypeError(f"a record cannot hold the option {value!r}")
    return str(value.absolute())
