"""The words of a form. A key that the catalogue does not know is shown as it is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from gasref.app.evaluation import chosen_equation
from gasref.app.folder import Draft
from gasref.app.places import Place, setting_path
from gasref.app.result_view import as_data
from gasref.app.suggestions import SUGGESTIONS
from gasref.equations import find
from gasref.messages import Listed, Message, Setting, Wording, texts
from gasref.quantities.notation import UnitName
from gasref.reports.document import with_subscripts
from gasref.reports.library.equation_page import argument_rows
from gasref.reports.library.titles import equation_title
from gasref.reports.words import Words
from gasref.standards import publication


def catalogue_names(form: str, path: str) -> list[str]:
    """Return the names under which a field is looked up: its path, and then each shorter end."""
    parts = [form, *re.sub(r"\[\d+\]", "", path).split(".")]
    return [".".join(parts[start:]) for start in range(len(parts))]


@dataclass(frozen=True)
class Labels:
    form: str
    draft: Draft
    language: str

    def label(self, path: str) -> str:
        if described := self._input(path):
            return described[0]
        keys = (f"app_labels.{name}" for name in catalogue_names(self.form, path))
        return self._first(*keys) or path.rpartition(".")[2].partition("[")[0]

    def typeset(self, path: str) -> Any:
        """Return the label as the template sets it: the symbol of an input has its subscript."""
        label = self.label(path)
        return as_data(with_subscripts(label)) if self.form == "equation" else label

    def whole_label(self, path: str) -> str:
        """Return the label after those of its sections."""
        parts, labels = path.split("."), []
        for length, part in enumerate(parts, start=1):
            number = part.partition("[")[2].rstrip("]")
            labels.append(f"{self.label('.'.join(parts[:length]))} {number}".strip())
        return " › ".join(labels)

    def hint(self, path: str) -> str:
        if described := self._input(path):
            return described[1] if path.startswith("values.") else ""
        return self._first(*(f"app_hints.{name}" for name in catalogue_names(self.form, path)))

    def choice(self, key: str, value: Any) -> str:
        if key == "equations" or (key == "identifier" and self.form == "equation"):
            return f"{value}: {equation_title(find(value), self.language)}"
        if key == "publications":
            return f"{value}: {Words('library', self.language).of(publication(value).subject)}"
        name = str(value).lower() if isinstance(value, bool) else value
        return self._first(f"app_choices.{key}.{name}", f"app_choices.{name}") or str(value)

    def suggestions(self, path: str) -> Sequence[str]:
        found = (SUGGESTIONS[x] for x in catalogue_names(self.form, path) if x in SUGGESTIONS)
        return next((each(self.language) for each in found if not self._input(path)), ())

    def file(self, name: str) -> str:
        """Say what a result's file is, and of which kind."""
        path = PurePosixPath(name)
        names = (f"{self.form}.{path.stem}", name, path.stem)
        kind = {".docx": "Word", ".xlsx": "Excel"}.get(path.suffix, path.suffix[1:].upper())
        what = self._first(*(f"app_files.{each}" for each in names))
        return f"{what} ({kind})" if what else name

    def wording(self, known: dict[str, Place], near: str = "") -> Wording:
        """Return a wording in which a setting is named by the label of its field."""

        def named(setting: Setting, language: str) -> str:
            if not (path := setting_path(setting.name, near, known)):
                return setting.plain(language)
            name = self._quoted(path)
            return f"{name}: {self.choice(setting.name, setting.value)}" if setting.value else name

        return Wording(self.language, named)

    def _quoted(self, path: str) -> str:
        return Message("common.quoted", text=self.label(path)).text(self.language)

    def _first(self, *keys: str) -> str:
        return next((Message(key).text(self.language) for key in keys if texts.is_key(key)), "")

    def _input(self, path: str) -> tuple[str, str] | None:
        section, _, name = path.partition(".")
        return self._inputs.get(name) if section in ("values", "bounds") else None

    @cached_property
    def _inputs(self) -> dict[str, tuple[str, str]]:
        """The label and the hint of each input of the equation or the method."""
        say = Wording(self.language)
        if self.form == "equation" and (equation := chosen_equation(self.draft)):
            rows = argument_rows(equation, Words("library", self.language))
            return {
                row["name"]: (
                    f"{row['symbol']}: {row['kind']}",
                    say(Listed([row["name"], row["unit"], row["domain"]], "; ")),
                )
                for row in rows[: len(equation.arguments)]
            }
        return {
            each["name"]: (
                say(Listed(filter(None, [each["name"], each["title"]]), ": ")),
                say.available(UnitName(each["unit"])) or each["unit"],
            )
            for each in self.draft.inputs
        }
