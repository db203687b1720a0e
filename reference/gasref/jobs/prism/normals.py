"""`gasref normals`: a look-up of reference lines, and its record."""

from dataclasses import asdict

from gasref.errors import warn
from gasref.jobs.registry import job
from gasref.messages import Message
from gasref.procedures.prism import normals as procedure
from gasref.quantities.arguments import span
from gasref.quantities.kinds import WavenumberOrZero
from gasref.records import Record, Result
from gasref.records.recorder import recording


@job("normals")
def normals(
    window: str | None = None,
    *,
    prism: str | None = None,
    substance: str | None = None,
    normal_class: str | None = None,
) -> Record:
    """Do what `gasref normals` does. `window` is LOW:HIGH."""
    with recording("normals", dict(locals())) as recorder:
        ends = None if window is None else span("range", WavenumberOrZero, window)
        found = procedure.normals(ends, prism=prism, substance=substance, normal_class=normal_class)
        if not found:
            warn(Message("prism_lookups.no_lines"))
    return recorder.record(
        results={"lines": Result(value=len(found), u=0, unit="1")},
        tables={"normals": [asdict(each) for each in found]},
    )
