"""`gasref lines`: what a line list holds, and its download into a cache.

Neither makes a record, and `fetch` writes a file, so they are not registered for replay.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from gasref.errors import InputError
from gasref.formats.line_lists.broadeners import OFFERED
from gasref.formats.line_lists.hapi import header_for
from gasref.formats.line_lists.hitranonline import download
from gasref.formats.line_lists.joining import by_isotopologue
from gasref.formats.line_lists.reading import read_with_format
from gasref.messages import Listed, Message
from gasref.quantities import arguments
from gasref.quantities.kinds import WavenumberOrZero
from gasref.records.output import check_free, write_whole
from gasref.records.recorder import recording
from gasref.spectroscopy.balance import AIR, NITROGEN, Balance
from gasref.spectroscopy.broadening import listed_broadeners
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.molecules import isotopologue_of, molecule_name, molecule_number

_LONGEST_TIMEOUT = 3600
_MOST_RETRIES = 8


@dataclass(frozen=True)
class Contents:
    """What a line list holds.

    Attributes:
        file: Its path.
        format: "HITRAN", "HAPI" or "GEISA".
        lines: The number of usable lines.
        low: The lowest centre, in cm⁻¹.
        high: The highest centre, in cm⁻¹.
        isotopologues: One row for each.
        warnings: Those of reading it.
        downloaded: Whether `fetch` had to download it. None for any other file.
    """

    file: Path
    format: str
    lines: int
    low: float
    high: float
    isotopologues: list[dict[str, Any]]
    warnings: list[Message]
    downloaded: bool | None = None


def info(file: Path) -> Contents:
    """Do what `gasref lines info` does."""
    with recording("lines", {}) as recorder:
        lines, name = read_with_format(file)
    rows = [_row(key, own) for key, own in by_isotopologue(lines).items()]
    low, high = float(lines.centre.min()), float(lines.centre.max())
    return Contents(file, name, len(lines), low, high, rows, list(recorder.warnings.values()))


def fetch(
    gas: str,
    span: str,
    *,
    cache: Path | None = None,
    server: str = "https://hitran.org",
    api_key: str | None = None,
    timeout: float = 60.0,
    retries: int = 2,
    force: bool = False,
    balance: Sequence[str] = (),
) -> Contents:
    """Do what `gasref lines fetch` does. `span` is LOW:HIGH in cm⁻¹, and `timeout` is in s.

    With `balance`, the widths in those gases are asked for too, and kept as a HAPI table.
    """
    molecule = molecule_number(gas)
    low, high = (float(end.m) for end in arguments.span("range", WavenumberOrZero, span))
    if not 0 < timeout <= _LONGEST_TIMEOUT:
        raise InputError(Message("line_lists.fetch.bad_timeout", most=_LONGEST_TIMEOUT))
    if not 0 <= retries <= _MOST_RETRIES:
        raise InputError(Message("line_lists.fetch.bad_retries", most=_MOST_RETRIES))
    folder = cache.expanduser() if cache else user_cache_path("gasref", appauthor=False)
    gases = _broadeners(balance)
    extra = [name for each in gases for name in OFFERED[each]]
    stem = "_".join([molecule_name(molecule), f"{low:.12g}-{high:.12g}", *gases])
    path = folder / f"{stem}.{'data' if extra else 'par'}"
    if path.is_file() and not force:
        try:
            return _fetched(path, gases, downloaded=False)
        except InputError as error:
            raise InputError(Message("line_lists.fetch.bad_cache", problem=error)) from None
    check_free(path, force=force)
    body = download(
        molecule,
        low,
        high,
        server=server,
        api_key=api_key,
        timeout=timeout,
        retries=retries,
        extra=extra,
    )
    if extra:
        write_whole(path.with_suffix(".header"), header_for(extra), force=True)
    write_whole(path, body, force=True)
    return _fetched(path, gases, downloaded=True)


def _broadeners(balances: Sequence[str]) -> list[str]:
    """The gases to ask for. Air's widths always come, and serve for nitrogen."""
    gases: set[str] = set()
    for text in balances:
        # Here a list needs no shares.
        names = [text] if "%" in text or "=" in text else text.split(",")
        gases.update(gas for name in names for gas in Balance.of(name).gases)
    if others := sorted(gases - {AIR, NITROGEN, *OFFERED}):
        raise InputError(Message("balance.not_offered", gas=others[0], known=Listed(OFFERED)))
    return sorted(gases & OFFERED.keys())


def _fetched(path: Path, gases: Sequence[str], *, downloaded: bool) -> Contents:
    found = info(path)
    listed = {gas for row in found.isotopologues for gas in row["broadeners"]}
    notes = [Message("balance.none_sent", gas=gas) for gas in gases if gas not in listed]
    return replace(found, downloaded=downloaded, warnings=[*found.warnings, *notes])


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
        "broadeners": listed_broadeners(lines),
    }
