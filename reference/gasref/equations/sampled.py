"""What the equations over a sampled spectrum share."""

from typing import Annotated

from gasref.equations.definition import require
from gasref.messages import Message
from gasref.quantities import Quantity
from gasref.quantities.functions import at_most
from gasref.quantities.kind import Series
from gasref.quantities.kinds import SignedWavenumber, Wavenumber
from gasref.quantities.series import first, last

Grid = Annotated[Wavenumber, Series("grid point", at_least=2, ascending=True)]
Offsets = Annotated[SignedWavenumber, Series("offset", at_least=2, ascending=True)]
ON_GRID = Series("grid point")
AT_OFFSETS = Series("offset")


def require_span(grid: Quantity, low: Quantity, high: Quantity) -> None:
    """Refuse a convolution that would run off the spectrum, since its edge would be wrong."""
    require(
        at_most(first(grid), low) & at_most(high, last(grid)),
        "grid",
        Message("equation.domain.grid_span"),
    )
