"""The documents of gasref's own validation."""
