"""What `gasref simulate` prints and writes."""

from gasref.formats.spectra.delimited import spectrum_csv
from gasref.jobs.ftir.simulate import Simulated
from gasref.messages import Digits, Wording
from gasref.records import Record
from gasref.reports.document import Block, Paragraph
from gasref.reports.words import Words

SPECTRUM_FILE = "spectrum.csv"


def summary(record: Record, wording: Wording) -> list[Block]:
    """Return the range of the spectrum's values, and their number."""
    words = Words("simulate_summary", wording)
    low, high = (Digits(record.results[key].value, ".4g") for key in ("lowest", "highest"))
    points = record.results["points"].value
    kind = words(f"kind.{record.options['y']}")
    return [Paragraph(words("simulated", kind=kind, low=low, high=high, points=points))]


def files(outcome: Simulated) -> dict[str, bytes]:
    """Return what is saved beside the record."""
    return {SPECTRUM_FILE: spectrum_csv(outcome.spectrum)}
