"""The defaults of a cross-check. They stand apart so that the help can show them without numpy."""

SEED = 0
COUNT = 12
TOLERANCE = 1e-9
# In seconds.
TIMEOUT = 30.0
