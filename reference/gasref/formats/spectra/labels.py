"""Understands what a file calls y. A label is believed only if every word of it is understood."""

import math
import re
import unicodedata
from typing import Literal, get_args

from gasref.errors import unknown_name
from gasref.formats.tables.reading import name_and_unit
from gasref.messages import Message
from gasref.spectroscopy.spectrum import Ordinate

# How an absorbance is expressed, and its value where the decadic absorbance is 1.
Scale = Literal["decadic", "natural", "decibel"]
PER_DECADE: dict[Scale, float] = {"decadic": 1, "natural": math.log(10), "decibel": 10}
NATURAL_OPTION = "natural-absorbance"


def word(pattern: str) -> str:
    return rf"(?<![a-zа-яμ])(?:{pattern})(?![a-zа-я])"


def _minus_log_of_t(logarithm: str) -> str:
    """−log T, −log(I/I₀), log(1/T) and log(I₀/I)."""
    ratio, inverse = r"t|i ?/ ?i_?[0o]", r"1 ?/ ?t|i_?[0o] ?/ ?i"
    return rf"- ?(?:{logarithm}) ?\(?(?:{ratio})\b|(?:{logarithm}) ?\(?(?:{inverse})\b"


_DECADIC_FORMULA = _minus_log_of_t("log_?10|lg") + r"|log ?\(?1/t\b"
_NATURAL_FORMULA = _minus_log_of_t("ln|log_?e")
_NATURAL_WORDS = (
    r"base[ _=-]*e\b|nap[ie]+rian|natural[ _-]log\w*|"
    r"натуральн\w*\.? логарифм\w*|по основанию [eе]\b|自然对数"
)
_SCALES: dict[Scale, str] = {
    "natural": rf"{_NATURAL_FORMULA}|{_NATURAL_WORDS}|натуральн\w*|"
    + word("natural|ln|log_?e|np|nepers?|нп"),
    "decibel": word("db|decibels?|дб"),
    "decadic": rf"{_DECADIC_FORMULA}|base[ _=-]*10|десятичн\w*|"
    + word("decadic|decimal|log_?10|lg"),
}
_OTHER = (
    r"reflect|отражен|反射|kubelka|optical.depth|оптическ\w+ толщ|cross.?section|сечение|"
    r"absorptance|absorptivity|absorption.coef|mol\)|emissivity|derivative|"
    r"1/r\b|^%? ?r ?%?$|^other\b"
)
_NAMES: dict[Ordinate, str] = {
    "single-beam": r"single.?(?:beam|channel)|однолуч\w*|单光束|单通道",
    "radiance": word("radiance") + "|яркость|辐亮度|辐射亮度",
    "absorbance": (
        rf"{_DECADIC_FORMULA}|{_NATURAL_FORMULA}|absorbances?|absorbanz|optical.density|"
        r"оптическ\w+ плотн\w*|опт\. ?плотн\w*|吸光度|абсорбц\w*|^поглощение$|^(?:a|а|od)$|"
        + word("abs")
    ),
    "transmittance": (
        r"transmi(?:tt?ance|ssion|ssivity)|(?:коэф\w*\.? )?пропускан\w*|透[过射光][率比]|"
        r"^%? ?[tт][ ,/(\[]*%?[)\]]?$|^percent$"
    ),
}
_SYMBOLS: dict[Ordinate, str] = {"absorbance": "a|а|d|od", "transmittance": "t|т|τ|i ?/ ?i_?[0o]"}
_NO_UNIT = r"a\.? ?u\.?|отн\.? ?ед\.?"
_PERCENT = r"%|percent(?:age)?|процент\w*"
# Words that leave the meaning as it is.
_NEUTRAL = r"[(\[,] ?(?:0 ?(?:-|\.\.+) ?)?1 ?[)\]]?$|" + word(
    rf"{_NO_UNIT}|units?|fraction|dimensionless|unitless|spectrum|spectral|sample|measured|"
    r"simulated|values?|in|y|ед|в|дол[ия]х? ?(?:ед\w*)?|спектр\w*|проб[аы]|образца|"
    r"энергетическая"
)
_SCALED = r"milli|\bm(?:au|abs|od)\b|[×x*] ?10|10\^?-\d|1e-?\d|\bppm\b.*-1|/ ?(?:ppm|c?m)\b"
_STATISTIC = word("u|sd|std|stdev|sigma|err|error|uncertainty|residual|ско") + "|погрешн|неопредел"


