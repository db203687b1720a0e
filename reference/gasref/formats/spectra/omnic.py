"""Reads Thermo OMNIC SPA files through spectrochempy-omnic, an optional package."""

import logging
import re
import struct
from typing import Any

import numpy as np

from gasref.errors import InputError
from gasref.formats.file_errors import library_errors
from gasref.formats.parts import Part, choose
from gasref.formats.spectra import axes, labels
from gasref.formats.spectra.stored import StoredSpectrum, checked_count, stated
from gasref.formats.text import decode_label
from gasref.messages import Message

_SPECTRA, _SERIES = b"Spectral Data File", b"Spectral Exte File"
_DIRECTORY, _MOST_ENTRIES = 304, 10_000
_HEADER, _VALUES, _HISTORY = 2, 3, 27
_HEADER_SIZE = 208


def is_omnic(content: bytes) -> bool:
    return content.startswith((_SPECTRA, _SERIES))


def parse_omnic(content: bytes, part: Part = None, encoding: str | None = None) -> StoredSpectrum:
    if content.startswith(_SERIES):
        raise InputError(Message("spectra.omnic.series"))
    reader = _reader()
    with library_errors("OMNIC"):
        history = decode_label(_checked_history(content), encoding)
        # The library looks for a zero byte without heeding the end of the file.
        read = reader(content + bytes(4), suffix=".spa")
    title = decode_label(content[30:286].partition(b"\0")[0], encoding)
    choose(part, [title], "spectra")
    if read.x_title == "data points" or read.title == "detector signal":
        raise axes.interferogram_error()
    if read.x_units is None:
        raise InputError(Message("spectra.omnic.x_unit"))
    y_label = f"{read.title} (%)" if read.units == "percent" else read.title
    resolution = re.search(
        r"(?im)^\s*(?:r[eé]solution|разрешение|分辨率)\s*:\s*([0-9.,]+)", history
    )
    metadata = stated(
        format="OMNIC SPA",
        title=title,
        date=f"{read.y_labels[0][0]:%Y-%m-%d %H:%M} UTC",
        resolution=resolution and resolution[1].replace(",", "."),
        laser_wavenumber=read.laser_frequency and f"{read.laser_frequency:.8g}",
    )
    x_label = f"{read.x_title} ({read.x_units})"
    values = read.data[0].astype(float)
    return StoredSpectrum(
        np.asarray(read.x, dtype=float),
        values,
        x_label,
        labels.ordinate(y_label),
        y_label,
        metadata,
    )


def _reader() -> Any:
    try:
        from spectrochempy_omnic import OMNICReader
    except ImportError as error:
        raise InputError(Message("spectra.omnic.not_installed", package=str(error.name))) from None
    logging.getLogger("spectrochempy-omnic").setLevel(logging.WARNING)
    return OMNICReader


def _checked_history(content: bytes) -> bytes:
    """Check the sizes that the library allocates unchecked, and return the processing history."""
    entries = []
    for index in range(_MOST_ENTRIES):
        key, at, size = struct.unpack_from("<BxII", content, _DIRECTORY + 16 * index)
        if key in (0, 1):
            break
        entries.append((key, at, size))
    needed = [entry for entry in entries if entry[0] in (_HEADER, _VALUES, _HISTORY)]
    if any(at + size > len(content) for _, at, size in needed):
        raise InputError(Message("spectra.block_past_end"))
    headers = [at for key, at, _ in entries if key == _HEADER]
    sizes = [size for key, _, size in entries if key == _VALUES]
    if len(headers) > 1:
        raise InputError(Message("spectra.omnic.group", count=len(headers)))
    if len(headers) != 1 or len(sizes) != 1 or headers[0] + _HEADER_SIZE > len(content):
        raise InputError(Message("spectra.omnic.missing"))
    count = checked_count(struct.unpack_from("<I", content, headers[0] + 4)[0])
    if count != sizes[0] // 4:
        raise InputError(Message("spectra.omnic.count", stated=count, found=sizes[0] // 4))
    history = b"".join(content[at : at + size] for key, at, size in entries if key == _HISTORY)
    return history.replace(b"\0", b"\n")
