"""The line-by-line spectrum of a gas cell. Units are cm-1, K, Pa, cm and mol/mol."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from operator import mul
from typing import Any

from . import tables
from .lines import MOLECULES, Line, read
from .noise import normal
from .shapes import line_shape, voigt

_BOLTZMANN, _PLANCK, _LIGHT_SPEED, _AVOGADRO = (
    1.380649e-23,
    6.62607015e-34,
    299792458,
    6.02214076e23,
)


@dataclass(frozen=True)
class Cell:
    """Gases in air, and the model of their lines.

    Away from 296 K each gas needs its ``partition``: the function Q(T), or the ratio
    Q(296 K) / Q(T). Under the law "konopelko2018" it is the exponent of (15) instead.
    """

    amounts: Mapping[str, float]
    temperature: float = 296.0
    pressure: float = 101325.0
    path: float = 10.0
    profile: str = "voigt"  # or "lorentz"
    intensity_law: str = "cheng2013"
    partition: Mapping[str, Any] = field(default_factory=dict)

    def intensity(self, line: Line) -> float:
        """Return S(T), by (3) of cheng2013 or (15) of konopelko2018, with their printed c2."""
        t = self.temperature
        if t == 296:
            return line.intensity
        given = self.partition[line.gas]
        c2 = {"cheng2013": 1.4388, "konopelko2018": 1.439}[self.intensity_law]
        populated = line.intensity * math.exp(c2 * line.lower_energy * (1 / 296 - 1 / t))
        if self.intensity_law == "konopelko2018":
            return populated * math.pow(296 / t, given)
        ratio = float(given(296) / given(t) if callable(given) else given)
        emission = math.expm1(-c2 * line.centre / t) / math.expm1(-c2 * line.centre / 296)
        return populated * ratio * emission

    def half_widths(self, line: Line) -> tuple[float, float]:
        """Return the Lorentz and the Doppler half width; the latter is 0 for profile "lorentz"."""
        x, t = self.amounts[line.gas], self.temperature
        mixed = (1 - x) * line.air_width + x * line.self_width
        lorentz = mixed * math.pow(296 / t, line.exponent) * self.pressure / 101325
        mass = MOLECULES[line.gas].molar_mass / 1000 / _AVOGADRO
        doppler = line.centre * math.sqrt(2 * _BOLTZMANN * t * math.log(2) / mass) / _LIGHT_SPEED
        return lorentz, {"voigt": doppler, "lorentz": 0.0}[self.profile]

    def optical_depth(self, lines: Sequence[Line], wavenumbers: Sequence[float]) -> list[float]:
        """Return -ln(transmittance), with every line of the cell's gases at every point."""
        column = self.pressure / (_BOLTZMANN * self.temperature) * 1e-6 * self.path
        depths = [0.0] * len(wavenumbers)
        for line in lines:
            if self.amounts.get(line.gas):
                area = self.intensity(line) * self.amounts[line.gas] * column
                centre = line.centre + line.shift * self.pressure / 101325
                profile = voigt([nu - centre for nu in wavenumbers], *self.half_widths(line))
                depths = [d + area * p for d, p in zip(depths, profile, strict=True)]
        return depths


