"""What a series of retrievals prints, its table `summary.csv`, and its exit status."""

import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from gasref.formats.tables.writing import table_csv
from gasref.formats.tables.xlsx import table_xlsx
from gasref.formats.text import one_line
from gasref.jobs.ftir.series import Outcome
from gasref.messages import Message, Wording
from gasref.reports.ftir.retrieve_summary import amounts
from gasref.reports.status import BAD_INPUT, CHECK_FAILED
from gasref.reports.words import Words
from gasref.spectroscopy.spectrum import Floats

RECORDS_FILE = "records.jsonl"
SUMMARY_FILE = "summary.csv"
WORKBOOK_FILE = "summary.xlsx"
PLOT_FILE = "series.png"


class SeriesSummary:
    """Gathers the outcomes as they come, and keeps one row of each and not its record."""

    def __init__(self, gases: Sequence[str], wording: Wording) -> None:
        self.status = 0
        self._gases, self._words = gases, Words("series", wording)
        self._rows: list[list[Any]] = []
        self._messages: list[str] = []
        self._failed = 0
        # By the English text, which is all that a saved record shares with a fresh one.
        self._counts: Counter[str] = Counter()
        self._warnings: dict[str, Message] = {}

    def add(self, outcome: Outcome) -> None:
        self._rows.append(self._row(outcome))
        said = outcome.record.warning_messages() if outcome.record else [outcome.message]
        # Interned, since a long series repeats the same few warnings.
        self._messages.append(sys.intern(" | ".join(map(self._words.of, said))))
        if (record := outcome.record) is None:
            self._failed += 1
            self.status = max(self.status, BAD_INPUT if outcome.bad_input else CHECK_FAILED)
        else:
            self._counts.update(record.warnings)
            self._warnings.update(zip(record.warnings, record.warning_messages(), strict=True))

    def line(self, outcome: Outcome) -> str:
        """Return the mole fractions of one spectrum, or why it failed."""
        words, name = self._words, one_line(outcome.spectrum.name)
        if outcome.record is None:
            return words("failed", name=name, reason=one_line(words.of(outcome.message)))
        return f"{name}: {words('separator').join(amounts(outcome.record, words))}"

    def warnings(self) -> list[str]:
        """Return each warning once, with the number of spectra that gave it."""
        return [
            self._words("warning", count=count, total=len(self._rows), text=self._warnings[text])
            for text, count in self._counts.most_common()
        ]

    def totals(self, resumed: int) -> str:
        done = len(self._rows) - self._failed
        return self._words("totals", done=done, resumed=resumed or None, failed=self._failed)

    def amounts(self) -> dict[str, Floats]:
        """Return by gas two rows, the mole fractions and their uncertainties. NaN is a failure."""
        numbers = np.array([row[2 : 2 + 2 * len(self._gases)] for row in self._rows], dtype=float)
        return {gas: numbers[:, 2 * at : 2 * at + 2].T for at, gas in enumerate(self._gases)}

    def csv(self) -> bytes:
        """Return the table, which is the same in every language."""
        fractions = [f"{name}_{gas} (mol/mol)" for gas in self._gases for name in ("x", "u")]
        names = ["spectrum", "status", *fractions, "shift (cm-1)", "residual_rms", "messages"]
        return table_csv(names, self._rows)

    def xlsx(self) -> bytes:
        """Return the same table as a workbook, in the summary's language."""
        words = Words("workbooks", self._words.language)
        names = [words("series.spectrum"), words("series.status")]
        for gas in self._gases:
            names += [words.headed(words(f"series.{x}", gas=gas), "mol/mol") for x in ("x", "u")]
        names += [words.headed(words("series.shift"), "1/cm")]
        names += [words("series.residual"), words("series.messages"), words("series.path")]
        rows = (
            [Path(path).name, words(f"series.{status}"), *numbers, message, path]
            for (path, status, *numbers, _), message in zip(self._rows, self._messages, strict=True)
        )
        return table_xlsx(names, rows, words("series.title"))

    def _row(self, outcome: Outcome) -> list[Any]:
        if (record := outcome.record) is None:
            empty = [None] * (2 * len(self._gases) + 2)
            return [str(outcome.spectrum), "failed", *empty, outcome.error]
        found = [record.results[f"x_{gas}"] for gas in self._gases]
        return [
            str(outcome.spectrum),
            "done",
            *(number for each in found for number in (each.value, each.u)),
            *(record.results[key].value for key in ("shift", "residual_rms")),
            " | ".join(record.warnings),
        ]
