"""What the record of a cross-check says, in sentences and cells."""

import re
from decimal import Decimal
from typing import Any

from gasref.messages import Wording
from gasref.procedures.methods.scales import scale_of
from gasref.records.record import Record, Rows
from gasref.reports.errata import errata_by_kind
from gasref.reports.words import Words

Grid = tuple[list[str], list[list[str]]]

_COLUMNS = ("tasks", "failed", "condition", "digits", "lost")
_ROUNDED_COLUMNS = ("tasks", "failed")
_LISTED = 5
_WORST_SHOWN = 3
_LONGEST_WHOLE = 6


class Findings:
    """The report and the terminal show the same ones."""

    def __init__(self, record: Record, language: str | Wording) -> None:
        self.words = Words("crosscheck_report", language)
        self._record, self._tables = record, record.tables
        self._resolution = record.tables.get("resolution", [])
        self._is_method = "method" in record.inputs
        # Of rounded answers, the digits lost would only count those that are not displayed.
        self.is_rounded = bool(self._resolution)
        self._columns = _ROUNDED_COLUMNS if self.is_rounded else _COLUMNS

    def name(self, subject: str) -> str:
        return self.words("own_method") if self._is_method else subject

    def untested(self) -> list[str]:
        """List the subjects that were declined, if the notes have no room for them all."""
        names = [row["subject"] for row in self._tables["subjects"] if row["verdict"] == "untested"]
        return names if len(names) > _LISTED else []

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
        if self.is_rounded and len(rows) < 2:
            return [], []
        cells = [[self.words(f"grade.{row['grade']}"), *self._figures(row)] for row in rows]
        return self._headers("grade", *self._columns), cells

    def subjects(self) -> Grid:
        cells = [
            [
                self.name(row["subject"]),
                *self._figures(row),
                self.words(f"outcome.{row['verdict']}"),
            ]
            for row in self._tables["subjects"]
            if row["verdict"] != "untested"
        ]
        return self._headers("subject", *self._columns, "verdict"), cells

    def resolution(self) -> Grid:
        shares = ("in_some_task", "in_every_task")
        cells = [
            [
                self.name(row["subject"]),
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
            found.append((self.name(subject), " ".join(sentences)))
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
                lines.append(self.words("note.outputs", subject=self.name(subject), names=listed))
        if longer := [
            f"{self.name(x['subject'])} {x['output']}" for x in self._resolution if x["longer"]
        ]:
            lines.append(self.words("note.longer", names=self._listed(longer, len(longer))))
        if draw.get("by_hand") or self._is_method:
            lines.append(self.words("note.by-hand"))
        elif draw["ordinary"]:
            lines.append(self.words("note.ordinary"))
        elif plain := [row["subject"] for row in full if not row["ill_conditioned"]]:
            lines.append(self.words("note.well-conditioned", names=self._listed(plain, len(plain))))
        if untested := [row["subject"] for row in subjects if row["verdict"] == "untested"]:
            lines.append(self.words("note.untested", names=self._listed(untested, len(untested))))
        return lines

    def worst(self) -> Grid:
        """The wrong numbers that are furthest off, a few for each subject."""
        wrong = [r for r in self._tables["answers"] if r["answer"] is not None and not r["passed"]]
        number = self.words.number
        cells = [
            [
                row["id"],
                self.words.headed(row["output"], row["unit"]),
                number(row["reference"], digits=_digits_to_differ(row)),
                number(row["answer"], digits=min(_digits_to_differ(row), _length(row["answer"]))),
                *(
                    [number(row["allowed"], digits=2)]
                    if self.is_rounded
                    else [number(row[key], places=1) for key in ("digits", "lost")]
                ),
            ]
            for rows in _grouped(wrong, "subject").values()
            for row in sorted(rows, key=self._badness, reverse=True)[:_WORST_SHOWN]
        ]
        measures = ["allowed"] if self.is_rounded else ["agree", "beyond"]
        return self._headers("task", "output", "reference", "answer", *measures), cells

    def _headers(self, *keys: str) -> list[str]:
        return [self.words(f"column.{key}") for key in keys]

    def _percent(self, share: float) -> str:
        return self.words.number(float(f"{100 * share:.2g}"), "%")

    def _figures(self, row: dict[str, Any]) -> list[str]:
        number = self.words.number
        digits = ["—" if row[k] is None else number(row[k], places=1) for k in ("digits", "lost")]
        counts = [str(row["tasks"]), str(row["failed"])]
        return counts if self.is_rounded else [*counts, number(row["condition"], digits=2), *digits]

    def _badness(self, row: dict[str, Any]) -> float:
        excess = abs(row["answer"] - row["reference"]) / row["allowed"]
        return float(excess if self.is_rounded else row["lost"])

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
