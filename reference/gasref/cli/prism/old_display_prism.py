"""What `gasref prism` and `gasref normals` print."""

from pathlib import Path
from typing import Any

from gasref.cli.saving import deliver, record_path
from gasref.cli.terminal import heading, print_table, say
from gasref.jobs.prism.convert import prism_convert
from gasref.jobs.prism.lookups import (
    prism_material,
    prism_resolution,
    prism_stray_light,
    prism_temperature,
    prism_vacuum,
)
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record

_JOBS: dict[str, Any] = {
    "prism convert": prism_convert,
    "prism material": prism_material,
    "prism resolution": prism_resolution,
    "prism stray-light": prism_stray_light,
    "prism temperature": prism_temperature,
    "prism vacuum": prism_vacuum,
}
# The tables and the approximate formulas are good for three digits, except in these.
_DIGITS = {
    "index": 6, "air_index": 9, "wavenumber": 7, "wavelength": 7, "pressure": 6, "correction": 4,
    "transmittance": 4, "uncorrected": 4, "temperature": 4, "vapour_pressure": 5,
}  # fmt: skip


def run(command: str, *, out: Path | None, as_json: bool, force: bool, **options: Any) -> None:
    path = record_path(out, force=force) if out else None
    display = _display_conversions if command == "prism convert" else _display_results
    deliver(_JOBS[command](**options), path, display, as_json=as_json, force=force)


def display_normals(record: Record) -> None:
    if not (lines := record.tables["normals"]):
        return
    headers = ["use", "printed", "modern", "gap", "table I", "slit, mm"]
    headers += ["substance", "class", "prism", "source", "note"]
    rows = [
        [
            _position(line["wavenumber"]),
            _position(line["printed_wavenumber"]),
            _position(line["modern_wavenumber"]),
            *(_short(line[key]) for key in ("spectral_slit_width", "printed_slit_width")),
            _slit(line),
            *(line[key] for key in ("substance", "normal_class", "prism")),
            f"{line['source']} no. {line['number']}" if line["number"] else line["source"],
            line["note"] or line["assignment"],
        ]
        for line in lines
    ]
    print_table(headers, rows, numbers=range(6))
    say()
    say("Wavenumbers are in cm-1. The spectral slit width must be under the gap to the nearest")
    say("listed line, and under the figure of table I. The slit is the IKS-11's for that gap.")


def _display_results(record: Record) -> None:
    for name, result in record.results.items():
        digits = _DIGITS.get(name, 3)
        text = stated_numbers(result.value, result.u) if result.u else f"{result.value:.{digits}g}"
        unit = result.unit.replace("1/cm", "cm-1")
        say(f"{name.replace('_', ' ')} = {text} {unit}".removesuffix(" 1"))


def _display_conversions(record: Record) -> None:
    controls = record.tables["control_points"]
    rows = [
        [
            stated_numbers(row["reading"], row["u_reading"]),
            stated_numbers(row["wavenumber"], row["u_wavenumber"]),
            *([stated_numbers(row["shift"], row["u_shift"])] if controls else []),
            "extrapolated" * row["extrapolated"],
        ]
        for row in record.tables["conversions"]
    ]
    headers = ["reading", "wavenumber, cm-1", *["shift"] * bool(controls), ""]
    print_table(headers, rows, numbers=range(len(headers) - 1))
    factor = record.results["coverage_factor"].value
    say(f"Uncertainties are standard; for 95 % multiply by {factor:.2f}.")
    if controls:
        heading("Control points")
        keys = "wavenumber", "calibration_reading", "current_reading"
        rows = [
            [*(f"{row[key]:.6g}" for key in keys), stated_numbers(row["shift"], row["u_shift"])]
            for row in controls
        ]
        print_table(["line, cm-1", "then", "now", "shift"], rows, numbers=range(4))


def _position(value: float | None) -> str:
    return "" if value is None else f"{round(value, 3):.10g}"


def _short(value: float | None) -> str:
    return "" if value is None else f"{float(f'{value:.3g}'):g}"


def _slit(line: dict[str, Any]) -> str:
    if line["slit_width"] is None:
        return ""
    width = f"{line['slit_width']:.2g}" if line["slit_width"] else "unresolved"
    return width if line["slit_prism"] == line["prism"] else f"{width} ({line['slit_prism']})"
