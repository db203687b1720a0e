"""Checks of the widths and the misfit in a retrieval's budget, on one made-up Lorentz line."""

from dataclasses import replace
from typing import Any

import numpy as np

from gasref.attestation.check import Outputs, check
from gasref.quantities import Q
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy.forward import Layer, simulate
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.retrieval import Retrieval, Retriever
from gasref.spectroscopy.spectrum import Spectrum

_WINDOW = "2140:2160"
_CELL = ("592 K", "1 atm", "10 m")
_INSTRUMENT = Instrument("happ-genzel", "2 cm", reach="2.125 cm-1")
_VALUES: dict[str, Any] = {
    "molecule": 5, "isotopologue": 1, "centre": 2150.0, "intensity": 4e-19, "air_width": 0.06,
    "self_width": 0.06, "lower_energy": 100.0, "temperature_exponent": 0.7, "shift": 0.0,
    "intensity_error": 0.02, "air_width_error": 0.05, "exponent_error": 0.1,
}  # fmt: skip
_LINE = LineList(**{name: np.array([value]) for name, value in _VALUES.items()})  # type: ignore[arg-type]


def _spectrum(mole_fraction: str, width_scale: str = "1", **shape: Any) -> Spectrum:
    layer = Layer(*_CELL, {"CO": mole_fraction}, {"CO": width_scale})
    return simulate(_LINE, layer, _WINDOW, instrument=_INSTRUMENT, profile="lorentz", **shape)


def _retrieved(spectrum: Spectrum, **settings: Any) -> Retrieval:
    shared: dict[str, Any] = {"lines": _LINE, "instrument": _INSTRUMENT, "profile": "lorentz"}
    return Retriever(["CO"], Layer(*_CELL), _WINDOW, **shared, **settings)(spectrum)


def _relative(found: Retrieval) -> Outputs:
    amount = nominal(found.mole_fractions["CO"].magnitude)
    return {row.name: Q(100 * row.contribution / amount, "%") for row in found.budget("CO").rows}


@check
def saturated(mole_fraction: str) -> Outputs:
    parts = _relative(_retrieved(_spectrum(mole_fraction)))
    return {name: parts[name] for name in ("line_width", "width_exponent", "misfit")}


@check
def fitted(mole_fraction: str, width_scale: str, stretch: str) -> Outputs:
    found = _retrieved(
        _spectrum(mole_fraction, width_scale, stretch=stretch), fit="width_scale,stretch"
    )
    return {
        "mole_fraction": found.mole_fractions["CO"],
        "width_scale": found.shape["width_scale.CO"],
        "stretch": found.shape["stretch"],
    }


@check
def bent_baseline(mole_fraction: str, bow: float) -> Outputs:
    """The misfit's uncertainty over the error that a baseline with this bow really causes."""
    clean = _spectrum(mole_fraction)
    across = (clean.wavenumbers - 2150) / 10
    found = _retrieved(replace(clean, values=clean.values * (1 + bow * across**2)))
    error = nominal(found.mole_fractions["CO"].magnitude) - Q(mole_fraction).m_as("")
    misfit = next(row for row in found.budget("CO").rows if row.name == "misfit")
    return {"ratio": misfit.contribution / abs(error)}
