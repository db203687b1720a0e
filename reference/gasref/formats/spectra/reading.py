"""Reads a spectrum from a file of any supported format, which is told by its content."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.files import read_bytes
from gasref.formats.parts import Part
from gasref.formats.spectra import axes, labels
from gasref.formats.spectra.delimited import parse_delimited
from gasref.formats.spectra.exports import export_format, parse_export
from gasref.formats.spectra.jcamp import is_jcamp, parse_jcamp
from gasref.formats.spectra.omnic import is_omnic, parse_omnic
from gasref.formats.spectra.opus import Role, is_opus, parse_opus
from gasref.formats.spectra.single_beam import over_background
from gasref.formats.spectra.spc import is_spc, parse_spc
from gasref.formats.spectra.stored import StoredSpectrum
from gasref.formats.tables.numbers import decimal_mark
from gasref.formats.text import check_encoding, quoted
from gasref.formats.unread import refuse_unread_format
from gasref.messages import Digits, Message
from gasref.progress import stage
from gasref.quantities.notation import UnitName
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
    """Read a spectrum from delimited text, a workbook, JCAMP-DX, SPC, Bruker OPUS or OMNIC SPA.

    The text exports of PerkinElmer, JASCO and Ocean Optics are read as they are saved.

    Args:
        path: The file, which may be compressed. Its format is told by its content.
        y: What the values are: "absorbance" (decadic), "transmittance", "percent", "radiance",
            "single-beam", "other" or "natural-absorbance". It overrides the file's label, with a
            warning.
        background: A second single-beam file. The result is then sample over background.
        part: One of several spectra, blocks, columns or sheets, by name or by number from 1.
        x_unit: "cm-1", "um" or "nm". It overrides the file's unit, with a warning. If neither
            gives one, x is in cm⁻¹.
        encoding: Such as "cp1251". It is needed only where an error asks for it.
        decimal: "point" or "comma". It is needed only where an error asks for it.

    Returns:
        Ascending wavenumbers in cm⁻¹, and the values as the file holds them, except that an
        absorbance is always decadic. Its `y` is None unless the file or the argument says what
        they are.

    Raises:
        InputError: The file is damaged, holds no spectrum, or can be read in more than one way.
    """
    (kind, scale), unit = labels.y_option(y), axes.x_unit_option(x_unit)
    decimal_mark(decimal)
    check_encoding(encoding)

    def read(file: str | Path, part: Part, kind: Ordinate | None, role: Role) -> Spectrum:
        content = read_bytes(file)
        # Damaged numbers may overflow. What comes of them is checked afterwards.
        with about(file), np.errstate(all="ignore"), stage(Message("progress.reading")):
            stored = _parse(content, str(file), part, encoding, decimal, role)
            return _as_spectrum(stored, str(file), kind, scale, unit)

    if background is None:
        return read(path, part, kind, "spectrum")
    if kind not in (None, "single-beam", "transmittance"):
        raise InputError(Message("spectra.background.conflict", kind=kind))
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
    refuse_unread_format(content)
    if is_opus(content):
        return parse_opus(content, source, part, encoding, role)
    if is_omnic(content):
        return parse_omnic(content, part, encoding)
    if is_jcamp(content):
        return parse_jcamp(content, source, part, encoding, decimal_mark(decimal))
    if is_spc(content):
        return parse_spc(content, part, encoding)
    if maker := export_format(content):
        return parse_export(content, source, maker, part, encoding, decimal_mark(decimal))
    return parse_delimited(content, source, part, encoding, decimal)


def _as_spectrum(
    stored: StoredSpectrum,
    source: str,
    y: Ordinate | None,
    scale: labels.Scale | None,
    x_unit: axes.XUnit | None,
) -> Spectrum:
    if len(stored.x) < 2:
        raise InputError(Message("spectra.too_few_points"))
    if not np.isfinite(stored.values).any():
        raise InputError(Message("spectra.no_finite_value"))
    wavenumbers = _wavenumbers(stored, source, x_unit)
    _check_order(stored)
    order = slice(None, None, 1 if wavenumbers[0] < wavenumbers[-1] else -1)
    kind = _ordinate(stored, source, y)
    # The label of a radiance is its unit, so another word must not pass for one.
    overruled = kind == "radiance" and stored.y != "radiance" and "/" not in stored.y_label
    label = "" if overruled else stored.y_label
    x, values = wavenumbers[order].copy(), stored.values[order].copy()
    if kind == "absorbance":
        values /= labels.PER_DECADE[_scale(stored, source, scale)]
    return Spectrum(x, values, kind, label, stored.metadata)


def _scale(stored: StoredSpectrum, source: str, given: labels.Scale | None) -> labels.Scale:
    """Decide how an absorbance is expressed, and say so if it has to be converted."""
    said = labels.absorbance_scale(stored.y_label)
    scale = given or (said if stored.y == "absorbance" else "decadic")
    if scale != "decadic":
        warn(Message(f"spectra.y.converted.{scale}", source=source))
    elif said != "decadic":
        warn(Message("spectra.y.taken_as_decadic", source=source, label=quoted(stored.y_label, 60)))
    return scale


def _wavenumbers(stored: StoredSpectrum, source: str, given: axes.XUnit | None) -> Floats:
    said = axes.x_unit_of(stored.x_label, overridden=given is not None)
    if given and said and given != said:
        units = {"stated": UnitName(said), "given": UnitName(given)}
        warn(Message("spectra.x.overridden", source=source, **units))
    x, unit = stored.x, given or said
    if unit is None and (title := next(filter(axes.casts_doubt, stored.remarks), None)):
        raise InputError(Message("spectra.x.unit_in_title", title=quoted(title, 60)))
    if unit in _WAVELENGTHS_IN_A_CM:
        if (x <= 0).any():
            place = _place(stored, int(np.argmax(x <= 0)))
            raise InputError(Message("spectra.x.not_positive").about(place))
        x = _WAVELENGTHS_IN_A_CM[unit] / x
    if not np.isfinite(x).all() or not np.isfinite(np.ptp(x)):
        raise InputError(Message("spectra.x.not_finite"))
    counts = x[0] in (0, 1) and bool(np.all(np.diff(x) == 1))
    if unit is None and (counts or x.max() < _LOWEST_USUAL_WAVENUMBER):
        warn(Message("spectra.x.unusual", source=source, low=Digits(x.min()), high=Digits(x.max())))
    return x


def _check_order(stored: StoredSpectrum) -> None:
    """Refuse an x that repeats or reverses. Sorting would hide a typing error or two spectra."""
    steps = np.diff(stored.x)
    rising = np.count_nonzero(steps > 0) >= np.count_nonzero(steps < 0)
    wrong = steps <= 0 if rising else steps >= 0
    if wrong.any():
        at = int(np.argmax(wrong)) + 1
        before, x = (Digits(each, ".10g") for each in stored.x[at - 1 : at + 1])
        if steps[at - 1] == 0:
            problem = Message("spectra.x.repeats", x=x)
        else:
            problem = Message("spectra.x.out_of_order", x=x, before=before)
        raise InputError(problem.about(_place(stored, at)))


def _place(stored: StoredSpectrum, index: int) -> Message:
    if stored.rows:
        return Message("tables.row", row=stored.rows[index])
    return Message("spectra.point", number=index + 1)


def _ordinate(stored: StoredSpectrum, source: str, given: Ordinate | None) -> Ordinate | None:
    """Decide what y holds. The values can cast doubt on the file's label, but never set it."""
    said = stored.y
    unclear = labels.mentioned(stored.y_label) and not labels.ordinate(stored.y_label)
    if given is None and unclear:
        warn(Message("spectra.y.not_understood", source=source, label=quoted(stored.y_label, 60)))
    decadic = said == "absorbance" and labels.absorbance_scale(stored.y_label) == "decadic"
    title = next(filter(labels.speaks_of_natural_logarithms, stored.remarks), None)
    if given is None and decadic and title:
        warn(Message("spectra.y.natural_in_title", source=source, title=quoted(title, 60)))
        return None
    if said in ("transmittance", "percent"):
        finite = stored.values[np.isfinite(stored.values)]
        if said == "transmittance" and np.median(finite) > _TOO_LARGE_A_FRACTION:
            if given is None:
                warn(Message("spectra.y.like_percent", source=source))
            if given in (None, "percent"):
                return given
        elif said == "percent" and given is None and finite.max() < _TOO_LARGE_A_FRACTION:
            warn(Message("spectra.y.like_fraction", source=source, limit=_TOO_LARGE_A_FRACTION))
    if given and said and given != said:
        kinds = {"stated": labels.ordinate_name(said), "given": labels.ordinate_name(given)}
        warn(Message("spectra.y.overridden", source=source, **kinds))
    return given or said
