"""HITRAN's molecules and isotopologues: names, masses and partition sums."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.polynomial import Polynomial

from gasref.equations import cheng2013
from gasref.errors import InputError, unknown_name, warn
from gasref.locations import STANDARDS
from gasref.messages import Digits, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import single
from gasref.quantities.kinds import Temperature
from gasref.quantities.uncertain import nominal
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.spectrum import Floats
from gasref.standards import table
from gasref.standards.files import StoredFile, read_toml
from gasref.tracing import Remembered

_LOOK_ALIKES = str.maketrans("СОНРВІЅсонрвіѕе", "COHPBIScohpbise")
_CUBIC_WARNING_LEVEL = 0.005


@dataclass(frozen=True)
class Isotopologue:
    """`mass` is in u. `abundance` is the share that HITRAN's intensities include."""

    gas: str
    molecule: int
    number: int
    global_id: int
    formula: str
    abundance: float
    mass: float
    linear: bool


@dataclass(frozen=True)
class CubicFit:
    """a, b, c and d of cheng2013 (4) from `low` to `high` in K, and their relative error."""

    low: float
    high: float
    coefficients: tuple[float, ...]
    largest_error: float


class _Tips(StoredFile):
    edition: str
    origin: str
    sums: dict[int, list[float]]


def molecule_number(name: str) -> int:
    """Look up HITRAN's number of a molecule.

    Args:
        name: The formula, as chemists write it or all in one letter case: "HCl", "hcl".

    Returns:
        The number, such as 5 for CO.
    """
    numbers = {each[1].gas: molecule for molecule, each in molecules().items()}
    typed = unicodedata.normalize("NFKC", name).strip().translate(_LOOK_ALIKES)
    for gas, number in numbers.items():
        if typed in (gas, gas.lower(), gas.upper()):
            return number
    # Mixed case means something: Co is cobalt and Hf is hafnium.
    for gas in numbers:
        if typed.lower().replace("0", "o").replace("1", "l") == gas.lower():
            unknown = Message("cross_section.unknown.gas")
            raise InputError(
                Message("common.unknown.nearest", unknown=unknown, name=repr(name), nearest=gas)
            )
    raise unknown_name("cross_section.unknown.gas", typed, numbers)


def molecule_name(number: int) -> str:
    return isotopologue_of(number, 1).gas


def is_linear(number: int) -> bool:
    return isotopologue_of(number, 1).linear


def isotopologue_mass(molecule: int, isotopologue: int) -> Quantity:
    """The mass of one molecule."""
    return Q(isotopologue_of(molecule, isotopologue).mass, "u")


def lines_of(lines: LineList, gas: str) -> LineList:
    """Select the lines of one gas.

    Args:
        lines: A line list of any gases.
        gas: The formula, such as "CO".

    Returns:
        A line list, which may be empty.
    """
    return lines.select(lines.molecule == molecule_number(gas))


def partition_sum(
    molecule: int,
    isotopologue: int,
    temperature: Quantity,
    method: Literal["tips", "cubic"] = "tips",
) -> float:
    """Calculate the total internal partition sum of an isotopologue.

    Args:
        molecule: HITRAN's number of the molecule.
        isotopologue: Its number within the molecule, from 1.
        temperature: Such as "296 K". Its uncertainty is not used.
        method: "tips" interpolates the TIPS table, and "cubic" uses cheng2013 (4).

    Returns:
        The sum, a pure number.

    Raises:
        InputError: If the temperature is outside the table. Nothing is extrapolated.
    """
    if method not in ("tips", "cubic"):
        raise unknown_name("cross_section.unknown.partition", str(method), ("tips", "cubic"))
    species = isotopologue_of(molecule, isotopologue)
    kelvin = _kelvin(species, temperature)
    if method == "tips":
        return float(_interpolated(species, np.array([kelvin]))[0])
    fit = cubic_fit(molecule, isotopologue, temperature)
    if fit.largest_error > _CUBIC_WARNING_LEVEL:
        error = Digits(100 * fit.largest_error, ".2g")
        warn(
            Message(
                "cross_section.partition.cubic_error",
                formula=species.formula,
                error=error,
                low=Digits(fit.low),
                high=Digits(fit.high),
            )
        )
    a, b, c, d = (Q(value) / Q(1, "K") ** power for power, value in enumerate(fit.coefficients))
    return float(cheng2013.partition_sum(Q(kelvin, "K"), a, b, c, d).magnitude)


