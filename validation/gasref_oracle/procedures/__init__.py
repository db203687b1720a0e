"""Whole procedures in mpmath, from plain numbers to plain results.

An argument may be an int, a float, a decimal string or an mpmath number. A float stands for the
shortest decimal that prints it. Results are mpmath numbers, which ``float`` converts.
"""
