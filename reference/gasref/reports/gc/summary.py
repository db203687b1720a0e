"""What `verify-gc`, `noise` and `peaks` print in the terminal."""

from gasref.messages import Digits, Wording
from gasref.quantities.notation import UnitName, WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.reports.document import Block, Paragraph, Strong, Table, VerdictBox
from gasref.reports.gc.phrases import Phrases, Row
from gasref.reports.words import Words

_TIMES = ("time", "start", "end")
_DROP_LINES = {(True, True): "both", (True, False): "start", (False, True): "end"}


def verification_summary(record: Record, wording: Wording) -> list[Block]:
    say, words = Phrases(record, wording), Words("gc_summary", wording)
    operations = [
        [row["clause"], words(f"operation.{row['key']}"), say.words(f"operations.{row['status']}")]
        for row in say.rows("operations")
    ]
    content: list[Block] = [Table(_headers(words, "clause", "operation", "result"), operations)]
    if rows := [_characteristic(row, say, words) for row in say.rows("characteristics")]:
        headers = _headers(words, "characteristic", "value", "limit", "margin", "unit", "finding")
        content += [Paragraph(""), Table(headers, rows)]
    if incomplete := say.incomplete_uncertainty():
        content.append(Paragraph(incomplete))
    if say.rows("characteristics", key="detection_limit", stated=False):
        content.append(Paragraph(words("exponents")))
    verdict = say.verdict()
    return [
        *content,
        Paragraph(""),
        VerdictBox(verdict.verdict, f"{verdict.text}.", verdict.detail),
    ]


def noise_summary(record: Record, wording: Wording) -> list[Block]:
    words = Words("gc_summary", wording)
    noise, (baseline,) = record.results["noise"], record.tables["baseline"]
    value = WithUnit(stated_numbers(noise.value, noise.u), noise.unit)
    times = {key: Digits(baseline[key]) for key in ("start", "end")}
    times |= {key: Digits(baseline[key], ".1f") for key in ("window_start", "window_end")}
    content: list[Block] = [
        Paragraph(Strong(words("noise.value", value=value))),
        Paragraph(words("noise.baseline", **times)),
    ]
    if not (excursions := record.tables["excursions"]):
        return [*content, Paragraph(words("noise.no_excursions"))]
    headers = [*_headers(words, *_TIMES), words("column.height", unit=UnitName(noise.unit))]
    rows = [[*_times(row, words), words.digits(row["height"], "+.3g")] for row in excursions]
    count = Paragraph(words("noise.excursions", count=len(excursions)))
    return [*content, count, Table(headers, rows, numbers=range(4))]


def peaks_summary(record: Record, wording: Wording) -> list[Block]:
    words, sizes = Words("gc_summary", wording), ("height", "area")
    if not (peaks := record.tables["peaks"]):
        return [Paragraph(words("peaks.none"))]
    vendor = any(row.get("vendor_area") for row in peaks)
    headers = [
        *_headers(words, "peak", *_TIMES),
        *(words(f"column.{key}", unit=UnitName(peaks[0][f"{key}_unit"])) for key in sizes),
        *(_headers(words, "vendor_area", "vendor_difference") if vendor else ()),
        words("column.remark"),
    ]
    rows = [
        [
            str(number),
            *_times(row, words),
            *(words.digits(stated_numbers(row[key], row[f"u_{key}"])) for key in sizes),
            *(_vendor_cells(row, words) if vendor else ()),
            _remarks(row, words),
        ]
        for number, row in enumerate(peaks, 1)
    ]
    numbers = range(len(headers) - 1)
    return [Table(headers, rows, numbers=numbers), Paragraph(words("peaks.uncertainty"))]


def _characteristic(row: Row, say: Phrases, words: Words) -> list[str]:
    limit = words.digits(row["limit"])
    return [
        words(f"result.{row['key']}", detector=row["detector"]),
        words.digits(stated_numbers(row["value"], row["u"])),
        words("own_limit", limit=limit) if row["stated"] else limit,
        words.digits(row["margin"], ".3g"),
        words.of(UnitName(row["unit"])),
        say.words("met" if row["met"] else "not_met"),
    ]


def _vendor_cells(row: Row, words: Words) -> list[str]:
    if not row["vendor_area"]:
        return ["", ""]
    return [words.digits(row["vendor_area"], ".7g"), words.digits(row["vendor_difference"], "+.2f")]


def _remarks(row: Row, words: Words) -> str:
    side = _DROP_LINES.get((row["drop_at_start"], row["drop_at_end"]))
    remarks = [
        row.get("vendor_name"),
        side and words(f"drop_line.{side}"),
        *(words(f"remark.{key}") for key in ("skimmed", "overloaded") if row.get(key)),
    ]
    return ", ".join(filter(None, remarks))


def _headers(words: Words, *keys: str) -> list[str]:
    return [words(f"column.{key}") for key in keys]


def _times(row: Row, words: Words) -> list[str]:
    return [words.digits(row[key], ".2f") for key in _TIMES]
