"""The check of the wavenumber scale against the bands of a polystyrene film."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import find_peaks, peak_widths

from gasref.errors import InputError, unknown_name, warn
from gasref.messages import Digits, Listed, Message
from gasref.procedures.certification.setup import Reading
from gasref.quantities import Q, Quantity, type_b
from gasref.quantities.arguments import single
from gasref.quantities.kinds import SignedWavenumber
from gasref.spectroscopy import measurement
from gasref.spectroscopy.spectrum import Floats, Spectrum
from gasref.standards import table

METHODS = ("centroid", "minimum")
# In cm⁻¹: how far a band may be from its place, and how far out its shoulders are sought.
_SEARCH, _SHOULDERS = 6.0, 20.0
_COARSEST_STEP = 4.0
_FINE_STEP = 0.002
_SHALLOWEST = 0.02


@dataclass(frozen=True)
class Band:
    """A band's positions in cm⁻¹. Half a step is the rectangular bound of `found`."""

    reference: Reading
    found: Reading
    step: float

    @property
    def deviation(self) -> Reading:
        u = math.hypot(self.found.u, self.reference.u)
        return Reading(self.found.value - self.reference.value, u)


@dataclass(frozen=True)
class ScaleCheck:
    """The positions of a polystyrene film's bands, against their reference values.

    Attributes:
        bands: Each with its `reference`, `found`, `deviation` and the spectrum's `step`, in cm⁻¹.
        missing: The reference positions at which the spectrum shows no band, in cm⁻¹.
    """

    bands: tuple[Band, ...]
    missing: tuple[float, ...]

    def __repr__(self) -> str:
        largest = max((abs(band.deviation.value) for band in self.bands), default=math.nan)
        return (
            f"<ScaleCheck: {len(self.bands)} bands, {len(self.missing)} missing, "
            f"largest deviation {largest:.2f} cm-1>"
        )

    @property
    def worst(self) -> Band:
        """The band with the largest deviation."""
        return max(self.bands, key=lambda band: abs(band.deviation.value))

    def meets(self, limit: Quantity) -> bool | None:
        """Return whether every deviation is within a limit, such as "1 cm-1".

        The answer is None if a band is missing, or if the limit lies within a deviation's coverage
        interval (k = 2), unless another band is clearly outside.
        """
        allowed = single("limit", SignedWavenumber, limit, "1/cm").m_as("1/cm")
        deviations = [band.deviation for band in self.bands]
        if any(abs(each.value) - 2 * each.u > allowed for each in deviations):
            return False
        inside = all(abs(each.value) + 2 * each.u <= allowed for each in deviations)
        return True if inside and not self.missing else None


def check_wavenumber_scale(
    spectrum: Spectrum, references: Sequence[Quantity] | None = None, *, method: str = "centroid"
) -> ScaleCheck:
    """Find the bands of a polystyrene film, and compare them with their reference positions.

    Args:
        spectrum: Of the film, with a step of at most 4 cm⁻¹.
        references: The wavenumbers on the film's certificate with their standard uncertainties,
            such as "1601.4(1) cm-1". By default, the built-in ones of NIST SRM 1921b.
        method: How a position is defined, here and on the certificate: "centroid" or "minimum".

    Returns:
        The deviation of each band that the spectrum covers.

    Raises:
        InputError: The spectrum is too coarse, or shows no more than half of those bands.
    """
    if method not in METHODS:
        raise unknown_name("certification.unknown.method", method, METHODS)
    wanted = [Reading.of(Q(q), "1/cm") for q in references or _built_in(method)]
    x, y = spectrum.wavenumbers, measurement.transmittance(spectrum)
    covered = [each for each in wanted if x[0] + _SHOULDERS <= each.value <= x[-1] - _SHOULDERS]
    located = {each: _band(x, y, each, method) for each in covered}
    bands = tuple(band for band in located.values() if band)
    if 2 * len(bands) <= len(covered):
        counts = {"covered": len(covered), "wanted": len(wanted), "found": len(bands)}
        raise InputError(Message("certification.scale.few_bands", **counts))
    missing = tuple(each.value for each, band in located.items() if not band)
    if missing:
        positions = Listed(map(Digits, missing), "; ")
        warn(Message("certification.scale.missing", distance=Digits(_SEARCH), positions=positions))
    if outside := len(wanted) - len(covered):
        warn(Message("certification.scale.outside", outside=outside, wanted=len(wanted)))
    return ScaleCheck(bands, missing)


def _built_in(method: str) -> list[Quantity]:
    stored = table("polystyrene")
    warn(Message("certification.scale.built_in"))
    positions = list(stored.column("centroid"))
    if method == "centroid":
        return positions
    warn(Message("certification.scale.centroids"))
    return [type_b(each, stored.value("minimum_offset")) for each in positions]


def _band(x: Floats, y: Floats, reference: Reading, method: str) -> Band | None:
    near = abs(x - reference.value) <= _SHOULDERS
    step = float(np.diff(x[near]).max()) if near.sum() > 1 else math.inf
    if step > _COARSEST_STEP * 1.001:
        position, coarsest = Digits(reference.value), Digits(_COARSEST_STEP)
        raise InputError(Message("certification.scale.coarse", position=position, step=coarsest))
    if not np.all(np.isfinite(y[near])):
        return None
    fine = np.arange(x[near][0], x[near][-1], _FINE_STEP)
    depth = -CubicSpline(x[near], y[near])(fine)
    peaks, about = find_peaks(depth, prominence=_SHALLOWEST)
    close = abs(fine[peaks] - reference.value) <= _SEARCH
    if not close.any():
        return None
    peak = peaks[np.argmax(about["prominences"] * close)]
    position = fine[peak]
    if method == "centroid":
        # The area beyond half the band's depth, which is measured from its nearer shoulder.
        _, level, left, right = (each[0] for each in peak_widths(depth, [peak], rel_height=0.5))
        inside = slice(math.ceil(left), math.floor(right) + 1)
        position = np.average(fine[inside], weights=depth[inside] - level)
    found = type_b(Q(float(position), "1/cm"), Q(step / 2, "1/cm"))
    return Band(reference, Reading.of(found, "1/cm"), step)
