"""What `gasref convert` writes, and its account of how the file was understood."""

import numpy as np

from gasref.formats.chromatograms.delimited import chromatogram_csv
from gasref.formats.spectra.delimited import spectrum_csv
from gasref.formats.spectra.labels import ordinate_name
from gasref.formats.spectra.single_beam import RATIO_LABEL
from gasref.messages import Digits, Message, Wording
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.quantities.notation import UnitName
from gasref.reports.document import Block, Paragraph
from gasref.reports.words import Words
from gasref.spectroscopy.spectrum import Floats, Spectrum


def as_csv(content: Spectrum | Chromatogram) -> bytes:
    return spectrum_csv(content) if isinstance(content, Spectrum) else chromatogram_csv(content)


def summary(content: Spectrum | Chromatogram, wording: Wording) -> list[Block]:
    """Describe the two axes, and list the metadata in the file's own words."""
    words = Words("convert", wording)
    if isinstance(content, Spectrum):
        lines = _spectrum_axes(content, words)
    else:
        lines = _chromatogram_axes(content, words)
    for key, value in content.metadata.items():
        name = words.get(f"metadata.{key}", key.replace("_", " "))
        shown = words.get(f"format.{value}", value) if key == "format" else value
        lines.append(f"{name}: {shown}")
    return [Paragraph(line) for line in lines]


def _spectrum_axes(spectrum: Spectrum, words: Words) -> list[str]:
    count = int(np.count_nonzero(~np.isfinite(spectrum.values)))
    gaps = Message("convert.gaps", count=count) if count else None
    kind = ordinate_name(spectrum.y) if spectrum.y else Message("convert.not_stated")
    label = None
    if spectrum.y_label == RATIO_LABEL:
        label = words("ratio")
    elif spectrum.y_label and spectrum.y_label.lower() != spectrum.y:
        label = repr(spectrum.y_label)
    return [
        words("spectrum.x", **_extent(spectrum.wavenumbers), gaps=gaps),
        words("spectrum.y", kind=kind, label=label),
    ]


def _chromatogram_axes(chromatogram: Chromatogram, words: Words) -> list[str]:
    unit = chromatogram.unit
    return [
        words("chromatogram.x", **_extent(chromatogram.times)),
        words("chromatogram.y", unit=UnitName(unit)) if unit else words("chromatogram.no_unit"),
    ]


def _extent(x: Floats) -> dict[str, object]:
    return {"count": len(x), "low": Digits(x[0], ".8g"), "high": Digits(x[-1], ".8g")}
