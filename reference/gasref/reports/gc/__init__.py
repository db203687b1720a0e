"""The documents of gas chromatography."""
