"""From a spectrum to a corrected mole fraction: equations (1) to (5)."""

from typing import Annotated

from gasref.equations.definition import require
from gasref.equations.registry import equation
from gasref.messages import Message
from gasref.quantities.functions import absolute, below, lg
from gasref.quantities.kind import Series
from gasref.quantities.kinds import (
    NOT_NEGATIVE,
    POSITIVE,
    Absorbance,
    MoleFraction,
    Number,
    PositiveMoleFraction,
    PositiveNumber,
    Relative,
    SignedRelative,
    Transmittance,
)
from gasref.quantities.series import for_each, total

OpticalDensities = Annotated[Absorbance, Series("point")]


@equation("konopelko2018.1", symbols="m C_pegm C_calc", limited_by="scale")
def calculated_mole_fraction(
    scale: PositiveNumber, trial_mole_fraction: MoleFraction
) -> MoleFraction:
    r"""Mole fraction from the scale of the calculated spectrum.

    .. math:: C_\mathrm{calc} = m\,C_\mathrm{pegm}

    >>> stated(calculated_mole_fraction("1.0503 ± 0.0021", "0.4430 %"))
    '0.0046528 ± 0.0000093 mol/mol'
    """
    return scale * trial_mole_fraction


@equation("konopelko2018.2", symbols="D_meas D_calc m")
def scale_factor(measured: OpticalDensities, calculated: OpticalDensities) -> Number:
    r"""Scale of the calculated spectrum, by least squares.

    .. math:: \{D_\mathrm{meas}(\nu_i) = m\,D_\mathrm{calc}(\nu_i)\} \quad\Rightarrow\quad
        m = \frac{\sum_i D_\mathrm{meas}(\nu_i)\,D_\mathrm{calc}(\nu_i)}
        {\sum_i D_\mathrm{calc}(\nu_i)^2}

    >>> stated(scale_factor("[0.105; 0.318; 0.209]", "[0.1; 0.3; 0.2]"))
    '1.055'
    """
    norm = total(calculated**2)
    require(below(0, norm), "calculated", Message("equation.domain.zero_spectrum"))
    return total(measured * calculated) / norm


@equation("konopelko2018.3", symbols="D_meas D_calc m S")
def residual_sum_of_squares(
    measured: OpticalDensities, calculated: OpticalDensities, scale: Number
) -> Annotated[Number, NOT_NEGATIVE]:
    r"""Sum of squares that the fit of the line shape minimises.

    .. math:: S = \sum_i \left(D_\mathrm{meas}(\nu_i) - m\,D_\mathrm{calc}(\nu_i)\right)^2

    >>> stated(residual_sum_of_squares("[0.105; 0.318; 0.209]", "[0.1; 0.3; 0.2]", "1.05"))
    '1e-5'
    """
    return total((measured - for_each(scale) * calculated) ** 2)


@equation("konopelko2018.4", symbols="χ_contr χ_init δ_contr", form="corrected")
def control_deviation(control: MoleFraction, initial: PositiveMoleFraction) -> Relative:
    r"""Drift of the control mixture since the line shape was fitted.

    .. math:: \delta_\mathrm{contr} =
        \frac{|\chi_\mathrm{contr} - \chi_\mathrm{init}|}{\chi_\mathrm{init}} \cdot 100\,\%

    The line shape is stable while this does not exceed 0.3 %.

    >>> stated(control_deviation("0.4415 %", "0.4430 %"))
    '0.3386004515 %'
    """
    return absolute(control - initial) / initial


@equation("konopelko2018.4", symbols="χ_contr χ_init δ_contr")
def control_deviation_as_printed(
    control: MoleFraction, initial: PositiveMoleFraction
) -> SignedRelative:
    r"""Drift of the control mixture, with its sign.

    .. math:: \delta_\mathrm{contr} =
        \frac{\chi_\mathrm{contr} - \chi_\mathrm{init}}{\chi_\mathrm{init}} \cdot 100\,\%

    In this form any fall, however large, meets the limit of 0.3 %.

    >>> stated(control_deviation_as_printed("0.4415 %", "0.4430 %"))
    '-0.3386004515 %'
    """
    return (control - initial) / initial


@equation("konopelko2018.5", symbols="C_meas C_passp K")
def correction_factor(measured: MoleFraction, certified: PositiveMoleFraction) -> Number:
    r"""Correction factor from a primary mixture.

    .. math:: K_j = \frac{C^\mathrm{meas}_{\mathrm{pegm}_j}}{C^\mathrm{passp}_{\mathrm{pegm}_j}}

    >>> stated(correction_factor("0.4652 ± 0.0006 %", "0.4430 ± 0.0005 %"))
    '1.0501 ± 0.0018'
    """
    return measured / certified


@equation(
    "konopelko2018.corrected-mole-fraction",
    symbols="X_meas K X",
    place="Results",
    supplement=True,
    limited_by="factor",
)
def corrected_mole_fraction(measured: MoleFraction, factor: PositiveNumber) -> MoleFraction:
    r"""Mole fraction with the correction factor applied.

    .. math:: X = \frac{X_\mathrm{meas}}{K}

    The paper does not say how K is applied. By (5) it has to divide.

    >>> stated(corrected_mole_fraction("5.120 %", "1.050 ± 0.005"))
    '0.04876 ± 0.00023 mol/mol'
    """
    return measured / factor


@equation("konopelko2018.optical-density", symbols="τ D", place="after (2)", supplement=True)
def optical_density(transmittance: Annotated[Transmittance, POSITIVE]) -> Absorbance:
    r"""Optical density from transmittance.

    .. math:: D = -\lg \tau

    The base of the logarithm cancels in (2).

    >>> stated(optical_density("50 %"))
    '0.3010299957'
    """
    return -lg(transmittance)


@equation(
    "konopelko2018.relative-deviation", symbols="X X_passp d(X)", place="table 2", supplement=True
)
def relative_deviation(measured: MoleFraction, certified: PositiveMoleFraction) -> SignedRelative:
    r"""Deviation of a measured mole fraction from the certified one.

    .. math:: d(X) = \frac{X - X_\mathrm{passp}}{X_\mathrm{passp}} \cdot 100\,\%

    >>> stated(relative_deviation("4.876 %", "4.870 %"))
    '0.1232032854 %'
    """
    return (measured - certified) / certified
