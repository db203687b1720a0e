"""The documents of FTIR analysis."""
