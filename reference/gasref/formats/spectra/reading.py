"""Reads a spectrum from a file of any supported format, which is told by its content."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.files import read_bytes
from gasref.formats.parts import Part
from gasref.formats.spectra import axes
from gasref.formats.spectra.delimited import parse_delimited
from gasref.formats.spectra.jcamp import is_jcamp, parse_jcamp
from gasref.formats.spectra.omnic import is_omnic, parse_omnic
from gasref.formats.spectra.opus import Role, is_opus, parse_opus
from gasref.formats.spectra.single_beam import over_background
from gasref.formats.spectra.spc import is_spc, parse_spc
from gasref.formats.spectra.stored import StoredSpectrum
from gasref.formats.tables.numbers import decimal_mark
from gasref.formats.text import check_encoding
from gasref.spectroscopy.spectrum import Floats, Ordinate, Spectrum

_WAVELENGTHS_IN_A_CM = {"um": 1e4, "nm": 1e7}
# No transmittance stays above this, and no percentage stays below it.
_TOO_LARGE_A_FRACTION = 2.0
_LOWEST_USUAL_WAVENUMBER = 100.0


def read_spectrum(
    path: str | Path,
    *,
    y: str | None = None,
    background: str | Path | None = None,
    part: Part = None,
    x_unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Spectrum:
    """Read delimited text, a workbook, JCAMP-DX, SPC, Bruker OPUS or OMNIC SPA.

    The result's `y` is None unless the file or the argument says what it holds. `y` and `x_unit`
    override the file, with a warning. `part` picks one of several spectra, by name or by number
    from 1. With `background`, a second single-beam file, the result is their ratio.
    """
    kind, unit = axes.y_option(y), axes.x_unit_option(x_unit)
    decimal_mark(decimal)
    check_encoding(encoding)

    def read(file: str | Path, part: Part, kind: Ordinate | None, role: Role) -> Spectrum:
        content = read_bytes(file)
        # Damaged numbers may overflow. What comes of them is checked afterwards.
        with about(file), np.errstate(all="ignore"):
            stored = _parse(content, str(file), part, encoding, decimal, role)
            return _as_spectrum(stored, str(file), kind, unit)

    if background is None:
        return read(path, part, kind, "spectrum")
    if kind not in (None, "single-beam", "transmittance"):
        raise InputError(f"--background gives transmittance, so --y {kind} cannot hold")
    kind = kind if kind == "single-beam" else None
    sample = read(path, part, kind, "sample")
    own = sample.metadata["format"] == "OPUS" and Path(path).resolve() == Path(background).resolve()
    reference = read(background, None, kind, "own background" if own else "background")
    with about(path):
        ratio = over_background(sample, reference)
    return replace(ratio, metadata={**ratio.metadata, "background": Path(background).name})


def _parse(
    content: bytes,
    source: str,
    part: Part,
    encoding: str | None,
    decimal: str | None,
    role: Role,
) -> StoredSpectrum:
    if is_opus(content):
        return parse_opus(content, source, part, encoding, role)
    if is_omnic(content):
        return parse_omnic(content, part, encoding)
    if is_jcamp(content):
        return parse_jcamp(content, source, part, encoding, decimal_mark(decimal))
    if is_spc(content):
        return parse_spc(content, part, encoding)
    return parse_delimited(content, source, part, encoding, decimal)


def _as_spectrum(
    stored: StoredSpectrum, source: str, y: Ordinate | None, x_unit: axes.XUnit | None
) -> Spectrum:
    if len(stored.x) < 2:
        raise InputError("a spectrum needs two or more points")
    if not np.isfinite(stored.values).any():
        raise InputError("none of its values is a finite number")
    wavenumbers = _wavenumbers(stored, source, x_unit)
    _check_order(stored)
    order = slice(None, None, 1 if wavenumbers[0] < wavenumbers[-1] else -1)
    kind = _ordinate(stored, source, y)
    # The label of a radiance is its unit, so another word must not pass for one.
    overruled = kind == "radiance" and stored.y != "radiance" and "/" not in stored.y_label
    label = "" if overruled else stored.y_label
    x, values = wavenumbers[order].copy(), stored.values[order].copy()
    return Spectrum(x, values, kind, label, stored.metadata)


def _wavenumbers(stored: StoredSpectrum, source: str, given: axes.XUnit | None) -> Floats:
    said = axes.x_unit_of(stored.x_label, settled=given is not None)
    if given and said and given != said:
        warn(f"{source} says that x is in {said}; it is read in {given}, as --x-unit asks")
    x, unit = stored.x, given or said
    if unit in _WAVELENGTHS_IN_A_CM:
        if (x <= 0).any():
            raise InputError(
                f"{_place(stored, int(np.argmax(x <= 0)))}: a wavelength is not positive"
            )
        x = _WAVELENGTHS_IN_A_CM[unit] / x
    if not np.isfinite(x).all() or not np.isfinite(np.ptp(x)):
        raise InputError("it is damaged: its x values are not finite")
    counts = x[0] in (0, 1) and bool(np.all(np.diff(x) == 1))
    if unit is None and (counts or x.max() < _LOWEST_USUAL_WAVENUMBER):
        warn(
            f"{source} does not give the unit of x, and {x.min():g} to {x.max():g} is unusual "
            "for cm-1, in which it is read; settle it with --x-unit"
        )
    return x


def _check_order(stored: StoredSpectrum) -> None:
    """A turn or a repeat is a typing error or a second spectrum, so x is never sorted."""
    steps = np.diff(stored.x)
    rising = np.count_nonzero(steps > 0) >= np.count_nonzero(steps < 0)
    wrong = steps <= 0 if rising else steps >= 0
    if wrong.any():
        at = int(np.argmax(wrong)) + 1
        fault = (
            "repeats" if steps[at - 1] == 0 else f"is out of order after {stored.x[at - 1]:.10g}"
        )
        raise InputError(
            f"{_place(stored, at)}: x = {stored.x[at]:.10g} {fault}; x must only rise or only fall"
        )


def _place(stored: StoredSpectrum, index: int) -> str:
    return f"row {stored.rows[index]}" if stored.rows else f"point {index + 1}"


def _ordinate(stored: StoredSpectrum, source: str, given: Ordinate | None) -> Ordinate | None:
    """The values never decide what y is. They can only put the file's word in doubt."""
    said = stored.y
    if said in ("transmittance", "percent"):
        finite = stored.values[np.isfinite(stored.values)]
        if said == "transmittance" and np.median(finite) > _TOO_LARGE_A_FRACTION:
            if given is None:
                warn(
                    f"{source} says transmittance, but its values are too large for a fraction; "
                    "if they are in %, give --y percent"
                )
            if given in (None, "percent"):
                return given
        elif said == "percent" and given is None and finite.max() < _TOO_LARGE_A_FRACTION:
            warn(
                f"{source} says percent, but no value reaches {_TOO_LARGE_A_FRACTION:g} %; "
                "if they are fractions, give --y transmittance"
            )
    if given and said and given != said:
        warn(f"{source} says that it holds {said}; it is read as {given}, as --y asks")
    return given or said
