"""Chooses the unit in which a certificate would state a mole fraction."""


def customary_unit(mole_fraction: float) -> tuple[float, str]:
    """The factor from mol/mol, and the unit.

    >>> customary_unit(0.00443), customary_unit(95e-6)
    ((100.0, '%'), (1000000.0, 'umol/mol'))
    """
    return (100.0, "%") if mole_fraction >= 1e-3 else (1e6, "umol/mol")
