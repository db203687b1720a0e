"""Chromatograms: AIA netCDF, the exports of data systems, and delimited text."""

from gasref.formats.chromatograms.reading import read_chromatogram

__all__ = ["read_chromatogram"]
