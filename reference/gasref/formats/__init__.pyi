from .chromatograms import read_chromatogram
from .line_lists import read_line_lists, read_lines
from .saved.ftir import read_factors, read_instrument
from .saved.prism import read_calibration
from .spectra.reading import read_spectrum
from .tables.reading import parse_table, read_table

__all__ = [
    "parse_table",
    "read_calibration",
    "read_chromatogram",
    "read_factors",
    "read_instrument",
    "read_line_lists",
    "read_lines",
    "read_spectrum",
    "read_table",
]
