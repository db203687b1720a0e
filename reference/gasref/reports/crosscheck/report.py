"""The report of a cross-check."""

import math
import re
import shlex
from decimal import Decimal
from typing import Any

from gasref.messages import Message, Wording
from gasref.procedures.methods.scales import scale_of
from gasref.records.record import Record, Rows
from gasref.reports import blocks
from gasref.reports.crosscheck.limits import ILL_CONDITIONED, MODERATE
from gasref.reports.document import (
    Block,
    Bullets,
    Code,
    Document,
    Fields,
    Heading,
    Paragraph,
    Signatures,
    Strong,
    Table,
    Text,
    VerdictBox,
)
from gasref.reports.errata import errata_by_kind
from gasref.reports.methods.statement import statement
from gasref.reports.words import Words

REPORT_FILE = "report.pdf"

Grid = tuple[list[str], list[list[str]]]

_COLUMNS = ("tasks", "failed", "condition", "digits", "lost")
_LISTED = 5
_WORST_SHOWN = 3
_LONGEST_WHOLE = 6


class Findings:
    """What a record says, in sentences and cells. The terminal shows the same ones."""

    def __init__(self, record: Record, language: str | Wording) -> None:
        self.words = Words("crosscheck_report", language)
        self._record, self._tables = record, record.tables
        self._resolution = record.tables.get("resolution", [])

    def rule(self) -> str:
        roundings = self._record.results["roundings_allowed"].value
        rule = self.words("rule", tolerance=self._record.options["tolerance"], roundings=roundings)
        return f"{rule} {self.words('displayed')}" if self._resolution else rule

    def verdict(self) -> tuple[str, str]:
        counts = {name: result.value for name, result in self._record.results.items()}
        parts = [self.words("verdict.counts", **counts)] if counts["subjects"] else []
        if self._tables["incidents"]:
            parts.append(self.words("verdict.incidents"))
        if counts["untested"]:
            key = "partial" if self._record.verdict == "pass" else "untested"
            parts.append(self.words(f"verdict.{key}", **counts))
        # A count is exact, however few digits it has.
        shares = [row["in_some_task"] for row in self._resolution if not row["whole"]]
        if shares and self._record.verdict == "pass":
            parts.append(self.words("verdict.displayed", share=self._percent(max(shares))))
        return self.words(f"verdict.{self._record.verdict}"), " ".join(parts)

    def grades(self) -> Grid:
        rows = [row for row in self._tables["grades"] if row["tasks"]]
        cells = [[self.words(f"grade.{row['grade']}"), *self._figures(row)] for row in rows]
        return self._headers("grade", *_COLUMNS), cells

    def subjects(self) -> Grid:
        cells = [
            [row["subject"], *self._figures(row), self.words(f"outcome.{row['verdict']}")]
            for row in self._tables["subjects"]
            if row["verdict"] != "untested"
        ]
        return self._headers("subject", *_COLUMNS, "verdict"), cells

    def resolution(self) -> Grid:
        shares = ("in_some_task", "in_every_task")
        cells = [
            [
                row["subject"],
                row["output"],
                self.words(f"rounding.{row['way']}", count=row["count"]),
                *(self._percent(row[key]) for key in shares),
            ]
            for row in self._resolution
        ]
        return self._headers("subject", "output", "displayed", *shares), cells

    def causes(self) -> list[tuple[str, str]]:
        found = []
        for subject, rows in _grouped(self._tables["causes"], "subject").items():
            first, *others = map(self._cause, _grouped(rows, "cause").values())
            sentences = [f"{first}."]
            if others:
                sentences.append(self.words("equally", others="; ".join(others)))
            if "candidates" in rows[0]:
                sentences += self._candidates(rows[0])
            if options := rows[0].get("options"):
                given = (self.words(f"option.{way}", counts=n) for way, n in options.items())
                sentences.append(self.words("as_displayed", options=" ".join(given)))
            if rows[0]["approximate"]:
                sentences.append(self.words("approximate"))
            if rows[0]["errata"]:
                sentences.append(
                    self.words("errata", errata=errata_by_kind(rows[0]["errata"], self.words))
                )
            found.append((subject, " ".join(sentences)))
        return found

    def limits(self) -> list[str]:
        """Say how the program's verdicts compare with the method's limits."""
        if not (verdicts := self._tables.get("verdicts")):
            has_limits = self._record.inputs.get("method", {}).get("limits")
            return [self.words("limits.unchecked")] if has_limits else []
        wrong = [row for row in verdicts if not row["passed"]]
        lines = [self.words("limits.counts", right=len(verdicts) - len(wrong), count=len(verdicts))]
        for key, said in (("accepted", True), ("rejected", False)):
            if ids := [row["id"] for row in wrong if row["answer"] is said]:
                lines.append(self._counted(f"limits.{key}", {"count": len(ids), "details": ids}))
        for row in self._tables["limits"]:
            limit = self.words(f"limits.{row['side']}", name=row["result"])
            if None in (row["inside"], row["outside"]):
                lines.append(self.words("limits.one_sided", limit=limit))
                continue
            # A difference of temperatures is in kelvins.
            unit = "K" if scale_of(row["unit"]).celsius else row["unit"]
            near = {k: self.words.number(row[k], unit, digits=2) for k in ("inside", "outside")}
            lines.append(self.words("limits.nearest", limit=limit, **near))
        return lines

    def failures(self) -> list[str]:
        """What went wrong other than a wrong number."""
        lines = [self._counted(f"incident.{row['kind']}", row) for row in self._tables["incidents"]]
        answers = self._tables["answers"] + self._tables.get("verdicts", [])
        unanswered = [row for row in answers if row["problem"]]
        for kind, rows in _grouped(unanswered, "problem").items():
            tasks = {row["id"]: self._stored(row, "detail") for row in rows}
            details = [f"{name} ({detail})" if detail else name for name, detail in tasks.items()]
            row = {"count": len(tasks), "details": details}
            lines.append(self._counted(f"problem.{kind}", row))
        return lines

    def notes(self) -> list[str]:
        lines = [self._counted(f"notice.{row['kind']}", row) for row in self._tables["notices"]]
        subjects = self._tables["subjects"]
        draw = self._record.inputs["draw"]
        full = [row for row in subjects if row["tasks"] == draw["count"]]
        for subject, rows in _grouped(self._tables["answers"], "subject").items():
            names = dict.fromkeys(row["output"].partition("[")[0] for row in rows)
            wrong = {row["output"].partition("[")[0] for row in rows if not row["passed"]}
            if wrong and len(wrong) < len(names):
                listed = ", ".join(name for name in names if name in wrong)
                lines.append(self.words("note.outputs", subject=subject, names=listed))
        if longer := [f"{x['subject']} {x['output']}" for x in self._resolution if x["longer"]]:
            lines.append(self.words("note.longer", names=self._listed(longer, len(longer))))
        if draw.get("by_hand") or "method" in self._record.inputs:
            lines.append(self.words("note.by-hand"))
        elif draw["ordinary"]:
            lines.append(self.words("note.ordinary"))
        elif plain := [row["subject"] for row in full if not row["ill_conditioned"]]:
            lines.append(self.words("note.well-conditioned", names=self._listed(plain, len(plain))))
        if untested := [row["subject"] for row in subjects if row["verdict"] == "untested"]:
            lines.append(self.words("note.untested", names=self._listed(untested, len(untested))))
        return lines

    def worst(self) -> Grid:
        """The wrong numbers that lose the most digits, a few for each subject."""
        wrong = [r for r in self._tables["answers"] if r["answer"] is not None and not r["passed"]]
        number = self.words.number
        cells = [
            [
                row["id"],
                self.words.headed(row["output"], row["unit"]),
                number(row["reference"], digits=_digits_to_differ(row)),
                number(row["answer"], digits=min(_digits_to_differ(row), _length(row["answer"]))),
                *(number(row[key], places=1) for key in ("digits", "lost")),
            ]
            for rows in _grouped(wrong, "subject").values()
            for row in sorted(rows, key=lambda row: -row["lost"])[:_WORST_SHOWN]
        ]
        return self._headers("task", "output", "reference", "answer", "agree", "beyond"), cells

    def _headers(self, *keys: str) -> list[str]:
        return [self.words(f"column.{key}") for key in keys]

    def _percent(self, share: float) -> str:
        return self.words.number(float(f"{100 * share:.2g}"), "%")

    def _figures(self, row: dict[str, Any]) -> list[str]:
        number = self.words.number
        digits = ["—" if row[k] is None else number(row[k], places=1) for k in ("digits", "lost")]
        return [str(row["tasks"]), str(row["failed"]), number(row["condition"], digits=2), *digits]

    def _cause(self, rows: Rows) -> str:
        """One cause, with each place where it may have entered."""
        row = rows[0]
        if row["cause"] == "unknown" and row["factor"] is not None:
            return self.words("steady", factor=self._ratio(row["factor"]))
        places = self.words("or").join(each["place"] for each in rows)
        if row["cause"] == "changed-constant" and self.words.language == "ru":
            places = re.sub(r"(?<=\d)\.(?=\d)", ",", places)
        text = self.words(f"cause.{row['cause']}", place=places, digits=row["digits"])
        if row["factor"] is None or row["cause"] == "undecided":
            return text
        factors = (self.words.number(float(f"{each['factor']:.6g}")) for each in rows)
        changes = (f"{each['place']} × {f}" for each, f in zip(rows, factors, strict=True))
        return f"{text} ({self.words('or').join(changes)})"

    def _candidates(self, row: dict[str, Any]) -> list[str]:
        causes = "; ".join(map(self._cause, _grouped(row["candidates"], "cause").values()))
        steady = [self.words("ratio", factor=self._ratio(row["factor"]))] if row["factor"] else []
        return [self.words("candidates", causes=causes), *steady]

    def _ratio(self, factor: float) -> str:
        if abs(change := factor - 1) >= 1e-2:
            return self.words.number(factor, digits=4)
        return f"1 {'+' if change > 0 else '−'} {self.words.number(abs(change), digits=2)}"

    def _counted(self, key: str, row: dict[str, Any]) -> str:
        # Details that repeat are kept once, so only a list that was cut short has more to count.
        total = row["count"] if len(row["details"]) > _LISTED else len(row["details"])
        details = self._listed(self._stored(row, "details"), total)
        return self.words(key, count=row["count"], details=details)

    def _stored(self, row: dict[str, Any], key: str) -> Any:
        """A record keeps the Russian of a detail beside it, where the two differ."""
        return row.get(f"{key}_{self.words.language}", row[key])

    def _listed(self, items: list[str], total: int) -> str:
        shown = "; ".join(items[:_LISTED])
        return self.words("more", shown=shown, count=total - _LISTED) if total > _LISTED else shown


