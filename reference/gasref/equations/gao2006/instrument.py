"""What the spectrometer does to a spectrum: equations (7) and (8), and its line shape."""

from math import factorial, pi
from typing import Annotated

from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.equations.sampled import AT_OFFSETS, ON_GRID, Grid, Offsets, require_span
from gasref.messages import Message
from gasref.quantities.functions import below, bessel_over_power, lg, power, sin, sinc
from gasref.quantities.kind import Domain, Series
from gasref.quantities.kinds import (
    Absorbance,
    Angle,
    Length,
    Number,
    Profile,
    Signal,
    SignedWavenumber,
    Transmittance,
    Wavenumber,
    WavenumberOrZero,
)
from gasref.quantities.series import first, integral, interpolate, last, members, refined

Spectrum = Annotated[Signal, ON_GRID]
LineShape = Annotated[Profile, AT_OFFSETS]
Coefficients = Annotated[Number, Series("term")]


@equation("gao2006.7", symbols="ν ν′ I(ν′) ν−ν′ f_I I′(ν)", pointwise=True)
def observed_intensity(
    wavenumber: Wavenumber, grid: Grid, intensity: Spectrum, offsets: Offsets, line_shape: LineShape
) -> Signal:
    r"""Intensity as the spectrometer shows it.

    .. math:: I'(\nu) = I(\nu) \otimes f_I(\nu) = \int I(\nu')\,f_I(\nu - \nu')\,d\nu'

    The line shape is used as given, so its area should be one. Both tables are interpolated
    linearly. The trapezoid rule runs over the span of the offsets, on the points of both tables.

    >>> grid, offsets = "[2160; 2161; 2162; 2163] cm-1", "[-1; 0; 1] cm-1"
    >>> spectrum, shape = "[1; 0.9; 0.4; 0.95]", "[0; 1; 0] cm"
    >>> stated(observed_intensity("2161.5 cm-1", grid, spectrum, offsets, shape))
    '0.65'
    """
    require_span(grid, wavenumber - last(offsets), wavenumber - first(offsets))
    nodes = refined(offsets, by=wavenumber - grid)
    spectrum = interpolate(nodes, wavenumber - grid, intensity)
    return integral(spectrum * interpolate(nodes, offsets, line_shape), nodes)


@equation("gao2006.8", symbols="ν ν′ I(ν′) I_0(ν′) ν−ν′ f_I A′")
def observed_decadic_absorbance(
    wavenumber: Wavenumber,
    grid: Grid,
    intensity: Spectrum,
    background: Spectrum,
    offsets: Offsets,
    line_shape: LineShape,
) -> Absorbance:
    r"""Decadic absorbance as the spectrometer shows it.

    .. math:: A' = -\lg \frac{I(\nu) \otimes f_I(\nu)}{I_0(\nu) \otimes f_I(\nu)}

    The line shape acts on each intensity, never on the absorbance. cheng2013.8 is natural, and
    larger by the factor ln 10.

    >>> grid, offsets = "[2160; 2161; 2162; 2163] cm-1", "[-1; 0; 1] cm-1"
    >>> beams, shape = ("[1; 0.9; 0.4; 0.95]", "[1; 1; 1; 1]"), "[0; 1; 0] cm"
    >>> stated(observed_decadic_absorbance("2161.5 cm-1", grid, *beams, offsets, shape))
    '0.1870866434'
    """
    sample = observed_intensity(wavenumber, grid, intensity, offsets, line_shape)
    reference = observed_intensity(wavenumber, grid, background, offsets, line_shape)
    require(below(0, sample), "intensity", Message("equation.domain.positive_signal"))
    require(below(0, reference), "background", Message("equation.domain.positive_signal"))
    return -lg(sample / reference)


@equation(
    "gao2006.transmittance-from-absorbance", symbols="A′ τ′", place="after (8)", supplement=True
)
def transmittance_from_absorbance(absorbance: Absorbance) -> Transmittance:
    r"""Transmittance from the decadic absorbance of (8).

    .. math:: \tau' = 10^{-A'}

    >>> stated(transmittance_from_absorbance("0.300 ± 0.002"))
    '0.5012 ± 0.0023'
    """
    return power(10, -absorbance)


@equation(
    "gao2006.cosine-line-shape", symbols="x L a_k f_I(x)", place="before (7)", supplement=True
)
def cosine_line_shape(
    offset: SignedWavenumber, max_opd: Length, coefficients: Coefficients
) -> Profile:
    r"""Line shape of an apodization Σ aₖ cos(kπd/L), such as Happ–Genzel or Blackman–Harris.

    .. math:: f_I(x) = L \sum_{k \ge 0} a_k \left[\operatorname{sinc}(2\pi L x + k\pi)
        + \operatorname{sinc}(2\pi L x - k\pi)\right]

    L is the largest path difference d, and sinc z is sin z / z. The area is Σ aₖ.

    >>> stated(cosine_line_shape("0.1 cm-1", "2.07 cm", "[0.54; 0.46]"))
    '1.948405573 cm'
    """
    phase = 2 * pi * max_opd * offset
    return max_opd * sum(
        a * (sinc(phase + k * pi) + sinc(phase - k * pi))
        for k, a in enumerate(members(coefficients))
    )


@equation(
    "gao2006.norton-beer-line-shape", symbols="x L C_k f_I(x)", place="before (7)", supplement=True
)
def norton_beer_line_shape(
    offset: SignedWavenumber, max_opd: Length, coefficients: Coefficients
) -> Profile:
    r"""Line shape of a Norton–Beer apodization Σ Cₖ (1 − (d/L)²)ᵏ.

    .. math:: f_I(x) = L \sum_{k \ge 0} C_k\,2^{k+1}\,k!\,\frac{j_k(2\pi L x)}{(2\pi L x)^k}

    L is the largest path difference d, and jₖ a spherical Bessel function. The area is Σ Cₖ.

    >>> stated(norton_beer_line_shape("0.1 cm-1", "2.07 cm", "[0.152442; -0.136176; 0.983734]"))
    '2.073299496 cm'
    """
    phase = 2 * pi * max_opd * offset
    return max_opd * sum(
        c * 2 ** (k + 1) * factorial(k) * bessel_over_power(k, phase)
        for k, c in enumerate(members(coefficients))
    )


@equation("gao2006.field-of-view-width", symbols="ν θ Δν", place="before (7)", supplement=True)
def field_of_view_width(
    wavenumber: Wavenumber, field_of_view: Annotated[Angle, Domain(at_least=0, below=180)]
) -> WavenumberOrZero:
    r"""Width over which off-axis rays spread a line evenly, from ν downwards.

    .. math:: \Delta\nu = \nu \left(1 - \cos\frac{\theta}{2}\right) = 2\nu \sin^2\frac{\theta}{4}

    θ is the full angle of the cone of rays.

    >>> stated(field_of_view_width("2180 cm-1", "28 mrad"))
    '0.2136365106 1/cm'
    """
    return 2 * wavenumber * sin(field_of_view / 4) ** 2
