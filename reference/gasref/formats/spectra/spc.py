"""Reads Galactic SPC files, in the old layout and in the new one with either byte order."""

import re
import struct
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError
from gasref.formats.parts import Part, choose
from gasref.formats.spectra import axes, labels
from gasref.formats.spectra.stored import StoredSpectrum, checked_count, stated
from gasref.formats.text import decode_label
from gasref.messages import Message

_NEW_LITTLE, _NEW_BIG, _OLD = 0x4B, 0x4C, 0x4D
_SHORT_Y, _TECHNIQUE_SET, _SEVERAL, _RANDOM_Z, _ORDERED_Z = 1, 2, 4, 8, 16
_OWN_LABELS, _X_FOR_EACH, _X_ARRAY = 32, 64, 128
_FLOAT_Y = -128
_SUBHEADER = 32
_OLD_OWN_LABELS = 15
_MOST_SUBFILES = 1_000_000

_X_TYPES = {
    0: "", 1: "cm-1", 2: "um", 3: "nm", 4: "seconds", 5: "minutes", 6: "Hz", 7: "kHz", 8: "MHz",
    9: "m/z", 10: "ppm", 13: "Raman shift", 14: "eV", 17: "channel", 22: "points",
}  # fmt: skip
_DOUBLE_INTERFEROGRAM = 255
# Code 0 is the default of programs that set none, and 130 is "arbitrary or single beam".
_UNSPECIFIC_Y_TYPES = {
    0: "", 4: "Counts", 5: "Volts", 9: "Millivolts", 11: "%", 12: "Intensity",
    13: "Relative intensity", 14: "Energy", 130: "", 131: "Emission",
}  # fmt: skip
_Y_TYPES = {
    1: "Interferogram", 2: "Absorbance", 3: "Kubelka-Munk", 10: "Log(1/R)", 128: "Transmission",
    129: "Reflectance",
}  # fmt: skip
_OTHER_TECHNIQUES = {
    1: "chromatogram", 2: "chromatogram", 3: "chromatogram", 8: "x_ray", 9: "mass", 10: "nmr",
    11: "raman",
}  # fmt: skip
_LOG_KEYS = {
    "resolution": "res|resolution",
    "apodization": "apod|apodization",
    "laser_wavenumber": "lwn|laser.wavenumber",
    "scans": "scans",
    "instrument": "model",
}


@dataclass(frozen=True)
class _Header:
    order: str
    old: bool
    flags: int
    technique: int
    exponent: int
    points: float
    first: float
    last: float
    subfiles: int
    x_type: int
    y_type: int
    date: tuple[int, ...]
    resolution: bytes
    instrument: bytes
    comment: bytes
    labels: bytes
    log: int

    @property
    def y_size(self) -> int:
        return 2 if self.flags & _SHORT_Y else 4


class _Subfile(NamedTuple):
    exponent: int
    points: int
    x_at: int | None
    y_at: int
    end: int
    z: float


def is_spc(content: bytes) -> bool:
    # Text can have K, L or M as its second letter, but it has no zero bytes.
    return len(content) > 1 and content[1] in (_NEW_LITTLE, _NEW_BIG, _OLD) and _is_binary(content)


def _is_binary(content: bytes) -> bool:
    return b"\0\0" in content[:256] and not content.startswith(b"PK\x03\x04")


def parse_spc(content: bytes, part: Part = None, encoding: str | None = None) -> StoredSpectrum:
    header = _old_header(content) if content[1] == _OLD else _new_header(content)

    def text(field: bytes) -> str:
        return decode_label(field.partition(b"\0")[0], encoding).strip()

    own_x, own_y, *_ = (*map(text, header.labels.split(b"\0")), "")
    _refuse_other_data(header, own_y)
    subfiles = _subfiles(content, header)
    has_z = len(subfiles) > 1 and header.flags & (_RANDOM_Z | _ORDERED_Z)
    names = [f"z={each.z:g}" if has_z else "" for each in subfiles]
    subfile = subfiles[choose(part, names, "spectra")]
    if subfile.x_at is not None:
        x = _array(content, f"{header.order}f4", subfile.points, subfile.x_at).astype(float)
    else:
        x = np.linspace(header.first, header.last, subfile.points)
    y_label = own_y or (_Y_TYPES | _UNSPECIFIC_Y_TYPES).get(header.y_type)
    if y_label is None:
        y_label = f"other: SPC type {header.y_type}"
    log = text(_log(content, header))
    metadata = stated(
        format="SPC",
        title=text(header.comment),
        date="{:04}-{:02}-{:02} {:02}:{:02}".format(*header.date) if header.date[0] else "",
        resolution=text(header.resolution),
        instrument=text(header.instrument),
    )
    for key, pattern in _LOG_KEYS.items():
        if found := re.search(rf"(?im)^(?:{pattern}) *= *(\S.*)", log):
            metadata |= stated(**{key: found[1]})
    return StoredSpectrum(
        x,
        _values(content, header, subfile),
        own_x or _X_TYPES[header.x_type],
        labels.ordinate(y_label),
        labels.y_label_of(y_label),
        metadata,
    )


def _unpack(layout: str, content: bytes, offset: int = 0) -> tuple[Any, ...]:
    _check_length(content, offset + struct.calcsize(layout))
    return struct.unpack_from(layout, content, offset)


def _check_length(content: bytes, needed: int) -> None:
    if needed > len(content):
        raise InputError(Message("spectra.spc.short", needed=needed, size=len(content)))


