"""The tables of a record as Excel workbooks, with unrounded numbers under worded headers."""

from collections.abc import Callable, Iterator

from gasref.formats.tables.writing import Cell
from gasref.formats.tables.xlsx import Sheet, workbook_xlsx
from gasref.records.record import Record, Rows
from gasref.reports.blocks import distribution_name, input_name
from gasref.reports.words import Words

TABLE_FILE = "table.xlsx"
PEAKS_FILE = "peaks.xlsx"
BUDGET_FILE = "budget.xlsx"
_PER_CM = "1/cm"


def workbooks(record: Record, language: str) -> dict[str, bytes]:
    """Return by name the calibration table, the peaks or the budgets, whichever the record has."""
    words, tables = Words("workbooks", language), record.tables
    sheets = {
        TABLE_FILE: [_calibration(tables["calibration"], words)] if "calibration" in tables else [],
        PEAKS_FILE: [_peaks(tables["peaks"], words)] if "peaks" in tables else [],
        BUDGET_FILE: list(_budgets(record, words)),
    }
    return {name: workbook_xlsx(each) for name, each in sheets.items() if each}


def workbook_name(command: str) -> str:
    """Return the name of the workbook that a command writes."""
    return {"calibrate": TABLE_FILE, "peaks": PEAKS_FILE}.get(command, BUDGET_FILE)


def _calibration(rows: Rows, words: Words) -> Sheet:
    columns = {
        "reading": "", "wavenumber": _PER_CM, "u": _PER_CM, "extrapolated": "",
        "difference": _PER_CM, "difference_extrapolated": "",
    }  # fmt: skip
    return _sheet(lambda key: words(f"calibration.{key}"), columns, rows, words)


def _peaks(rows: Rows, words: Words) -> Sheet:
    area, height = (rows[0][f"{key}_unit"] if rows else "" for key in ("area", "height"))
    columns = {
        "number": "", "time": "s", "start": "s", "end": "s", "height": height, "u_height": height,
        "area": area, "u_area": area, "drop_at_start": "", "drop_at_end": "", "skimmed": "",
        "overloaded": "",
    }  # fmt: skip
    if any("vendor_area" in row for row in rows):
        columns |= {"vendor_name": "", "vendor_area": area, "vendor_difference": "%"}
    numbered = [{"number": number, **row} for number, row in enumerate(rows, start=1)]
    return _sheet(lambda key: words(f"peaks.{key}"), columns, numbered, words)


def _budgets(record: Record, words: Words) -> Iterator[Sheet]:
    """All budgets share one sheet. A result's rows end with its value and uncertainty."""
    budget = record.tables.get("budget", [])
    totals = {row["result"]: row for row in record.tables.get("budget_total", [])}
    rows: Rows = []
    for key in dict.fromkeys(row["result"] for row in budget):
        result = record.results[key.partition("[")[0]]
        common = {
            "result": _result_name(key, record, words),
            "result_unit": words.unit(result.unit),
        }
        for row in (each for each in budget if each["result"] == key):
            worded = {
                "name": input_name(row["name"], record.command, words),
                "unit": words.unit(row["unit"]),
                "distribution": distribution_name(row, words) if row["u"] else None,
            }
            rows.append(row | common | worded)
        if share := totals.get(key, {}).get("correlation_share"):
            rows.append(common | {"name": words("budget.correlation"), "share": share})
        combined = totals[key]["u"] if key in totals else result.u
        value = {} if "[" in key else {"value": result.value, "unit": common["result_unit"]}
        rows.append(common | value | {"name": words("budget.combined"), "contribution": combined})
    keys = ("result", "name", "value", "u", "unit", "type", "distribution", "sensitivity")
    columns = dict.fromkeys((*keys, "contribution", "result_unit"), "") | {"share": "%"}
    if rows:
        yield _sheet(lambda key: words(f"budget.{key}"), columns, rows, words)


def _result_name(key: str, record: Record, words: Words) -> str:
    if record.command != "verify-gc":
        return key.removeprefix("result.")
    detector, _, characteristic = key.rpartition(".")
    return f"{detector}: {Words('gc_report', words.wording)(f'name.{characteristic}')}"


def _sheet(label: Callable[[str], str], units: dict[str, str], rows: Rows, words: Words) -> Sheet:
    headers = [words.headed(label(key), unit) for key, unit in units.items()]
    cells: list[list[Cell]] = [[row.get(key) for key in units] for row in rows]
    return Sheet(label("title"), headers, cells)
