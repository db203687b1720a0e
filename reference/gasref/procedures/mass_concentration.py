"""The molar mass by which a mole fraction becomes a mass concentration."""

import re

from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities import Q, Quantity

_FORMULA = re.compile(r"(?:[A-Z][a-z]?(?:[1-9][0-9]?)?)+")
_ISOMER = re.compile(r"^(?:n|i|iso|neo|cyclo)-")
# A gas mixture has no other elements. So a mistyped "Co" or "No" is not taken for a metal.
_ELEMENTS = {
    *("H", "D", "He", "B", "C", "N", "O", "F", "Ne", "Si", "P", "S"),
    *("Cl", "Ar", "Ge", "As", "Se", "Br", "Kr", "I", "Xe", "Hg"),
}


def molar_mass(gas: str) -> Quantity:
    """The molar mass of a formula such as SO2, from the standard atomic weights."""
    from periodictable import formula

    plain = _ISOMER.sub("", gas.strip())
    if not _FORMULA.fullmatch(plain) or not set(re.findall("[A-Z][a-z]?", plain)) <= _ELEMENTS:
        raise InputError(Message("conformity.mass.no_formula", gas=repr(gas)))
    return Q(float(formula(plain).mass), "g/mol")
