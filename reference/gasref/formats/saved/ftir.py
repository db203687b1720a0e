"""What a laboratory keeps for certifying mixtures: a line shape, its checks, and factors K."""

from pathlib import Path
from typing import Literal

from gasref.formats.files import read_bytes
from gasref.formats.saved.envelope import SavedFile, SavedPart
from gasref.formats.spectra.line_shape import read_line_shape
from gasref.procedures.certification.factors import Factors
from gasref.procedures.certification.setup import Setup
from gasref.procedures.certification.stability import Outcome
from gasref.spectroscopy.instrument import Instrument


class Origin(SavedPart):
    """The record of the calculation that made a file."""

    created: str
    software: str
    software_digest: str
    record_digest: str


class LineShapeFile(SavedFile):
    """A fitted line shape, in `setup`. `initial` is χ_init of (4), in mol/mol.

    `spectra` are the digests of the spectra that were fitted. Format 1 has none.
    """

    KIND = "line-shape"
    MADE_BY = "gasref instrument fit"
    FORMAT = 2

    origin: Origin
    setup: Setup
    initial: float
    spectra: tuple[str, ...] = ()


class FactorFile(SavedFile):
    """The factors K, with the calibration's `warnings` as pairs of English and Russian."""

    KIND = "k-factors"
    MADE_BY = "gasref kfactor"
    FORMAT = 2

    origin: Origin
    warnings: tuple[tuple[str, str], ...]
    factors: Factors
    # The certified value of each point, as it was typed.
    typed: tuple[str, ...] = ()


class Check(SavedPart):
    """One control measurement: mole fractions in mol/mol, and the signed `drift` in %.

    `line_shape` is the checksum of that file, and `spectra` are the spectra's digests.
    """

    date: str
    line_shape: str
    spectra: tuple[str, ...]
    initial: float
    control: float
    drift: float
    outcome: Outcome


class HistoryFile(SavedFile):
    """The control measurements of one instrument."""

    KIND = "check-history"
    MADE_BY = "gasref instrument check"

    instrument: str
    checks: tuple[Check, ...]


def read_factors(path: str | Path) -> Factors:
    """Read the correction factors K that `gasref kfactor` saved.

    Args:
        path: The JSON file.

    Returns:
        The factors, with the conditions for which they hold.

    Raises:
        InputError: The file is of another kind, or was edited or damaged.
    """
    return FactorFile.read(path).factors


def line_shape_kind(path: str | Path) -> Literal["saved", "table"]:
    """Tell whether a file is JSON, as `gasref instrument fit` saves it, or else a table."""
    start = read_bytes(path)[:64].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return "saved" if start.startswith(b"{") else "table"


def read_instrument(path: str | Path) -> Instrument:
    """Read an instrument line shape from a file.

    Args:
        path: The JSON file that `gasref instrument fit` saved, or a table of the offset from the
            line centre (in cm⁻¹, or in its header's unit) and the response.

    Returns:
        The instrument, for simulating or fitting spectra.

    Raises:
        InputError: The file is neither of these, or is damaged.
    """
    if line_shape_kind(path) == "saved":
        return LineShapeFile.read(path).setup.line_shape.instrument()
    return Instrument("tabulated", table=read_line_shape(path))
