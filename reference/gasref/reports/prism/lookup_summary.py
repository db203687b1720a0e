"""What `gasref prism` and `gasref normals` print."""

from typing import Any

from gasref.messages import Digits, Wording
from gasref.procedures.prism.calibration import COVERAGE_PROBABILITY
from gasref.procedures.prism.normals import LOW_BY, NOTES
from gasref.quantities.notation import WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.reports.document import Block, Paragraph, Table
from gasref.reports.words import Words

# The tables and the approximate formulas are good for three digits, except in these.
_DIGITS = {
    "index": 6, "air_index": 9, "wavenumber": 7, "wavelength": 7, "pressure": 6, "correction": 4,
    "transmittance": 4, "uncorrected": 4, "temperature": 4, "vapour_pressure": 5,
}  # fmt: skip
_NOTE_IDS = {text: name for name, text in NOTES.items()}
_NORMAL_COLUMNS = (
    "use", "printed", "modern", "gap", "table_i", "slit", "substance", "class", "prism", "source",
    "note",
)  # fmt: skip


def summary(record: Record, wording: Wording) -> list[Block]:
    words = Words("prism_summary", wording)
    show = {"normals": _normals, "prism convert": _conversions}.get(record.command, _results)
    return show(record, words)


def _results(record: Record, words: Words) -> list[Block]:
    lines: list[Block] = []
    for name, result in record.results.items():
        number = stated_numbers(result.value, result.u) if result.u else result.value
        value = WithUnit(number, result.unit.replace("1/cm", "cm-1"), f".{_DIGITS.get(name, 3)}g")
        label = words(f"result.{name}")
        lines.append(Paragraph(f"{label} = {words.of(value)}"))
    return lines


def _conversions(record: Record, words: Words) -> list[Block]:
    def stated(row: dict[str, Any], key: str) -> str:
        return words.digits(stated_numbers(row[key], row[f"u_{key}"]))

    controls = record.tables["control_points"]
    keys = ["reading", "wavenumber", *(["shift"] if controls else [])]
    rows = [
        [*(stated(row, key) for key in keys), words("extrapolated") if row["extrapolated"] else ""]
        for row in record.tables["conversions"]
    ]
    factor = Digits(record.results["coverage_factor"].value, ".2f")
    content: list[Block] = [
        Table([*map(words, keys), ""], rows, numbers=range(len(keys))),
        Paragraph(words("coverage", level=COVERAGE_PROBABILITY, factor=factor)),
    ]
    if controls:
        keys = ["wavenumber", "calibration_reading", "current_reading"]
        headers = [*(words(f"control.{key}") for key in keys), words("shift")]
        rows = [
            [*(words.digits(row[key], ".6g") for key in keys), stated(row, "shift")]
            for row in controls
        ]
        content.append(Table(headers, rows, numbers=range(4), caption=words("control.heading")))
    return content


def _normals(record: Record, words: Words) -> list[Block]:
    if not (lines := record.tables["normals"]):
        return []
    headers = [words(f"normals.{key}") for key in _NORMAL_COLUMNS]
    return [
        Table(headers, [_normal(line, words) for line in lines], numbers=range(6)),
        Paragraph(""),
        Paragraph(words("normals.legend")),
    ]


def _normal(line: dict[str, Any], words: Words) -> list[str]:
    def position(value: float | None) -> str:
        return "" if value is None else words.digits(round(value, 3), ".10g")

    def width(value: float | None) -> str:
        return "" if value is None else words.digits(float(f"{value:.3g}"))

    kind, _, number = line["source"].partition("-")
    note = _NOTE_IDS.get(line["note"])
    return [
        *(position(line[key]) for key in ("wavenumber", "printed_wavenumber", "modern_wavenumber")),
        *(width(line[key]) for key in ("spectral_slit_width", "printed_slit_width")),
        _slit(line, words),
        _materials(line["substance"], words),
        line["normal_class"],
        _materials(line["prism"], words),
        words(f"source.{kind}", number=number, line=line["number"] or None),
        words(f"note.{note}", amount=Digits(LOW_BY)) if note else line["assignment"],
    ]


def _slit(line: dict[str, Any], words: Words) -> str:
    if (width := line["slit_width"]) is None:
        return ""
    text = words.digits(width, ".2g") if width else words("normals.unresolved")
    if line["slit_prism"] == line["prism"]:
        return text
    return f"{text} ({_materials(line['slit_prism'], words)})"


def _materials(names: str, words: Words) -> str:
    """Word the alternatives that a slash separates. A chemical formula stays as it is."""
    return "/".join(words.get(f"material.{name}", name) for name in names.split("/"))
