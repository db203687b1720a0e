"""A laboratory's own method: formulas that are parsed, checked and evaluated, never executed."""
