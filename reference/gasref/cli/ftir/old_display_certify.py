"""What `gasref kfactor` and `gasref certify` print."""

from typing import Any

from gasref.cli.old_display_budget import print_budgets
from gasref.cli.terminal import heading, print_table, say
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.reports.amounts import customary_unit

_VALID = {
    True: "the linear interval holds",
    False: "the two differ in the stated digits, so prefer the Monte Carlo interval",
    None: "there were too few draws to compare them",
}


def values(record: Record) -> dict[str, Any]:
    return {name: result.value for name, result in record.results.items()}


def display_factors(record: Record) -> None:
    rows, value = record.tables["factors"], values(record)
    scale, unit = customary_unit(rows[0]["certified"])
    say(f"K of {record.inputs['gas']} on {record.inputs['instrument']['name']}", style="bold")
    print_table(
        ["", f"certified, {unit}", "δ, %", f"measured, {unit}", "spectra", "K", "u_K, %"],
        [
            [
                str(row["number"]),
                f"{row['certified'] * scale:.6g}",
                f"{row['relative_error']:.2g}",
                f"{row['measured'] * scale:.5g}",
                str(row["spectra"]),
                f"{row['factor']:.4f}",
                f"{row['u_factor']:.2f}",
            ]
            for row in rows
        ],
        numbers=range(7),
    )
    say(
        f"Single K = {value['K']:.4f}, with S_K = {value['S_K']:.2f} % by (9) and u_K = "
        f"{value['u_K']:.2f} % by (8). The standards depart from it by up to "
        f"{value['largest_departure']:.2f} %."
    )
    say(f"Interpolated K has an error of {value['interpolation_error']:.2f} % (k = 1).")
    say(f"Saved for certify: the {record.inputs['factor']} K.", style="bold")
    if left_out := record.tables["leave_one_out"]:
        heading("Each inner standard, certified from the others")
        print_table(
            [
                "",
                f"certified, {unit}",
                f"found, {unit}",
                "deviation, %",
                "U (k = 2), %",
                "inside U",
            ],
            [
                [
                    str(row["number"]),
                    f"{row['certified'] * scale:.6g}",
                    f"{row['found'] * scale:.5g}",
                    f"{row['deviation']:+z.2f}",
                    f"{row['expanded_uncertainty']:.2f}",
                    "yes" if row["covered"] else "NO",
                ]
                for row in left_out
            ],
            numbers=range(5),
        )
    say()


def display_certified(record: Record) -> None:
    gas, value = record.inputs["gas"], values(record)
    x = value[f"x_{gas}"]
    scale, unit = customary_unit(x)
    stated = stated_numbers(x * scale, x * scale * value["U"] / 100)
    cylinder = record.inputs["mixture"]["cylinder"]
    say(f"Cylinder {cylinder}: {gas} = {stated} {unit} (k = 2)", style="bold")
    say(
        f"Measured {value['measured'] * scale:.5g} {unit}, n = {len(record.tables['spectra'])}, "
        f"divided by K = {value['K']:.4f} ({record.inputs['k_factors']['factor']})."
    )
    heading("Relative uncertainties, %; the larger U is stated")
    names = {
        "u_mean": "u of the mean, by (7)",
        "u_K": "u of K, by (8)",
        "U_method": "U by (6) and (10)",
        "U_budget": "U by the full budget",
        "U_table_4": "U of table 4, the authors' own",
    }
    rows = [[name, f"{value[key]:#.3g}"] for key, name in names.items() if key in value]
    print_table(["", ""], rows, numbers=range(1, 2))
    print_budgets(record)
    for row in record.tables["common"]:
        say(
            f"Shared with the calibration: {row['name']} gives {row['in_measured']:.2g} % in the "
            f"measured value, {row['in_factor']:.2g} % in K and "
            f"{row['in_result']:.4f} % in the result."
        )
    for check in record.tables.get("monte_carlo", []):
        drawn, linear = (
            " to ".join(f"{end * scale:.6g}" for end in check[key])
            for key in ("interval", "linear_interval")
        )
        heading(f"Monte Carlo check: {check['draws']} draws, seed {check['seed']}")
        say(f"95 % interval {drawn} {unit}, linear {linear}: {_VALID[check['linear_is_valid']]}.")
    say()
    if record.verdict:
        passed = record.verdict == "pass"
        say(
            f"Deviation from the nominal value {value['deviation']:+z.3f} %, limit "
            f"{value['deviation_limit']:g} %: {record.verdict}",
            "green" if passed else "red",
        )