def cubic_fit(molecule: int, isotopologue: int, temperature: Quantity) -> CubicFit:
    """Fit the cubic of cheng2013 (4) to the partition sum, in the interval around a temperature.

    A temperature at which two intervals meet belongs to the lower one.

    Args:
        molecule: HITRAN's number of the molecule.
        isotopologue: Its number within the molecule, from 1.
        temperature: Such as "296 K". Its uncertainty is not used.

    Returns:
        The interval in K, the four coefficients and the largest relative error against TIPS.
    """
    species = isotopologue_of(molecule, isotopologue)
    kelvin = _kelvin(species, temperature)
    intervals = table("cheng2013.temperature-intervals")
    lows, highs = (intervals.column(end).m_as("K").tolist() for end in ("low", "high"))
    for low, high in zip(lows, highs, strict=True):
        if low <= kelvin <= high:
            return _fitted(species, low, min(high, float(tabulated_sums(species)[0][-1])))
    raise InputError(
        Message(
            "cross_section.partition.cubic_range",
            low=Digits(lows[0]),
            high=Digits(highs[-1]),
            kelvin=Digits(kelvin),
        )
    )


def molecules() -> dict[int, dict[int, Isotopologue]]:
    """Every isotopologue, by the molecule's number and then by its own."""
    return _catalogue().get()


def isotopologue_of(molecule: int, number: int) -> Isotopologue:
    known = molecules().get(molecule)
    if known is None:
        raise InputError(Message("cross_section.unknown.molecule", number=molecule))
    if number not in known:
        raise InputError(
            Message(
                "cross_section.unknown.isotopologue",
                number=number,
                gas=known[1].gas,
                count=len(known),
            )
        )
    return known[number]


@cache
def _catalogue() -> Remembered[dict[int, dict[int, Isotopologue]]]:
    def read() -> dict[int, dict[int, Isotopologue]]:
        stored = table("molecules")
        found: dict[int, dict[int, Isotopologue]] = {}
        for row in zip(*(stored.cells(column.name) for column in stored.columns), strict=True):
            gas, molecule, number, global_id, formula, abundance, mass, shape = row
            found.setdefault(int(molecule), {})[int(number)] = Isotopologue(
                gas=gas,
                molecule=int(molecule),
                number=int(number),
                global_id=int(global_id),
                formula=formula,
                abundance=float(abundance),
                mass=float(mass),
                linear=shape == "linear",
            )
        return found

    return Remembered(read)


@cache
def _tips(molecule: int, gas: str) -> _Tips:
    return read_toml(STANDARDS / "tips" / f"{molecule:02}-{gas}.toml", _Tips)


@cache
def tabulated_sums(species: Isotopologue) -> tuple[Floats, Floats]:
    """The temperatures in K, and the sums of TIPS there."""
    sums = np.array(_tips(species.molecule, species.gas).sums[species.number])
    return np.maximum(10.0 * np.arange(len(sums)), 1.0), sums


def _kelvin(species: Isotopologue, temperature: Quantity) -> float:
    # The rounding keeps 226.85 °C on the same side of an interval's end as 500 K.
    kelvin = round(float(nominal(single("temperature", Temperature, temperature).magnitude)), 11)
    low, high = tabulated_sums(species)[0][[0, -1]]
    if not low <= kelvin <= high:
        raise InputError(
            Message(
                "cross_section.partition.range",
                formula=species.formula,
                kelvin=Digits(kelvin, ".10g"),
                low=Digits(low),
                high=Digits(high),
            )
        )
    return kelvin


def _interpolated(species: Isotopologue, kelvin: Floats) -> Floats:
    """Lagrange's rule as TIPS applies it: on four points, and on three in the two end steps."""
    nodes, sums = tabulated_sums(species)
    above = np.maximum(np.searchsorted(nodes, kelvin), 1)
    points = above[:, None] + np.arange(-2, 2)
    used = (points >= 0) & (points < len(nodes))
    x, y = nodes.take(points, mode="wrap"), sums.take(points, mode="wrap")
    if np.any(y[used] <= 0):
        edition = _tips(species.molecule, species.gas).edition
        raise InputError(
            Message(
                "cross_section.partition.missing",
                edition=edition,
                formula=species.formula,
                kelvin=Digits(kelvin[0]),
            )
        )
    weights = used.astype(float)
    for j in range(4):
        for k in {0, 1, 2, 3} - {j}:
            weights[:, j] *= np.where(used[:, k], (kelvin - x[:, k]) / (x[:, j] - x[:, k]), 1)
    return np.asarray((weights * y).sum(axis=1))


@cache
def _fitted(species: Isotopologue, low: float, high: float) -> CubicFit:
    """Least squares in the relative error, at every kelvin."""
    kelvin = np.arange(low, high + 1.0)
    sums = _interpolated(species, kelvin)
    cubic = Polynomial.fit(kelvin, sums, 3, w=1 / sums).convert()
    error = float(np.abs(cubic(kelvin) / sums - 1).max())
    return CubicFit(low, high, tuple(cubic.coef.astype(float).tolist()), error)
