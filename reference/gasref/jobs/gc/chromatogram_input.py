"""What `noise` and `peaks` share: reading the file and the range, and recording both."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gasref.errors import warn
from gasref.formats.chromatograms.reading import read_chromatogram
from gasref.messages import Message
from gasref.procedures.chromatogram.trace import Chromatogram, span_in_seconds
from gasref.quantities import Q
from gasref.records.record import typed_input

_READING = ("part", "time_unit", "signal_unit", "encoding", "decimal")


@dataclass(frozen=True)
class ChromatogramInput:
    """`span` is in s, and `inputs` are the entries for the record."""

    trace: Chromatogram
    span: tuple[float, float] | None
    inputs: dict[str, Any]


def read_input(options: dict[str, Any]) -> ChromatogramInput:
    inputs: dict[str, Any] = {}
    span = None
    if options["span"] is not None:
        span = span_in_seconds(options["span"])
        inputs["range"] = typed_input(options["span"], Q(list(span), "s"))
    path: Path = options["chromatogram"]
    trace = read_chromatogram(path, **{name: options[name] for name in _READING})
    if trace.unit is None:
        warn(Message("gc_job.no_unit"))
    inputs["chromatogram"] = {
        "points": len(trace.times),
        "start": float(trace.times[0]),
        "end": float(trace.times[-1]),
        "unit": trace.unit,
        **trace.metadata,
    }
    return ChromatogramInput(trace, span, inputs)
