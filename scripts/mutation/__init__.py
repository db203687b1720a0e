"""Changes gasref's code one place at a time, in memory only, and sees whether a case fails.

docs/mutation.md describes the method. It needs `fork`, so it does not run on Windows.
"""
