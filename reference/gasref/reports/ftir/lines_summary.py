"""What `gasref lines` prints."""

from typing import Any

from gasref.jobs.ftir.lines import Contents
from gasref.messages import Wording
from gasref.quantities.notation import WithUnit
from gasref.reports.document import Block, Code, Paragraph, Table
from gasref.reports.words import Words

_ORIGINS = {None: "file", True: "downloaded", False: "cached"}
_COLUMNS = ("gas", "isotopologue", "lines", "low", "high", "intensity", "bound")


def summary(found: Contents, wording: Wording) -> list[Block]:
    words = Words("lines_summary", wording)
    headers = [words(f"column.{key}") for key in _COLUMNS]
    gases = dict.fromkeys(gas for row in found.isotopologues for gas in row["broadeners"])
    return [
        Paragraph(Code(words(_ORIGINS[found.downloaded], path=found.file))),
        Paragraph(words("count", format=found.format, count=found.lines)),
        *([Paragraph(words("broadeners", gases=", ".join(gases)))] if gases else []),
        Table(headers, [_cells(row, words) for row in found.isotopologues], numbers=range(2, 7)),
    ]


def json_content(found: Contents) -> dict[str, Any]:
    return {
        "file": str(found.file),
        **({} if found.downloaded is None else {"downloaded": found.downloaded}),
        "format": found.format,
        "lines": found.lines,
        "low": found.low,
        "high": found.high,
        "isotopologues": found.isotopologues,
        "warnings": [each.text() for each in found.warnings],
    }


def _cells(row: dict[str, Any], words: Words) -> list[str]:
    bound = row["strongest_line_bound"]
    return [
        row["gas"],
        f"{row['isotopologue']} {row['formula']}",
        str(row["lines"]),
        words.digits(row["low"], ".4f"),
        words.digits(row["high"], ".4f"),
        words.digits(row["intensity_sum"], ".4e"),
        words("not_stated") if bound is None else words.of(WithUnit(100 * bound, "%", ".2g")),
    ]
