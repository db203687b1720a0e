"""What tables 2 to 4 of konopelko2018 say about a result."""

from dataclasses import dataclass

from gasref.equations import konopelko2018
from gasref.errors import InputError
from gasref.messages import Listed, Message
from gasref.quantities import Q, Quantity
from gasref.standards import table

TABLE_3 = "konopelko2018.table-3"


@dataclass(frozen=True)
class PublishedFactor:
    """K from table 3 of konopelko2018, which holds for the authors' FSM 1201 spectrometer.

    Attributes:
        factor: K, a pure number.
        range: The lowest and the highest mole fraction, in mol/mol.
    """

    factor: float
    range: tuple[float, float]

    @staticmethod
    def of(gas: str) -> "PublishedFactor":
        """Look up the factor of a gas, such as CO."""
        row = table(TABLE_3).where(gas=gas)
        if not len(row):
            known = Listed(table(TABLE_3).cells("gas"))
            message = Message("certification.not_in_table_3", gas=gas, known=known)
            raise InputError(message.about("k_factors"))
        factor, low, high = (float(row.column(n).m_as("")[0]) for n in ("factor", "low", "high"))
        return PublishedFactor(factor, (low, high))

    @property
    def bound(self) -> Quantity:
        """The error bound of K on another spectrometer, in %: the whole correction."""
        return Q(self.factor - 1).to("%")


def published_uncertainty(gas: str, mole_fraction: float) -> Quantity | None:
    """The authors' relative expanded uncertainty, where table 4 has the gas and the amount."""
    rows = table("konopelko2018.table-4").where(gas=gas)
    # The ranges ascend and include their upper ends, so the first that fits is the one.
    for at in range(len(rows)):
        low, high, slope, intercept = (
            rows.column(name)[at] for name in ("low", "high", "slope", "intercept")
        )
        if low.m_as("") <= mole_fraction <= high.m_as(""):
            return konopelko2018.tabulated_uncertainty(
                Q(mole_fraction, "mol/mol"), slope, intercept
            )
    return None


def deviation_limit() -> Quantity:
    """The largest d(X) that table 2 permits."""
    return table("konopelko2018.table-2").column("limit").min()
