"""What a record says of a laboratory's own method, and the verdict by its limits."""

import hashlib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from gasref.errors import warn
from gasref.formats.method_file import MethodFile
from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.functions import clearly_less
from gasref.quantities.uncertain import labelled, nominal, standard_deviation
from gasref.quantities.values import convert
from gasref.records.record import Rows

# A limit that lies closer to a result than this many standard uncertainties gets a warning.
_COVERAGE_FACTOR = 2


def description(file: MethodFile) -> dict[str, Any]:
    """Return the file's text, and its parts as the reports show them."""
    method = file.method
    return {
        "title": file.title,
        "source": file.source,
        "text": file.text,
        "sha256": text_digest(file),
        "inputs": [{"name": name, **asdict(each)} for name, each in method.inputs.items()],
        "constants": [{"name": name, "typed": text} for name, text in file.constants.items()],
        "results": [{"name": name, **asdict(each)} for name, each in method.results.items()],
        "limits": [{"name": name, **dict(each)} for name, each in file.limits.items()],
        "examples": [asdict(each) for each in file.examples],
    }


def text_digest(file: MethodFile) -> str:
    """Return the SHA-256 of the text in UTF-8 with LF, however the file was saved."""
    return hashlib.sha256("\n".join(file.text.splitlines()).encode()).hexdigest()


def limit_rows(file: MethodFile, known: Mapping[str, Quantity]) -> Rows:
    """Hold each result against its limits, unrounded. Both ends belong to the allowed range."""
    rows = []
    for name, limit in file.limits.items():
        unit = file.method.unit(name)
        for side, text in ((side, text) for side, text in limit if text is not None):
            end = convert(known[text] if text in known else Q(text), unit).magnitude
            margins = (known[name].magnitude - end) * (1 if side == "at_least" else -1)
            for label, margin in labelled(name, margins):
                rows.append(_limit_row(label, side, margin, end, unit))
    return rows


def _limit_row(label: str, side: str, margin: Any, end: Any, unit: str) -> dict[str, Any]:
    limit = float(nominal(end))
    value = limit + float(nominal(margin)) * (1 if side == "at_least" else -1)
    if abs(nominal(margin)) < _COVERAGE_FACTOR * standard_deviation(margin):
        warn(Message("methods.near_limit", name=label, k=_COVERAGE_FACTOR))
    beyond = clearly_less(value, limit) if side == "at_least" else clearly_less(limit, value)
    row = {"result": label, "side": side, "limit": limit, "value": value, "unit": unit}
    return row | {"met": not beyond}
