"""The commands of FTIR analysis."""
