"""The documents of a cross-check of another program."""
