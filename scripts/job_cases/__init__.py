"""Writes the cases under validation/cases/jobs/computed/, with their values from the oracle.

Run it as `python -m scripts.job_cases [NAME…]`. It imports nothing of gasref.
"""
