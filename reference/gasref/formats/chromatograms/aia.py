"""Reads a chromatogram in the AIA (ANDI) layout of netCDF."""

import io
import math
from typing import Any

import numpy as np

from gasref.errors import InputError, warn
from gasref.formats.chromatograms.stored import StoredChromatogram
from gasref.formats.file_errors import library_errors
from gasref.formats.spectra.stored import checked_count, stated
from gasref.formats.text import decode_label
from gasref.messages import Message
from gasref.procedures.chromatogram.trace import Floats, VendorPeak

_MARKS = (b"CDF\x01", b"CDF\x02")
# What AIA writers put for a number that they do not have, and the least of netCDF's own fillers.
_MISSING, _FILLER = -9999.0, 9e36


class _Bounded(io.BytesIO):
    """Refuses to read what a header claims and the file does not hold."""

    def __init__(self, content: bytes) -> None:
        super().__init__(content)
        self._size = len(content)
        # Variables that overlap could each claim the whole file.
        self._allowance = 2 * len(content)

    def read(self, size: int | None = -1, /) -> bytes:
        if size is None or not 0 <= size <= min(self._size - self.tell(), self._allowance):
            raise InputError(Message("gc_files.aia.damaged"))
        self._allowance -= int(size)
        return super().read(size)


def is_aia(content: bytes) -> bool:
    return content.startswith(_MARKS)


def parse_aia(content: bytes, source: str, encoding: str | None = None) -> StoredChromatogram:
    from scipy.io import netcdf_file

    with library_errors("netCDF"), netcdf_file(_Bounded(content), mmap=False) as file:
        variables = dict(file.variables)

        def attribute(name: str) -> str:
            return _text(getattr(file, name, b""), encoding)

        if "ordinate_values" not in variables:
            content_kind = "mass_spectra" if "mass_values" in variables else "other"
            raise InputError(Message(f"gc_files.aia.{content_kind}"))
        signal = _signal(variables["ordinate_values"])
        times = _times(variables, len(signal), source)
        metadata = stated(
            format="AIA",
            origin=attribute("dataset_origin"),
            sample=attribute("sample_name"),
            detector=attribute("detector_name"),
            injected=attribute("injection_date_time_stamp"),
        )
        labels = attribute("retention_unit"), attribute("detector_unit")
        return StoredChromatogram(times, signal, *labels, metadata, _peaks(variables, encoding))


def _text(value: object, encoding: str | None) -> str:
    raw = value.split(b"\0")[0] if isinstance(value, bytes) else b""
    return decode_label(raw, encoding).strip() if raw else ""


def _signal(variable: Any) -> Floats:
    if variable.data.ndim != 1 or variable.data.dtype.kind not in "if":
        raise InputError(Message("gc_files.aia.not_a_row"))
    checked_count(len(variable.data))
    if getattr(variable, "scale_factor", 1) != 1 or getattr(variable, "add_offset", 0) != 0:
        raise InputError(Message("gc_files.aia.packed"))
    values = np.array(variable.data, dtype=float)
    values[values == getattr(variable, "_FillValue", np.nan)] = np.nan
    return values


def _numbers(variables: dict[str, Any], name: str) -> list[float | None]:
    if name not in variables or variables[name].data.dtype.kind not in "if":
        return []
    # Through its shortest text, the single-precision 0.1 becomes 0.1 and not 0.10000000149.
    values = [float(str(each)) for each in variables[name].data.reshape(-1)]
    return [each if abs(each) < _FILLER and each != _MISSING else None for each in values]


def _times(variables: dict[str, Any], count: int, source: str) -> Floats:
    signal = variables["ordinate_values"]
    uneven = _text(getattr(signal, "uniform_sampling_flag", b""), None).upper() == "N"
    uneven |= _text(getattr(signal, "non_uniform_sampling_flag", b""), None).upper() == "Y"
    step, delay, length = (
        next(iter(_numbers(variables, f"actual_{name}")), None)
        for name in ("sampling_interval", "delay_time", "run_time_length")
    )
    if uneven or not step or step < 0:
        listed = _numbers(variables, "raw_data_retention")
        if len(listed) != count or None in listed:
            raise InputError(Message("gc_files.aia.no_times"))
        return np.array(listed, dtype=float)
    times = (delay or 0.0) + step * np.arange(count, dtype=float)
    if length and not any(
        math.isclose(length, each, rel_tol=0.05, abs_tol=2 * step)
        for each in (step * count, times[-1])
    ):
        warn(Message("gc_files.aia.run_length", source=source, length=length, end=times[-1]))
    return times


def _peaks(variables: dict[str, Any], encoding: str | None) -> list[VendorPeak]:
    names = ("retention_time", "start_time", "end_time", "area", "height")
    times, *others = (_numbers(variables, f"peak_{name}") for name in names)
    columns = [each if len(each) == len(times) else [None] * len(times) for each in others]

    def texts(name: str) -> list[str]:
        rows = variables[name].data if name in variables else np.empty(0)
        if rows.ndim != 2 or len(rows) != len(times):
            return [""] * len(times)
        return [_text(row.tobytes(), encoding) for row in rows]

    labels = texts("peak_name"), texts("peak_start_detection_code")
    peaks = []
    for at, time in enumerate(times):
        start, end, area, height = (each[at] for each in columns)
        if time is not None:
            # One data system stores the numbers of points here, and not times.
            if start is None or end is None or not start <= time <= end:
                start = end = None
            peaks.append(VendorPeak(time, start, end, area, height, labels[0][at], labels[1][at]))
    return peaks
