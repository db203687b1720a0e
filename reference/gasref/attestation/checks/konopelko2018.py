"""Checks of the tables of konopelko2018, and of its chain from a line to a mole fraction."""

from collections.abc import Mapping, Sequence

import numpy as np

from gasref.attestation.check import Outputs, check
from gasref.equations import konopelko2018 as equations
from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.standards import table

_CONVERGED = 1e-9
_MOST_ITERATIONS = 60


@check
def table_1_errors() -> Outputs:
    mixtures = table("konopelko2018.table-1")
    errors, values = mixtures.column("absolute_error"), mixtures.column("mole_fraction")
    return {"relative_error": equations.relative_error(errors, values)}


@check
def table_2_deviations() -> Outputs:
    mixtures, results = table("konopelko2018.table-1"), table("konopelko2018.table-2")
    certified = [
        mixtures.where(number=n).column("mole_fraction")[0] for n in results.cells("number")
    ]
    deviation = equations.relative_deviation(results.column("mole_fraction"), certified)
    return {"deviation": deviation, "within_limit": abs(deviation) <= results.column("limit")}


@check
def correction_sizes() -> Outputs:
    """The smallest and the largest excess of a measured value over the corrected one."""
    factors = table("konopelko2018.table-3")
    measured = factors.column("high")
    corrected = equations.corrected_mole_fraction(measured, factors.column("factor"))
    excess = equations.relative_deviation(measured, corrected)
    rows = np.argsort(excess.magnitude)[[0, -1]]
    return {"extremes": excess[rows], "gases": [factors.cells("gas")[row] for row in rows]}


@check
def ranges_of_tables_3_and_4() -> Outputs:
    factors, lines = table("konopelko2018.table-3"), table("konopelko2018.table-4")

    def agrees(gas: str) -> bool:
        whole, parts = factors.where(gas=gas), lines.where(gas=gas)
        starts = [*parts.column("low"), *whole.column("high")]
        ends = [*whole.column("low"), *parts.column("high")]
        return (
            starts == ends
            and parts.cells("includes_low") == ["yes"] + ["no"] * (len(parts) - 1)
            and set(parts.cells("balance")) == set(whole.cells("balance"))
        )

    return {"agreeing": [gas for gas in factors.cells("gas") if agrees(gas)]}


@check
def table_4_ends() -> Outputs:
    lines = table("konopelko2018.table-4")
    slope, intercept = lines.column("slope"), lines.column("intercept")
    return {
        f"at_{end}": equations.tabulated_uncertainty(lines.column(end), slope, intercept)
        for end in ("low", "high")
    }


@check
def table_4_join(gas: str) -> Outputs:
    """The step in U from the first range of a gas to its second."""
    lines = table("konopelko2018.table-4").where(gas=gas)
    join, slope, intercept = lines.column("high")[0], *map(lines.column, ("slope", "intercept"))
    below, above = equations.tabulated_uncertainty(join, slope, intercept)
    opposite = equations.tabulated_uncertainty(join, -slope[0], intercept[0])
    return {"step": above - below, "step_with_opposite_slope": above - opposite}


@check
def criteria() -> Outputs:
    in_text = table("konopelko2018.criteria").value
    table_1, table_4 = table("konopelko2018.table-1").value, table("konopelko2018.table-4").value
    applied = (equations.expanded_uncertainty(Q("1 %")) / Q("1 %")).to("")
    return {
        "drift_limits": [in_text("stable_limit"), in_text("refit_limit")],
        "iteration_stop": in_text("iteration_stop"),
        "wavenumber_accuracy": in_text("wavenumber_accuracy"),
        "spectrum": [in_text("spectrum_low"), in_text("spectrum_high")],
        "factor_points": [in_text("factor_points_low"), in_text("factor_points_high")],
        "replicates": [in_text("replicates"), table_4("replicates")],
        "coverage_factors": [in_text("coverage_factor"), table_4("coverage_factor"), applied],
        "confidence_levels": [table_1("confidence_level"), table_4("confidence_level")],
    }


@check
def linear_molecule_intensity(
    intensity: str, lower_energy: str, temperatures: Sequence[str]
) -> Outputs:
    return {"intensity": equations.line_intensity(intensity, lower_energy, temperatures, 1)}


@check
def line_absorption(
    line: Mapping[str, str], temperature: str, pressure: str, wavenumbers: str
) -> Outputs:
    """The absorption coefficient of a trace of a linear molecule in air."""
    return {"coefficient": _coefficient(line, Q(wavenumbers), Q(0), Q(temperature), Q(pressure))}


@check
def retrieve_from_line(
    line: Mapping[str, str],
    temperature: str,
    pressure: str,
    path: str,
    max_opd: str,
    reach: str,
    step: str,
    first: str,
    last: str,
    transmittances: Sequence[str],
    trial: str,
) -> Outputs:
    """Iterate (1) and (2) on a spectrum that is sampled evenly from `first` to `last`."""
    measured = equations.optical_density(transmittances)
    wavenumbers = np.linspace(Q(first), Q(last), len(transmittances))
    grid = _spaced(Q(first) - Q(reach), Q(last) + Q(reach), Q(step))
    offsets = _spaced(-Q(reach), Q(reach), Q(step))
    line_shape = equations.sinc_squared_line_shape(offsets, max_opd)
    mole_fraction = Q(trial)
    for _ in range(_MOST_ITERATIONS):
        coefficient = _coefficient(line, grid, mole_fraction, Q(temperature), Q(pressure))
        sharp = equations.monochromatic_transmittance(coefficient, mole_fraction, path)
        seen = equations.convolved_transmittance(wavenumbers, grid, sharp, offsets, line_shape)
        scale = equations.scale_factor(measured, equations.optical_density(seen))
        mole_fraction = equations.calculated_mole_fraction(scale, mole_fraction)
        if abs(scale - 1) < _CONVERGED:
            return {"mole_fraction": mole_fraction}
    raise InputError(Message("attestation_cases.problem.not_converged", count=_MOST_ITERATIONS))


def _spaced(low: Quantity, high: Quantity, step: Quantity) -> Quantity:
    return np.linspace(low, high, round(((high - low) / step).m_as("")) + 1)


def _coefficient(
    line: Mapping[str, str],
    grid: Quantity,
    mole_fraction: Quantity,
    temperature: Quantity,
    pressure: Quantity,
) -> Quantity:
    centre = equations.shifted_line_centre(line["centre"], line["shift"], pressure)
    intensity = equations.line_intensity(line["intensity"], line["lower_energy"], temperature, 1)
    width = equations.lorentz_half_width(
        line["air_width"],
        line["self_width"],
        mole_fraction,
        line["temperature_exponent"],
        temperature,
        pressure,
    )
    cross_section = equations.lorentz_cross_section(grid, centre, intensity, width)
    return equations.absorption_coefficient(cross_section[:, np.newaxis], pressure, temperature)
