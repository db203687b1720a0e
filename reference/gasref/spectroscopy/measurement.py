"""Turns a spectrum as it was saved into the transmittance that is fitted."""

from typing import Any

import numpy as np

from gasref.equations import gao2006
from gasref.errors import InputError, warn
from gasref.messages import Digits, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.values import convert
from gasref.spectroscopy.forward import RADIANCE_UNIT
from gasref.spectroscopy.spectrum import Floats, Spectrum

_SPECTRUM = Message("retrieval.spectrum.name")


def within(spectrum: Spectrum, low: float, high: float, what: Message = _SPECTRUM) -> Spectrum:
    """The part in a window, which the spectrum must cover to within one of its steps."""
    x = spectrum.wavenumbers
    slack = 1.000001 * np.diff(x)[[0, -1]]
    if low < x[0] - slack[0] or high > x[-1] + slack[1]:
        raise InputError(
            Message(
                "retrieval.spectrum.short",
                what=what,
                first=Digits(x[0], ".6g"),
                last=Digits(x[-1], ".6g"),
                low=Digits(low),
                high=Digits(high),
            )
        )
    inside = (x >= low) & (x <= high)
    if np.count_nonzero(inside) < 2:
        raise InputError(
            Message("retrieval.spectrum.few_points", what=what, low=Digits(low), high=Digits(high))
        )
    return Spectrum(x[inside], spectrum.values[inside], spectrum.y, spectrum.y_label)


def transmittance(spectrum: Spectrum) -> Floats:
    """NaN stays NaN. An absorbance too large for a number counts as black."""
    values = spectrum.values
    match spectrum.y:
        case "transmittance":
            return values
        case "percent":
            return np.asarray(Q(values, "%").m_as(""), dtype=float)
        case "absorbance":
            if np.any(values < -30):
                raise InputError(
                    Message(
                        "retrieval.spectrum.impossible_absorbance", value=Digits(np.nanmin(values))
                    )
                )
            usable = np.nan_to_num(values, posinf=300)
            converted = gao2006.transmittance_from_absorbance(usable).magnitude
            return np.where(np.isnan(values), np.nan, converted)
        case "single-beam":
            raise InputError(Message("retrieval.spectrum.single_beam"))
        case "radiance":
            raise InputError(Message("retrieval.spectrum.radiance"))
    if spectrum.y:
        raise InputError(Message("retrieval.spectrum.other_kind", label=repr(spectrum.y_label)))
    label = repr(spectrum.y_label) if spectrum.y_label else None
    raise InputError(Message("retrieval.spectrum.no_kind", label=label))


def passive_transmittance(spectrum: Spectrum, air: Quantity, background: Quantity) -> Floats:
    """The transmittance of one layer of air, seen against a black body."""
    if spectrum.y != "radiance":
        raise InputError(Message("retrieval.spectrum.not_radiance"))
    try:
        radiance = convert(Q(spectrum.values, spectrum.y_label), RADIANCE_UNIT)
    except InputError:
        raise InputError(Message("retrieval.spectrum.no_radiance_unit")) from None
    known = np.isfinite(spectrum.values)
    wavenumbers = Q(spectrum.wavenumbers[known], "1/cm")
    values = np.full(len(known), np.nan)
    values[known] = gao2006.passive_transmittance(
        radiance[known],
        gao2006.planck_radiance(wavenumbers, background),
        gao2006.planck_radiance(wavenumbers, air),
    ).magnitude
    return values


def usable(measured: Floats, threshold: float, needed: int) -> Any:
    """Mask gaps, and points darker than `threshold`. At least `needed` must be left."""
    gaps = ~np.isfinite(measured)
    saturated = ~gaps & (measured < threshold)
    used = ~gaps & ~saturated
    if used.sum() < needed:
        raise InputError(
            Message(
                "retrieval.few_points",
                needed=needed,
                left=int(used.sum()),
                total=len(used),
                saturated=int(saturated.sum()),
                gaps=int(gaps.sum()),
            )
        )
    if count := saturated.sum():
        warn(
            Message(
                "retrieval.saturated",
                count=int(count),
                total=len(used),
                threshold=Digits(100 * threshold),
            )
        )
    if count := gaps.sum():
        warn(Message("retrieval.gaps", count=int(count), total=len(used)))
    return used
