"""What `gasref simulate` writes and prints."""

from pathlib import Path

from gasref.cli.saving import deliver
from gasref.cli.terminal import say
from gasref.formats.spectra.delimited import spectrum_csv
from gasref.jobs.ftir.simulate import Simulated
from gasref.records import Record
from gasref.records.output import check_free, new_dated_folder, write_whole


def destinations(out: Path, *, force: bool) -> tuple[Path, Path]:
    """The spectrum's file and the record's. A name with no ending is a folder."""
    spectrum = out / "spectrum.csv" if out.is_dir() or not out.suffix else out
    paths = spectrum, spectrum.with_suffix(".record.json")
    for path in paths:
        check_free(path, force=force)
    return paths


def deliver_spectrum(
    outcome: Simulated, paths: tuple[Path, Path] | None, *, as_json: bool, force: bool
) -> None:
    spectrum, record = paths or destinations(new_dated_folder("simulate"), force=force)
    write_whole(spectrum, spectrum_csv(outcome.spectrum), force=force)

    def display(record: Record) -> None:
        points, low, high = (record.results[key].value for key in ("points", "lowest", "highest"))
        say(f"Simulated {outcome.spectrum.y} from {low:.4g} to {high:.4g}, at {points} points.")
        say(f"Spectrum: {spectrum}")

    deliver(outcome.record, record, display, as_json=as_json, force=force)
