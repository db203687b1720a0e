"""The answers of a faulty program to a cross-check, made from the reference answers."""

import csv
import io
import struct

from .tables import text


def spoiled(
    reference: str | bytes,
    factor: float = 1.0,
    digits: int = 17,
    single: bool = False,
    leave_out: int = 0,
) -> str:
    """Scale each answer, round it to single precision or to fewer digits, or drop the first few."""
    written = io.StringIO()
    writer = csv.writer(written)
    writer.writerow(["id", "output", "value", "unit"])
    for row in list(csv.DictReader(text(reference).lstrip("\ufeff").splitlines()))[leave_out:]:
        value = float(row["value"]) * factor
        if single:
            (value,) = struct.unpack("f", struct.pack("f", value))
        writer.writerow([row["id"], row["output"], f"{value:.{digits}g}", row["unit"]])
    return written.getvalue()