def document(record: Record, language: str) -> Document:
    findings = Findings(record, language)
    words = findings.words

    def section(name: str, content: Any, *parts: Block) -> list[Block]:
        return [Heading(words(f"heading.{name}")), *parts] if content else []

    grades, (headers, rows), worst = findings.grades(), findings.subjects(), findings.worst()
    resolution, failed = findings.resolution(), words("outcome.fail")
    subjects: list[list[Text]] = [
        [Code(row[0]), *row[1:-1], Strong(row[-1], failed=True) if row[-1] == failed else row[-1]]
        for row in rows
    ]
    causes = [(Code(subject), f": {text}") for subject, text in findings.causes()]
    untested = [r["subject"] for r in record.tables["subjects"] if r["verdict"] == "untested"]
    measures = words("measures", moderate=_power(MODERATE), ill=_power(ILL_CONDITIONED))
    method = record.inputs.get("method")
    content = [
        VerdictBox(record.verdict, *findings.verdict()),
        *([Paragraph(words.of(Message("method_report.file_only")))] if method else []),
        Fields(_particulars(record, words)),
        Heading(words("heading.method")),
        *(Paragraph(text) for text in (words("method"), findings.rule(), measures)),
        *section("grades", grades[1], Table(*grades, numbers=range(1, 6))),
        *section("subjects", rows, Table(headers, subjects, numbers=range(1, 6))),
        *section(
            "resolution",
            resolution[1],
            Table(*resolution, numbers=range(3, 5)),
            Paragraph(words("resolution"), small=True),
        ),
        *section("causes", causes, Bullets(causes), Paragraph(words("caution"), small=True)),
        *section("limits", findings.limits(), Bullets(findings.limits())),
        *section("worst", worst[1], Table(*worst, numbers=range(2, 6))),
        *section("failures", findings.failures(), Bullets(findings.failures())),
        *section("notes", findings.notes(), Bullets(findings.notes())),
        *section("untested", untested[_LISTED:], Paragraph(", ".join(untested), small=True)),
        *blocks.warnings(record, words),
        *(statement(method, language) if method else []),
        *blocks.input_files(record, words),
        *blocks.identification(record, words),
        Paragraph(words("evidence"), small=True),
        Signatures([words("signer")]),
    ]
    return Document(words("title"), language, record.software, content)


