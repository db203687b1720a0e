"""A chromatogram as a file stores it, and the words by which files name its units."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

from gasref.procedures.chromatogram.trace import Floats, VendorPeak

SECONDS_IN = {"ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0}
_TIME_UNITS = {
    "ms": r"ms|msecs?|milliseconds?|мс|мсек|миллисекунд\w*|毫秒",
    "s": r"s|secs?|seconds?|sek|с|c|сек|секунд\w*|秒",
    "min": r"mins?|minutes?|minuten|мин|минут\w*|分钟|分",
    "h": r"h|hrs?|hours?|ч|час|часы|小时",
}
_TIME = re.compile(r"time|врем|时间|zeit|^(?:t|rt|tr|t r)(?![^\W\d_])")
# A list, since the unit registry would read mAU as a length and PA as petaamperes.
_SIGNAL_UNITS = {
    "V": "v|volts?|в|вольт|伏",
    "mV": "mv|m(?:illi)?volts?|мв|毫伏",
    "uV": "[uμ]v|(?:u|micro)volts?|мкв|微伏",
    "nV": "nv|нв",
    "A": "a|amps?|amperes?|а",
    "mA": "ma|ма",
    "uA": "[uμ]a|мка",
    "nA": "na|nanoamp(?:ere)?s?|на",
    "pA": "pa|picoamp(?:ere)?s?|п[аa]|皮安",
    "fA": "fa|фа",
    "Hz": "hz|гц",
}
_NOT_SIGNAL_UNITS = ("UV", "Pa", "Па", "NA")


@dataclass(frozen=True, eq=False)
class StoredChromatogram:
    """Times, also those of `vendor_peaks`, are in the file's order and unit.

    The labels are the file's words for the units. `rows` are the row numbers of a table.
    """

    times: Floats
    signal: Floats
    time_label: str
    signal_label: str
    metadata: dict[str, str] = field(default_factory=dict)
    vendor_peaks: Sequence[VendorPeak] = ()
    rows: Sequence[int] = ()


def time_unit_of(label: str) -> str | None:
    """The one unit of time that a label names.

    >>> [time_unit_of(x) for x in ("R.Time (min)", "Время, с", "time_ms", "time", "t (min:s)")]
    ['min', 's', 'ms', None, None]
    """
    plain = _plain(label).replace("时间", " ")
    # A factor, as in "0.1 s", would change the unit.
    if re.search(r"\d\s*[^\W\d_]|10\s*\^|[×*]\s*\d", plain):
        return None
    words = re.findall(r"[^\W\d_]+", plain)
    units = {u for u, form in _TIME_UNITS.items() for word in words if re.fullmatch(form, word)}
    return units.pop() if len(units) == 1 else None


def names_time(label: str) -> bool:
    plain = _plain(label).strip("#()[] ")
    only_a_unit = len(plain) > 1 and any(re.fullmatch(each, plain) for each in _TIME_UNITS.values())
    return only_a_unit or bool(_TIME.search(plain))


def signal_unit_of(label: str) -> str | None:
    """Return the unit of voltage, current or frequency that a label names, if any.

    >>> [signal_unit_of(x) for x in ("Volts", "µV", "пА", "mAU", "counts")]
    ['V', 'uV', 'pA', None, None]
    """
    if label.strip() in _NOT_SIGNAL_UNITS:
        return None
    return next((u for u, form in _SIGNAL_UNITS.items() if re.fullmatch(form, _plain(label))), None)


def scale_and_unit(label: str) -> tuple[float, str]:
    """Split the factor from a unit such as "25 µV", in which Agilent's detectors count.

    >>> scale_and_unit("25 uV"), scale_and_unit("pA")
    ((25.0, 'uV'), (1.0, 'pA'))
    """
    if match := re.fullmatch(r"([1-9]\d{0,5}) *([^\W\d].*)", label.strip()):
        return float(match[1]), match[2]
    return 1.0, label.strip()


def _plain(label: str) -> str:
    return unicodedata.normalize("NFKC", label[:200]).casefold().strip()
