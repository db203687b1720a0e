"""The wording of a sheet of tasks."""

from collections.abc import Mapping, Sequence
from typing import Any

from gasref.equations import find
from gasref.reports.library.titles import equation_place, equation_title
from gasref.reports.words import Words


class SheetTexts:
    """`method` is a laboratory's own method as a record describes it, if that is the subject."""

    def __init__(
        self,
        subject: str,
        equations: Sequence[str],
        method: Mapping[str, Any] | None,
        language: str,
    ) -> None:
        self._subject, self._method = subject, method
        self._equations = [find(each) for each in equations]
        self._is_equation = list(equations) == [subject]
        self._words = Words("crosscheck_sheets", language)

    def sheet_name(self) -> str:
        return self._words("method") if self._method else self._subject

    def id_header(self) -> str:
        return self._words("id")

    def input_header(self, label: str, unit: str) -> str:
        return self._words.headed(label, unit)

    def answer_header(self, label: str, unit: str) -> str:
        return f"{self._words('answer')}: {self._words.headed(label, unit)}"

    def verdict(self) -> tuple[str, str]:
        """Return the header and the caption of the column for the verdict by a method's limits."""
        return self.answer_header(self._words("verdict"), "1"), self._words("all_met")

    def remarks(self) -> list[str]:
        """Return the title, what is to be computed, and what to do with the sheet."""
        words, language = self._words, self._words.language
        if method := self._method:
            lines = [
                method["title"],
                *(f"{each['name']} = {each['text']}" for each in method["results"]),
                "; ".join(f"{each['name']} = {each['typed']}" for each in method["constants"]),
                "; ".join(
                    f"{each['name']} {sign} {each[side]}"
                    for each in method["limits"]
                    for side, sign in (("at_least", "≥"), ("at_most", "≤"))
                    if each[side]
                ),
                words("units"),
            ]
        elif self._is_equation:
            (equation,) = self._equations
            place = equation_place(equation, language)
            lines = [
                equation_title(equation, language),
                words("equation", id=equation.id, publication=equation.publication, place=place),
            ]
        else:
            family = self._subject.partition(".")[0]
            lines = [self._subject, *words(f"procedure.{family}").splitlines()]
            if self._equations:
                lines.append(words("equations", ids=", ".join(x.id for x in self._equations)))
        return [*filter(None, lines), words("fill_in")]

    def caption(self, name: str) -> str:
        """Say what an input or an output is, by its printed symbol and its kind."""
        if method := self._method:
            titles = {x["name"]: x["title"] for x in (*method["inputs"], *method["results"])}
            return str(titles.get(name, ""))
        for equation in self._equations:
            kinds = equation.arguments | (equation.outputs if self._is_equation else {})
            if name in kinds:
                return f"{equation.symbols[name]}: {self._words.of(kinds[name].noun_message())}"
        return ""
