"""The evidence that the equations and tables are right."""

from gasref.attestation.suite import Attestation, attest
from gasref.formats.validation_cases import load_cases

__all__ = ["Attestation", "attest", "load_cases"]
