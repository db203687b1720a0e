from . import aleksandrov1955, cheng2013, gao2006, iso6143, jcgm106, konopelko2018, mp853
from .definition import Equation
from .registry import catalogue, find, forms

__all__ = [
    "Equation",
    "aleksandrov1955",
    "catalogue",
    "cheng2013",
    "find",
    "forms",
    "gao2006",
    "iso6143",
    "jcgm106",
    "konopelko2018",
    "mp853",
]
