"""The commands of gas chromatography."""
