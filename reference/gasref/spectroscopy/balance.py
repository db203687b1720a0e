"""The balance gas: its name or its composition, read from text."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from gasref.errors import InputError, unknown_name
from gasref.messages import Digits, Message
from gasref.spectroscopy.molecules import molecules

AIR, NITROGEN = "air", "N2"

# A Russian name is a pattern, since it may stand in any grammatical case.
_NAMES = {
    AIR: ("air", "воздух(ом|[аеу])?"),
    NITROGEN: ("nitrogen", "азот(ом|[аеу])?"),
    "O2": ("oxygen", "кислород(ом|[аеу])?"),
    "H2": ("hydrogen", "водород(ом|[аеу])?"),
    "D2": ("deuterium", "дейтери(ем|[йия])"),
    "He": ("helium", "гели(ем|[йия])"),
    "Ne": ("neon", "неон(ом|[аеу])?"),
    "Ar": ("argon", "аргон(ом|[аеу])?"),
    "Kr": ("krypton", "криптон(ом|[аеу])?"),
    "Xe": ("xenon", "ксенон(ом|[аеу])?"),
    "CO2": (
        "carbon dioxide",
        "(диоксид[ае]?|двуокис[ьи]) углерода|углекисл(от[аеы]|(ый|ом) газе?)",
    ),
    "CO": ("carbon monoxide", "((моно)?оксид[ае]?|окис[ьи]) углерода"),
    "N2O": ("nitrous oxide", "закис[ьи] азота"),
    "H2O": ("water( vapou?r)?|steam", "вод[аеы]|водяной пар|пары воды"),
    "CH4": ("methane", "метан(ом|[аеу])?"),
    "C2H6": ("ethane", "этан(ом|[аеу])?"),
    "C2H4": ("ethylene|ethene", "этилен(ом|[аеу])?"),
    "C3H8": ("propane", "пропан(ом|[аеу])?"),
    "SF6": ("sul(f|ph)ur hexafluoride", "элегазе?|гексафторид[ае]? серы"),
}
# What a label says of the purity does not change the broadening.
_GRADE = re.compile(
    r"\(?\b99[.,]9+\d*\s*%\)?|(?<=\s)\(?[3-7][.,]\d\)?$|\b(?:гост|ту)\s[\d\s.–-]+$"
    r"|\b(?:synthetic|zero|dry|pure|uhp|(?:ultra[ -]?)?high[ -]purity|grade|balance|in|в"
    r"|synth|clean|compressed|gas|bal|синт|сжат\w+|атмосферн\w+|(?:[12]|высш\w+|перв\w+) сорта?"
    r"|синтетическ\w+|нулев\w+|сух\w+|газообразн\w+|(?:особой|высокой|повышенной) чистоты"
    r"|о\.?с\.?ч|в\.?ч|пнг|марк[аи] \w|остальное|ост|rest)\b\.?",
    re.IGNORECASE,
)
_SEPARATOR = re.compile(r"[;+/]|,(?!\d)|(?<!\d),|\s(?:and|и)\s|(?<=\S)\s+(?:in|в)\s")
_NUMBER = r"(?P<share>\d+(?:[.,]\d+)?|\.\d+)\s*(?P<percent>%)?"
# At the accuracy of a width, a percent by volume is a mole percent.
_PERCENT = re.compile(r"%\s*\(?(?:mol|vol|мол|об)\b\.?\)?|(?:mol|vol|мол|об)\.?\s*%", re.IGNORECASE)
_PARTS = (
    re.compile(rf"(?P<name>.+?)(?:\s*[=:(]\s*|\s+){_NUMBER}\)?"),
    re.compile(rf"{_NUMBER}\s*(?P<name>\D.*)"),
)
_LOOK_ALIKES = str.maketrans("АСЕНКОРХасеорх", "ACEHKOPXaceopx")
_SUM_TOLERANCE = 0.002
# Nitrogen and oxygen count as air where the oxygen is this share of the two.
_OXYGEN_IN_AIR = (0.195, 0.225)


@dataclass(frozen=True)
class Balance:
    """Pairs of a gas and its share of the balance, in the order of the names."""

    shares: tuple[tuple[str, float], ...] = ((AIR, 1.0),)

    @staticmethod
    def of(typed: "str | Balance | None") -> "Balance":
        """Read a formula, a name in English or Russian, or a mixture: "He=80%, H2=20%"."""
        if isinstance(typed, Balance):
            return typed
        return Balance() if typed is None else _read(str(typed))

    def __str__(self) -> str:
        if len(self.shares) == 1:
            return self.shares[0][0]
        return " + ".join(f"{100 * share:.10g} % {gas}" for gas, share in self.shares)

    @property
    def gases(self) -> list[str]:
        return [gas for gas, _ in self.shares]

    def share(self, *gases: str) -> float:
        return sum(share for gas, share in self.shares if gas in gases)

    def with_air_for(self, *gases: str) -> "Balance":
        """Return the balance with air in place of some of its gases."""
        kept = {gas: share for gas, share in self.shares if gas not in (*gases, AIR)}
        air = self.share(*gases, AIR)
        return Balance(tuple(sorted((kept | {AIR: air} if air else kept).items())))


def gas_named(typed: str) -> str:
    """Return the formula of a gas, or "air"."""
    name = " ".join(re.sub(r"[(),–—-]", " ", _GRADE.sub(" ", typed)).split())
    found = _known(name)
    # Such as "nitrogen (N2)".
    words = {_known(word) for word in name.split()}
    if found is None and len(words) == 1:
        found = words.pop()
    if found is None:
        english = [each for each, _ in _NAMES.values() if each.replace(" ", "").isalpha()]
        raise unknown_name("balance.unknown", typed.strip(), [*_NAMES, *english])
    return found


def _known(name: str) -> str | None:
    for gas, patterns in _NAMES.items():
        if any(re.fullmatch(each, name.lower()) for each in patterns):
            return gas
    formula = name.translate(_LOOK_ALIKES)
    for gas in (*_NAMES, *(each[1].gas for each in molecules().values())):
        if formula in (gas, gas.lower(), gas.upper()):
            return gas
    return formula if re.fullmatch(r"C\d+H\d+", formula) else None


@cache
def _read(typed: str) -> Balance:
    text = _PERCENT.sub("%", unicodedata.normalize("NFKC", typed)).strip()
    pieces = [each.strip() for each in _SEPARATOR.split(text) if _GRADE.sub("", each).strip()]
    if len(pieces) < 2:
        name, share = _part(pieces[0]) if pieces and "100" in text else (text, 1.0)
        return Balance(((gas_named(name if share == 1 else text), 1.0),))
    parts = [(gas_named(name), share) for name, share in map(_part, pieces)]
    stated = {gas: share for gas, share in parts if share is not None}
    rest = [gas for gas, share in parts if share is None]
    total = sum(stated.values())
    if len(dict(parts)) < len(parts) or len(rest) > 1:
        raise InputError(Message("balance.no_shares", text=repr(typed)))
    if total > 1 + _SUM_TOLERANCE or (not rest and total < 1 - _SUM_TOLERANCE):
        raise InputError(Message("balance.bad_sum", total=Digits(100 * total, ".6g")))
    if rest and total >= 1:
        # As in "H2 1, He", where the percent sign is missing.
        raise InputError(Message("balance.none_left", gas=rest[0]))
    shares = stated | dict.fromkeys(rest, 1 - total)
    total = sum(shares.values())
    found = Balance(tuple(sorted((g, round(x / total, 10)) for g, x in shares.items() if x)))
    oxygen, both = found.share("O2"), found.share("O2", NITROGEN)
    if _OXYGEN_IN_AIR[0] * both < oxygen < _OXYGEN_IN_AIR[1] * both:
        return found.with_air_for("O2", NITROGEN)
    return found


def _part(text: str) -> tuple[str, float | None]:
    for pattern in _PARTS:
        if match := pattern.fullmatch(text):
            share = float(match["share"].replace(",", "."))
            return match["name"], share / 100 if match["percent"] else share
    return text, None
