"""The detection limit of a chromatograph's detector, by clause 10.1 of МП-853-2025."""

from dataclasses import dataclass

import numpy as np

from gasref.equations import mp853
from gasref.errors import InputError, about, unknown_name
from gasref.messages import Listed, Message, Translated
from gasref.quantities import Quantity
from gasref.quantities.functions import at_most
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import POSITIVE
from gasref.quantities.units import unit_text
from gasref.standards import table
from gasref.standards.tables import Table

__all__ = ["DetectionLimit", "detection_limit", "detector_key", "substance_key"]


@dataclass(frozen=True)
class DetectionLimit:
    """A detection limit and its verdict.

    Attributes:
        detector: TCD, uTCD, FID, FPD or PED.
        substance: The control substance, as the tables name it.
        equation: The id of the equation that gave the value.
        value: The detection limit, in g/cm³ by (1) or in g/s by (2).
        limit: The largest value allowed, in the same unit.
        met: Whether the value is at most the limit.
    """

    detector: str
    substance: str
    equation: str
    value: Quantity
    limit: Quantity
    met: bool


def detection_limit(
    detector: str,
    substance: str,
    *,
    noise: Quantity,
    mass: Quantity,
    area: Quantity,
    carrier_flow: Quantity | None = None,
    limit: Quantity | None = None,
) -> DetectionLimit:
    """Compute the detection limit by (1) or (2), and judge it by table А.1.

    The verdict compares unrounded values and takes no account of their uncertainty.

    Args:
        detector: The type of the detector, by its Latin or Russian abbreviation.
        substance: The control substance, by any of its names.
        noise: The peak-to-peak noise, in a unit of the signal such as pA.
        mass: The mass injected, in g, by (3), (4) or (7). For the FPD it is that of the sulfur
            or the phosphorus.
        area: The mean peak area, in the unit of the noise times s.
        carrier_flow: The flow of carrier gas, in cm³/s or the like. Only (1) uses it.
        limit: Replaces the printed limit, whose exponent is in doubt. In g/cm³ or g/s.

    Returns:
        The detection limit, the limit that applies and the verdict.

    >>> found = detection_limit("ПИД", "метан", noise="0.1 pA", mass="1e-6 g", area="8000 pA*s")
    >>> found.detector, found.equation, f"{found.value.m_as('g/s'):.2g}", found.met
    ('FID', 'mp853.2', '2.5e-11', True)
    """
    detector, substance = detector_key(detector), substance_key(substance)
    printed = printed_limit(detector, substance)
    (number,) = rows_for(table("mp853.table-4"), detector).cells("number")
    if number == "2":
        value = mp853.mass_flow_detection_limit(noise, mass, area)
    elif carrier_flow is None:
        raise InputError(
            Message("gc_verification.limit.needs_flow", detector=detector_name(detector))
        )
    else:
        value = mp853.concentration_detection_limit(noise, mass, area, carrier_flow)

    kind = Kind("kinds.detection_limit", unit_text(value.units), POSITIVE)
    with about(Message("gc_verification.limit.of", detector=detector_name(detector))):
        limit = kind.accept(printed if limit is None else limit)
    if np.ndim(value.magnitude) or np.ndim(limit.magnitude):
        raise InputError(Message("gc_verification.limit.single"))
    met = bool(at_most(value, limit))
    return DetectionLimit(detector, substance, f"mp853.{number}", value, limit, met)


def detector_key(name: str) -> str:
    """Return the type of a detector as the tables name it.

    Args:
        name: Any Latin or Russian abbreviation, such as "ПИД".

    Returns:
        TCD, uTCD, FID, FPD or PED.
    """
    return _key(name, table("mp853.detectors"), "detector")


def substance_key(name: str) -> str:
    """Return the name of a control substance as the tables give it.

    Args:
        name: Any of its names, such as "метан".

    Returns:
        The English name.
    """
    return _key(name, table("mp853.substances"), "substance")


def detector_name(key: str) -> Translated:
    """Return a type of detector in both languages, for a message."""
    return Translated(key, *table("mp853.detectors").where(detector=key).cells("detector_ru"))


def substance_name(key: str) -> Translated:
    """Return a control substance in both languages, for a message."""
    return Translated(key, *table("mp853.substances").where(substance=key).cells("substance_ru"))


def rows_for(stored: Table, detector: str) -> Table:
    """The rows of table 4, А.1, Б.1 or В.1 that hold for a detector."""
    # Within a table, a detector always stands in the same group.
    groups = (each for each in stored.cells("detectors") if detector in each.split(", "))
    return stored.where(detectors=next(groups))


def printed_limit(detector: str, substance: str) -> str:
    """The limit of table А.1. A substance that the table does not give the detector is refused."""
    rows = rows_for(table("mp853.table-A1"), detector)
    limits = dict(zip(rows.cells("substance"), rows.cells("limit"), strict=True))
    if substance not in limits:
        allowed = Listed(map(substance_name, limits), "or")
        raise InputError(
            Message(
                "gc_verification.limit.wrong_substance",
                detector=detector_name(detector),
                allowed=allowed,
                substance=substance_name(substance),
            )
        )
    return limits[substance]


def _key(name: str, stored: Table, what: str) -> str:
    rows = zip(*map(stored.cells, (what, f"{what}_ru", "other_names")), strict=True)
    keys: dict[str, str] = {
        each: row[0] for row in rows for cell in row if cell for each in cell.split(", ")
    }
    for each, key in keys.items():
        # Case folding also makes the micro sign and the Greek mu one letter.
        if each.casefold() == name.strip().casefold():
            return key
    raise unknown_name(f"gc_verification.unknown.{what}", name, keys)
