"""What a calibration is tied to, as plain data that can be stored and compared."""

import hashlib
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

from uncertainties.core import Variable

from gasref.messages import Message
from gasref.quantities import Q, Quantity
from gasref.quantities.notation import WithUnit
from gasref.quantities.uncertain import nominal, standard_deviation
from gasref.spectroscopy import broadening
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.spectrum import Spectrum

UNITS = {"temperature": "K", "pressure": "Pa", "path": "cm"}
_SHAPE_UNITS = {"max_opd": "cm", "field_of_view": "deg", "shift": "cm-1", "reach": "cm-1"}
_LINE_PARAMETERS = (
    "molecule", "isotopologue", "centre", "intensity", "air_width", "self_width", "lower_energy",
    "temperature_exponent", "shift",
)  # fmt: skip


@dataclass(frozen=True)
class Reading:
    """A value and its standard uncertainty."""

    value: float
    u: float

    @staticmethod
    def of(quantity: Quantity, unit: str = "") -> "Reading":
        magnitude = quantity.m_as(unit)
        return Reading(float(nominal(magnitude)), float(standard_deviation(magnitude)))

    def quantity(self, unit: str) -> Quantity:
        """A new, independent variable. An exact one still gets its row in a budget."""
        return Q(Variable(self.value, self.u), unit)


@dataclass(frozen=True)
class LineShape:
    """An `Instrument` in cm, cm⁻¹ and degrees. `table` holds pairs of offset and response."""

    apodization: str
    max_opd: float | None
    field_of_view: float
    shift: float
    stretch: float
    asymmetry: float
    reach: float | None
    table: tuple[tuple[float, float], ...]

    @staticmethod
    def of(instrument: Instrument) -> "LineShape":
        names = (*_SHAPE_UNITS, "stretch", "asymmetry")
        given = {name: getattr(instrument, name) for name in names}
        numbers: Any = {k: None if q is None else float(q.magnitude) for k, q in given.items()}
        table = instrument.table
        pairs = zip(table.wavenumbers.tolist(), table.values.tolist(), strict=True) if table else ()
        return LineShape(instrument.apodization, table=tuple(pairs), **numbers)

    def instrument(self) -> Instrument:
        given = {name: getattr(self, name) for name in _SHAPE_UNITS}
        settings = {k: Q(x, _SHAPE_UNITS[k]) for k, x in given.items() if x is not None}
        columns: Any = zip(*self.table, strict=True)
        table = Spectrum(next(columns), next(columns), "other") if self.table else None
        return Instrument(
            self.apodization,
            table=table,
            stretch=self.stretch,
            asymmetry=self.asymmetry,
            **settings,
        )


@dataclass(frozen=True)
class Setup:
    """The settings that a calibration and its samples must share. `Analyser.setup` makes one.

    Attributes:
        gas: The formula of the component.
        instrument: The spectrometer's name.
        line_shape: The instrument line shape, as plain numbers.
        lines_digest: SHA-256 of the parameters of the gas's lines.
        window: The lowest and the highest wavenumber, in cm⁻¹.
        temperature: The value and its standard uncertainty, in K.
        pressure: The value and its standard uncertainty, in Pa.
        path: The optical path and its standard uncertainty, in cm.
        fit: The settings of the fit and of the line model, by name.
        balance: The balance gas, or None if it is not stated.
    """

    gas: str
    instrument: str
    line_shape: LineShape
    lines_digest: str
    window: tuple[float, float]
    temperature: Reading
    pressure: Reading
    path: Reading
    fit: dict[str, str | bool | int | float | None]
    balance: str | None = None

    def __repr__(self) -> str:
        low, high = self.window
        return (
            f"<Setup {self.instrument!r}: {self.gas}, {low:g}:{high:g} cm-1, "
            f"{self.line_shape.apodization}, {self.temperature.value:g} K, "
            f"{self.pressure.value:g} Pa, {self.path.value:g} cm>"
        )

    def differences(self, other: "Setup") -> Iterator[Message]:
        """Describe each setting that `other` has changed, by its key in a job file.

        Temperature and pressure are left out: they are never the same twice. So is the balance,
        which has rules of its own.
        """
        own, others = self._settings(), other._settings()
        for key in own | others:
            before, now = own.get(key), others.get(key)
            if not _same(before, now):
                yield Message(
                    "certification.changed",
                    key=key,
                    now=_shown(key, now),
                    before=_shown(key, before),
                )

    def _settings(self) -> dict[str, Any]:
        shape = asdict(self.line_shape)
        table = shape.pop("table")
        shape["line_shape"] = digest(x for pair in table for x in pair) if table else None
        return {
            "gas": self.gas,
            "lines": self.lines_digest,
            "window": "{:.10g}:{:.10g}".format(*self.window),
            "conditions.path": self.path.value,
            "instrument.name": self.instrument,
            **{f"instrument.{name}": value for name, value in shape.items()},
            "fit.method": "scaling",
            **{f"fit.{name}": value for name, value in self.fit.items()},
        }


def digest(numbers: Iterable[float]) -> str:
    """SHA-256 of numbers at ten digits, so that neither a file's form nor the last bit counts."""
    return hashlib.sha256(" ".join(f"{each:.9e}" for each in numbers).encode()).hexdigest()


def lines_digest(lines: LineList, balance: str | None = None) -> str:
    """SHA-256 of the parameters that shape the spectrum, whatever the order of the lines."""
    columns = [getattr(lines, name) for name in _LINE_PARAMETERS]
    for gas in Balance.of(balance).gases:
        if gas in broadening.listed_broadeners(lines):
            own = broadening.completed(lines, gas)
            columns += [own.width, own.temperature_exponent, own.shift]
    rows = zip(*(each.tolist() for each in columns), strict=True)
    return digest(x for row in sorted(rows) for x in row)


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9)
    return bool(one == other)


def _shown(key: str, value: Any) -> object:
    name = key.rpartition(".")[2]
    if value is None:
        return Message("certification.not_set")
    if name in ("lines", "line_shape"):
        return Message("certification.digest", digest=value[:12])
    if isinstance(value, float):
        return WithUnit(value, (UNITS | _SHAPE_UNITS).get(name, ""), ".10g")
    return Message("common.quoted", text=value) if isinstance(value, str) else repr(value)
