"""What `gasref noise` and `gasref peaks` write and print."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from gasref.cli.saving import RECORD_FILE, deliver, record_path, report_path
from gasref.cli.terminal import print_table, say
from gasref.jobs.gc.noise import noise
from gasref.jobs.gc.peaks import peaks
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.records.output import new_dated_folder
from gasref.reports.document import Figure
from gasref.reports.gc.chromatogram_plots import noise_figure, peaks_figure

_DROP_LINES = {(True, True): "both", (True, False): "start", (False, True): "end"}


def run_noise(
    file: Path, options: dict[str, Any], out: Path | None, lang: str, *, as_json: bool, force: bool
) -> None:
    def compute() -> tuple[Record, Figure]:
        found = noise(file, **options)
        return found.record, noise_figure(found.chromatogram, found.noise, lang, png=True)

    _run("noise", compute, _display_noise, out, as_json=as_json, force=force)


def run_peaks(
    file: Path, options: dict[str, Any], out: Path | None, lang: str, *, as_json: bool, force: bool
) -> None:
    def compute() -> tuple[Record, Figure]:
        found = peaks(file, **options)
        return found.record, peaks_figure(found.chromatogram, found.peaks, lang, png=True)

    _run("peaks", compute, _display_peaks, out, as_json=as_json, force=force)


def _run(
    command: str,
    compute: Callable[[], tuple[Record, Figure]],
    display: Callable[[Record], None],
    out: Path | None,
    *,
    as_json: bool,
    force: bool,
) -> None:
    picture = f"{command}.png"
    if path := record_path(out, force=force) if out else None:
        report_path(path, picture, force=force)
    record, figure = compute()
    path = path or new_dated_folder(command) / RECORD_FILE
    plots = {report_path(path, picture, force=force): figure.image}
    deliver(record, path, display, as_json=as_json, force=force, reports=plots)


def _display_noise(record: Record) -> None:
    result, (baseline,) = record.results["noise"], record.tables["baseline"]
    unit = "" if result.unit == "1" else result.unit
    say(f"Noise = {stated_numbers(result.value, result.u)} {unit}".strip(), style="bold")
    say(
        f"Baseline from {baseline['start']:g} to {baseline['end']:g} s. The largest swing is "
        f"between {baseline['window_start']:.1f} and {baseline['window_end']:.1f} s."
    )
    excursions = record.tables["excursions"]
    say(f"Single excursions left out: {len(excursions) or 'none'}")
    if excursions:
        rows = ([*_times(row), f"{row['height']:+.3g}"] for row in excursions)
        print_table(["time, s", "start, s", "end, s", _headed("height", unit)], rows, range(4))


def _display_peaks(record: Record) -> None:
    if not (found := record.tables["peaks"]):
        say("No peak stands out of the noise.")
        return
    rows = (
        [
            str(number),
            *_times(row),
            stated_numbers(row["height"], row["u_height"]),
            stated_numbers(row["area"], row["u_area"]),
            _DROP_LINES.get((row["drop_at_start"], row["drop_at_end"]), ""),
        ]
        for number, row in enumerate(found, 1)
    )
    sizes = [_headed(name, found[0][f"{name}_unit"]) for name in ("height", "area")]
    print_table(["peak", "time, s", "start, s", "end, s", *sizes, "drop line"], rows, range(6))
    say("The uncertainties are from noise alone, and not from the choice of baseline.")


def _times(row: dict[str, Any]) -> list[str]:
    return [f"{row[key]:.2f}" for key in ("time", "start", "end")]


def _headed(name: str, unit: str) -> str:
    return name if unit in ("", "1") else f"{name}, {unit}"
