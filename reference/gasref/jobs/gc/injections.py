"""The peak of each injection in a series of chromatograms: gasref's own, and the vendor's."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path
from typing import TypeVar

import numpy as np

from gasref.errors import GasrefWarning, InputError, about, warn
from gasref.formats.chromatograms.reading import read_chromatogram
from gasref.jobs.gc.job_file import AreaSource, NoiseSource
from gasref.messages import Digits, Listed, Message
from gasref.procedures.chromatogram.peaks import Peak, find_peaks, integrate, integrate_series
from gasref.procedures.chromatogram.trace import Chromatogram, VendorPeak
from gasref.procedures.verification.readings import Seconds
from gasref.quantities.arguments import setting, span
from gasref.quantities.uncertain import nominal

# How far a peak may lie from its retention time, as a fraction of it, unless a window is given.
_WINDOW = 0.05
# The relative uncertainty of a skimmed area that draws a warning.
_DOUBTFUL = 0.02

AnyPeak = TypeVar("AnyPeak", Peak, VendorPeak)


@dataclass(frozen=True)
class Injection:
    """It has the peak whose area the job asks for, and the other one if that was found too."""

    path: Path
    chromatogram: Chromatogram
    time: float
    peak: Peak | None
    vendor_peak: VendorPeak | None

    @property
    def file(self) -> str:
        return file_name(self.path)


def file_name(path: Path) -> str:
    """ChemStation gives the signals of all runs one name, so that needs its folder."""
    in_run_folder = path.parent.suffix.lower() == ".d"
    return f"{path.parent.name}/{path.name}" if in_run_folder else path.name


def read_source(path: Path, source: NoiseSource | AreaSource) -> Chromatogram:
    chromatogram = read_chromatogram(
        path,
        part=source.part,
        time_unit=source.time_unit,
        signal_unit=source.signal_unit,
        encoding=source.encoding,
        decimal=source.decimal,
    )
    if not chromatogram.unit:
        raise InputError(Message("gc_job.peak.no_unit").about(path))
    return chromatogram


def seconds_of(text: str) -> tuple[float, float]:
    start, end = span("range", Seconds, text)
    return start.magnitude, end.magnitude


def read_series(source: AreaSource) -> list[Injection]:
    """Find the peak in each chromatogram, and integrate all with the same limits."""
    series = []
    for path in source.chromatograms or ():
        chromatogram = read_source(path, source)
        with about(path, warnings_about=file_name(path)):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", GasrefWarning)
                injections = _injections(path, chromatogram, source)
            for each in caught:
                if not _is_of_another_peak(each.message, injections):
                    warnings.warn(each.message, stacklevel=2)
        series += injections
    found = [(each.chromatogram, each.peak) for each in series if each.peak]
    if source.range or len(found) < len(series):
        return series
    alike = integrate_series([trace for trace, _ in found], [peak for _, peak in found])
    return [
        replace(each, peak=replace(peak, overloaded=peak.overloaded or alone.overloaded))
        for each, peak, (_, alone) in zip(series, alike, found, strict=True)
    ]


def signed_area(peak: Peak | VendorPeak) -> float:
    return float(nominal(peak.area.m)) if isinstance(peak, Peak) else peak.area or 0.0


def refuse_repeats(injections: Sequence[Injection]) -> None:
    """One run that is listed twice would make the repeatability look better than it is."""
    for one, other in combinations(injections, 2):
        same = _holds(one.peak, other.time) if one.peak else one.time == other.time
        if same and np.array_equal(one.chromatogram.signal, other.chromatogram.signal):
            time = Digits(other.time, ".1f")
            raise InputError(
                Message("gc_job.peak.counted_twice", first=one.path, second=other.path, time=time)
            )


def _injections(path: Path, chromatogram: Chromatogram, source: AreaSource) -> list[Injection]:
    listed = [each for each in chromatogram.vendor_peaks if each.area]
    if source.integrated_by == "vendor" and not listed:
        raise InputError(Message("gc_job.vendor.no_table"))
    if source.range:
        own = [integrate(chromatogram, *seconds_of(source.range))]
    else:
        own = find_peaks(chromatogram, negative=True)
    injections = []
    times: Sequence[str | None] = source.peak_times or [source.retention_time]
    for expected in times:
        if source.integrated_by == "vendor":
            with about(Message("gc_job.vendor.table")):
                chosen = _only_peak(listed, expected, source)
            peak = _nearest([each for each in own if _holds(each, chosen.time)], chosen.time)
            injections.append(Injection(path, chromatogram, chosen.time, peak, chosen))
            continue
        peak = own[0] if source.range else _only_peak(own, expected, source)
        if any(peak.fused):
            warn(Message("gc_job.peak.fused"))
        elif peak.skimmed and (u := peak.area.m.std_dev / abs(signed_area(peak))) > _DOUBTFUL:
            warn(Message("gc_job.peak.skimmed", u=Digits(100 * u, ".0f")))
        beside = _nearest([each for each in listed if _holds(peak, each.time)], peak.time)
        injections.append(Injection(path, chromatogram, peak.time, peak, beside))
    return injections


def _is_of_another_peak(warning: Warning | str, injections: Sequence[Injection]) -> bool:
    """A flat top of the solvent or of the matrix gas is no concern of the verification."""
    time = warning.parameters.get("time") if isinstance(warning, GasrefWarning) else None
    return isinstance(time, Digits) and not any(
        each.peak and _holds(each.peak, time.value) for each in injections
    )


def _holds(peak: Peak, time: float) -> bool:
    return peak.start <= time <= peak.end


def _nearest(peaks: Sequence[AnyPeak], time: float) -> AnyPeak | None:
    return min(peaks, key=lambda each: abs(each.time - time), default=None)


def _only_peak(peaks: Sequence[AnyPeak], expected: str | None, source: AreaSource) -> AnyPeak:
    near, where = peaks, None
    if expected or source.range:
        time, reach = _window(expected, source)
        near = [each for each in peaks if abs(each.time - time) <= reach]
        where = Message("gc_job.peak.within", reach=Digits(reach), time=Digits(time))
    largest = sorted(near or peaks, key=lambda each: -abs(signed_area(each)))
    # A valve's dip beside a peak is no rival of it, and neither is the overshoot after a dip.
    near = [each for each in near if signed_area(each) * signed_area(largest[0]) > 0]
    if len(near) == 1:
        return near[0]
    times = Listed((Digits(each.time, ".1f") for each in largest[:5]), "; ") if largest else None
    advice = Message("gc_job.peak.change_window" if expected else "gc_job.peak.give_time")
    if not near:
        raise InputError(Message("gc_job.peak.none", where=where, times=times, advice=advice))
    raise InputError(
        Message("gc_job.peak.several", count=len(near), where=where, times=times, advice=advice)
    )


def _window(expected: str | None, source: AreaSource) -> tuple[float, float]:
    """Its middle and its half-width, in s."""
    if source.range:
        start, end = seconds_of(source.range)
        return (start + end) / 2, (end - start) / 2
    time = setting("retention_time", Seconds, expected).magnitude
    window = source.window
    return time, setting("window", Seconds, window).magnitude if window else _WINDOW * time
