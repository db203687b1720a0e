"""Spectra: SPC, OPUS, OMNIC, JCAMP-DX and delimited text."""
