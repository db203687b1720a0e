"""Tells the format of a line list by its content, and reads it."""

from collections import Counter
from pathlib import Path

from gasref.errors import InputError, about, warn
from gasref.formats.files import read_bytes
from gasref.formats.line_lists import geisa, hapi, hitran
from gasref.formats.line_lists.gaps import completed
from gasref.formats.line_lists.records import Records, as_ascii
from gasref.formats.unread import refuse_unread_format
from gasref.messages import Message
from gasref.spectroscopy.lines import LineList


def read_lines(path: str | Path) -> LineList:
    """Read a HITRAN, HAPI or GEISA line list. A missing value is replaced with a warning.

    Args:
        path: The file, which may be compressed. For HAPI, either the .data or the .header file.

    Returns:
        The lines, with centres in cm⁻¹ and intensities in cm per molecule at 296 K.

    Raises:
        InputError: If a record is damaged or cut short. The message gives its line number.
    """
    return read_with_format(Path(path))[0]


def read_with_format(path: Path) -> tuple[LineList, str]:
    content = read_bytes(path)
    with about(path):
        refuse_unread_format(content)
    text = as_ascii(content)
    if hapi.is_header(text):
        data = _companion(path, ".data") or _companion(path, ".par")
        if data is None:
            raise InputError(Message("line_lists.hapi.no_data", header=path))
        records = Records.of(as_ascii(read_bytes(data)), str(data))
        lines, name = hapi.read(records, text, str(path)), "HAPI"
    else:
        records = Records.of(text, str(path))
        lines, name = _from_records(records, path)
    _warn_of_repeats(records)
    return completed(lines, records), name


def _from_records(records: Records, path: Path) -> tuple[LineList, str]:
    is_data = _unzipped(path).suffix.lower() == ".data"
    if is_data and (header := _companion(path, ".header")):
        return hapi.read(records, as_ascii(read_bytes(header)), str(header)), "HAPI"
    # More than one record is looked at, so that a bad first one is reported as such.
    for text in records.texts[:10]:
        if hitran.recognises(text):
            # Without its header, only the full record shows that the layout is HITRAN's.
            if is_data and len(text) != hitran.WIDTH:
                break
            return hitran.read(records), "HITRAN"
        if geisa.recognises(text):
            return geisa.read(records), "GEISA"
    hint = Message("line_lists.hapi.no_header") if is_data else None
    start = records.texts[0][:40].decode()
    raise records.error(0, Message("line_lists.unknown_format", start=repr(start), hint=hint))


def _unzipped(path: Path) -> Path:
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def _companion(path: Path, suffix: str) -> Path | None:
    endings = (suffix, suffix.upper(), f"{suffix}.gz")
    candidates = (_unzipped(path).with_suffix(ending) for ending in endings)
    return next((each for each in candidates if each != path and each.is_file()), None)


def _warn_of_repeats(records: Records) -> None:
    times = Counter(records.texts)
    # Where the quanta are blank, the two halves of a doublet can rightly be the same record.
    all_repeat = len(times) > 1 and min(times.values()) > 1
    repeats = sum(
        n - 1 for text, n in times.items() if n > 1 and (all_repeat or text[67:127].strip())
    )
    if repeats:
        warn(Message("line_lists.repeats", count=repeats, total=len(records)).about(records.source))