@dataclass(frozen=True)
class Instrument:
    """A line shape, cut off at ``reach`` and normalised; with no apodization, no instrument.

    Lines appear ``shift`` higher, and stretch * (1 +- asymmetry) wider above and below.
    """

    apodization: str | None = None
    max_opd: float = 1.0
    reach: float | None = None  # 100 / L if None, or 5 / L for the Gaussian shape
    shift: float = 0.0
    stretch: float = 1.0
    asymmetry: float = 0.0

    def observe(
        self, source: Callable[[list[float]], list[float]], grid: list[float], finest: float
    ) -> list[float]:
        """Convolve a spectrum, sampled no coarser than ``finest``, onto an even grid."""
        if self.apodization is None:
            return source([nu - self.shift for nu in grid])
        step = (grid[-1] - grid[0]) / (len(grid) - 1)
        stride = math.ceil(step / min(finest, 1 / (16 * self.max_opd)))
        fine = step / stride
        reach = self.reach or (5 if self.apodization == "gaussian" else 100) / self.max_opd
        half = round(reach / fine)
        kernel = []
        for i in range(half, -half - 1, -1):
            width = self.stretch * (1 + self.asymmetry if i > 0 else 1 - self.asymmetry)
            kernel.append(line_shape(i * fine / width, self.apodization, self.max_opd))
        kernel[0] /= 2
        kernel[-1] /= 2
        area, start = math.fsum(kernel), grid[0] - self.shift
        last = (len(grid) - 1) * stride
        values = source([start + i * fine for i in range(-half, last + half + 1)])
        return [
            sum(map(mul, kernel, values[i : i + len(kernel)])) / area
            for i in range(0, last + 1, stride)
        ]


def black_body(wavenumber: float, temperature: float) -> float:
    """Return Planck's radiance in W / (m2 sr cm-1)."""
    energy = _PLANCK * _LIGHT_SPEED * 100 * wavenumber
    modes = 200 * _LIGHT_SPEED * (100 * wavenumber) ** 2
    return modes * energy / math.expm1(energy / (_BOLTZMANN * temperature))


def spectrum(
    records: str | bytes,
    window: Sequence[float] = (2160, 2180),
    step: float = 0.25,
    y: str = "transmittance",
    baseline: Sequence[float] = (1.0,),
    noise: float = 0.0,
    seed: int = 1,
    background_temperature: float | None = None,
    **settings: Any,
) -> tuple[list[float], list[float]]:
    """Return wavenumbers and y for the lines of ``lines.par``.

    ``settings`` are the fields of ``Cell`` and ``Instrument``. ``y`` is transmittance, percent,
    absorbance (decadic), or radiance before a black body or darkness. ``baseline`` multiplies
    transmittance or radiance: a polynomial, constant first, in a variable that runs from -1 to 1
    over the window. ``noise`` is the standard deviation of white noise in y.
    """
    optics = {f.name: settings.pop(f.name) for f in fields(Instrument) if f.name in settings}
    cell, lines = Cell(**settings), read(records)
    grid = [window[0] + i * step for i in range(round((window[1] - window[0]) / step) + 1)]

    def source(wavenumbers: list[float]) -> list[float]:
        passed = [math.exp(-depth) for depth in cell.optical_depth(lines, wavenumbers)]
        if y != "radiance":
            return passed
        return [
            black_body(nu, cell.temperature) * (1 - tau)
            + (black_body(nu, background_temperature) * tau if background_temperature else 0)
            for nu, tau in zip(wavenumbers, passed, strict=True)
        ]

    widths = [max(cell.half_widths(line)) for line in lines if cell.amounts.get(line.gas)]
    observed = Instrument(**optics).observe(source, grid, min(widths, default=step) / 3)
    factor = {"transmittance": 1, "percent": 100, "absorbance": 1, "radiance": 1}[y]
    values = []
    for i, (value, error) in enumerate(zip(observed, normal(len(grid), seed), strict=True)):
        place = 2 * i / (len(grid) - 1) - 1
        value *= factor * sum(c * place**k for k, c in enumerate(baseline))
        values.append((-math.log10(value) if y == "absorbance" else value) + noise * error)
    return grid, values


def csv(records: str | bytes, y: str = "transmittance", **settings: Any) -> str:
    """Write ``spectrum`` as CSV, with a header that says what y is."""
    labels = {"percent": "transmittance (%)", "radiance": "radiance (W/(m^2*sr*cm^-1))"}
    return tables.csv(["wavenumber (cm-1)", labels.get(y, y)], *spectrum(records, y=y, **settings))
