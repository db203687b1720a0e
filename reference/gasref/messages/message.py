"""A message, the kinds of its parameters, and how a front end turns it into text."""

import errno
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from gasref.messages import texts


@dataclass(frozen=True)
class Setting:
    """Something that the user can set, which a message names without knowing the front end.

    Attributes:
        name: The Python argument, or the dotted key if the setting is `in_job`.
        value: The value that the message suggests, if any.
        in_job: Whether it is set in a job file.
    """

    name: str
    value: str | None = None
    in_job: bool = False

    def plain(self, language: str) -> str:
        """Write it as a job file or a Python call would."""
        if self.value is not None:
            return f'{self.name} = "{self.value}"'
        return Wording(language)(Message("common.quoted", text=self.name))


@dataclass(frozen=True)
class Wording:
    """Turns messages into text for one front end. Call it with a message or a parameter.

    Args:
        language: "en" or "ru".
        name_setting: Writes a `Setting` in a language, such as `--y` for the command line.
        job_keys: The key for each setting of the job in hand. A message fills this in itself.
        in_print: Whether an English unit is typeset, as a document has it, and not as it is typed.

    >>> Wording("ru")(Listed([Digits(0.5), Digits(2.25, ".1f")], "or"))
    '0,5 или 2,2'
    """

    language: str = "en"
    name_setting: Callable[[Setting, str], str] = Setting.plain
    job_keys: Mapping[str, str | None] = field(default_factory=dict, repr=False)
    in_print: bool = field(default=False, repr=False)

    def __call__(self, item: object) -> str:
        text = self.available(item)
        return self(Message("system.english_only")) if text is None else text

    def available(self, item: object) -> str | None:
        """Word an item, or return None if it has no wording here."""
        item = _parameter(item)
        if worded := getattr(item, "worded", None):
            text: str | None = worded(self)
            return text
        return str(item)

    def setting(self, name: str, value: str | None = None) -> str | None:
        """Name a setting, or return None if the job in hand has no key for it."""
        key = self.job_keys.get(name, name)
        if key is None:
            return None
        return self.name_setting(Setting(key, value, name in self.job_keys), self.language)


class Message:
    """A key of the catalogue with its parameters. `str()` gives the English text.

    Args:
        key: `<file>.<entry>` in `gasref/messages/catalogue`.
        **parameters: Text, integers, paths, `Digits`, `Listed`, exceptions or other messages.

    >>> message = Message("common.page", page=1, pages=3)
    >>> str(message), message.text("ru")
    ('Page 1 of 3', 'Стр. 1 из 3')
    """

    def __init__(self, key: str, /, **parameters: object) -> None:
        self.key = key
        self.parameters = {name: _parameter(each) for name, each in parameters.items()}
        self.subjects: tuple[object, ...] = ()
        self._job_keys: Mapping[str, str | None] = {}

    @staticmethod
    def of(item: object) -> "Message":
        """Wrap text that is not from the catalogue. A message is returned as it is."""
        item = _parameter(item)
        return item if isinstance(item, Message) else Message("common.text", text=item)

    def about(self, subject: object) -> "Message":
        """Return a copy that starts with a file, a key or the like, unless it does already."""
        if self.subjects and str(self.subjects[0]) == str(subject):
            return self
        changed = copy(self)
        changed.subjects = (subject, *self.subjects)
        return changed

    def all_keys(self) -> Iterator[str]:
        """Its key, and that of each message within it."""
        yield self.key
        within = list(self.parameters.values())
        for each in within:
            if isinstance(each, Message):
                yield from each.all_keys()
            elif isinstance(each, Listed):
                within.extend(each.items)

    def in_job(self, keys: Mapping[str, str | None]) -> "Message":
        """Return a copy whose settings are these keys of a job. None means that it has none."""
        changed = copy(self)
        changed._job_keys = {**keys, **self._job_keys}
        return changed

    def text(self, language: str = "en") -> str:
        """Word the message in "en" or "ru"."""
        return self.worded(Wording(language))

    def worded(self, wording: Wording) -> str:
        if self._job_keys:
            wording = replace(wording, job_keys={**wording.job_keys, **self._job_keys})

        def kept(part: re.Match[str]) -> str:
            values = (self._value(each, wording) for each in texts.PLACEHOLDER.finditer(part[1]))
            return "" if None in values else part[1]

        def filled(place: re.Match[str]) -> str:
            if (value := self._value(place, wording)) is not None:
                return value
            if place[1]:
                return wording(self.parameters[place[1]])
            return Setting(place[3], place[4]).plain(wording.language)

        entry = texts.OPTIONAL.sub(kept, texts.text(self.key, wording.language))
        return ": ".join([*map(wording, self.subjects), texts.PLACEHOLDER.sub(filled, entry)])

    def _value(self, place: re.Match[str], wording: Wording) -> str | None:
        name, forms, setting, suggested = place.groups()
        if setting:
            return wording.setting(setting, suggested)
        value = self.parameters[name]
        if forms:
            count = float(value.digits) if isinstance(value, Digits) else value
            return str(forms.split("|")[1 + texts.plural_form(count, wording.language)])
        return None if value is None else wording.available(value)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Message {self.key}: {self}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self.key)


