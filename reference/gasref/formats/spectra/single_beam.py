"""Divides a sample's single-beam spectrum by that of the background."""

import numpy as np

from gasref.errors import InputError, warn
from gasref.spectroscopy.spectrum import Floats, Spectrum

# In steps of the grid. This much allows for wavenumbers that an export has rounded.
_SAME_POINT = 0.01
_MUST_AGREE = ("resolution", "apodization")


def over_background(sample: Spectrum, background: Spectrum) -> Spectrum:
    """Transmittance at the sample's points. It is NaN where the background has no light."""
    for role, spectrum in (("sample", sample), ("background", background)):
        if spectrum.y not in (None, "single-beam", "radiance"):
            raise InputError(
                f"--background needs two single-beam spectra, but the {role} holds {spectrum.y}"
            )
    if "radiance" in (sample.y, background.y) and sample.y_label != background.y_label:
        raise InputError("the sample and the background are not in the same unit")
    for key in _MUST_AGREE:
        ours, theirs = sample.metadata.get(key), background.metadata.get(key)
        if ours and theirs and ours != theirs:
            warn(f"the sample's {key} is {ours!r}, but the background's is {theirs!r}")
    grid = background.wavenumbers
    slack = _SAME_POINT * float(np.median(np.diff(grid)))
    inside = (sample.wavenumbers >= grid[0] - slack) & (sample.wavenumbers <= grid[-1] + slack)
    if inside.sum() < 2:
        raise InputError(
            f"the background covers {_span(grid)}, and the sample {_span(sample.wavenumbers)}"
        )
    x = sample.wavenumbers[inside]
    if not inside.all():
        warn(f"the background covers only a part of the sample, so only {_span(x)} is kept")
    lit = np.isfinite(background.values) & (background.values > 0)
    if not lit.any():
        raise InputError("the background is nowhere above zero")
    light = _on_grid(x, grid, np.where(lit, background.values, np.nan), slack)
    if dark := int(np.isnan(light).sum()):
        warn(f"the background is zero, negative or missing at {dark} points, which become gaps")
    with np.errstate(all="ignore"):
        ratio = sample.values[inside] / light
    return Spectrum(x, ratio, "transmittance", "sample over background", sample.metadata)


def _on_grid(x: Floats, grid: Floats, values: Floats, slack: float) -> Floats:
    nearest = np.minimum(np.searchsorted(grid, x - slack), len(grid) - 1)
    if np.all(np.abs(grid[nearest] - x) <= slack):
        return values[nearest]
    warn(
        "the background's wavenumbers differ from the sample's, so it is interpolated linearly; "
        "narrow lines in it will not cancel exactly"
    )
    return np.asarray(np.interp(x, grid, values), dtype=float)


def _span(x: Floats) -> str:
    return f"{x[0]:.6g} to {x[-1]:.6g} cm-1"
