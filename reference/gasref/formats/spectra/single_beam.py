"""Divides a sample's single-beam spectrum by that of the background."""

import numpy as np

from gasref.errors import InputError, warn
from gasref.formats.spectra.labels import ordinate_name
from gasref.messages import Digits, Message
from gasref.spectroscopy.spectrum import Floats, Spectrum

RATIO_LABEL = "sample over background"
# In steps of the grid. This much allows for wavenumbers that an export has rounded.
_SAME_POINT = 0.01
_MUST_AGREE = ("resolution", "apodization")


def over_background(sample: Spectrum, background: Spectrum) -> Spectrum:
    """Return the transmittance at the sample's points, NaN where the background is not positive."""
    for role, spectrum in (("sample", sample), ("background", background)):
        if spectrum.y not in (None, "single-beam", "radiance"):
            kind = ordinate_name(spectrum.y)
            raise InputError(Message(f"spectra.background.not_a_beam.{role}", kind=kind))
    if "radiance" in (sample.y, background.y) and sample.y_label != background.y_label:
        raise InputError(Message("spectra.background.units"))
    for key in _MUST_AGREE:
        ours, theirs = sample.metadata.get(key), background.metadata.get(key)
        if ours and theirs and ours != theirs:
            values = {"sample": repr(ours), "background": repr(theirs)}
            warn(Message(f"spectra.background.differs.{key}", **values))
    grid = background.wavenumbers
    slack = _SAME_POINT * float(np.median(np.diff(grid)))
    inside = (sample.wavenumbers >= grid[0] - slack) & (sample.wavenumbers <= grid[-1] + slack)
    if inside.sum() < 2:
        raise InputError(
            Message(
                "spectra.background.no_overlap",
                background=_span(grid),
                sample=_span(sample.wavenumbers),
            )
        )
    x = sample.wavenumbers[inside]
    if not inside.all():
        warn(Message("spectra.background.narrower", kept=_span(x)))
    positive = np.isfinite(background.values) & (background.values > 0)
    if not positive.any():
        raise InputError(Message("spectra.background.no_signal"))
    divisor = _on_grid(x, grid, np.where(positive, background.values, np.nan), slack)
    if gaps := int(np.isnan(divisor).sum()):
        warn(Message("spectra.background.gaps", count=gaps))
    with np.errstate(all="ignore"):
        ratio = sample.values[inside] / divisor
    return Spectrum(x, ratio, "transmittance", RATIO_LABEL, sample.metadata)


def _on_grid(x: Floats, grid: Floats, values: Floats, slack: float) -> Floats:
    nearest = np.minimum(np.searchsorted(grid, x - slack), len(grid) - 1)
    if np.all(np.abs(grid[nearest] - x) <= slack):
        return values[nearest]
    warn(Message("spectra.background.interpolated"))
    return np.asarray(np.interp(x, grid, values), dtype=float)


def _span(x: Floats) -> Message:
    return Message("spectra.span", low=Digits(x[0], ".6g"), high=Digits(x[-1], ".6g"))
