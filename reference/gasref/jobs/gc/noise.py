"""`gasref noise`: the noise of a baseline in a file, and its record."""

from dataclasses import asdict, dataclass
from pathlib import Path

from gasref.errors import about
from gasref.jobs.gc.chromatogram_input import read_input
from gasref.jobs.registry import job
from gasref.procedures.chromatogram.noise import Noise, measure_noise
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.records import Record, Result
from gasref.records.recorder import recording


@dataclass(frozen=True)
class MeasuredNoise:
    chromatogram: Chromatogram
    noise: Noise
    record: Record


@job("noise")
def noise(
    chromatogram: str | Path,
    *,
    span: str | None = None,
    excursions: str = "all",
    part: str | None = None,
    time_unit: str | None = None,
    signal_unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> MeasuredNoise:
    """Measure the noise of the baseline in a file. `span` is START:END, in s.

    `excursions` is "all", or "printed" to leave out only those longer than 1 s.
    """
    options = {**locals(), "chromatogram": Path(chromatogram)}
    with recording("noise", options) as recorder:
        given = read_input(options)
        with about(chromatogram):
            found = measure_noise(given.trace, span=given.span, excursions=excursions)
    baseline = {
        "start": float(found.times[0]),
        "end": float(found.times[-1]),
        "duration": found.duration,
        "window_start": found.window[0],
        "window_end": found.window[1],
    }
    record = recorder.record(
        inputs=given.inputs,
        results={"noise": Result.of(found.value)},
        tables={"baseline": [baseline], "excursions": [asdict(each) for each in found.excursions]},
    )
    return MeasuredNoise(given.trace, found, record)
