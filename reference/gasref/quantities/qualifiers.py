"""Reads the words that a certificate adds to a value: `(k=2)`, `% отн.` and `% об.`."""

import re
from typing import Literal

from gasref.errors import InputError
from gasref.messages import Message

Basis = Literal["volume", "amount", "mass", "relative", "absolute"]

_BASES: dict[Basis, str] = {
    "volume": r"об(?:ъ[её]мн(?:ая|ых|ые)?)?|(?:by )?vol(?:ume)?|v/v",
    "amount": r"мол(?:ьн(?:ая|ых|ые)?|ярн(?:ая|ых|ые)?|ь)?|mole?|mol/mol|n/n",
    "mass": r"масс?(?:ов(?:ая|ых|ые))?|вес|wt|(?:by )?(?:mass|weight)|w/w|m/m",
    "relative": r"отн(?:ос(?:ит)?)?|rel(?:ative)?",
    "absolute": r"абс|abs(?:olute)?",
}
_FRACTION = r"(?P<unit>%|‰|pp[mbt]|мл(?:н|рд)\.? ?\^?-1|дол[яи]|д\.?|fraction|ед\.?)"
_QUALIFIED = {
    basis: (
        re.compile(rf"{_FRACTION},? ?\(?(?i:{word})\.?\)?"),
        re.compile(rf"(?i:{word})[.-]? ?{_FRACTION}"),
    )
    for basis, word in _BASES.items()
}
_FACTOR = r"[kKкК] ?= ?(?P<factor>[0-9]{1,3}(?:[.,][0-9]{1,9})?)"
_PROBABILITY = r"[pPрР] ?[=≈] ?[0-9]+(?:[.,][0-9]+)?(?: ?%)?"
_COVERAGE = re.compile(
    rf"(?:[,;]? ?\( ?|[,;] ?| )(?:(?:при|at|with) )?(?:{_PROBABILITY}[,;]? ?)?{_FACTOR}"
    rf"(?:[,;]? ?{_PROBABILITY})? ?\)?$"
)
_PROBABILITY_ALONE = re.compile(rf"[ (,;]{_PROBABILITY} ?\)?$")
_LARGEST_FACTOR = 20


def split_basis(unit: str) -> tuple[str, Basis | None]:
    """Split a fraction's unit from the word that says what it is a fraction of.

    >>> split_basis("об. %"), split_basis("% rel"), split_basis("ppmv"), split_basis("kPa")
    (('%', 'volume'), ('%', 'relative'), ('ppm', 'volume'), ('kPa', None))
    """
    if unit in ("ppmv", "ppbv", "pptv"):
        return unit[:-1], "volume"
    for basis, forms in _QUALIFIED.items():
        if found := forms[0].fullmatch(unit) or forms[1].fullmatch(unit):
            whole = found["unit"].startswith(("д", "ед", "fraction"))
            return "ratio" if whole else found["unit"], basis
    return unit, None


def split_coverage_factor(text: str) -> tuple[str, float | None]:
    """Take `(k=2)` off the end of a value.

    >>> split_coverage_factor("0,503 ± 0,010 % (k=2)")
    ('0,503 ± 0,010 %', 2.0)
    """
    if not (found := _COVERAGE.search(text)):
        if _PROBABILITY_ALONE.search(text):
            raise InputError(Message("values.coverage.no_factor"))
        return text, None
    factor = float(found["factor"].replace(",", "."))
    if not 1 <= factor <= _LARGEST_FACTOR:
        raise InputError(Message("values.coverage.implausible", limit=_LARGEST_FACTOR))
    return text[: found.start()].strip(), factor
