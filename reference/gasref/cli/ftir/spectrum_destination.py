"""Where `gasref simulate` puts its files."""

from pathlib import Path

from gasref.cli.destination import Destination
from gasref.records.attachments import RECORD_FILE
from gasref.reports.ftir.simulate_summary import SPECTRUM_FILE


class SpectrumDestination(Destination):
    """`out` names the spectrum, or a folder if it has no suffix. The record is named after it."""

    def path(self, name: str, out: Path) -> Path:
        spectrum = out / SPECTRUM_FILE if out.is_dir() or not out.suffix else out
        return spectrum.with_suffix(".record.json") if name == RECORD_FILE else spectrum
