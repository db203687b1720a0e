"""Stray light: appendix 3."""

from typing import Annotated

from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities.functions import below
from gasref.quantities.kinds import NOT_NEGATIVE, Signal, Transmittance

Deflection = Annotated[Signal, NOT_NEGATIVE]


@equation("aleksandrov1955.stray-light", symbols="I I_0 I_s τ", place="appendix 3", supplement=True)
def stray_light_transmittance(
    signal: Deflection, background: Deflection, stray: Deflection
) -> Transmittance:
    r"""Transmittance with the stray light taken out of both readings.

    .. math:: \tau = \frac{I - I_s}{I_0 - I_s}

    I_s is the reading behind a filter that is opaque at this wavenumber and passes shorter waves.

    >>> stated(stray_light_transmittance("46 ± 0.5", "100 ± 0.5", "10 ± 1"))
    '0.4000 ± 0.0090'
    """
    clean_background = background - stray
    require(below(0, clean_background), "stray", Message("equation.domain.stray_light"))
    return (signal - stray) / clean_background
