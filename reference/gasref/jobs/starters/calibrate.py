"""Made-up drum readings of real lines, for a rock-salt prism."""

from gasref.messages import Message

COMMANDS = (
    "gasref calibrate points.csv --method II --prism NaCl --out result",
    "gasref prism convert result/calibration.json --reading 1250",
)

_HEADER = "wavenumber,reading_1,reading_2,reading_3\n"
_LINES = (
    1339.7, 1375.7, 1395.6, 1419.6, 1458.6, 1490.6, 1522.6, 1559.6,
    1617.6, 1636.6, 1684.6, 1717.6, 1750.5, 1793.5, 1829.5, 1869.5,
)  # fmt: skip


def files(language: str = "en") -> dict[str, bytes]:
    from random import Random

    noise = Random(1955)
    comment = Message("prism_points.starter").text(language)
    rows = [*(f"# {line}\n" for line in comment.splitlines()), _HEADER]
    for line in _LINES:
        exact = 1500 - 5.9e8 / (line**2 + 3e4)
        readings = (f"{exact + 0.8 * (noise.random() - 0.5):.1f}" for _ in range(3))
        rows.append(f"{line},{','.join(readings)}\n")
    return {"points.csv": "".join(rows).encode()}