def plain(label: str) -> str:
    text = unicodedata.normalize("NFKC", label[:200].replace("¯", "-")).casefold().strip()
    return re.sub("[−–—‑]", "-", text)


def _bare(label: str) -> str:
    return re.sub(rf"[ ,(\[]+(?:{_NO_UNIT}|-|1)[)\]]?$", "", plain(label))


def is_statistic(label: str) -> bool:
    """Whether a column holds an uncertainty or a residual."""
    return bool(re.search(_STATISTIC, _bare(label)))


def mentioned(label: str) -> Ordinate | None:
    """The quantity that a label mentions, whatever else it says. This finds the columns of y."""
    text = _bare(label)
    found = [kind for kind, pattern in _NAMES.items() if re.search(pattern, text)]
    if is_statistic(label) or {"absorbance", "transmittance"} <= set(found):
        return None
    return "other" if re.search(_OTHER, text) else next(iter(found), None)


def ordinate(label: str) -> Ordinate | None:
    """What a label says that y holds. "Intensity" and "Absorbance per ppm" say nothing."""
    kind, text = mentioned(label), _bare(label)
    # In lower case, these letters are as often a time or a coefficient.
    if kind is None or label.strip() in ("t", "т", "a", "а"):
        return None
    if kind == "other":
        return kind
    if kind in ("absorbance", "transmittance") and re.search(_SCALED, text):
        return "other"
    if kind == "transmittance" and re.search(r"\b(?:log|lg|ln|db)|1 ?- ?t", text):
        return "other"
    percent = bool(re.search(_PERCENT, text))
    if kind == "absorbance" and percent:
        return "other"
    if kind == "radiance":
        text = plain(name_and_unit(label)[0])
    if _unknown_words(text, kind):
        return None
    return "percent" if kind == "transmittance" and percent else kind


def _unknown_words(text: str, kind: Ordinate) -> bool:
    scales, rest = _take_scales(text) if kind == "absorbance" else ([], text)
    for known in (_NAMES[kind], _NEUTRAL, _PERCENT, word(_SYMBOLS.get(kind, "y"))):
        rest = re.sub(known, " ", rest)
    # A sign before the name turns it over.
    return len(scales) > 1 or bool(re.search(r"[^\s,;:.()\[\]=_/\"'-]|^ ?-", rest))


def _take_scales(text: str) -> tuple[list[Scale], str]:
    found = []
    # "ln A" and "lg(absorbance)" are logarithms of the absorbance itself.
    of_itself = re.search(r"(?:ln|lg|log\w*)[ (_]*(?:[aаd]\b|abs|opt|опт)", text)
    if of_itself and not re.search(_NATURAL_WORDS, text):
        return [], text
    for scale, pattern in _SCALES.items():
        text, count = re.subn(pattern, " ", text)
        found += [scale] * bool(count)
    return found, text


def absorbance_scale(label: str) -> Scale:
    """How the values are expressed, for a label that says absorbance."""
    return next(iter(_take_scales(_bare(label))[0]), "decadic")


def speaks_of_natural_logarithms(title: str) -> bool:
    return bool(re.search(f"{_NATURAL_FORMULA}|{_NATURAL_WORDS}", plain(title)))


def ordinate_name(kind: Ordinate) -> Message:
    """Name what y holds, for a message or a summary."""
    return Message(f"spectra.y.kind.{kind}")


def y_label_of(label: str) -> str:
    """The file's own word, except that for radiance it is the unit."""
    return name_and_unit(label)[1] if ordinate(label) == "radiance" else label


def y_option(typed: str | None) -> tuple[Ordinate | None, Scale | None]:
    """Read the user's `y`. Only "natural-absorbance" says anything of the scale."""
    if typed is None:
        return None, None
    name = typed.strip().lower()
    if name == NATURAL_OPTION:
        return "absorbance", "natural"
    known: tuple[Ordinate, ...] = get_args(Ordinate)
    for kind in known:
        if kind == name:
            return kind, None
    raise unknown_name("spectra.y.unknown", typed, (*known, NATURAL_OPTION))
