from .readings import Conditions, Detector, Limits, Readings, Settings, Solution
from .sequence import Verification, verify

__all__ = [
    "Conditions",
    "Detector",
    "Limits",
    "Readings",
    "Settings",
    "Solution",
    "Verification",
    "verify",
]
