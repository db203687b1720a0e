"""The readings of each detector in a verification protocol, so that it can be checked by hand."""

from gasref.reports import blocks
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table, Text
from gasref.reports.gc.phrases import Phrases, capital

# As the procedure prints them.
_SYMBOLS = {
    "sample_volume": "V_r", "pressure": "P", "molar_mass": "M", "mole_fraction": "C_r",
    "temperature": "t", "split_flow": "V_c", "column_flow": "V_k", "split_factor": "K_d",
    "sulfur_fraction": "K_s", "element_fraction": "K", "mass": "G", "noise": "Δ_x",
    "carrier_flow": "Q", "area": "S, S̄, X̄_i", "area_24h": "X̄", "concentration": "C_k",
    "stock_error": "δ₂", "pipette_error": "δ₃", "flask_volume": "V_k", "flask_error": "ΔV_k",
    "flask_relative_error": "δ₁", "solution_error": "Δ",
}  # fmt: skip


def headers(say: Phrases, *keys: str) -> list[str]:
    return [say.words(f"column.{key}") for key in keys]


def detectors(say: Phrases) -> list[Block]:
    content: list[Block] = []
    for name in dict.fromkeys(row["detector"] for row in say.rows("characteristics")):
        content += [
            Heading(f"{say.detector(name)}: {name}", level=2),
            *_baseline(say, name),
            *_injections(say, name),
            _quantities(say, name),
            *_budget(say, name),
            *_settings(say, name),
        ]
    return [Heading(say.words("detector.heading")), *content] if content else []


def _baseline(say: Phrases, name: str) -> list[Block]:
    words, excursions = say.words, say.rows("excursions", detector=name)
    content: list[Block] = []
    for row in say.rows("baselines", detector=name):
        duration = words.number(row["duration"], "s", places=0)
        text = words(
            "detector.baseline", duration=duration, file=row["file"], count=len(excursions)
        )
        content.append(Paragraph(text))
    if excursions:
        span, height = headers(say, "span", "height")
        columns = [words.headed(span, "s"), words.headed(height, excursions[0]["unit"])]
        rows = [
            [_span(say, row["start"], row["end"]), words.number(row["height"], digits=3)]
            for row in excursions
        ]
        content.append(Table(columns, rows, caption=words("detector.excursions")))
    return content


def _injections(say: Phrases, name: str) -> list[Block]:
    words, injections = say.words, say.rows("injections", detector=name)
    series, number, area, note = headers(say, "series", "number", "area", "note")
    columns = [series, number, words.headed(area, injections[0]["unit"])]
    if from_files := any("file" in row for row in injections):
        file, time, span = headers(say, "file", "time", "span")
        columns += [file, words.headed(time, "s"), words.headed(span, "s")]
    rows = []
    for row in injections:
        shown = words.number(row["area"], digits=7 if "file" in row else None)
        cells: list[Text] = [words(f"detector.{row['series']}"), str(row["number"]), shown]
        if "file" in row:
            apex = words.number(row["time"], places=1)
            cells += [row["file"], apex, _span(say, row["start"], row["end"])]
        elif from_files:
            cells += ["", "", ""]
        finding = row["finding"]
        rows.append([*cells, "" if finding == "kept" else Strong(words(f"detector.{finding}"))])
    tests = [
        words(
            "detector.grubbs",
            size=row["size"],
            injection=row["injection"],
            finding=words(f"detector.{row['finding']}"),
            **{
                k: words.number(row[k], places=3) for k in ("statistic", "critical_5", "critical_1")
            },
        )
        for row in say.rows("outlier_tests", detector=name)
    ]
    return [
        Table([*columns, note], rows, numbers=(1, 2), caption=words("detector.injections")),
        *(Paragraph(text, small=True) for text in tests),
    ]


def _quantities(say: Phrases, name: str) -> Table:
    words, quantities = say.words, say.rows("quantities", detector=name)
    liquid = any(row["key"] == "concentration" for row in quantities)
    symbols = _SYMBOLS | ({"sample_volume": "V"} if liquid else {})
    rows = [
        [
            capital(say.name(row["key"])),
            symbols.get(row["key"], ""),
            words.stated(
                row["value"] if row["u"] else float(f"{row['value']:.7g}"), row["u"], row["unit"]
            ),
            f"({row['formula']})" if row["formula"] else "",
        ]
        for row in quantities
    ]
    columns = headers(say, "item", "symbol", "value_u", "formula")
    return Table(columns, rows, caption=words("detector.quantities"))


def _budget(say: Phrases, name: str) -> list[Block]:
    key = f"{name}.detection_limit"
    rows = say.rows("budget", result=key)
    return blocks.budget(
        rows,
        say.words,
        say.record.results[key].unit,
        names={row["name"]: capital(say.name(row["name"])) for row in rows},
        caption=say.words("detector.budget"),
    )


def _settings(say: Phrases, name: str) -> list[Block]:
    words = say.words
    rows: list[list[Text]] = [
        [
            capital(say.name(row["key"])),
            row["clause"],
            say.value(row),
            say.required(row),
            words("met") if row["met"] else Strong(words("detector.departs")),
        ]
        for row in say.rows("settings", detector=name)
    ]
    columns = headers(say, "item", "place", "value", "required", "finding")
    return [Table(columns, rows, caption=words("detector.settings"))] if rows else []


def _span(say: Phrases, start: float, end: float) -> str:
    low, high = (say.words.number(each, places=1) for each in (start, end))
    return say.words("range", low=low, high=high)
