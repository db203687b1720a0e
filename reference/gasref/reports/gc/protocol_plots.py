"""The plots of the chromatograms from which a verification took its noise and areas."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from gasref.procedures.chromatogram.noise import Noise
from gasref.procedures.chromatogram.peaks import Peak
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.records.record import Record
from gasref.reports.document import Figure
from gasref.reports.gc.chromatogram_plots import noise_figure, peaks_figure
from gasref.reports.gc.phrases import Phrases


class Sources(Protocol):
    """A detector's chromatograms: that of its baseline, and those of each series."""

    @property
    def baseline(self) -> tuple[Path, Chromatogram, Noise] | None: ...

    @property
    def injections(self) -> Mapping[str, Sequence[tuple[Path, Chromatogram, Peak]]]: ...


def figures(record: Record, sources: Mapping[str, Sources], language: str) -> Iterator[Figure]:
    """Only what the verification got as far as to use is shown."""
    say = Phrases(record, language)
    for name, each in sources.items():
        plots = []
        if each.baseline and say.rows("characteristics", detector=name):
            path, chromatogram, noise = each.baseline
            plots.append((path, noise_figure(chromatogram, noise, language)))
        for series, injections in each.injections.items():
            if say.rows("injections", detector=name, series=series):
                plots += [(p, peaks_figure(c, [peak], language)) for p, c, peak in injections]
        for path, figure in plots:
            yield replace(figure, caption=f"{name}, {path.name}. {figure.caption}", width=0.75)
