"""The reference lines of §1, with the slit that separates each from its neighbour."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gasref.errors import InputError, unknown_name
from gasref.messages import Listed, Message
from gasref.procedures.prism import resolution
from gasref.procedures.prism.materials import material, prism_name
from gasref.procedures.prism.points import per_cm, plain
from gasref.quantities import Q, Quantity
from gasref.standards.tables import Table, table, table_ids

CLASSES = ("I", "II", "III")
_PREFIX = "aleksandrov1955."
# How far the printed lines of the noble gases lie below the true ones, in %.
LOW_BY = 0.03
# As records hold them, by their ids.
NOTES = {
    "in_air": "printed value is in air",
    "low": f"printed value is about {LOW_BY} % low",
    "maybe_low": f"printed value may be {LOW_BY} % low",
    "misprint": "printed value is a misprint",
}
_NOT_VACUUM = {
    **dict.fromkeys(("K", "Rb", "Cs", "Na"), NOTES["in_air"]),
    **dict.fromkeys(("Ar", "Kr"), NOTES["low"]),
    "He": NOTES["maybe_low"],
}


@dataclass(frozen=True)
class Normal:
    """A line, in cm⁻¹. `wavenumber` is the one to use: modern if known, or else the paper's.

    A slash separates alternatives. `spectral_slit_width` is the distance to the nearest line of
    the same list, `printed_slit_width` the figure of table I, and `slit_width` the IKS-11's slit
    in mm that gives the former. That is 0 where no slit is narrow enough.
    """

    wavenumber: float
    printed_wavenumber: float
    modern_wavenumber: float | None
    substance: str
    normal_class: str
    prism: str
    source: str
    number: str
    assignment: str
    note: str
    spectral_slit_width: float | None
    printed_slit_width: float | None
    slit_width: float | None = None
    slit_prism: str | None = None


def normals(
    span: tuple[Quantity, Quantity] | None = None,
    *,
    prism: str | None = None,
    substance: str | None = None,
    normal_class: str | None = None,
) -> list[Normal]:
    """The lines that match everything given, by rising wavenumber."""
    lists = [name for name in table_ids() if name.startswith(f"{_PREFIX}figure-")]
    found = [line for name in (f"{_PREFIX}table-I", *lists) for line in _lines(name, table(name))]
    # The other lines of table VI are quoted from the lists.
    found += _lines(f"{_PREFIX}table-VI", table(f"{_PREFIX}table-VI").where(substance="Na"))
    if substance:
        names = {n.casefold(): n for line in found for n in line.substance.split("/")}
        key = substance.strip().casefold().translate(str.maketrans("₂₃₄₆", "2346"))
        if key not in names:
            raise unknown_name("prism_lookups.unknown.substance", substance, names.values())
        found = [line for line in found if names[key] in line.substance.split("/")]
    if normal_class:
        if normal_class.upper() not in CLASSES:
            raise InputError(
                Message(
                    "prism_lookups.unknown_class", name=repr(normal_class), known=Listed(CLASSES)
                )
            )
        found = [line for line in found if normal_class.upper() in line.normal_class.split("/")]
    if prism:
        prism = prism_name(prism)
        found = [line for line in found if prism in line.prism.split("/")]
    if span:
        low, high = (end.m_as("1/cm") for end in span)
        found = [line for line in found if low <= line.wavenumber <= high]
    found = _with_slits(found, prism)
    if any(line.slit_prism for line in found):
        resolution.warn_of_inferred_geometry()
    return sorted(found, key=lambda line: line.wavenumber)


def _lines(name: str, rows: Table) -> Iterator[Normal]:
    present = {column.name for column in rows.columns}

    def numbers(column: str) -> list[float | None]:
        values = plain(rows.column(column)) if column in present else [math.nan] * len(rows)
        return [None if math.isnan(each) else float(each) for each in values]

    def texts(column: str) -> list[str]:
        return rows.cells(column) if column in present else [""] * len(rows)

    # A prism does not split the two isotopes of bromine, and sees their mean.
    pairs = zip(numbers("modern_wavenumber"), numbers("modern_partner"), strict=True)
    modern = [(a + b) / 2 if a and b else a for a, b in pairs]
    corrected = plain(rows.column("wavenumber"))
    printed = plain(rows.column("wavenumber", printed=True))
    best = np.array([new or old for new, old in zip(modern, corrected, strict=True)])
    substances, classes, labels, assignments = map(
        texts, ("substance", "normal_class", "number", "assignment")
    )
    slits = numbers("slit_width")
    for at, substance in enumerate(substances):
        # A figure is one spectrum, while table I gathers several lamps.
        together = np.array([("figure" in name or each == substance) for each in substances])
        together[at] = False
        misprint = NOTES["misprint"] if printed[at] != corrected[at] else ""
        yield Normal(
            wavenumber=float(best[at]),
            printed_wavenumber=float(printed[at]),
            modern_wavenumber=modern[at],
            substance=substance,
            normal_class=classes[at],
            prism=rows.labels["prism"],
            source=name.removeprefix(_PREFIX),
            number=labels[at],
            assignment=assignments[at],
            note=_NOT_VACUUM.get(substance, misprint),
            spectral_slit_width=min(abs(best[together] - best[at]).tolist(), default=None),
            printed_slit_width=slits[at],
        )


def _with_slits(lines: list[Normal], wanted: str | None) -> list[Normal]:
    """For the prism asked for, or else the first of each line's own whose table reaches it."""
    lines = list(lines)
    for prism in resolution.iks_11_prisms():
        if wanted not in (None, prism):
            continue
        made_of = material(prism)
        reach = 1e4 / plain(made_of.rows.filled("dispersion").column("wavelength"))
        chosen = [
            at
            for at, line in enumerate(lines)
            if prism in line.prism.split("/")
            and line.spectral_slit_width
            and not line.slit_prism
            and reach.min() <= line.wavenumber <= reach.max()
        ]
        if not chosen:
            continue
        nu = per_cm([lines[at].wavenumber for at in chosen])
        optics = made_of.index(1 / nu), made_of.dispersion(1 / nu), resolution.iks_11(prism)
        needed = Q([lines[at].spectral_slit_width for at in chosen], "1/cm")
        slits = plain(resolution.resolving(nu, *optics).slit_for(needed))
        for at, slit in zip(chosen, slits.tolist(), strict=True):
            lines[at] = replace(lines[at], slit_width=max(slit, 0.0), slit_prism=prism)
    return lines
