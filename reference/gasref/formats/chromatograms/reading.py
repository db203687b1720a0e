"""Reads a chromatogram from a file of any supported format, which is told by its content."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.chromatograms import stored as stored_as
from gasref.formats.chromatograms.aia import is_aia, parse_aia
from gasref.formats.chromatograms.chemstation import (
    is_chemstation,
    is_run_folder,
    parse_chemstation,
    signal_file,
)
from gasref.formats.chromatograms.chemstation_report import is_chemstation_report
from gasref.formats.chromatograms.chromeleon import is_chromeleon, parse_chromeleon
from gasref.formats.chromatograms.delimited import (
    is_against_time,
    parse_delimited_chromatogram,
    table_and_column,
)
from gasref.formats.chromatograms.ezchrom import is_ezchrom, parse_ezchrom
from gasref.formats.chromatograms.fusion import is_fusion, parse_fusion
from gasref.formats.chromatograms.shimadzu import is_shimadzu, parse_shimadzu
from gasref.formats.chromatograms.stored import SECONDS_IN, StoredChromatogram
from gasref.formats.files import read_bytes
from gasref.formats.parts import Part, choose
from gasref.formats.spectra.jcamp import is_jcamp
from gasref.formats.spectra.stored import stated
from gasref.formats.tables.decoding import decode_table
from gasref.formats.tables.numbers import decimal_mark
from gasref.formats.tables.workbook import is_workbook
from gasref.formats.text import check_encoding, quoted
from gasref.messages import Digits, Message
from gasref.procedures.chromatogram.trace import Chromatogram, VendorPeak
from gasref.quantities.notation import UnitName

_HDF5_MARK = b"\x89HDF"
_TEXT_FORMATS = (is_shimadzu, is_chromeleon, is_fusion, is_ezchrom, is_chemstation_report)


def read_chromatogram(
    path: str | Path,
    *,
    part: Part = None,
    time_unit: str | None = None,
    signal_unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Chromatogram:
    """Read a chromatogram from the file of a data system, from text or from a workbook.

    The data systems' formats are AIA netCDF, Agilent ChemStation, Inficon Fusion, and the text
    exports of Chromeleon, EZChrom and Shimadzu LabSolutions.

    Args:
        path: The file, whose format is recognised from its content, or a ChemStation folder (.D).
        part: One of several channels, columns or sheets, by name or by number from 1.
        time_unit: The unit of the file's times: "s", "min", "ms" or "h". If the file states
            another, this one is used, with a warning.
        signal_unit: The unit of the file's signal, such as "uV" or "pA", in the same way.
        encoding: The encoding of the file's text. By default it is detected.
        decimal: The decimal mark, "." or ",". By default it is detected.

    Returns:
        The chromatogram, with its times in s.

    Raises:
        InputError: The file is unreadable, is no chromatogram, or gives no unit of time.
    """
    given_time, given_signal = _time_option(time_unit), _signal_option(signal_unit)
    decimal_mark(decimal)
    check_encoding(encoding)
    if is_run_folder(Path(path)):
        with about(path):
            path, part = signal_file(Path(path), part), None
    content, source = read_bytes(path), str(path)
    # Damaged numbers may overflow. What comes of them is checked afterwards.
    with about(path), np.errstate(all="ignore"):
        stored = _parse(content, source, part, encoding, decimal)
        seconds = SECONDS_IN[_time_unit(stored, source, given_time)]
        said = stored_as.signal_unit_of(stored.signal_label)
        unit = _overruled(source, said, given_signal, "signal_unit")
        order = _order(stored)
        return Chromatogram(
            stored.times[order] * seconds,
            stored.signal[order].copy(),
            unit,
            tuple(_in_seconds(each, seconds) for each in stored.vendor_peaks),
            stored.metadata | stated(unit_label=not unit and stored.signal_label),
        )


def holds_chromatogram(
    path: str | Path, *, part: Part = None, encoding: str | None = None, decimal: str | None = None
) -> bool:
    """Whether the file says that it is one. A table says so by a column of time."""
    if is_run_folder(Path(path)):
        return True
    content = read_bytes(path)
    if is_aia(content) or is_chemstation(content):
        return True
    if is_jcamp(content):
        return False
    try:
        # Whoever reads the file next will warn, or refuse it.
        with warnings.catch_warnings(action="ignore"):
            text = "" if is_workbook(content) else decode_table(content, str(path), encoding)
            if any(knows(text) for knows in _TEXT_FORMATS):
                return True
            return is_against_time(table_and_column(content, str(path), part, encoding, decimal)[0])
    except InputError:
        return False


def _parse(
    content: bytes, source: str, part: Part, encoding: str | None, decimal: str | None
) -> StoredChromatogram:
    if content.startswith(_HDF5_MARK):
        raise InputError(Message("gc_files.aia.hdf5"))
    if is_aia(content):
        choose(part, [""], "chromatograms")
        return parse_aia(content, source, encoding)
    if is_chemstation(content):
        choose(part, [Path(source).stem], "chromatograms")
        return parse_chemstation(content, Path(source), encoding)
    text = "" if is_workbook(content) else decode_table(content, source, encoding)
    if is_fusion(text):
        return parse_fusion(text, part)
    if is_ezchrom(text):
        return parse_ezchrom(text, source, part)
    if is_chemstation_report(text):
        raise InputError(Message("gc_files.chemstation.report_alone"))
    if is_shimadzu(text):
        return parse_shimadzu(text, source, part, decimal_mark(decimal))
    if is_chromeleon(text):
        stored = parse_chromeleon(text, source, decimal_mark(decimal))
        choose(part, [stored.metadata.get("detector", "")], "chromatograms")
        return stored
    return parse_delimited_chromatogram(content, source, part, encoding, decimal)


def _time_option(text: str | None) -> str | None:
    unit = None if text is None else stored_as.time_unit_of(text)
    if text is not None and not unit:
        raise InputError(Message("gc_files.unit.wrong_time", text=quoted(text)))
    return unit


def _signal_option(text: str | None) -> str | None:
    unit = None if text is None else stored_as.signal_unit_of(text)
    if text is not None and not unit:
        raise InputError(Message("gc_files.unit.wrong_signal", text=quoted(text)))
    return unit


def _time_unit(stored: StoredChromatogram, source: str, given: str | None) -> str:
    said = stored_as.time_unit_of(stored.time_label)
    if unit := _overruled(source, said, given, "time_unit"):
        return unit
    first, last = Digits(stored.times[0]), Digits(stored.times[-1])
    raise InputError(Message("gc_files.unit.no_time", first=first, last=last))


def _overruled(source: str, said: str | None, given: str | None, setting: str) -> str | None:
    if given and said and given != said:
        units = {"said": UnitName(said), "given": UnitName(given)}
        warn(Message(f"gc_files.overruled.{setting}", source=source, **units))
    return given or said


def _order(stored: StoredChromatogram) -> slice:
    """Return the ascending order. Points are never sorted, since that would hide a second run."""
    direction = 1 if 2 * np.count_nonzero(np.diff(stored.times) < 0) < len(stored.times) else -1
    if (wrong := direction * np.diff(stored.times) <= 0).any():
        at = int(np.argmax(wrong)) + 1
        place, number = ("row", stored.rows[at]) if stored.rows else ("point", at + 1)
        fault = "repeats" if stored.times[at] == stored.times[at - 1] else "wrong"
        problem = Message(f"gc_files.order.{fault}", time=Digits(stored.times[at], ".10g"))
        raise InputError(problem.about(Message(f"gc_files.order.{place}", number=number)))
    return slice(None, None, direction)


def _in_seconds(peak: VendorPeak, seconds: float) -> VendorPeak:
    start, end = (None if each is None else each * seconds for each in (peak.start, peak.end))
    return replace(peak, time=peak.time * seconds, start=start, end=end)
