"""The condition numbers at which the grades of tasks begin.

The cross-check applies them and its report states them, so they lie in the lower of the two layers.
"""

MODERATE = 1e3
ILL_CONDITIONED = 1e6
