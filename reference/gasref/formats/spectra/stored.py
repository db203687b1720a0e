"""A spectrum as a file stores it, which is what each format's reader returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gasref.errors import InputError
from gasref.formats.text import one_line
from gasref.messages import Digits, Message
from gasref.spectroscopy.spectrum import Floats, Ordinate

MOST_POINTS = 10_000_000


@dataclass(frozen=True, eq=False)
class StoredSpectrum:
    """The points of one spectrum, with x in the file's order and unit.

    `x_label` is empty where the file has none. `rows` are the row numbers of a table, for messages.
    `remarks` are the lines above it, which may cast doubt on a label but never supply one.
    """

    x: Floats
    values: Floats
    x_label: str
    y: Ordinate | None
    y_label: str
    metadata: dict[str, str] = field(default_factory=dict)
    rows: Sequence[int] = ()
    remarks: Sequence[str] = ()


def checked_count(count: float) -> int:
    """Refuse a claimed number of points before anything is allocated for it."""
    if count > MOST_POINTS:
        raise InputError(
            Message("spectra.too_many_points", count=Digits(count, ".0f"), limit=MOST_POINTS)
        )
    if not count >= 1 or count != int(count):
        raise InputError(Message("spectra.bad_count", count=Digits(count)))
    return int(count)


def stated(**items: object) -> dict[str, str]:
    """Make metadata: each item as one line of text, without those that the file leaves empty."""
    texts = {key: one_line(str(value))[:300] for key, value in items.items() if value}
    return {key: text for key, text in texts.items() if text}
