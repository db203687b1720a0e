"""The saved calibration of a prism spectrometer."""

from pathlib import Path

from pydantic import ConfigDict

from gasref.formats.saved.envelope import SavedFile
from gasref.procedures.prism.calibration import Calibration
from gasref.version import __version__


class _CalibrationFile(SavedFile):
    model_config = ConfigDict(strict=True)

    KIND = "prism-calibration"
    MADE_BY = "gasref calibrate"

    written_by: str
    calibration: Calibration


def calibration_json(calibration: Calibration) -> bytes:
    return _CalibrationFile(written_by=f"gasref {__version__}", calibration=calibration).to_bytes()


def read_calibration(path: str | Path) -> Calibration:
    """Read a saved prism calibration, written by this or an earlier release.

    Args:
        path: The `calibration.json` that `gasref calibrate` wrote.

    Returns:
        The calibration.

    Raises:
        InputError: If the file is of another kind, or was edited or damaged.
    """
    return _CalibrationFile.read(path).calibration
