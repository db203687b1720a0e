"""Chooses the unit in which a certificate would state a mole fraction."""

from gasref.quantities import Q
from gasref.quantities.notation import WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records import Result
from gasref.reports.as_typed import typed_unit


def customary_unit(mole_fraction: float) -> tuple[float, str]:
    """The factor from mol/mol, and the unit.

    >>> customary_unit(0.00443), customary_unit(95e-6)
    ((100.0, '%'), (1000000.0, 'umol/mol'))
    """
    return (100.0, "%") if mole_fraction >= 1e-3 else (1e6, "umol/mol")


def typed_scale(text: str) -> tuple[float, str] | None:
    """The factor from mol/mol to the unit of a typed mole fraction, and that unit, if it has one.

    >>> typed_scale("52.70 ppm"), typed_scale("0.5")
    ((1000000.0, 'ppm'), None)
    """
    unit = typed_unit(text)
    return None if unit == "1" else (float(f"{1 / Q(1, unit).m_as(''):.12g}"), unit)


def stated_amount(result: Result) -> WithUnit:
    """Round a mole fraction to its standard uncertainty, in %, ppm or ppb, for the terminal.

    >>> stated_amount(Result(value=5.012e-5, u=2.5e-7, unit="mol/mol"))
    WithUnit(value='50.12 ± 0.25', unit='ppm', style='g')
    """
    value, u = float(result.value), float(result.u)  # type: ignore[arg-type]
    size = max(abs(value), u)
    factor, unit = (100, "%") if size >= 1e-3 else (1e6, "ppm") if size >= 1e-6 else (1e9, "ppb")
    return WithUnit(stated_numbers(value * factor, u * factor), unit)
