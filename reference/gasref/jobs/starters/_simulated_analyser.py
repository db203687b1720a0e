"""The made-up spectrometer behind the starters instrument, kfactor and certify."""

import textwrap
import warnings
from collections.abc import Sequence

from gasref.errors import GasrefWarning
from gasref.messages import Message

STRETCH, ASYMMETRY = 1.04, 0.03


class Comments:
    """The comments of these jobs in one language."""

    def __init__(self, language: str) -> None:
        self._language = language

    def __call__(self, key: str, /, **parameters: object) -> str:
        """Return a comment, wrapped into as many lines as it needs."""
        text = Message(f"certify_starter.{key}", **parameters).text(self._language)
        lines = textwrap.wrap(text, 98, break_on_hyphens=False)
        return "\n".join(f"# {line}" for line in lines)


def measurement(comment: Comments) -> str:
    return f"""\
gas = "CO"
{comment("lines")}
# lines = ["CO.par"]
window = "2140:2190"  {comment("window")}
y = "transmittance"   {comment("y")}"""


def conditions(comment: Comments) -> str:
    return f"""\
[conditions]
{comment("conditions")}
temperature = "23.0(1) °C"
pressure = "101.30(5) kPa"
path = "10.00(2) cm"
"""


def spectrometer(comment: Comments) -> str:
    return f"""\
[instrument]
name = "Simulated FTIR"
max_opd = "1 cm"  {comment("max_opd")}"""


def instrument(comment: Comments) -> str:
    return f"""\
{spectrometer(comment)}
apodization = "happ-genzel"
stretch = {STRETCH}
asymmetry = {ASYMMETRY}
{comment("saved_shape")}
# line_shape = "line-shape.json"
"""


def spectra(name: str, percent: float, seeds: Sequence[int]) -> dict[str, bytes]:
    """Noisy spectra of CO whose lines are 5 % stronger than the built-in ones."""
    from dataclasses import replace

    import numpy as np

    from gasref.formats.tables.writing import table_csv
    from gasref.quantities import Q
    from gasref.spectroscopy import Instrument, Layer, built_in_lines, simulate

    lines = built_in_lines("CO")
    x = np.arange(2138, 2192.1, 0.25)
    with warnings.catch_warnings(action="ignore", category=GasrefWarning):
        clean = simulate(
            replace(lines, intensity=1.05 * lines.intensity),
            Layer("23 degC", "101.3 kPa", "10 cm", {"CO": Q(percent, "%")}),
            Q(x, "1/cm"),
            instrument=Instrument("happ-genzel", "1 cm", stretch=STRETCH, asymmetry=ASYMMETRY),
        ).values
    files = {}
    for number, seed in enumerate(seeds, start=1):
        noisy = np.round(clean + np.random.default_rng(seed).normal(0, 2e-4, len(x)), 6)
        rows = zip(x.tolist(), noisy.tolist(), strict=True)
        files[f"{name}-{number}.csv"] = table_csv(["wavenumber, cm-1", "transmittance"], rows)
    return files
