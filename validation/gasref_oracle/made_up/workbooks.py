"""A workbook of tasks, filled in from small programs in which a fault can be planted."""

import io
import math
import re
import statistics
import zipfile
from collections.abc import Callable, Mapping

from .tables import with_cells


def gas_mass(
    book: bytes,
    style: str = ".4g",
    molar_mass: float = 44.097,
    zero: float = 273,
    scale: float = 1,
    changes: Mapping[str, str] | None = None,
) -> bytes:
    """Equation (3) of mp853 with propane built in. It refuses conditions outside clause 3."""

    def program(given: list[float]) -> list[str]:
        volume, pressure, _, percent, celsius, split = given
        if not (15 <= celsius <= 25 and 84e3 <= pressure <= 106e3 and 0.3 <= percent <= 1):
            return ["refused"]
        mass = volume * 0.01 * pressure * molar_mass * percent / 8.314e6 / (celsius + zero) / split
        return [format(mass * scale, style)]

    return with_cells(_filled(book, program), changes or {})


def repeatability(book: bytes) -> bytes:
    """Equation (8) of mp853 to two decimals. It refuses fewer than 5 or more than 10 areas."""

    def program(areas: list[float]) -> list[str]:
        spread = 100 * statistics.stdev(areas) / statistics.mean(areas)
        return [f"{spread:.2f}" if 5 <= len(areas) <= 10 else "refused"]

    return _filled(book, program)


def intensity_without_emission(book: bytes) -> bytes:
    """Equation (3) of cheng2013 without its last factor."""

    def program(given: list[float]) -> list[str]:
        intensity, _, energy, kelvins, reference_sum, own_sum = given
        population = math.exp(-1.4388 * energy * (1 / kelvins - 1 / 296))
        return [repr(intensity * reference_sum / own_sum * population)]

    return _filled(book, program)


def concentration(
    book: bytes,
    molar_mass: float = 28.01,
    lost_freedom: int = 1,
    offset: float = 0.4,
    volume_decimals: int = 15,
    least: float = 20,
    most: float = 2,
    words: tuple[str, str] = ("no", "yes"),
) -> bytes:
    """A made-up method: a molar volume, a concentration, a relative deviation and a verdict."""

    def program(given: list[float]) -> list[str]:
        *readings, pressure, celsius = given
        volume, mean = 8.314462618 * (celsius + 273.15) / pressure, statistics.mean(readings)
        mass = mean * molar_mass / round(volume, volume_decimals) + offset
        variance = sum((x - mean) ** 2 for x in readings) / (len(readings) - lost_freedom)
        spread = 100 * math.sqrt(variance) / mean
        verdict = words[mass >= least and spread <= most]
        return [f"{volume:.3f}", f"{mass:.6g}", f"{spread:.3f}", verdict]

    return _filled(book, program)


def _filled(book: bytes, program: Callable[[list[float]], list[str]]) -> bytes:
    """The numbers of a row are its inputs, and its empty coloured cells take the answers."""
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        sheet = archive.read("xl/worksheets/sheet1.xml").decode()
    cells: dict[str, str] = {}
    for row in re.findall(r"<row .*?</row>", sheet):
        if places := re.findall(r'<c r="(\w+)" s="\d+"/>', row):
            given = re.findall(r'<c r="\w+"(?: s="\d+")?><v>([^<]+)</v>', row)
            cells |= zip(places, program(list(map(float, given))), strict=True)
    return with_cells(book, cells)
