from . import (
    attestation,
    equations,
    formats,
    jobs,
    messages,
    procedures,
    quantities,
    records,
    spectroscopy,
    standards,
)
from .errors import DomainError, FitError, GasrefError, GasrefWarning, InputError
from .quantities import Q, stated
from .version import __version__

__all__ = [
    "DomainError",
    "FitError",
    "GasrefError",
    "GasrefWarning",
    "InputError",
    "Q",
    "__version__",
    "attestation",
    "equations",
    "formats",
    "jobs",
    "messages",
    "procedures",
    "quantities",
    "records",
    "spectroscopy",
    "standards",
    "stated",
]
