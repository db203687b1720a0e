"""Fills a form: from a request, from dropped files, from a job, or from an earlier result."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import asdict, replace
from pathlib import PurePosixPath, PureWindowsPath
from typing import Any

from gasref.app.folder import Draft, Listed, WorkingFolder
from gasref.app.forms import FORMS, Form
from gasref.app.places import Place, all_places
from gasref.errors import InputError, about
from gasref.formats.forms.entries import PASTED, Entries, entries_of, is_blank, lines_of
from gasref.formats.forms.fields import Field
from gasref.formats.job_file import job_keys
from gasref.messages import Message

MOST_SECTIONS = 200


def posted_entries(fields: Sequence[Field], posted: Mapping[str, str], start: str = "") -> Entries:
    """Read a request, in which each field is named by its path, as is each section of a list."""
    entries: Entries = {}
    for field in fields:
        path = start + field.key
        if field.kind == "section" and field.many:
            paths = (f"{path}[{number}]" for number in range(1, MOST_SECTIONS + 1))
            present = (each for each in paths if each in posted)
            entries[field.key] = [posted_entries(field.fields, posted, f"{x}.") for x in present]
        elif field.fields:
            entries[field.key] = posted_entries(field.fields, posted, f"{path}.")
        else:
            for end in ("", PASTED) if field.pasted_as else ("",):
                entries[field.key + end] = posted.get(path + end, "").replace("\r\n", "\n")
    return entries


def fitted(fields: Sequence[Field], entries: Entries) -> Entries:
    """Return the entries in the shape of these fields, which may differ from those typed in.

    An own method may have been edited, or the entries stored by another version of gasref.
    """
    return posted_entries(fields, dict(_by_path(entries, "")))


def add_first_sections(fields: Sequence[Field], entries: Entries) -> None:
    """An empty list shows one blank section, to be filled in."""
    for field in fields:
        if field.kind == "section" and field.many and not entries.get(field.key):
            entries[field.key] = [{}]


def _by_path(entry: Any, path: str) -> Iterator[tuple[str, str]]:
    yield path, entry if isinstance(entry, str) else ""
    if isinstance(entry, dict):
        for key, each in entry.items():
            yield from _by_path(each, f"{path}.{key}".removeprefix("."))
    elif isinstance(entry, list):
        for number, each in enumerate(entry, start=1):
            yield from _by_path(each, f"{path}[{number}]")


def name_dropped(place: Place, kept: Mapping[str, str]) -> None:
    """Enter dropped files in their field. `kept` gives the path that each one got."""
    # The files of a dropped folder stand for that folder.
    paths = [
        str(PurePosixPath(path).parents[name.count("/") - 1]) if "/" in name else path
        for name, path in kept.items()
    ]
    if not place.field.many and len(set(paths)) > 1:
        raise InputError(Message("app.one_file"))
    earlier = lines_of(place.text) if place.field.many else []
    place.entries[place.field.key] = "\n".join(dict.fromkeys([*earlier, *paths]))
    place.entries.pop(place.field.key + PASTED, None)


def from_job(folder: WorkingFolder, form: Form, files: dict[str, bytes], name: str) -> Draft:
    """Open the job `name`, which is among the `files`."""
    draft = folder.new_draft(form.name)
    fields = form.fields(draft)
    with about(name):
        assert form.model
        keys = job_keys(files[name], form.model)
        keys.pop("format", None)
        draft.entries = entries_of(fields, keys)
    kept = folder.keep(draft.job, files)
    places = [x for x in all_places(fields, draft.entries).values() if x.field.kind == "file"]
    named = {each for place in places for each in lines_of(place.text)}
    # Dropped files have lost their folders. Namesakes in two folders cannot be told apart.
    bare = {each: PureWindowsPath(each).name for each in named}
    moved = {
        old: kept[x] for old, x in bare.items() if x in kept and [*bare.values()].count(x) == 1
    }
    for place in places:
        place.entries[place.field.key] = "\n".join(moved.get(x, x) for x in lines_of(place.text))
    return draft


def following(folder: WorkingFolder, result: Listed) -> tuple[Form, Draft]:
    """Start the form that a result leads to, with its files and the keys that both jobs share."""
    earlier, form = Draft(**deepcopy(result.draft)), FORMS[result.form]
    assert form.follows
    later, wanted = FORMS[form.follows[0]], form.follows[1]
    own = form.fields(earlier) if form.model else ()
    shared = [each.key for each in later.fields(earlier) if each in own]
    entries = {key: earlier.entries[key] for key in shared if key in earlier.entries}
    # The next report has a number and a date of its own.
    entries.pop("heading", None)
    files = folder.result_files(result.name)
    kept = folder.keep(earlier.job, {name: path.read_bytes() for name, path in files.items()})
    entries |= {key: kept[name] for key, name in wanted.items() if name in kept}
    return later, Draft(earlier.job, entries)


def replacing(old: Draft, new: Draft) -> Draft:
    """Return the new draft, from which the old one can be brought back."""
    before = None if is_blank(old.entries) else asdict(replace(old, replaced=None))
    return replace(new, replaced=before or old.replaced)
