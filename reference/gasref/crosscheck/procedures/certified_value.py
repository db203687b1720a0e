"""The certified value of konopelko2018 with its single K, from (5) to (10)."""

from statistics import fmean

from gasref.crosscheck.numbers import Values, flat
from gasref.crosscheck.search import SearchedSubject
from gasref.crosscheck.subject import Subject
from gasref.equations import konopelko2018
from gasref.quantities import Q
from gasref_oracle import konopelko2018 as oracle
from gasref_oracle.series import mean

_LISTS = {
    "determinations": [1.0512, 1.0531, 1.0498],
    "measured": [0.4661, 2.094, 5.131],
    "certified": [0.443, 2.003, 4.87],
}


class _CertifiedValue(SearchedSubject):
    id = "certified-value"
    title = "Certified mole fraction and its expanded uncertainty"
    publication = "konopelko2018"
    statement = (
        "K is the mean of measured / certified over the m standards, by (5). The mole fraction is "
        "the mean of the determinations divided by K. Its relative expanded uncertainty follows "
        "from (7), (9), (8) with m as printed, (6) and (10)."
    )
    equations = tuple(
        f"konopelko2018.{each}" for each in ("5", "corrected-mole-fraction", 6, 7, 8, 9, 10)
    )
    example = {**_LISTS, "standard_error": 0.3}  # noqa: RUF012
    inputs = dict.fromkeys(example, "%")
    outputs = {"mole_fraction": "%", "expanded_uncertainty": "%"}  # noqa: RUF012
    spreads = {label: 0.005 * value for label, value in flat(_LISTS).items()}  # noqa: RUF012
    resizable = (("determinations",), ("measured", "certified"))

    def solve(self, point: Values) -> Values:
        pairs = zip(point["measured"], point["certified"], strict=True)
        factors = [oracle.correction_factor(*pair) for pair in pairs]
        spread = oracle.spread_of_factor(max(factors), mean(factors))
        of_factor = oracle.uncertainty_of_factor(point["standard_error"], spread, len(factors))
        # Equation (7) gives a fraction, and (8) percent.
        of_mean = 100 * oracle.uncertainty_of_mean(point["determinations"])
        combined = oracle.combined_uncertainty(of_mean, of_factor)
        corrected = oracle.corrected_mole_fraction(mean(point["determinations"]), mean(factors))
        return {
            "mole_fraction": corrected,
            "expanded_uncertainty": oracle.expanded_uncertainty(combined),
        }

    def in_double(self, inputs: Values) -> Values:
        given = {name: Q(value, "%") for name, value in inputs.items()}
        factors = konopelko2018.correction_factor(given["measured"], given["certified"]).magnitude
        spread = konopelko2018.factor_spread(max(factors), fmean(factors))
        combined = konopelko2018.combined_uncertainty(
            konopelko2018.uncertainty_of_mean(given["determinations"]),
            konopelko2018.factor_uncertainty(given["standard_error"], spread, len(factors)),
        )
        measured = Q(fmean(inputs["determinations"]), "%")
        corrected = konopelko2018.corrected_mole_fraction(measured, fmean(factors))
        return {
            "mole_fraction": corrected.m_as("%"),
            "expanded_uncertainty": konopelko2018.expanded_uncertainty(combined).m_as("%"),
        }


def subjects() -> list[Subject]:
    return [_CertifiedValue()]
