"""Runs `gasref convert`, and says how the file was understood."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gasref.cli.terminal import console, say
from gasref.errors import GasrefWarning, InputError
from gasref.formats.chromatograms.delimited import chromatogram_csv
from gasref.formats.chromatograms.reading import holds_chromatogram, read_chromatogram
from gasref.formats.spectra.delimited import spectrum_csv
from gasref.formats.spectra.reading import read_spectrum
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.records.output import check_free, new_dated_folder, write_whole
from gasref.spectroscopy.spectrum import Spectrum


def run(
    file: Path,
    out: Path | None,
    *,
    force: bool,
    of_spectrum: dict[str, Any],
    of_chromatogram: dict[str, Any],
    **reading: Any,
) -> None:
    if out:
        out = out / f"{file.stem}.csv" if out.is_dir() else out
        _check_not_an_input(out, file, of_spectrum["background"])
        check_free(out, force=force)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", GasrefWarning)
        if any(of_chromatogram.values()) or holds_chromatogram(file, **reading):
            _check_not_given(file, of_spectrum)
            chromatogram = read_chromatogram(file, **of_chromatogram, **reading)
            content, lines = chromatogram_csv(chromatogram), _about_chromatogram(chromatogram)
        else:
            spectrum = read_spectrum(file, **of_spectrum, **reading)
            content, lines = spectrum_csv(spectrum), _about_spectrum(spectrum)
    out = out or new_dated_folder("convert") / f"{file.stem}.csv"
    write_whole(out, content, force=force)
    for line in lines:
        say(line)
    for warning in caught:
        console().print(f"Warning: {warning.message}", style="yellow", soft_wrap=True)
    console().print(f"Written: {out}", soft_wrap=True)


def _check_not_an_input(out: Path, *inputs: Path | None) -> None:
    if out.exists() and any(each and each.exists() and out.samefile(each) for each in inputs):
        raise InputError(f"{out} is the file being read; give another --out")


def _check_not_given(file: Path, of_spectrum: dict[str, Any]) -> None:
    if name := next((name for name, value in of_spectrum.items() if value), None):
        raise InputError(
            f"{file} is read as a chromatogram, and --{name.replace('_', '-')} is for spectra; "
            "a chromatogram takes --time-unit and --signal-unit"
        )


def _about_spectrum(spectrum: Spectrum) -> list[str]:
    x = spectrum.wavenumbers
    gaps = np.count_nonzero(~np.isfinite(spectrum.values))
    label = spectrum.y_label
    own_word = f" ({label!r})" if label and label.lower() != spectrum.y else ""
    return [
        f"x: {len(x)} points, {x[0]:.8g} to {x[-1]:.8g} cm⁻¹" + f", {gaps} gaps" * bool(gaps),
        f"y: {spectrum.y or 'not stated'}{own_word}",
        *_about(spectrum.metadata),
    ]


def _about_chromatogram(chromatogram: Chromatogram) -> list[str]:
    x = chromatogram.times
    return [
        f"x: {len(x)} points, {x[0]:.8g} to {x[-1]:.8g} s",
        f"y: signal, {f'in {chromatogram.unit}' if chromatogram.unit else 'unit not stated'}",
        *_about(chromatogram.metadata),
    ]


def _about(metadata: Mapping[str, str]) -> list[str]:
    return [f"{key.replace('_', ' ')}: {value}" for key, value in metadata.items()]
