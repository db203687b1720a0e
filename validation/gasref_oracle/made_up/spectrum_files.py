"""An evenly spaced spectrum from ``spectra.csv``, as JCAMP-DX, SPC and OPUS files."""

import math
import struct
from itertools import groupby, pairwise

from .tables import columns


def _points(table: str | bytes, descending: bool) -> tuple[str, list[float], list[float]]:
    header, xs, ys = columns(table)
    order = -1 if descending else 1
    return header[1].split()[0], xs[::order], ys[::order]


def _lettered(number: int, positive: str, negative: str = "") -> str:
    """Replace the sign and the first digit by one character."""
    digits = str(abs(number))
    return (negative if number < 0 else positive)[int(digits[0])] + digits[1:]


def _difdup(counts: list[int]) -> str:
    written = _lettered(counts[0], "@ABCDEFGHI", "@abcdefghi")
    for difference, run in groupby(b - a for a, b in pairwise(counts)):
        written += _lettered(difference, "%JKLMNOPQR", "%jklmnopqr")
        if (repeats := len(list(run))) > 1:
            written += _lettered(repeats, " STUVWXYZs")
    return written


def jcamp(
    table: str | bytes, form: str = "AFFN", y_factor: float = 1e-8, descending: bool = False
) -> str:
    """Write JCAMP-DX 4.24 in the form AFFN or DIFDUP, with y in whole multiples of ``y_factor``."""
    kind, xs, ys = _points(table, descending)
    counts = [round(y / y_factor) for y in ys]
    labels = {
        "TITLE": "Made-up spectrum",
        "JCAMP-DX": "4.24",
        "DATA TYPE": "INFRARED SPECTRUM",
        "ORIGIN": "simulated",
        "OWNER": "public domain",
        "XUNITS": "1/CM",
        "YUNITS": kind.upper(),
        "XFACTOR": 0.5,
        "YFACTOR": f"{y_factor:E}",
        "FIRSTX": xs[0],
        "LASTX": xs[-1],
        "NPOINTS": len(xs),
        "FIRSTY": f"{counts[0] * y_factor:.10G}",
        "XYDATA": "(X++(Y..Y))",
    }
    rows = [f"##{label}={value}" for label, value in labels.items()]
    if {"AFFN": False, "DIFDUP": True}[form]:
        # Each line starts with the last y of the one before, and a final line repeats the last y.
        starts = [*range(0, len(xs) - 1, 6), len(xs) - 1]
        rows += [f"{2 * xs[i]:.10g} {_difdup(counts[i : i + 7])}" for i in starts]
    else:
        for i in range(0, len(xs), 6):
            rows.append(" ".join([f"{2 * xs[i]:.10g}", *map(str, counts[i : i + 6])]))
    return "\r\n".join([*rows, "##END=", ""])


def _fixed_point(ys: list[float]) -> tuple[int, list[int]]:
    """Return SPC's exponent e, and integers that give y when multiplied by 2^(e - 32)."""
    exponent = math.frexp(max(map(abs, ys)))[1] + 2
    return exponent, [round(math.ldexp(y, 32 - exponent)) for y in ys]


def spc(
    table: str | bytes, layout: str = "new", floats: bool = False, descending: bool = False
) -> bytes:
    """Write Galactic SPC in the "new" or the "old" layout. Only the new one can hold floats."""
    kind, xs, ys = _points(table, descending)
    y_type, n = {"absorbance": 2, "transmittance": 128}.get(kind, 0), len(xs)
    exponent, counts = _fixed_point(ys)
    if {"new": False, "old": True}[layout]:
        header = struct.pack("<BBhfffBB", 0, 0x4D, exponent, n, xs[0], xs[-1], 1, y_type)
        words = [struct.pack("<hH", count >> 16, count & 0xFFFF) for count in counts]
        return header.ljust(256, b"\0") + b"".join(words)
    exponent = -128 if floats else exponent
    header = struct.pack("<BBBbIddIBB", 0, 0x4B, 0, exponent, n, xs[0], xs[-1], 1, 1, y_type)
    subheader = struct.pack("<Bb30x", 0, exponent)
    values = struct.pack(f"<{n}f", *ys) if floats else struct.pack(f"<{n}i", *counts)
    return header.ljust(512, b"\0") + subheader + values


def _opus_parameters(**parameters: int | float | str) -> bytes:
    block = b""
    for name, value in parameters.items():
        if isinstance(value, str):
            code = 2 if name in ("DAT", "TIM") else 3  # free text, or one of a list
            content = value.encode().ljust(len(value) // 4 * 4 + 4, b"\0")
        else:
            code = int(isinstance(value, float))
            content = struct.pack("<d" if code else "<i", value)
        block += struct.pack("<4shh", name.encode(), code, len(content) // 2) + content
    return block + b"END".ljust(8, b"\0")


def _opus_spectrum(code: int, xs: list[float], ys: list[float], scale: float) -> dict[int, bytes]:
    values = struct.pack(f"<{len(ys)}f", *(y / scale for y in ys))
    stored = struct.unpack(f"<{len(ys)}f", values)
    status = _opus_parameters(
        DPF=1,
        NPT=len(xs),
        FXV=xs[0],
        LXV=xs[-1],
        CSF=float(scale),
        MXY=max(stored) * scale,
        MNY=min(stored) * scale,
        DAT="01/01/2026",
        TIM="12:00:00.000 (GMT+0)",
        DXU="WN",
    )
    return {code: values, code | 0x10: status}


def opus(table: str | bytes, beams: bool = False, scale: float = 1.0) -> bytes:
    """Write absorbance or transmittance as Bruker OPUS, with the scaling factor ``scale``.

    With ``beams`` the file also has a sloping reference beam and the sample beam that fits it.
    """
    kind, xs, ys = _points(table, descending=True)
    code, name = {"absorbance": (0x100F, "AB"), "transmittance": (0x140F, "TR")}[kind]
    blocks = {0x30: _opus_parameters(PLF=name), **_opus_spectrum(code, xs, ys, scale)}
    if beams:
        reference = [0.4 + 0.2 * i / len(xs) for i in range(len(xs))]
        pairs = zip(reference, ys, strict=True)
        sample = [beam * (10**-y if kind == "absorbance" else y) for beam, y in pairs]
        blocks |= _opus_spectrum(0x407, xs, sample, 1) | _opus_spectrum(0x40B, xs, reference, 1)
    slots = 40
    directory, body = struct.pack("<3i", 0x3400, 3 * slots, 24), b""
    for code, block in blocks.items():
        directory += struct.pack("<3i", code, len(block) // 4, 24 + 12 * slots + len(body))
        body += block
    header = struct.pack("<4sd3i", b"\n\n\xfe\xfe", 920622.0, 24, slots, len(blocks) + 1)
    return header + directory.ljust(12 * slots, b"\0") + body
