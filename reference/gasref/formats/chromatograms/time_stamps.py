"""Reads the moment of injection from the words in which a data system wrote it."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone

_CLOCK = re.compile(
    r"(?<![\d:+])(\d{1,2}):(\d\d)(?::(\d\d))?(?:[.,]\d+)?\s*([ap]m)?\s*"
    r"(?:(z)|(?:utc|gmt)?([-+]\d\d):?(\d\d))?",
    re.IGNORECASE,
)
_AIA = re.compile(r"(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)\s*([-+]\d{4})?")
_MONTHS = (
    "jan|янв", "feb|фев", "mar|mär|mrz|мар", "apr|апр", "ma[yi]|ма[йя]", "jun|июн",
    "jul|июл", "aug|авг", "sep|сен", "o[ck]t|окт", "nov|ноя", "de[cz]|дек",
)  # fmt: skip


def possible_moments(stamp: str) -> list[datetime]:
    """Return every moment that a time stamp may mean: none, one, or two if day and month may swap.

    >>> [str(each) for each in possible_moments("24-Jul-23, 21:37:10")]
    ['2023-07-24 21:37:10']
    >>> [str(each) for each in possible_moments("3/4/2026 1:05 PM")]
    ['2026-03-04 13:05:00', '2026-04-03 13:05:00']
    """
    if aia := _AIA.fullmatch(stamp.strip()):
        stamp = "{}-{}-{} {}:{}:{}{}".format(*aia.groups(""))
    if not (clock := _CLOCK.search(stamp)):
        return []
    hour, minute, second = (int(each or 0) for each in clock.group(1, 2, 3))
    if clock[4]:
        hour = hour % 12 + (12 if clock[4].lower() == "pm" else 0)
    moments = []
    for year, month, day in _days(f"{stamp[: clock.start()]} {stamp[clock.end() :]}"):
        with suppress(ValueError, OverflowError):
            moments.append(datetime(year, month, day, hour, minute, second, tzinfo=_zone(clock)))
    return list(dict.fromkeys(moments))


def moment_nearest(stamp: str, day: date) -> datetime | None:
    """Return the reading of a time stamp that lies nearest to `day`, if it has any."""
    return min(possible_moments(stamp), key=lambda each: abs(each.date() - day), default=None)


def _zone(clock: re.Match[str]) -> timezone | None:
    if clock[6]:
        return timezone(timedelta(hours=int(clock[6]), minutes=int(clock[6][0] + clock[7])))
    return timezone(timedelta()) if clock[5] else None


def _days(text: str) -> list[tuple[int, int, int]]:
    digits = re.findall(r"\d{1,8}", text)
    numbers = [int(each) for each in digits]
    named = [n for n, form in enumerate(_MONTHS, 1) if re.search(rf"\b(?:{form})", text.lower())]
    if named and len(numbers) == 2:
        day, year = numbers[::-1] if len(digits[0]) == 4 else numbers
        return [(_full_year(year), named[0], day)]
    if len(numbers) != 3:
        return []
    first, second, last = numbers
    if len(digits[0]) == 4:
        return [(first, second, last)]
    day_first = (_full_year(last), second, first)
    return [day_first] if "." in text else [(_full_year(last), first, second), day_first]


def _full_year(year: int) -> int:
    """Two digits are read as POSIX reads them, so that the result is the same on any day."""
    return year if year > 99 else year + (1900 if year >= 69 else 2000)
