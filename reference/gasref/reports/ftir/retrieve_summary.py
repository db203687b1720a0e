"""The results of a retrieval as text: for the terminal, and for the plot of the fit."""

import numpy as np

from gasref.messages import Digits, Wording
from gasref.quantities import notation
from gasref.quantities.notation import WithUnit
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record, Result
from gasref.reports import blocks
from gasref.reports.amounts import stated_amount
from gasref.reports.document import Block, Paragraph, Strong
from gasref.reports.words import Words
from gasref.spectroscopy.retrieval import Retrieval
from gasref.spectroscopy.spectrum import Floats

PLOT_FILE = "fit.png"


def summary(record: Record, wording: Wording) -> list[Block]:
    """Return the mole fractions, how well the spectrum was fitted, and the budgets."""
    words = Words("retrieve_summary", wording)
    content: list[Block] = [Paragraph(Strong(line)) for line in amounts(record, words)]
    if record.options["background_temperature"]:
        for gas, column in _by_gas(record, "column_").items():
            stated = WithUnit(stated_numbers(column.value, column.u), column.unit)
            content.append(Paragraph(words("column", gas=gas, column=stated)))
    for key, found in _by_gas(record, "fitted_").items():
        name, _, of = key.partition(".")
        value = Digits(stated_numbers(found.value, found.u))
        content.append(Paragraph(words(f"fitted.{name}", gas=of or None, value=value)))
    fit, shift = record.tables["fit"][0], record.results["shift"]
    quality = words(
        "fit" if shift.u else "fit_with_held_shift",
        method=fit["method"],
        used=fit["points"] - fit["masked"],
        points=fit["points"],
        shift=Digits(stated_numbers(shift.value, shift.u)),
        residual=Digits(record.results["residual_rms"].value, ".2g"),
    )
    names = {row["name"]: _input_name(row["name"], words) for row in record.tables["budget"]}
    budgets = blocks.terminal_budgets(record, words, names=names)
    return [*content, Paragraph(quality), *budgets, Paragraph("")]


def amounts(record: Record, words: Words) -> list[str]:
    """Return "CO = 51.0 ± 1.2 ppm" or the like for each gas."""
    return [f"{gas} = {words.of(stated_amount(x))}" for gas, x in _by_gas(record, "x_").items()]


def plot_title(found: Retrieval, words: Words) -> str:
    """Return each gas with its mole fraction and standard uncertainty."""
    in_ppm = {gas: each.m_as("ppm") for gas, each in found.mole_fractions.items()}
    return ";  ".join(
        f"{notation.formula(gas)} {words.stated(x.n, x.s, 'umol/mol')}" for gas, x in in_ppm.items()
    )


def residual(found: Retrieval) -> Floats:
    """Return the measured less the fitted transmittance, with NaN at masked points."""
    return np.where(found.used, found.measured - found.fitted, np.nan)


def _by_gas(record: Record, prefix: str) -> dict[str, Result]:
    results = record.results.items()
    return {key.removeprefix(prefix): each for key, each in results if key.startswith(prefix)}


def _input_name(name: str, words: Words) -> str:
    """Word a budget's row, such as `noise` or `known.H2O`."""
    kind, _, gas = name.partition(".")
    return words(f"input.{kind}", gas=gas or None)
