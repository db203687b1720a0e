"""Declares which of the common faults each equation is open to, where its units do not tell."""

from dataclasses import dataclass
from typing import Literal

Names = tuple[str, ...]


@dataclass(frozen=True)
class Traits:
    """What a subject's inputs and outputs are, for the choice of its variants.

    Attributes:
        rounded_constants: It uses the 273 and 8.314 that mp853 prescribes.
        function: The output is this logarithm or exponential, apart from its sign.
        width_inputs: Half widths of a line, for which a program may take full widths.
        width_outputs: The same among the outputs.
        gauss_inputs: Doppler widths, which are stated at 1/e or at half the maximum.
        gauss_outputs: The same among the outputs.
        fraction_inputs: Pure numbers that a program may take in percent.
        fraction_outputs: The same among the outputs.
        emission_inputs: Wavenumbers that enter only the factor for stimulated emission.
    """

    rounded_constants: bool = False
    function: Literal["lg", "ln", "10^x", "e^x"] | None = None
    width_inputs: Names = ()
    width_outputs: Names = ()
    gauss_inputs: Names = ()
    gauss_outputs: Names = ()
    fraction_inputs: Names = ()
    fraction_outputs: Names = ()
    emission_inputs: Names = ()


_RESULT = ("result",)
_TRANSMITTANCE = ("transmittance",)
_FRACTION = Traits(fraction_outputs=_RESULT)
_LORENTZ_WIDTH = Traits(width_inputs=("air_width", "self_width"), width_outputs=_RESULT)
_DOPPLER_WIDTH = Traits(width_outputs=_RESULT, gauss_outputs=_RESULT)

# An equation that is not listed has none of the traits. A procedure declares its own.
EQUATION_TRAITS = {
    "konopelko2018.11": Traits(function="e^x", fraction_outputs=_RESULT),
    "konopelko2018.13": Traits(width_inputs=("half_width",)),
    "konopelko2018.16": _LORENTZ_WIDTH,
    "konopelko2018.17": Traits(fraction_inputs=_TRANSMITTANCE, fraction_outputs=_RESULT),
    "konopelko2018.optical-density": Traits(
        function="lg", fraction_inputs=_TRANSMITTANCE, fraction_outputs=_RESULT
    ),
    "cheng2013.1": _FRACTION,
    "cheng2013.3": Traits(emission_inputs=("centre",)),
    "cheng2013.5": Traits(
        width_inputs=("lorentz_width", "doppler_width"), gauss_inputs=("doppler_width",)
    ),
    "cheng2013.6": _LORENTZ_WIDTH,
    "cheng2013.7": _DOPPLER_WIDTH,
    "cheng2013.8": Traits(function="ln"),
    "cheng2013.mixture-transmittance": _FRACTION,
    "gao2006.2": Traits(width_inputs=("gauss_width",), gauss_inputs=("gauss_width",)),
    "gao2006.3": _DOPPLER_WIDTH,
    "gao2006.4": Traits(width_inputs=("lorentz_width",)),
    "gao2006.5": Traits(
        width_inputs=("lorentz_width", "gauss_width"), gauss_inputs=("gauss_width",)
    ),
    "gao2006.8": Traits(function="lg"),
    "gao2006.transmittance": Traits(function="e^x", fraction_outputs=_RESULT),
    "gao2006.transmittance-from-absorbance": Traits(function="10^x", fraction_outputs=_RESULT),
    "gao2006.layer-radiance": Traits(fraction_inputs=_TRANSMITTANCE),
    "gao2006.passive-transmittance": _FRACTION,
    "mp853.3": Traits(rounded_constants=True),
    "mp853.4": Traits(rounded_constants=True),
    "mp853.5": _FRACTION,
    "mp853.element-fraction": _FRACTION,
    "aleksandrov1955.power-term-logarithm": Traits(function="lg"),
    "aleksandrov1955.stray-light": _FRACTION,
}
