from .built_in_lines import built_in_lines
from .cross_sections import cross_section
from .fit_options import FitOptions
from .forward import Layer, simulate
from .instrument import Instrument
from .line_parameters import LineModel
from .lines import LineList
from .molecules import cubic_fit, lines_of, molecule_number, partition_sum
from .retrieval import Retrieval, Retriever, retrieve
from .spectrum import Spectrum
from .standard_gas import Reference

__all__ = [
    "FitOptions",
    "Instrument",
    "Layer",
    "LineList",
    "LineModel",
    "Reference",
    "Retrieval",
    "Retriever",
    "Spectrum",
    "built_in_lines",
    "cross_section",
    "cubic_fit",
    "lines_of",
    "molecule_number",
    "partition_sum",
    "retrieve",
    "simulate",
]
