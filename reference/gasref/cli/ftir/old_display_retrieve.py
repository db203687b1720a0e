"""What `gasref retrieve` prints."""

from gasref.cli.old_display_budget import print_budgets
from gasref.cli.terminal import say
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record, Result


def amounts(record: Record) -> list[str]:
    found = {key: each for key, each in record.results.items() if key.startswith("x_")}
    return [f"{key.removeprefix('x_')} = {mole_fraction(each)}" for key, each in found.items()]


def mole_fraction(result: Result) -> str:
    """In the unit that suits its size."""
    value, u = float(result.value), float(result.u)  # type: ignore[arg-type]
    size = max(abs(value), u)
    factor, unit = (100, "%") if size >= 1e-3 else (1e6, "ppm") if size >= 1e-6 else (1e9, "ppb")
    return f"{stated_numbers(value * factor, u * factor)} {unit}"


def display(record: Record) -> None:
    fit, shift = record.tables["fit"][0], record.results["shift"]
    for line in amounts(record):
        say(line, style="bold")
    for key, column in record.results.items():
        if key.startswith("column_") and record.options["background_temperature"]:
            gas = key.removeprefix("column_")
            say(f"Column of {gas} = {stated_numbers(column.value, column.u)} {column.unit}")
    say(
        f"Method {fit['method']}, {fit['points'] - fit['masked']} of {fit['points']} points. "
        f"Shift {stated_numbers(shift.value, shift.u)} cm-1{'' if shift.u else ', held'}. "
        f"Residual {record.results['residual_rms'].value:.2g} in transmittance."
    )
    print_budgets(record)
    say()
