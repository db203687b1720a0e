"""What becomes of values that a line list lacks. Every format follows the same rules."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from gasref.errors import InputError, warn
from gasref.formats.line_lists.records import Records, field_name
from gasref.messages import Digits, Message
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import molecule_name, molecules
from gasref.spectroscopy.spectrum import Floats

# Far above any molecular line, and far below an intensity in cm⁻² atm⁻¹ that matters.
_LARGEST_INTENSITY = 1e-12
# In K. Every format gives its intensities at this temperature.
_LIST_TEMPERATURE = 296


def check_values(lines: LineList, records: Records) -> None:
    """Raise `InputError` for a value that no rule can replace."""
    records.refuse(~(lines.centre >= 0), "line_lists.no_centre", lines.centre)
    records.refuse(~(lines.intensity >= 0), "line_lists.no_intensity", lines.intensity)
    records.refuse(
        lines.intensity > _LARGEST_INTENSITY,
        "line_lists.huge_intensity",
        lines.intensity,
    )
    records.refuse(lines.air_width < 0, "line_lists.negative_air_width", lines.air_width)
    records.refuse(lines.self_width < 0, "line_lists.negative_self_width", lines.self_width)


def completed(lines: LineList, records: Records) -> LineList:
    """Check the lines, in which NaN marks a missing value, and fill or drop with a warning."""
    check_values(lines, records)
    lines = _usable(lines, records.source)

    def filled(name: str, missing: NDArray[np.bool_], by: Floats | float) -> Floats:
        _report(lines, missing, records.source, name)
        return np.where(missing, by, getattr(lines, name))

    def by_median(name: str, missing: NDArray[np.bool_]) -> Floats:
        medians = np.zeros(len(lines))
        for molecule in np.unique(lines.molecule[missing]).tolist():
            own = lines.molecule == molecule
            if missing[own].all():
                gas, what = molecule_name(molecule), field_name(name)
                raise InputError(
                    Message("line_lists.all_lack", gas=gas, field=what).about(records.source)
                )
            medians[own] = np.median(getattr(lines, name)[own & ~missing])
        return filled(name, missing, medians)

    air_width = by_median("air_width", ~(lines.air_width > 0))
    return replace(
        lines,
        air_width=air_width,
        temperature_exponent=by_median(
            "temperature_exponent", np.isnan(lines.temperature_exponent)
        ),
        self_width=filled("self_width", ~(lines.self_width > 0), air_width),
        lower_energy=filled("lower_energy", ~(lines.lower_energy >= 0), 0.0),
        shift=filled("shift", np.isnan(lines.shift), 0.0),
    )


def _usable(lines: LineList, source: str | Message) -> LineList:
    known = np.zeros(len(lines), dtype=bool)
    for molecule in molecules().keys() & np.unique(lines.molecule).tolist():
        numbers = list(molecules()[molecule])
        known |= (lines.molecule == molecule) & np.isin(lines.isotopologue, numbers)
    if not known.any():
        raise InputError(
            Message(
                "line_lists.none_known",
                molecule=int(lines.molecule[0]),
                isotopologue=int(lines.isotopologue[0]),
            ).about(source)
        )
    usable = known & (lines.centre > 0)
    if not usable.any():
        raise InputError(Message("line_lists.all_at_zero").about(source))
    _report(lines, ~known, source, "isotopologue")
    _report(lines, known & ~usable, source, "centre")
    return lines if usable.all() else lines.select(usable)


def _report(lines: LineList, affected: NDArray[np.bool_], source: str | Message, rule: str) -> None:
    if not (count := int(affected.sum())):
        return
    # The share is of the gas that suffers most, so that a strong gas cannot hide a weak one.
    _, gas = np.unique(lines.molecule, return_inverse=True)
    totals = np.bincount(gas, lines.intensity)
    shares = np.bincount(gas, lines.intensity * affected) / np.where(totals, totals, 1)
    first = affected.argmax()
    problem = Message(
        f"line_lists.rule.{rule}",
        molecule=int(lines.molecule[first]),
        isotopologue=int(lines.isotopologue[first]),
        temperature=_LIST_TEMPERATURE,
    )
    share = Digits(100 * shares.max(), ".3g")
    summary = Message("line_lists.gap", count=count, total=len(lines), share=share, rule=problem)
    warn(summary.about(source))
