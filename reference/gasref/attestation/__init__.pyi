from .suite import Attestation, attest, load_cases

__all__ = ["Attestation", "attest", "load_cases"]
