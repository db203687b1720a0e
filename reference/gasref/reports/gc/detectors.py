"""The readings of each detector in a verification protocol, so that it can be checked by hand."""

from gasref.reports import blocks
from gasref.reports.as_typed import MOST_DECIMALS, column, common_places
from gasref.reports.document import Block, Heading, Paragraph, Strong, Table, Text, with_subscripts
from gasref.reports.gc.phrases import Phrases, Row, capital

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
    for name in dict.fromkeys(row["detector"] for row in say.rows("injections")):
        content += [
            Heading(say.caption(name), level=2),
            *_baseline(say, name),
            *_injections(say, name),
            *_origins(say, name),
            *_chromatograms(say, name),
        ]
        if say.rows("characteristics", detector=name):
            content += [_quantities(say, name), *_budget(say, name), *_settings(say, name)]
    return [Heading(say.words("detector.heading")), *content] if content else []


def readings_in_brief(say: Phrases) -> list[Block]:
    """One row for each detector: its noise and its areas. What departs from the rule is said."""
    words, rows, notes = say.words, [], []
    for name in dict.fromkeys(row["detector"] for row in say.rows("injections")):
        noise = say.rows("quantities", detector=name, key="noise")
        cells = [say.caption(name), say.quantity(noise[0], "noise") if noise else "—"]
        for series in ("areas", "areas_24h"):
            own = say.rows("injections", detector=name, series=series)
            areas = "; ".join(_marked_area(say, row) for row in own)
            cells.append(f"{areas} {words.unit(own[0]['unit'])}" if own else "—")
        rows.append(cells)
        if any(row.get("origin") == "gasref" for row in say.rows("injections", detector=name)):
            notes.append(words("origin.brief", detector=say.caption(name)))
    columns = [*headers(say, "detector"), capital(say.name("noise"))]
    table = Table([*columns, *headers(say, "areas", "areas_24h")], rows)
    paragraphs = (Paragraph(each, small=True) for each in notes)
    return [Heading(words("detector.brief")), table, *paragraphs] if rows else []


def _marked_area(say: Phrases, row: Row) -> str:
    finding = row["finding"]
    return _area(say, row) + ("" if finding == "kept" else f" ({say.words(f'detector.{finding}')})")


def _area(say: Phrases, row: Row) -> str:
    """An area has its typed digits, those of its table's column, or seven from a chromatogram."""
    if "file" in row:
        return say.words.number(row["area"], digits=7)
    words, key = say.words, f"{say.section_of(row['detector'])}.{row['series']}"
    if typed := say.record.inputs.get(key, {}).get("digits"):
        places = common_places([typed[row["number"] - 1], row["area"]])
        return words.number(row["area"], places=places if places <= MOST_DECIMALS else None)
    series = say.rows("injections", detector=row["detector"], series=row["series"])
    return column((each["area"] for each in series), words)[series.index(row)]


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
    if compared := any("other_area" in row for row in injections):
        other, difference = headers(say, "other_area", "difference")
        columns += [words.headed(other, injections[0]["unit"]), words.headed(difference, "%")]
    rows = []
    for row in injections:
        cells: list[Text] = [
            words(f"detector.{row['series']}"),
            str(row["number"]),
            _area(say, row),
        ]
        if "other_area" in row:
            percent = 100 * (row["other_area"] / row["area"] - 1)
            cells += [words.number(row["other_area"], digits=7), words.number(percent, places=2)]
        elif compared:
            cells += ["", ""]
        finding = row["finding"]
        rows.append([*cells, "" if finding == "kept" else Strong(words(f"detector.{finding}"))])
    shown = len(columns) + any(row["finding"] != "kept" for row in injections)
    tests = [
        words(
            "detector.grubbs",
            size=row["size"],
            injection=row["injection"],
            finding=words(
                f"detector.{'rounding' if row.get('within_rounding') else row['finding']}"
            ),
            **{
                k: words.number(row[k], places=3) for k in ("statistic", "critical_5", "critical_1")
            },
        )
        for row in say.rows("outlier_tests", detector=name)
    ]
    return [
        Table(
            [*columns, note][:shown],
            [cells[:shown] for cells in rows],
            numbers=range(1, len(columns)),
            caption=words("detector.injections"),
        ),
        *(Paragraph(text, small=True) for text in tests),
    ]


def _origins(say: Phrases, name: str) -> list[Block]:
    """Whose areas each series has. A record of release 1.0.0 does not say."""
    rows = [row for row in say.rows("injections", detector=name, number=1) if "origin" in row]
    texts = []
    for row in rows:
        alike = len({(each["origin"], "other_area" in each) for each in rows}) == 1
        which = say.words(f"origin.{'all' if alike else row['series']}")
        texts.append(say.words(f"origin.{row['origin']}", areas=which))
        if "other_area" in row:
            texts[-1] += " " + say.words(f"origin.beside_{row['origin']}")
    return [Paragraph(text) for text in dict.fromkeys(texts)]


def _chromatograms(say: Phrases, name: str) -> list[Block]:
    words = say.words
    rows = [
        [
            words(f"detector.{row['series']}"),
            str(row["number"]),
            row["file"],
            words.date(row["injected"]) if "injected" in row else words("detector.no_stamp"),
            words.number(row["time"], places=1),
            "" if None in (row["start"], row["end"]) else _span(say, row["start"], row["end"]),
        ]
        for row in say.rows("injections", detector=name)
        if "file" in row
    ]
    if not rows:
        return []
    columns = headers(say, "series", "number", "file", "injected")
    columns += [words.headed(each, "s") for each in headers(say, "time", "span")]
    if not any(row[-1] for row in rows):
        columns, rows = columns[:-1], [row[:-1] for row in rows]
    content: list[Block] = [Table(columns, rows, numbers=(1, 4), caption=words("detector.files"))]
    for row in say.rows("intervals", detector=name):
        if row["hours"] > 0:
            content.append(Paragraph(words("detector.interval", time=say.duration(row["hours"]))))
    return content


def _quantities(say: Phrases, name: str) -> Table:
    words, quantities = say.words, say.rows("quantities", detector=name)
    liquid = any(row["key"] == "concentration" for row in quantities)
    symbols = _SYMBOLS | ({"sample_volume": "V"} if liquid else {})
    rows: list[list[Text]] = [
        [
            capital(say.name(row["key"])),
            with_subscripts(symbols.get(row["key"], "")),
            say.quantity(row, row["key"]),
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
        values={row["name"]: say.quantity(row, row["name"], in_its_unit=True) for row in rows},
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