def _particulars(record: Record, words: Words) -> list[tuple[str, Text | None]]:
    draw = record.inputs["draw"]
    rows: list[tuple[str, Text | None]] = [(words("field.program"), None)]
    if program := record.options.get("program"):
        rows.append((words("field.command"), Code(shlex.join(program))))
    rows += [(words(f"field.{key}"), str(draw[key])) for key in ("seed", "count")]
    if checksum := record.inputs.get("tasks_checksum"):
        rows.append((words("field.checksum"), Code(checksum)))
    return rows


def _power(limit: float) -> str:
    """Write a power of ten, such as 10³."""
    return "10" + f"{math.log10(limit):g}".translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _digits_to_differ(row: dict[str, Any]) -> int:
    return min(17, max(6, int(row["digits"]) + 3))


def _length(answer: float) -> int:
    """Count the digits up to the last that is not a zero after the decimal mark."""
    exact = Decimal(repr(answer)).normalize()
    whole = exact.adjusted() + 1 if exact.adjusted() < _LONGEST_WHOLE else 0
    return max(len(exact.as_tuple().digits), whole)


def _grouped(rows: Rows, key: str) -> dict[str, Rows]:
    groups: dict[str, Rows] = {}
    for row in rows:
        groups.setdefault(row[key], []).append(row)
    return groups
