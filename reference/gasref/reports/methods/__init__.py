"""The documents of a laboratory's own method."""
