"""The statements that the protocol, the certificate, the upload and the summary share."""

import re
from collections.abc import Iterator
from itertools import count, takewhile
from typing import Any

from gasref.errors import InputError
from gasref.messages import Listed, Message, Wording
from gasref.procedures.detection_limit import detector_key
from gasref.quantities import notation
from gasref.records.record import Record, Rows
from gasref.reports.document import Text, VerdictBox
from gasref.reports.words import Words
from gasref.standards import Table, table

Row = dict[str, Any]

AMBIENT = ("temperature", "pressure", "humidity")


class Phrases:
    """The record of `gasref verify-gc`, put into one language."""

    def __init__(self, record: Record, language: str | Wording) -> None:
        self.record, self.words = record, Words("gc_report", language)
        (self.summary,) = record.tables["outcome"]
        self.outcome: str = self.summary["outcome"]

    def typed(self, key: str) -> Any:
        """A key of the job file as it was written, or None."""
        return self.record.inputs.get(key, {}).get("typed")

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
        return self.number(value, row["unit"], digits=digits)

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

    def title(self, key: str, number_key: str) -> str:
        return self.words(
            "numbered", title=self.words(key), number=self.typed(number_key) or "____"
        )

    def condition(self, key: str) -> str:
        """As it was measured, whether or not the verification got as far as to check it."""
        given = self.record.inputs.get(f"conditions.{key}")
        return self.words.stated(given["value"], given["u"], given["unit"]) if given else ""

    def particulars(self) -> list[tuple[str, Text | None]]:
        """What every paper should have is left blank if it is not known. The rest is left out."""
        words, typed = self.words, self.typed
        conditions = (f"{self.name(k)} {self.condition(k)}" for k in AMBIENT if self.condition(k))
        fields = {
            "instrument": words("field.instrument_value", type=typed("instrument.type")),
            "modification": typed("instrument.modification") or "",
            "registry_number": typed("instrument.registry_number"),
            "serial": typed("instrument.serial"),
            "year": str(typed("instrument.year") or ""),
            "owner": typed("instrument.owner"),
            "kind": words(f"kind.{self.summary['kind']}"),
            "scope": self.scope() if self.outcome == "unfit" and self.used_standards() else "",
            "owner_request": typed("documents.owner_request") or "",
            "procedure": words("procedure"),
            "means": "\n".join(self._means()) or None,
            "conditions": "; ".join(conditions),
            "date": words.date(typed("date")),
            "organisation": typed("verifier.organisation"),
            "accreditation": typed("verifier.accreditation") or "",
            "verifier_name": typed("verifier.name"),
        }
        return [(words(f"field.{key}"), text) for key, text in fields.items() if text != ""]

    def _means(self) -> Iterator[str]:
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


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
