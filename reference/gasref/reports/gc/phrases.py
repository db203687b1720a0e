"""The statements that the protocol, the certificate, the upload and the summary share."""

import math
import re
from collections.abc import Iterator
from itertools import count, takewhile
from typing import Any

from gasref.errors import InputError
from gasref.messages import Listed, Message, Wording
from gasref.procedures.detection_limit import detector_key
from gasref.quantities import Q, notation
from gasref.records.record import Record, Rows
from gasref.reports.as_typed import as_typed, typed_unit
from gasref.reports.document import VerdictBox
from gasref.reports.frame import heading_of
from gasref.reports.words import Words
from gasref.standards import Table, table

Row = dict[str, Any]

AMBIENT = ("temperature", "pressure", "humidity")
# The keys of the job for which the heading of the report can stand in.
_IN_HEADING = {
    "verifier.organisation": "name",
    "verifier.accreditation": "accreditation",
    "verifier.name": "operator",
    "documents.protocol_number": "number",
}
_FLOWS = ("carrier_flow", "column_flow")


class Phrases:
    """The record of `gasref verify-gc`, put into one language."""

    def __init__(self, record: Record, language: str | Wording) -> None:
        self.record, self.words = record, Words("gc_report", language)
        (self.summary,) = record.tables["outcome"]
        self.outcome: str = self.summary["outcome"]

    def typed(self, key: str) -> Any:
        """A key of the job file as it was written, or None."""
        own = self.record.inputs.get(key, {}).get("typed")
        if own is None and key in _IN_HEADING:
            return heading_of(self.record).get(_IN_HEADING[key])
        return own

    def entered(self, key: str, detector: str | None = None) -> str | None:
        """Return the text that was typed for a quantity of a check or of a detector, if any."""
        if detector is None:
            places = [f"conditions.{key}", f"checks.{key}"]
        else:
            own, keys = self.section_of(detector), _FLOWS if key == "flow" else [key]
            parts = ("", ".settings", ".solution")
            places = [f"{own}{part}.{each}" for each in keys for part in parts]
            places.append(f"conditions.{key}")
        entries = (self.record.inputs.get(each, {}) for each in places)
        return next((each["typed"] for each in entries if "unit" in each), None)

    def quantity(self, row: Row, key: str, *, in_its_unit: bool = False) -> str:
        """Write an input as it was typed, unless its uncertainty comes from elsewhere.

        With `in_its_unit`, it keeps the row's unit, to which a sensitivity beside it refers.
        """
        text = self.entered(key, row["detector"])
        if text and in_its_unit and typed_unit(text) != row["unit"]:
            text = None
        if text and self._is_same(text, row["value"], row["unit"], row["u"]):
            return as_typed(text, self.words)
        digits = 3 if key.endswith("_error") else 7
        value = row["value"] if row["u"] else float(f"{row['value']:.{digits}g}")
        return self.words.stated(value, row["u"], row["unit"])

    def _is_same(self, text: str, value: float, unit: str, u: float | None = None) -> bool:
        """Whether a typed text is what the calculation used."""
        entry = next(x for x in self.record.inputs.values() if _typed_quantity(x) == text)
        used = Q(entry["value"], entry["unit"]).m_as(Q(1, unit).units)
        return math.isclose(used, value, rel_tol=1e-9) and (
            u is None or bool(u) == bool(entry["u"])
        )

    def section_of(self, detector: str) -> str:
        (key,) = (x for x in self.sections("detector") if self.typed(f"{x}.name") == detector)
        return key

    def rows(self, name: str, **cells: object) -> Rows:
        rows = self.record.tables.get(name, [])
        return [row for row in rows if all(row[key] == cell for key, cell in cells.items())]

    def sections(self, name: str) -> list[str]:
        """The keys of the job's repeated sections: detector[1], detector[2] and so on."""
        keys = (f"{name}[{number}]" for number in count(1))
        return list(takewhile(lambda key: self.typed(f"{key}.name"), keys))

    def lacking(self, *keys: str) -> list[str]:
        return [key for key in keys if self.typed(key) is None]

    def used_standards(self) -> list[str]:
        """The sections of the detectors into which a sample was injected."""
        measured = {row["detector"] for row in self.rows("characteristics")}
        return [key for key in self.sections("detector") if self.typed(f"{key}.name") in measured]

    def require(self, paper: str, lacking: list[str]) -> None:
        """Refuse the certificate, the notice or the upload if it cannot be made."""
        what = Message(f"gc_papers.paper.{paper}")
        if self.outcome == "void":
            raise InputError(Message("gc_papers.void", paper=what))
        if lacking:
            raise InputError(Message("gc_papers.lacking", paper=what, keys=Listed(lacking)))

    def name(self, key: str) -> str:
        return self.words(f"name.{key}")

    def cell(self, stored: Table, column: str) -> str:
        """The one cell of a column that the table has in both languages."""
        (text,) = stored.cells(f"{column}_ru" if self.words.language == "ru" else column)
        return text

    def detector_type(self, kind: str) -> str:
        return self.cell(table("mp853.detectors").where(detector=kind), "detector")

    def detector(self, name: str) -> str:
        """Its type and substance, and its name where two would otherwise read alike."""
        (row,) = self.rows("detectors", detector=name)
        element = table("mp853.table-A1").where(substance=row["substance"]).cells("element")[0]
        substance = table("mp853.substances").where(substance=row["substance"])
        what = self.words(f"scope.{element}") if element else self.cell(substance, "substance")
        alike = self.rows("detectors", type=row["type"], substance=row["substance"])
        return f"{self.detector_type(row['type'])} ({what}{f'; {name}' * (len(alike) > 1)})"

    def caption(self, name: str) -> str:
        """The user's name of a detector with what it is. The type is not said twice."""
        (row,) = self.rows("detectors", detector=name)
        described, kind = (
            self.detector(name).replace(f"; {name})", ")"),
            self.detector_type(row["type"]),
        )
        if name.casefold() == kind.casefold():
            return name + described.removeprefix(kind)
        printed = table("mp853.detectors").where(detector=row["type"])
        spellings = (*printed.cells("detector"), *printed.cells("detector_ru"))
        if name.casefold() in map(str.casefold, spellings):
            return self.detector(name)
        return f"{name} — {described}"

    def scope(self) -> str:
        names = [self.detector(row["detector"]) for row in self.rows("detectors")]
        omitted = ", ".join(map(self.detector_type, self.summary["omitted"]))
        key = f"scope.{self.summary['scope']}"
        return self.words(key, detectors=", ".join(names), omitted=omitted) if names else ""

    def structure(self) -> str:
        """What the instrument consists of: its detectors, as far as the job names them."""
        kinds = [detector_key(each) for each in self.typed("instrument.detectors") or ()]
        kinds = kinds or list(dict.fromkeys(row["type"] for row in self.rows("detectors")))
        detectors = ", ".join(map(self.detector_type, kinds)) or None
        return self.words("structure", type=self.typed("instrument.type"), detectors=detectors)

    def number(self, value: float, unit: str = "", *, digits: int = 10) -> str:
        """With no trailing zeros, and a small one with a power of ten as table А.1 has it."""
        text = f"{value:.{digits}g}"
        if 0 < abs(value) < 0.01:
            text = re.sub(r"\.?0*e-0?", "e-", f"{value:.{digits - 1}e}")
        language = self.words.language
        return notation.with_unit(notation.typeset(text, language), unit, language)

    def value(self, row: Row) -> str:
        """The value of a check, with the digits that it takes to tell it from its limits."""
        if row["unit"] is None:
            return self._terms(row["value"])
        value, digits = row["value"], 4 if "detector" in row else 6
        limits = [row.get("limit")] if "limit" in row else [row["low"], row["high"]]
        while not row["met"] and digits < 15 and float(f"{value:.{digits}g}") in limits:
            digits += 1
        computed = self.number(value, row["unit"], digits=digits)
        text = None if "limit" in row else self.entered(row["key"], row.get("detector"))
        if not (text and self._is_same(text, value, row["unit"])):
            return computed
        typed = as_typed(text, self.words, uncertainty=False)
        # A reader compares it with a requirement in the procedure's unit.
        return typed if typed_unit(text) == row["unit"] else f"{typed} ({computed})"

    def required(self, row: Row) -> str:
        words = self.words
        if row["key"] == "software_version":
            return words("not_below", limit=row["required"])
        if row["unit"] is None:
            return self._terms(row["required"])
        low, high = (None, row["limit"]) if "limit" in row else (row["low"], row["high"])
        if low is None or high is None:
            limit = self.number(high if low is None else low, row["unit"])
            return words("at_most" if low is None else "at_least", limit=limit)
        end = words.number(high, row["unit"])
        return end if low == high else words("range", low=words.number(low), high=end)

    def reasons(self) -> list[str]:
        """Why the outcome is not a pass, each with its clause."""
        reasons = []
        for row in self.rows("checks", met=False) + self.rows("characteristics", met=False):
            if row["key"] == "software":
                continue
            if isinstance(row["value"], bool):
                reasons.append(self.words(f"reason.{row['key']}"))
                if remarks := self.typed("checks.remarks"):
                    reasons.append(self.words("reason.remarks", remarks=remarks))
                continue
            kind = "condition" if row["key"] in AMBIENT else "other"
            reasons.append(
                self.words(
                    f"reason.{'characteristic' if 'detector' in row else kind}",
                    clause=row["clause"],
                    detector=self.detector(row["detector"]) if "detector" in row else "",
                    name=self.name(row["key"]),
                    value=self.value(row),
                    required=self.required(row),
                )
            )
        if self.outcome == "void":
            reasons += map(self._impediment, self.rows("impediments"))
        return reasons

    def _impediment(self, row: Row) -> str:
        details, words = dict(row["details"]), self.words
        if "until" in details:
            details["until"] = words.date(details["until"])
        if "injections" in details:
            details["injections"] = ", ".join(map(str, details["injections"]))
        if "hours" in details:
            details["hours"] = self.duration(abs(details["hours"]))
            details["required"] = self.number(details["required"], "h")
        detector = self.detector(row["detector"])
        return words(f"impediment.{row['key']}", clause=row["clause"], detector=detector, **details)

    def duration(self, hours: float) -> str:
        """In whole minutes, cut and not rounded, so that too short a time never reads as enough."""
        whole, minutes = divmod(int(round(3600 * hours, 3) // 60), 60)
        return self.words("duration", hours=whole, minutes=minutes)

    def doubtful_limits(self) -> str:
        """Say so where the verdict rests on a detection limit as table А.1 prints it."""
        met = self.outcome == "fit"
        rows = self.rows("characteristics", key="detection_limit", stated=False, met=met)
        if self.outcome == "void" or not rows:
            return ""
        detectors = ", ".join(self.detector(row["detector"]) for row in rows)
        return self.words("limits.decided", detectors=detectors)

    def replaced_limits(self) -> str:
        rows = self.rows("checks", stated=True) + self.rows("characteristics", stated=True)
        names = ", ".join(dict.fromkeys(self.name(row["key"]) for row in rows))
        source = self.typed("limits.source") or self.words("limits.no_source")
        return self.words("limits.replaced", names=names, source=source) if rows else ""

    def incomplete_uncertainty(self) -> str:
        parts = [
            f"{self.detector(row['detector'])} — {', '.join(map(self.name, row['exact']))}"
            for row in self.rows("detectors")
            if row["exact"]
        ]
        return self.words("results.exact", names="; ".join(parts)) if parts else ""

    def statements(self) -> list[str]:
        """All that qualifies the outcome."""
        lines = [
            *self.reasons(),
            self.words("verdict.void_detail") if self.outcome == "void" else "",
            self.scope() if self.outcome == "fit" else "",
            self.replaced_limits(),
            self.doubtful_limits(),
        ]
        return [line for line in lines if line]

    def verdict(self, *more: str) -> VerdictBox:
        text = self.words(f"verdict.{self.outcome}")
        return VerdictBox(self.record.verdict, text, "\n".join([*self.statements(), *more]))

    def condition(self, key: str) -> str:
        """As it was measured, whether or not the verification got as far as to check it."""
        text = self.entered(key)
        return as_typed(text, self.words) if text else ""

    def means(self) -> Iterator[str]:
        standards = [f"{key}.standard" for key in self.used_standards()]
        lines = []
        for key in standards + self.sections("means"):
            title = self.typed(f"{key}.name") or self.typed(f"{key}.number")
            details = [
                self.words(f"means.{part}", value=self.words.date(x) if "until" in part else x)
                for part in ("registry_number", "serial", "year", "valid_until")
                if (x := self.typed(f"{key}.{part}"))
            ]
            if title or details:
                lines.append(", ".join([title or self.words("means.material"), *details]))
        yield from dict.fromkeys(lines)

    def _terms(self, text: str) -> str:
        return ", ".join(self.words.get(f"term.{each}", each) for each in text.split(", "))


def _typed_quantity(entry: Any) -> str | None:
    return entry.get("typed") if isinstance(entry, dict) and "unit" in entry else None


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
