"""Reads a run of an Inficon Micro GC Fusion (.fusion-data), which is JSON."""

import json
import re
from typing import Any

import numpy as np

from gasref.errors import InputError
from gasref.formats.chromatograms.stored import StoredChromatogram
from gasref.formats.parts import Part, choose
from gasref.formats.spectra.stored import checked_count, stated
from gasref.messages import Message
from gasref.procedures.chromatogram.trace import VendorPeak


def is_fusion(text: str) -> bool:
    return text.lstrip().startswith("{") and '"detectors"' in text and '"nValuesPerSecond"' in text


def parse_fusion(text: str, part: Part) -> StoredChromatogram:
    try:
        run = json.loads(text)
        names = sorted(run["detectors"])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(Message("gc_files.fusion.damaged")) from None
    # A detector is named as "moduleA:tcd", and people say "module A" or "A".
    short = re.sub(r"^module|\s", "", str(part), flags=re.IGNORECASE).casefold()
    meant = [name for name in names if str(name).casefold().startswith(f"module{short}:")]
    name = names[choose(meant[0] if len(meant) == 1 else part, names, "chromatograms")]
    try:
        detector = run["detectors"][name]
        signal = np.array(detector["values"], dtype=float)
        rate = float(detector["nValuesPerSecond"])
        expected = int(detector.get("nValuesExpected", len(signal)))
        rows = (detector.get("analysis") or {}).get("peaks") or []
        # A component that was not found has a row of no width.
        peaks = [_peak(row) for row in rows if row.get("area") or row.get("height")]
        metadata = stated(
            format="Fusion",
            sample=str((run.get("annotations") or {}).get("name") or ""),
            detector=name,
            injected=str(run.get("runTimeStamp") or ""),
        )
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError):
        raise InputError(Message("gc_files.fusion.damaged")) from None
    if signal.ndim != 1 or not rate > 0:
        raise InputError(Message("gc_files.fusion.damaged"))
    if expected != len(signal):
        raise InputError(
            Message("gc_files.export.point_count", claimed=expected, count=len(signal))
        )
    checked_count(len(signal))
    times = np.arange(len(signal), dtype=np.float64) / rate
    return StoredChromatogram(times, signal, "s", "", metadata, peaks)


def _peak(row: dict[str, Any]) -> VendorPeak:
    start, end, area, height = (
        None if row.get(key) is None else float(row[key])
        for key in ("start", "end", "area", "height")
    )
    mark = "manual" if row.get("isManual") else ""
    return VendorPeak(float(row["top"]), start, end, area, height, str(row.get("label", "")), mark)
