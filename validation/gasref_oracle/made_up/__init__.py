"""Small made-up inputs with a known truth, in plain floats and with seeded noise.

``lines.par``, ``spectra.csv`` and ``chromatograms.csv`` make a file from plain arguments. The
writers of the other formats take that file, as text or bytes, as their first argument.
"""
