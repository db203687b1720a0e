"""A job for `gasref instrument fit` and `check`, with simulated spectra of a CO cell."""

from gasref.jobs.starters import _simulated_analyser as simulated
from gasref.jobs.starters.laboratory import heading_table, laboratory_key

COMMANDS = (
    "gasref instrument fit instrument.toml --out line-shape.json",
    "gasref instrument check instrument.toml control-1.csv --line-shape line-shape.json "
    "--history history.json",
)


def files(language: str = "en") -> dict[str, bytes]:
    comment = simulated.Comments(language)
    job = f"""\
{comment("instrument.about", stretch=simulated.STRETCH, asymmetry=simulated.ASYMMETRY)}
{laboratory_key(language)}
{simulated.measurement(comment)}
{comment("instrument.shapes")}
shapes = ["happ-genzel", "norton-beer-medium", "gaussian"]

{heading_table(language, "date")}
{simulated.conditions(comment)}
{simulated.spectrometer(comment)}
{comment("instrument.table")}
# line_shape = "shape.csv"

[cell]
spectra = ["cell-1.csv"]  {comment("instrument.spectra")}
"""
    cell, control = simulated.spectra("cell", 0.443, [1]), simulated.spectra("control", 0.443, [2])
    return {"instrument.toml": job.encode(), **cell, **control}
