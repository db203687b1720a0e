"""Holds the points of a JCAMP-DX block to the figures that its header repeats."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal

import numpy as np

from gasref.errors import InputError
from gasref.formats.spectra.jcamp_numbers import Mark
from gasref.messages import Digits, Message
from gasref.spectroscopy.spectrum import Floats

NUMBER = re.compile(r"[-+]?(?:[0-9]++[.,]?[0-9]*|[.,][0-9]+)(?:[Ee][-+]?[0-9]{1,4})?")
# Gives the text of a label in the header.
Header = Callable[[str], str]

# NIST writes the x of the point before at the start of a line, so one step must be allowed.
_X_CHECK_STEPS = 1.6
_X_RELATIVE = 1e-5
# In steps: how far the lines' own x may drift from the header's grid over the whole spectrum.
_MOST_DRIFT = 0.5
_FIRST_Y_RELATIVE = 1e-4
# Some programs state the extremes of the plot, or those from before a small correction.
_EXTREME_OF_RANGE = 0.1


def check_line_starts(marks: list[Mark], x: Floats, factor: float) -> None:
    for line, written, index in marks:
        found, expected = float(written) * factor, x[index]
        allowed = _X_CHECK_STEPS * _step(x) + _X_RELATIVE * abs(expected)
        if not abs(found - expected) <= max(allowed, _last_digit(written) * abs(factor)):
            figures = {"found": Digits(found, ".8g"), "expected": Digits(expected, ".8g")}
            raise InputError(Message("spectra.jcamp.x_check", line=line, **figures))


def doubts_of_step(
    header: Header, marks: list[Mark], x: Floats, factor: float
) -> Iterator[Message]:
    """Find a LASTX or NPOINTS that is one step off, which no single line's start would show."""
    # The first line has no point before it, so it lacks the offset that NIST gives the others.
    marks = marks[len(marks) > 2 :]
    if len(marks) < 2 or not (points := marks[-1].point - marks[0].point):
        return
    span = (float(marks[-1].x) - float(marks[0].x)) * factor
    step, drift = abs(span) / points, abs(span - (x[marks[-1].point] - x[marks[0].point]))
    rounding = max(_last_digit(each.x) for each in (marks[0], marks[-1])) * abs(factor)
    delta = _number(header, "DELTAX")
    # The lines' starts are only loosely kept, so they do not outvote DELTAX as well.
    if delta is not None and abs(abs(delta) - _step(x)) * len(x) < _MOST_DRIFT * _step(x):
        return
    as_stated = delta is not None and abs(abs(delta) - step) * points < drift / 10
    if drift * len(x) / points > _MOST_DRIFT * _step(x) and (as_stated or drift > 2 * rounding):
        yield Message("spectra.jcamp.step", found=Digits(step, ".7g"), used=Digits(_step(x), ".7g"))


def doubts_of_ends(header: Header, x: Floats) -> Iterator[Message]:
    """For a table of pairs, whose x does not come from FIRSTX and LASTX."""
    for label in ("FIRSTX", "LASTX"):
        if (said := _number(header, label)) is None:
            continue
        if min(abs(x[[0, -1]] - said)) > max(_step(x), _last_digit(header(label))):
            first, last = (Digits(each, ".8g") for each in x[[0, -1]])
            yield Message(
                "spectra.x.ends", first=first, last=last, stated=f"{label}={header(label)}"
            )
            return


def doubts_of_y(header: Header, values: Floats, quantum: float) -> Iterator[Message]:
    """`quantum` is the step between the values that the table can hold, or zero."""
    first = _number(header, "FIRSTY")
    allowed = _last_digit(header("FIRSTY")) + quantum + _FIRST_Y_RELATIVE * abs(values[0])
    if first is not None and abs(values[0] - first) > allowed:
        found = Digits(values[0], ".7g")
        yield Message("spectra.jcamp.first_y", found=found, stated=header("FIRSTY"))
    if not len(known := values[np.isfinite(values)]) or header("MAXY") == header("MINY"):
        return
    for label, extreme in (("MAXY", known.max()), ("MINY", known.min())):
        said = _number(header, label)
        allowed = _last_digit(header(label)) + quantum + _EXTREME_OF_RANGE * np.ptp(known)
        if said is not None and abs(extreme - said) > allowed:
            low, high = Digits(known.min(), ".7g"), Digits(known.max(), ".7g")
            stated = f"{label}={header(label)}"
            problem = Message("spectra.jcamp.extremes", low=low, high=high, stated=stated)
            # Whole numbers with no factor, far outside the stated range, have lost their factor.
            if quantum and not header("YFACTOR") and 0 < 2 * abs(said) < abs(extreme):
                raise InputError(problem)
            yield problem
            return


def _step(x: Floats) -> float:
    return float(abs(x[-1] - x[0]) / max(1, len(x) - 1))


def _number(header: Header, label: str) -> float | None:
    return float(text.replace(",", ".")) if NUMBER.fullmatch(text := header(label)) else None


def _last_digit(text: str) -> float:
    """One unit of the last digit that is written."""
    if not NUMBER.fullmatch(text):
        return 0
    return float(f"1e{Decimal(text.replace(',', '.')).as_tuple().exponent}")
