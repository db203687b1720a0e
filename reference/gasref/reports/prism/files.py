"""The files that `gasref calibrate` writes beside its record."""

from gasref.formats.saved.prism import calibration_json
from gasref.formats.tables.writing import table_csv
from gasref.jobs.prism.calibrate import Calibrated
from gasref.reports.document import Document, Figure
from gasref.reports.prism.calibration import calibration_report
from gasref.reports.prism.calibration_plots import overview

NAMES = ("calibration.json", "table.csv", "calibration.png", "report.pdf")
_COLUMNS = ("reading", "wavenumber", "u", "extrapolated", "difference", "difference_extrapolated")


def files(outcome: Calibrated, language: str) -> dict[str, Document | Figure | bytes]:
    found, record = outcome.calibration, outcome.record
    rows = ([row[key] for key in _COLUMNS] for row in record.tables["calibration"])
    contents: tuple[Document | Figure | bytes, ...] = (
        calibration_json(found),
        table_csv(_COLUMNS, rows),
        overview(found, language, png=True),
        calibration_report(record, found, language),
    )
    return dict(zip(NAMES, contents, strict=True))
