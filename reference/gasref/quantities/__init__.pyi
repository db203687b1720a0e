from .budgets import Budget, Contribution, budget
from .functions import exp, lg, ln, sqrt
from .inputs import (
    correlate,
    correlation,
    type_a,
    type_a_line,
    type_a_together,
    type_b,
)
from .rounding import stated
from .sampling import MonteCarloCheck, monte_carlo
from .units import Quantity
from .values import Q

__all__ = [
    "Budget",
    "Contribution",
    "MonteCarloCheck",
    "Q",
    "Quantity",
    "budget",
    "correlate",
    "correlation",
    "exp",
    "lg",
    "ln",
    "monte_carlo",
    "sqrt",
    "stated",
    "type_a",
    "type_a_line",
    "type_a_together",
    "type_b",
]
