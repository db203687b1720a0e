"""`gasref lines`."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from gasref.cli.terminal import console, print_json, print_table, say
from gasref.errors import InputError
from gasref.formats.line_lists.hitranonline import download
from gasref.formats.line_lists.joining import by_isotopologue
from gasref.formats.line_lists.reading import read_with_format
from gasref.quantities import arguments
from gasref.quantities.kinds import WavenumberOrZero
from gasref.records.output import check_free, write_whole
from gasref.records.recorder import recording
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import isotopologue_of, molecule_name, molecule_number

_LONGEST_TIMEOUT = 3600


def info(path: Path, *, as_json: bool, downloaded: bool | None = None) -> None:
    with recording("lines", {}) as recorder:
        try:
            lines, name = read_with_format(path)
        except InputError as error:
            if downloaded is False:
                raise InputError(f"{error}; --force downloads it again") from None
            raise
    rows = [_row(key, own) for key, own in by_isotopologue(lines).items()]
    if as_json:
        print_json(
            {
                "file": str(path),
                **({} if downloaded is None else {"downloaded": downloaded}),
                "format": name,
                "lines": len(lines),
                "low": float(lines.centre.min()),
                "high": float(lines.centre.max()),
                "isotopologues": rows,
                "warnings": list(recorder.warnings),
            }
        )
        return
    label = {None: "File", True: "Downloaded", False: "Already in the cache"}[downloaded]
    console().print(f"{label}: {path}", soft_wrap=True)
    say(f"{name} format, {len(lines)} line{'s' * (len(lines) > 1)}")
    headers = ["gas", "isotopologue", "lines", "from, cm-1", "to, cm-1", "intensity, cm", "bound"]
    print_table(headers, map(_cells, rows), numbers=range(2, 7))
    for warning in recorder.warnings:
        say(f"Warning: {warning}", style="yellow")


def cached(
    gas: str,
    span: str,
    folder: Path | None,
    *,
    server: str,
    api_key: str | None,
    timeout: float,
    retries: int,
    force: bool,
) -> tuple[Path, bool]:
    """The file of a gas and a range, and whether it had to be downloaded."""
    molecule, (low, high) = (
        molecule_number(gas),
        (float(end.m) for end in arguments.span("range", WavenumberOrZero, span)),
    )
    if not 0 < timeout <= _LONGEST_TIMEOUT:
        raise InputError(f"--timeout must be above 0 and at most {_LONGEST_TIMEOUT} s")
    folder = folder.expanduser() if folder else user_cache_path("gasref", appauthor=False)
    path = folder / f"{molecule_name(molecule)}_{low:.12g}-{high:.12g}.par"
    if path.is_file() and not force:
        return path, False
    check_free(path, force=force)
    body = download(
        molecule, low, high, server=server, api_key=api_key, timeout=timeout, retries=retries
    )
    write_whole(path, body, force=True)
    return path, True


def _row(key: tuple[int, int], lines: LineList) -> dict[str, Any]:
    species = isotopologue_of(*key)
    bound = float(lines.intensity_error[np.argmax(lines.intensity)])
    return {
        "gas": species.gas,
        "molecule": species.molecule,
        "isotopologue": species.number,
        "formula": species.formula,
        "lines": len(lines),
        "low": float(lines.centre.min()),
        "high": float(lines.centre.max()),
        "intensity_sum": math.fsum(lines.intensity.tolist()),
        "strongest_line_bound": None if math.isnan(bound) else bound,
    }


def _cells(row: dict[str, Any]) -> list[str]:
    bound = row["strongest_line_bound"]
    return [
        row["gas"],
        f"{row['isotopologue']} {row['formula']}",
        str(row["lines"]),
        f"{row['low']:.4f}",
        f"{row['high']:.4f}",
        f"{row['intensity_sum']:.4e}",
        "not stated" if bound is None else f"{100 * bound:.2g} %",
    ]
