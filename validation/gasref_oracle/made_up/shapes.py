"""The Voigt profile and instrument line shapes, in floats."""

import math
from functools import cache

_ROOT_PI = math.sqrt(math.pi)
_TERMS = 40
_SCALE = math.sqrt(_TERMS / math.sqrt(2))

# Apodizations in x / L: sums of c_k cos(k pi x), and sums of c_k (1 - x^2)^k.
_COSINES = {
    "boxcar": (1.0,),
    "happ-genzel": (0.54, 0.46),
    "blackman-harris": (0.42323, 0.49755, 0.07922),
    "blackman-harris-4": (0.35875, 0.48829, 0.14128, 0.01168),
}
_NORTON_BEER = {
    "norton-beer-weak": (0.384093, -0.087577, 0.703484),
    "norton-beer-medium": (0.152442, -0.136176, 0.983734),
    "norton-beer-strong": (0.045335, 0.0, 0.554883, 0.0, 0.399782),
}


@cache
def _series() -> list[float]:
    """Return the coefficients of Weideman's rational series for w(z), highest first."""
    m = 2 * _TERMS
    angles = [k * math.pi / m for k in range(1 - m, m)]
    squares = [(_SCALE * math.tan(angle / 2)) ** 2 for angle in angles]
    values = [math.exp(-s) * (_SCALE**2 + s) for s in squares]
    return [
        math.fsum(f * math.cos(n * angle) for f, angle in zip(values, angles, strict=True))
        / (2 * m)
        for n in range(_TERMS, 0, -1)
    ]


def _faddeeva(z: complex) -> complex:
    size = abs(z)
    if size > 8:  # Laplace's continued fraction
        rest = z
        for k in range(12 if size < 20 else 5, 0, -1):
            rest = z - k / 2 / rest
        return 1j / _ROOT_PI / rest
    below, total = _SCALE - 1j * z, 0j
    ratio = (_SCALE + 1j * z) / below
    for coefficient in _series():
        total = total * ratio + coefficient
    return 2 * total / below**2 + 1 / (_ROOT_PI * below)


def voigt(offsets: list[float], lorentz_width: float, doppler_width: float) -> list[float]:
    """Return the profile of unit area. Both are half widths; no Doppler width gives Lorentz's."""
    if not doppler_width:
        height, square = lorentz_width / math.pi, lorentz_width**2
        return [height / (square + x * x) for x in offsets]
    unit = math.sqrt(math.log(2)) / doppler_width
    y, height, far = 1j * lorentz_width * unit, unit / _ROOT_PI, 300 / unit
    # Most points lie in the far wing, where the first term of the continued fraction is enough.
    return [
        height * _faddeeva(x * unit + y).real
        if -far < x < far
        else -height / _ROOT_PI * (1 / ((z := x * unit + y) - 0.5 / z)).imag
        for x in offsets
    ]


def _sinc(a: float) -> float:
    return math.sin(a) / a if a else 1.0


def _parabola_transforms(a: float, count: int) -> list[float]:
    """Return the integrals of (1 - x^2)^n cos(a x) from 0 to 1, for n below ``count``."""
    if abs(a) > 4:
        found = [_sinc(a), 2 * (_sinc(a) - math.cos(a)) / a**2]
        for n in range(2, count):
            found.append(2 * n * ((2 * n - 1) * found[-1] - 2 * (n - 1) * found[-2]) / a**2)
        return found
    found = []
    for n in range(count):  # near zero that recurrence cancels, so sum the power series
        total = term = math.prod(2 * k / (2 * k + 1) for k in range(1, n + 1))
        for k in range(1, 18):
            term *= -a * a / (2 * k * (2 * n + 2 * k + 1))
            total += term
        found.append(total)
    return found


def line_shape(offset: float, apodization: str, max_opd: float) -> float:
    """Return the response in cm at an offset in cm-1. The "gaussian" one is 1 / L wide in full."""
    a = math.tau * offset * max_opd
    if apodization == "gaussian":
        rate = 4 * math.log(2) * max_opd**2
        return math.sqrt(rate / math.pi) * math.exp(-rate * offset**2)
    if apodization == "triangular":
        return max_opd * _sinc(a / 2) ** 2
    if apodization in _COSINES:
        terms = enumerate(_COSINES[apodization])
        return max_opd * sum(
            c * (_sinc(a - k * math.pi) + _sinc(a + k * math.pi)) for k, c in terms
        )
    weights = _NORTON_BEER[apodization]
    transforms = _parabola_transforms(a, len(weights))
    return 2 * max_opd * sum(c * value for c, value in zip(weights, transforms, strict=True))
