"""Reads a file for `gasref convert`, which takes either a spectrum or a chromatogram."""

from pathlib import Path
from typing import Any

from gasref.errors import InputError
from gasref.formats.chromatograms.reading import holds_chromatogram, read_chromatogram
from gasref.formats.spectra.reading import read_spectrum
from gasref.messages import Message
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.spectroscopy.spectrum import Spectrum


def read_spectrum_or_chromatogram(
    path: Path,
    *,
    y: str | None = None,
    background: Path | None = None,
    x_unit: str | None = None,
    time_unit: str | None = None,
    signal_unit: str | None = None,
    **reading: Any,
) -> Spectrum | Chromatogram:
    """Read a chromatogram if the file says that it is one or its units are given, else a spectrum.

    The arguments are those of `read_spectrum` and `read_chromatogram`; `reading` goes to either.
    """
    if not (time_unit or signal_unit or holds_chromatogram(path, **reading)):
        return read_spectrum(path, y=y, background=background, x_unit=x_unit, **reading)
    for name, value in {"y": y, "background": background, "x_unit": x_unit}.items():
        if value:
            setting = Message(f"convert.setting.{name}")
            raise InputError(Message("convert.for_spectra", path=path, setting=setting))
    return read_chromatogram(path, time_unit=time_unit, signal_unit=signal_unit, **reading)
