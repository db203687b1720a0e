"""The wording of a document in one language."""

from datetime import date, datetime

from gasref.errors import unknown_name
from gasref.messages import LANGUAGES, Digits, Message, Wording
from gasref.messages.texts import is_key
from gasref.quantities import notation
from gasref.quantities.rounding import rounded


class Words:
    """The entries of one file of the catalogue and of `common.toml`, and numbers to match.

    Args:
        report: The name of the file, without `.toml`.
        language: "en" or "ru", or a front end's `Wording`.

    >>> words = Words("common", "ru")
    >>> words("page", page=1, pages=3), words.number(0.00012345, digits=2)
    ('Стр. 1 из 3', '0,00012')
    """

    def __init__(self, report: str, language: str | Wording) -> None:
        self.wording = Wording(language) if isinstance(language, str) else language
        self.language = self.wording.language
        if self.language not in LANGUAGES:
            raise unknown_name("common.unknown.language", self.language, LANGUAGES)
        self._topic = report

    def __call__(self, key: str, /, **values: object) -> str:
        """Return the entry, with each `{name}` filled in. A float is written as by `number`."""
        shown = {k: self.number(v) if isinstance(v, float) else v for k, v in values.items()}
        return self.wording(Message(self._full(key), **shown))

    def get(self, key: str, default: str) -> str:
        return self(key) if is_key(self._full(key)) else default

    def of(self, item: object) -> str:
        """Word a message, a stored statement, or any other parameter of a message."""
        return self.wording(item)

    def digits(self, value: object, style: str = "g") -> str:
        """Write a number for the terminal: by a format specification, with the decimal mark."""
        return self.wording(Digits(value, style))

    def _full(self, key: str) -> str:
        return own if is_key(own := f"{self._topic}.{key}") else f"common.{key}"

    def number(
        self, value: float, unit: str = "", *, digits: int | None = None, places: int | None = None
    ) -> str:
        """To `digits` significant digits, or `places` decimals, or else up to ten digits."""
        text = notation.number(value, self.language, digits=digits, places=places)
        return notation.with_unit(text, unit, self.language)

    def stated(self, value: float, uncertainty: float, unit: str = "", *, digits: int = 2) -> str:
        return notation.stated(value, uncertainty, self.language, unit, digits)

    def at_place(self, value: float, place: int, unit: str = "") -> str:
        """Round to the power of ten `place`, as the end of an interval is rounded like its value.

        >>> words = Words("common", "en")
        >>> words.at_place(0.6567, -3), words.at_place(1.4558e-10, -12), words.at_place(1234.0, 1)
        ('0.657', '1.46×10⁻¹⁰', '1.23×10³')
        """
        number = rounded(value, place)
        plain = place <= 0 and number.adjusted() >= -3
        text = f"{number:f}" if plain else f"{number:e}" if number else "0"
        return notation.with_unit(notation.typeset(text, self.language), unit, self.language)

    def unit(self, unit: str) -> str:
        return notation.unit_name(unit, self.language)

    def headed(self, text: str, unit: str) -> str:
        """A header or an axis label: the name, a comma and the unit."""
        return ", ".join(part for part in (text, self.unit(unit)) if part)

    def date(self, when: str | date) -> str:
        """A date, or a date and time such as `Record.created`."""
        if isinstance(when, str):
            when = (datetime if len(when) > len("YYYY-MM-DD") else date).fromisoformat(when)
        day = f"{when:%d.%m.%Y}" if self.language == "ru" else f"{when:%Y-%m-%d}"
        if not isinstance(when, datetime):
            return day
        offset = f"{when:%z}"
        return f"{day} {when:%H:%M:%S}" + (f" (UTC{offset[:3]}:{offset[3:5]})" if offset else "")
