"""Finds a form's fields by their paths, such as `detector[2].areas`, and the field of an error."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from pathlib import PurePath

from gasref.formats.forms.entries import PASTED, Entries, is_blank, lines_of
from gasref.formats.forms.fields import Field
from gasref.messages import Message, Setting, Wording, texts


@dataclass(frozen=True)
class Place:
    """A field, and the entries of its section. Each section of a list has a `number`."""

    path: str
    field: Field
    entries: Entries
    number: int | None = None

    @property
    def text(self) -> str:
        return str(self.entries.get(self.field.key, ""))

    @property
    def own(self) -> Entries:
        """The entries of a section."""
        held = self.entries.setdefault(self.field.key, {})
        own: Entries = held[self.number - 1] if self.number else held
        return own

    @property
    def is_filled(self) -> bool:
        if self.field.fields:
            return not is_blank(self.own if self.number else self.entries.get(self.field.key))
        return not is_blank(self.text + self.entries.get(self.field.key + PASTED, ""))

    @property
    def inner(self) -> list["Place"]:
        """The sections of a list, or the fields of a section."""
        if self.field.kind == "section" and self.field.many and not self.number:
            numbers = range(1, len(self.entries.setdefault(self.field.key, [])) + 1)
            return [Place(f"{self.path}[{n}]", self.field, self.entries, n) for n in numbers]
        return places(self.field.fields, self.own, f"{self.path}.") if self.field.fields else []


def places(fields: Sequence[Field], entries: Entries, start: str = "") -> list[Place]:
    return [Place(start + each.key, each, entries) for each in fields]


def all_places(fields: Sequence[Field], entries: Entries) -> dict[str, Place]:
    def below(outer: Sequence[Place]) -> Iterator[Place]:
        for each in outer:
            yield each
            yield from below(each.inner)

    return {each.path: each for each in below(places(fields, entries))}


def for_each_key(message: Message) -> list[Message]:
    """Split the error that lists the keys which a paper lacks, so that each field gets its own."""
    if message.key != "gc_papers.lacking":
        return [message]
    needed = Message("app.needed_for", paper=message.parameters["paper"])
    return [needed.about(key) for key in message.parameters["keys"].items]


def placed(message: Message, known: dict[str, Place], skip: Sequence[str]) -> tuple[str, Message]:
    """Return the path of an error's field, or "", and the error without what that path says.

    `skip` are subjects that say nothing on the page, such as the job's file.
    """
    path, rest = "", []
    for subject in message.subjects:
        if found := _named(subject, path, known):
            path = found
        elif str(subject) not in skip:
            rest.append(subject)
    shortened = copy(message)
    if not path or known[path].field.kind == "section":
        inside = {key: each for key, each in known.items() if key.startswith(path)}
        found = _of_file(message, inside) or _of_setting(message, path, known)
        path = found or _of_value(message, inside) or path
    # The name under which pasted text was saved means nothing to the user.
    shortened.subjects = tuple(x for x in rest if not (path and _is_pasted(x, known[path])))
    if texts.is_key(own := f"app_errors.{message.key}"):
        shortened.key = own
    return path, shortened


def setting_path(name: str, near: str, known: dict[str, Place]) -> str | None:
    """Find a key in the section `near`, or else in the sections around it."""
    parts = near.split(".") if near else []
    starts = [parts[:length] for length in range(len(parts), -1, -1)]
    paths = (".".join([*start, name]) for start in [*starts, ["options"], ["values"], ["draw"]])
    return next((each for each in paths if each in known), None)


def _named(subject: object, path: str, known: dict[str, Place]) -> str | None:
    if isinstance(subject, Message):
        # A detector is known by its name.
        name = subject.parameters.get("name")
        items = (each for each in known.values() if each.number)
        return next((x.path for x in items if repr(x.own.get("name", "").strip()) == name), None)
    if not isinstance(subject, str):
        return None
    # One value of a list, such as areas[3], has no field of its own.
    names = (subject, subject.rpartition("[")[0])
    return next((found for x in names if x and (found := setting_path(x, path, known))), None)


def _of_file(message: Message, known: dict[str, Place]) -> str | None:
    named = (*message.subjects, *message.parameters.values())
    paths = {PurePath(each) for each in named if isinstance(each, str | PurePath)}
    for place in known.values():
        if place.field.kind == "file":
            own = set(map(PurePath, lines_of(place.text)))
            if paths & own or any(_is_pasted(each, place) for each in paths):
                return place.path
    causes = (each for each in message.parameters.values() if isinstance(each, Message))
    return next((found for each in causes if (found := _of_file(each, known))), None)


def _is_pasted(path: object, place: Place) -> bool:
    name = f"{place.field.key}{place.field.pasted_as}"
    is_path = isinstance(path, str | PurePath) and PurePath(path).name == name
    return is_path and place.is_filled and not place.text


def _of_value(message: Message, known: dict[str, Place]) -> str | None:
    """The field whose text the message quotes, if there is only one."""
    quoted = [each for each in message.parameters.values() if isinstance(each, str)]
    typed = (each for each in known.values() if each.is_filled and not each.field.fields)
    found = [each.path for each in typed if repr(each.text.strip()) in quoted]
    return found[0] if len(found) == 1 else None


def _of_setting(message: Message, near: str, known: dict[str, Place]) -> str | None:
    names = []

    def note(setting: Setting, _: str) -> str:
        names.append(setting.name)
        return ""

    Wording("en", note)(message)
    return next((found for each in names if (found := setting_path(each, near, known))), None)
