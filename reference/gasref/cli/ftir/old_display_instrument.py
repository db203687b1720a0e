"""What `gasref instrument` and `gasref wavenumber-scale` print."""

from gasref.cli.ftir.old_display_certify import values
from gasref.cli.ftir.old_display_retrieve import mole_fraction
from gasref.cli.terminal import heading, print_table, say
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.records.record import Rows

_ADVICE = {
    "stable": "the line shape is stable",
    "refit": "fit the line shape again, and then make new factors K",
    "diagnose": "have the spectrometer examined",
}
_LATEST = 10


def display_fit(record: Record) -> None:
    results = record.results
    stretch, asymmetry = (
        stated_numbers(results[name].value, results[name].u) for name in ("stretch", "asymmetry")
    )
    shape = record.inputs["instrument"]["apodization"]
    say(f"Line shape {shape}: stretch {stretch}, asymmetry {asymmetry}", style="bold")
    say(f"Initial mole fraction for later checks: {mole_fraction(results['initial'])}")
    _print_minima("The two searches", record.tables["methods"], "method")
    if len(record.tables["shapes"]) > 1:
        _print_minima("The shapes, by least squares", record.tables["shapes"], "apodization")
    say()


def _print_minima(title: str, rows: Rows, key: str) -> None:
    heading(title)
    lines = [
        [
            row[key].replace("_", " "),
            f"{row['stretch']:.5f}",
            f"{row['asymmetry']:.5f}",
            f"{row['sum_of_squares']:.6g}",
        ]
        for row in rows
    ]
    print_table(["", "stretch", "asymmetry", "S by (3)"], lines, numbers=range(1, 4))


def display_check(record: Record) -> None:
    check, value = record.tables["check"][0], values(record)
    say(
        f"Drift {check['drift']:+z.3f} %: {_ADVICE[check['outcome']]}",
        "bold green" if record.verdict == "pass" else "bold red",
    )
    say(
        f"Control {mole_fraction(record.results['control'])}. The limits are "
        f"{value['stable_limit']:g} % and {value['refit_limit']:g} %."
    )
    if len(history := record.tables["history"]) > 1:
        heading(f"The latest of {len(history)} checks")
        rows = [[r["date"], f"{r['drift']:+z.3f}", r["outcome"]] for r in history[-_LATEST:]]
        print_table(["date", "drift, %", "outcome"], rows, numbers=range(1, 2))
    say()


def display_scale(record: Record) -> None:
    worst = record.results["largest_deviation"]
    stated = stated_numbers(worst.value, 2 * worst.u)
    say(f"Largest deviation, by {record.options['method']}: {stated} cm-1 (k = 2)", style="bold")
    rows = [
        [
            f"{band['reference']:.7g}",
            f"{band['found']:.2f}",
            stated_numbers(band["deviation"], 2 * band["u"]),
            f"{band['step']:.3g}",
        ]
        for band in record.tables["bands"]
    ]
    print_table(["reference, cm-1", "found", "deviation ± U", "step"], rows, numbers=range(4))
    if limit := record.results.get("limit"):
        outcome = record.verdict or "undecided"
        say(f"Limit {limit.value:g} cm-1: {outcome}", "green" if outcome == "pass" else "red")