def _array(content: bytes, kind: str, count: int, offset: int) -> NDArray[Any]:
    return np.frombuffer(content, kind, count, offset)


def _new_header(content: bytes) -> _Header:
    order = "<" if content[1] == _NEW_LITTLE else ">"
    flags, technique, exponent, points, first, last, subfiles, x_type, y_type, when = _unpack(
        f"{order}BxBbIddIBB2xI", content
    )
    resolution, instrument, comment, labels, log = _unpack(f"{order}9s9s34x130s30sI", content, 36)
    date = (when >> 20, when >> 16 & 15, when >> 11 & 31, when >> 6 & 31, when & 63)
    return _Header(
        order, False, flags, technique, exponent, points, first, last, subfiles, x_type, y_type,
        date, resolution, instrument, comment, labels if flags & _OWN_LABELS else b"", log,
    )  # fmt: skip


def _old_header(content: bytes) -> _Header:
    flags, exponent, points, first, last, x_type, y_type, year, *date = _unpack(
        "<BxhfffBBH4B", content
    )
    resolution, comment, labels = _unpack("<8s32x130s30s", content, 24)
    if flags & (_X_ARRAY | _X_FOR_EACH):
        raise InputError(Message("spectra.spc.old_with_x"))
    own_labels = flags & _OWN_LABELS or year >> 12 == _OLD_OWN_LABELS
    return _Header(
        "<", True, flags, 0, exponent, points, first, last, 0, x_type, y_type,
        (year & 0xFFF, *date), resolution, b"", comment, labels if own_labels else b"", 0,
    )  # fmt: skip


def _refuse_other_data(header: _Header, own_y: str) -> None:
    axes.refuse_interferogram(own_y or _Y_TYPES.get(header.y_type, ""))
    if header.x_type == _DOUBLE_INTERFEROGRAM:
        raise axes.interferogram_error()
    technique = header.technique or (2 if header.flags & _TECHNIQUE_SET else 0)
    if technique in _OTHER_TECHNIQUES:
        kind = Message(f"spectra.spc.technique.{_OTHER_TECHNIQUES[technique]}")
        raise InputError(Message("spectra.spc.not_optical", kind=kind))
    if header.x_type not in _X_TYPES:
        raise InputError(Message("spectra.spc.x_type", code=header.x_type))


def _subfiles(content: bytes, header: _Header) -> list[_Subfile]:
    own_x = header.flags & _X_FOR_EACH
    points = 0 if own_x else checked_count(header.points)
    at, shared_x = (224 if header.old else 512), None
    if header.flags & _X_ARRAY and not own_x:
        at, shared_x = at + 4 * points, at
    count = max(1, header.subfiles) if header.flags & _SEVERAL or own_x else 1
    if header.subfiles > count:
        raise InputError(Message("spectra.spc.count", count=header.subfiles))
    if header.old and header.flags & _SEVERAL:
        # The old layout has no count. A part of a spectrum at the end is caught below.
        count = max(1, -((at - len(content)) // (_SUBHEADER + points * header.y_size)))
    if count > _MOST_SUBFILES:
        raise InputError(Message("spectra.spc.too_many", count=count, limit=_MOST_SUBFILES))
    _check_length(content, at + count * _SUBHEADER)
    subfiles = []
    for index in range(count):
        if own_x and header.points:
            # Here the count of points is the place of a directory of the subfiles.
            (at,) = _unpack(f"{header.order}I", content, int(header.points) + 12 * index)
        subfiles.append(_subfile(content, header, at, points, shared_x))
        at = subfiles[-1].end
    if header.log and not own_x and header.log < at:
        raise InputError(Message("spectra.spc.into_log"))
    return subfiles


def _subfile(content: bytes, header: _Header, at: int, points: int, x_at: int | None) -> _Subfile:
    own_exponent, z, own_points = _unpack(f"{header.order}xb2xf8xI12x", content, at)
    several = header.flags & _SEVERAL and header.exponent != _FLOAT_Y
    exponent = own_exponent if several else header.exponent
    y_at = at + _SUBHEADER
    if not points:
        points = checked_count(own_points)
        x_at, y_at = y_at, y_at + 4 * points
    end = y_at + points * (4 if exponent == _FLOAT_Y else header.y_size)
    _check_length(content, end)
    return _Subfile(exponent, points, x_at, y_at, end, z)


def _values(content: bytes, header: _Header, subfile: _Subfile) -> NDArray[np.float64]:
    place = subfile.points, subfile.y_at
    if subfile.exponent == _FLOAT_Y:
        return _array(content, f"{header.order}f4", *place).astype(float)
    if abs(subfile.exponent) > 127:
        raise InputError(Message("spectra.spc.exponent", exponent=subfile.exponent))
    if header.old and header.y_size == 4:
        swapped = _array(content, "<u4", *place)
        integers = (swapped << 16 | swapped >> 16).view(np.int32)
    else:
        integers = _array(content, f"{header.order}i{header.y_size}", *place)
    values: NDArray[np.float64] = integers * 2.0 ** (subfile.exponent - 8 * header.y_size)
    return values


def _log(content: bytes, header: _Header) -> bytes:
    if not 0 < header.log <= len(content) - 12:
        return b""
    (text_at,) = _unpack(f"{header.order}8xI", content, header.log)
    return content[header.log + text_at :][:100_000]
