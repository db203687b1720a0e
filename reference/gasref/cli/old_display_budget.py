"""Prints the uncertainty budgets of a record."""

from gasref.cli.terminal import heading, print_table
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record


def print_budgets(record: Record) -> None:
    for total in record.tables["budget_total"]:
        key = total["result"]
        unit = record.results[key.partition("[")[0]].unit
        of = "" if key == "result" else f" of {key}"
        in_unit = "" if unit == "1" else f" in {unit}"
        heading(f"Budget{of}: standard uncertainties (k = 1), contributions{in_unit}")
        lines = [
            [
                row["name"],
                f"{stated_numbers(row['value'], row['u'])} {row['unit']}".removesuffix(" 1"),
                row["distribution"] if row["u"] else "exact",
                f"{row['sensitivity']:.4g}",
                f"{row['contribution']:.2g}",
                f"{row['share']:.1f}",
            ]
            for row in record.tables["budget"]
            if row["result"] == key
        ]
        if total["correlation_share"]:
            lines.append(["correlation", "", "", "", "", f"{total['correlation_share']:.1f}"])
        headers = ["input", "value", "distribution", "sensitivity", "contribution", "share, %"]
        print_table(headers, lines, numbers=range(3, 6))