@dataclass(frozen=True)
class Digits:
    """A number in a message. It is rounded here, since the catalogue must not round.

    Args:
        value: A number, or text that holds nothing but numbers.
        style: A format specification such as ".3g". Text takes none.
    """

    value: Any
    style: str = "g"

    @property
    def digits(self) -> str:
        return self.value if isinstance(self.value, str) else format(self.value, self.style)

    def worded(self, wording: Wording) -> str:
        return texts.with_decimal_mark(self.digits, wording.language)


class Listed:
    """Several parameters in a row.

    Args:
        items: Anything that a message takes as a parameter.
        joiner: "and" or "or" before the last item, or the text between all of them.
    """

    def __init__(self, items: Iterable[object], joiner: str = ", ") -> None:
        self.items = tuple(map(_parameter, items))
        self.joiner = joiner

    def worded(self, wording: Wording) -> str:
        parts = [wording(each) for each in self.items]
        if self.joiner not in ("and", "or"):
            return self.joiner.join(parts)
        if len(parts) < 2:
            return "".join(parts)
        return wording(Message(f"common.{self.joiner}", most=", ".join(parts[:-1]), last=parts[-1]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Listed) and vars(self) == vars(other)


@dataclass(frozen=True)
class Translated:
    """Text that was worded earlier and stored, such as a warning in a saved file.

    Args:
        en: The English text.
        ru: The Russian text.
    """

    en: str
    ru: str

    def worded(self, wording: Wording) -> str:
        return str(getattr(self, wording.language))


@dataclass(frozen=True)
class EnglishOnly:
    """Another library's own words. Other languages leave out the ⟦optional part⟧ that has them.

    Args:
        text: What the library said.
    """

    text: str

    def worded(self, wording: Wording) -> str | None:
        return self.text if wording.language == "en" else None


def _parameter(value: Any) -> Any:
    if isinstance(value, float):
        return Digits(value)
    if not isinstance(value, BaseException):
        return value
    if isinstance(message := getattr(value, "message", None), Message):
        return message
    if isinstance(value, json.JSONDecodeError):
        detail = EnglishOnly(value.msg)
        return Message("system.json", line=value.lineno, column=value.colno, detail=detail)
    if isinstance(value, OSError) and value.errno:
        name = errno.errorcode.get(value.errno, str(value.errno))
        if texts.is_key(f"system.errno.{name}"):
            return Message(f"system.errno.{name}")
        return Message("system.error", code=name, detail=EnglishOnly(value.strerror or ""))
    return EnglishOnly(str(value))
