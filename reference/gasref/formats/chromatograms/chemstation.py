"""Reads a signal file (.ch) of Agilent ChemStation, and the folder (.D) that holds it."""

import re
import struct
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.chromatograms.chemstation_report import report_peaks
from gasref.formats.chromatograms.stored import StoredChromatogram, scale_and_unit
from gasref.formats.files import check_reach, read_bytes
from gasref.formats.parts import Part, choose
from gasref.formats.spectra.stored import checked_count, stated
from gasref.formats.text import decode, decode_label
from gasref.messages import Digits, Message
from gasref.procedures.chromatogram.trace import Floats

_VERSION = re.compile(rb"(?:\x01(\d)|\x02(\d\d)|\x03(\d{3}))\x00")
_TIMES_AT = 0x11A
_WORD, _LONG, _RESTART = struct.Struct(">h"), struct.Struct(">i"), struct.Struct(">hI")


@dataclass(frozen=True)
class _Header:
    """Where the header keeps each item, in bytes from the start of the file."""

    size: int
    scale: int
    sample: int
    injected: int
    unit: int
    two_byte_text: bool


_SHORT_HEADER = _Header(0x400, 0x284, 0x18, 0xB2, 0x244, two_byte_text=False)
_LONG_HEADER = _Header(0x1800, 0x127C, 0x35A, 0x957, 0x104C, two_byte_text=True)


def _doubles(data: bytes) -> Floats:
    if len(data) % 8:
        raise InputError(Message("gc_files.chemstation.damaged"))
    return np.frombuffer(data, "<f8")


def _second_differences(data: bytes) -> Floats:
    """Each word changes the slope. The word 0x7FFF restarts from a value of 48 bits."""
    values, value, slope, at = [], 0, 0, 0
    while at < len(data):
        (word,) = _WORD.unpack_from(data, at)
        at += _WORD.size
        if word == 0x7FFF:
            high, low = _RESTART.unpack_from(data, at)
            value, slope, at = (high << 32) + low, 0, at + _RESTART.size
        elif word == 0 and at == len(data):
            break  # A zero word closes the data.
        else:
            slope += word
            value += slope
        values.append(value)
    return np.array(values, dtype=float)


def _first_differences(data: bytes) -> Floats:
    """Runs of words after the byte 0x10 and a count. The word −0x8000 restarts from 32 bits."""
    values, value, at = [], 0, 0
    while (run := struct.unpack_from("BB", data, at))[0] == 0x10:
        at += 2
        for _ in range(run[1]):
            (word,) = _WORD.unpack_from(data, at)
            at += _WORD.size
            if word == -0x8000:
                (value,) = _LONG.unpack_from(data, at)
                at += _LONG.size
            else:
                value += word
            values.append(value)
    return np.array(values, dtype=float)


# For each version: its header, the type of its first and last time, and the coding of its points.
_LAYOUTS: dict[int, tuple[_Header, str, Callable[[bytes], Floats]]] = {
    30: (_SHORT_HEADER, ">2i", _first_differences),
    130: (_LONG_HEADER, ">2i", _first_differences),
    179: (_LONG_HEADER, ">2f", _doubles),
    181: (_LONG_HEADER, ">2f", _second_differences),
}


def is_chemstation(content: bytes) -> bool:
    return bool(_VERSION.match(content))


def is_run_folder(path: Path) -> bool:
    check_reach(path)
    return path.is_dir() and (path.suffix.lower() == ".d" or bool(_named(path, r".+\.ch")))


def signal_file(folder: Path, part: Part) -> Path:
    """The file of the channel that `part` picks, such as FID1A."""
    if not (files := _named(folder, r"[^.].*\.ch")):
        raise InputError(Message("gc_files.chemstation.no_signal"))
    name = re.sub(r"\s|\.ch$", "", part, flags=re.IGNORECASE) if isinstance(part, str) else part
    return files[choose(name, [each.stem for each in files], "chromatograms")]


def parse_chemstation(content: bytes, path: Path, encoding: str | None) -> StoredChromatogram:
    """Read the signal, and its peaks from the file Report.TXT beside it, if there is one."""
    version = int(content[1 : 1 + content[0]])
    if version not in _LAYOUTS:
        raise InputError(Message("gc_files.chemstation.version", version=version))
    header, time_type, points = _LAYOUTS[version]
    try:
        first, last = struct.unpack_from(time_type, content, _TIMES_AT)
        (factor,) = struct.unpack_from(">d", content, header.scale)
        counts = points(content[header.size :])
    except struct.error:
        raise InputError(Message("gc_files.chemstation.damaged")) from None
    if len(counts) < 2 or not first < last or not factor > 0:
        raise InputError(Message("gc_files.chemstation.damaged"))
    checked_count(len(counts))
    _warn_of_odd_step((last - first) / (len(counts) - 1), path)

    def text(at: int) -> str:
        raw = content[at + 1 : at + 1 + content[at] * (2 if header.two_byte_text else 1)]
        if header.two_byte_text:
            return raw.decode("utf-16-le", "replace").strip()
        return decode_label(raw, encoding).strip() if raw else ""

    scale, unit = scale_and_unit(text(header.unit))
    stored = StoredChromatogram(
        np.linspace(first, last, len(counts), dtype=np.float64),
        counts * factor * scale,
        "ms",
        unit,
        stated(
            format="ChemStation",
            sample=text(header.sample),
            detector=path.stem,
            injected=text(header.injected),
        ),
    )
    return _with_report(stored, path, encoding)


def _warn_of_odd_step(step: float, path: Path) -> None:
    """The file gives no count of points, so one that is cut short only stretches its times."""
    if abs(step - round(2 * step) / 2) > 2e-5 * step:
        warn(Message("gc_files.chemstation.odd_step", source=path, step=Digits(step, ".6g")))


def _with_report(
    stored: StoredChromatogram, path: Path, encoding: str | None
) -> StoredChromatogram:
    for report in _named(path.parent, r"report\.txt")[:1]:
        content = read_bytes(report)
        with about(report.name):
            peaks, unit = report_peaks(decode(content, encoding), path.stem)
        metadata = stored.metadata | stated(area_unit=unit)
        return replace(stored, vendor_peaks=peaks, metadata=metadata)
    return stored


def _named(folder: Path, pattern: str) -> list[Path]:
    try:
        return sorted(p for p in folder.iterdir() if re.fullmatch(pattern, p.name, re.IGNORECASE))
    except OSError as error:
        raise InputError(Message("files.cannot_read", path=folder, reason=error)) from None
