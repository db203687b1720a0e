"""`gasref eval`."""

from typing import Any

from gasref.cli.old_display_budget import print_budgets
from gasref.cli.terminal import heading, print_table, say
from gasref.equations import find
from gasref.quantities.rounding import last_place, stated_numbers
from gasref.records import Record


def display(record: Record) -> None:
    equation = find(record.options["identifier"], record.options["form"])
    say(f"{equation.id}: {equation.title} ({equation.form} form)")
    for (name, result), output in zip(record.results.items(), equation.outputs, strict=True):
        unit = "" if result.unit == "1" else f" {result.unit}"
        label = equation.symbols[output] if name == "result" else output
        say(f"{label} = {stated_numbers(result.value, result.u)}{unit}", style="bold")
    print_budgets(record)
    for check in record.tables.get("monte_carlo", []):
        _print_monte_carlo(check)
    if record.errata:
        say()
        say(f"Errata that bear on it ('gasref show ID'): {', '.join(record.errata)}")


def _print_monte_carlo(check: dict[str, Any]) -> None:
    heading(f"Monte Carlo check of {check['result']}: {check['draws']} draws, seed {check['seed']}")
    # One digit more than the result has, since the ends are compared to half of its last digit.
    size = max(map(abs, check["interval"]))
    digits = last_place(size, 1) - last_place(check["u"]) + 2 if size and check["u"] else 6
    rows = [
        [
            method,
            stated_numbers(check[f"{prefix}value"], check[f"{prefix}u"]),
            " to ".join(f"{end:.{max(digits, 2)}g}" for end in check[f"{prefix}interval"]),
        ]
        for method, prefix in (("linear", "linear_"), ("Monte Carlo", ""))
    ]
    print_table(["method", "value", f"{check['probability']:.0%} interval"], rows)
    tolerance = f"{check['tolerance']:.0e}"
    if check["linear_is_valid"]:
        say(f"Both ends agree within {tolerance}: the linear result holds.", "green")
    elif check["linear_is_valid"] is not None:
        say(f"An end differs by more than {tolerance}: use the Monte Carlo interval.", "red")
