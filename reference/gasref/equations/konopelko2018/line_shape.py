"""The instrument line shape, and its action on a spectrum by equation (17)."""

from math import pi
from typing import Annotated

from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.equations.sampled import AT_OFFSETS, ON_GRID, Grid, Offsets, require_span
from gasref.messages import Message
from gasref.quantities import Quantity
from gasref.quantities.functions import below, sign, sinc
from gasref.quantities.kind import Domain
from gasref.quantities.kinds import (
    Length,
    Number,
    PositiveNumber,
    Profile,
    Signal,
    SignedWavenumber,
    Transmittance,
    Wavenumber,
)
from gasref.quantities.series import first, integral, interpolate, last, refined


@equation(
    "konopelko2018.17", symbols="ν ν′ τ_m(ν′) ν′−ν A τ_calc(ν)", form="corrected", pointwise=True
)
def convolved_transmittance(
    wavenumber: Wavenumber,
    grid: Grid,
    transmittance: Annotated[Transmittance, ON_GRID],
    offsets: Offsets,
    line_shape: Annotated[Signal, AT_OFFSETS],
) -> Transmittance:
    r"""Transmittance as the spectrometer shows it.

    .. math:: \tau_\mathrm{calc}(\nu) =
        \frac{\int_{\nu_1}^{\nu_2} \tau_m(\nu')\,A(\nu' - \nu)\,d\nu'}
        {\int_{\nu_1}^{\nu_2} A(\nu' - \nu)\,d\nu'}

    Both tables are interpolated linearly. The trapezoid rule runs over the span of the offsets,
    on the points of both tables.

    >>> grid, offsets = "[2160; 2161; 2162; 2163] cm-1", "[-1; 0; 1] cm-1"
    >>> spectrum, shape = "[1; 0.9; 0.4; 0.95]", "[0; 1; 0]"
    >>> stated(convolved_transmittance("2161.5 cm-1", grid, spectrum, offsets, shape))
    '0.65'
    """
    nodes, shape, area = _line_shape_on(wavenumber, grid, offsets, line_shape)
    return integral(interpolate(nodes, grid - wavenumber, transmittance) * shape, nodes) / area


@equation("konopelko2018.17", symbols="ν ν′ τ_m(ν′) ν′−ν A τ_calc(ν)", pointwise=True)
def convolved_transmittance_as_printed(
    wavenumber: Wavenumber,
    grid: Grid,
    transmittance: Annotated[Transmittance, ON_GRID],
    offsets: Offsets,
    line_shape: Annotated[Signal, AT_OFFSETS],
) -> Transmittance:
    r"""The convolution with ν in place of ν′, which leaves the spectrum unchanged.

    .. math:: \tau_\mathrm{calc}(\nu) =
        \frac{\int_{\nu_1}^{\nu_2} \tau_m(\nu)\,A(\nu' - \nu)\,d\nu'}
        {\int_{\nu_1}^{\nu_2} A(\nu' - \nu)\,d\nu'}

    >>> grid, offsets = "[2160; 2161; 2162; 2163] cm-1", "[-1; 0; 1] cm-1"
    >>> spectrum, shape = "[1; 0.9; 0.4; 0.95]", "[0; 1; 0]"
    >>> stated(convolved_transmittance_as_printed("2161.5 cm-1", grid, spectrum, offsets, shape))
    '0.65'
    """
    nodes, shape, area = _line_shape_on(wavenumber, grid, offsets, line_shape)
    require_span(grid, wavenumber, wavenumber)
    return integral(interpolate(wavenumber, grid, transmittance) * shape, nodes) / area


def _line_shape_on(
    wavenumber: Quantity, grid: Quantity, offsets: Quantity, line_shape: Quantity
) -> tuple[Quantity, Quantity, Quantity]:
    """The nodes ν′ − ν of the integrals, A at those nodes, and the integral of A."""
    require_span(grid, wavenumber + first(offsets), wavenumber + last(offsets))
    nodes = refined(offsets, by=grid - wavenumber)
    shape = interpolate(nodes, offsets, line_shape)
    area = integral(shape, nodes)
    require(below(0, area), "line_shape", Message("equation.domain.positive_integral"))
    return nodes, shape, area


@equation("konopelko2018.line-shape-sinc", symbols="x L A(x)", place="before (3)", supplement=True)
def sinc_line_shape(offset: SignedWavenumber, max_opd: Length) -> Profile:
    r"""Line shape of boxcar apodization, with unit area.

    .. math:: A(x) = 2L\,\frac{\sin 2\pi L x}{2\pi L x}

    L is the largest optical path difference. The paper names the function and not its scale.

    >>> stated(sinc_line_shape("0.1 cm-1", "2.07 cm"))
    '3.067627743 cm'
    """
    return 2 * max_opd * sinc(2 * pi * max_opd * offset)


@equation("konopelko2018.line-shape-sinc2", symbols="x L A(x)", place="before (3)", supplement=True)
def sinc_squared_line_shape(offset: SignedWavenumber, max_opd: Length) -> Profile:
    r"""Line shape of triangular apodization, with unit area.

    .. math:: A(x) = L \left(\frac{\sin \pi L x}{\pi L x}\right)^2

    >>> stated(sinc_squared_line_shape("0.1 cm-1", "2.07 cm"))
    '1.794163241 cm'
    """
    return max_opd * sinc(pi * max_opd * offset) ** 2


@equation(
    "konopelko2018.line-shape-distortion", symbols="x s a x₀", place="before (3)", supplement=True
)
def undistorted_offset(
    offset: SignedWavenumber,
    stretch: PositiveNumber,
    asymmetry: Annotated[Number, Domain(above=-1, below=1)],
) -> SignedWavenumber:
    r"""Where to read a line shape that is stretched and made asymmetric.

    .. math:: x_0 = \frac{x}{s\,(1 + a\,\operatorname{sgn} x)}

    A(x₀) is wider than A(x) by s(1 + a) on the positive side and s(1 − a) on the negative one.

    >>> stated(undistorted_offset("-0.3 cm-1", "1.05", "0.02"))
    '-0.2915451895 1/cm'
    """
    return offset / (stretch * (1 + asymmetry * sign(offset)))
