"""What an argument must be: its unit, its physical domain and its shape."""

import math
import re
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, Literal, get_args

import numpy as np

from gasref.errors import InputError, warn
from gasref.messages import Listed, Message
from gasref.quantities.functions import clearly_less
from gasref.quantities.notation import UnitName, WithUnit
from gasref.quantities.number_parser import PLUS_MINUS, read_number
from gasref.quantities.uncertain import is_finite, nominal, standard_deviation
from gasref.quantities.unit_parser import parse_unit, plain_characters
from gasref.quantities.units import ONE, Quantity, is_offset, registry, same_kind, unit_text
from gasref.quantities.values import Q, as_difference, convert

# 1,05 ± 0,5 %, with nothing to say whether the sign of percent serves one number or both.
_ONE_PERCENT_SIGN = re.compile(
    r"(?:^|[;\[] ?|, )(?P<value>[-+]?[0-9][0-9.,eE+-]*)±(?P<share>[0-9][0-9.,eE+-]*) ?%"
    r"(?=$|[;,\]]| ?\(? ?(?:при |at |with )?[kKкКpPрР] ?=)"
)


@dataclass(frozen=True)
class Domain:
    """Limits on a value, in the unit of its kind."""

    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    nonzero: bool = False
    whole: bool = False

    def holds(self, value: Any) -> Any:
        """Element by element, whether a plain value lies in the domain."""
        inside = np.isfinite(value)
        if self.above is not None:
            inside &= clearly_less(self.above, value)
        if self.at_least is not None:
            inside &= ~clearly_less(value, self.at_least)
        if self.below is not None:
            inside &= clearly_less(value, self.below)
        if self.at_most is not None:
            inside &= ~clearly_less(self.at_most, value)
        if self.nonzero:
            inside &= value != 0
        if self.whole:
            inside &= value == np.round(value)
        return inside

    def holds_for_all(self, values: np.ndarray) -> bool:
        # An interval holds a long array if it holds its extremes, which are NaN if any value is.
        if values.size > 1000 and not (self.nonzero or self.whole):
            values = np.array([values.min(), values.max()])
        with np.errstate(invalid="ignore"):
            return bool(np.all(self.holds(values)))

    def message(self, unit: str = "1") -> Message:
        """Describe the limits, such as "above 0 K"."""
        limits = (
            ("argument.domain.above", self.above),
            ("argument.domain.at_least", self.at_least),
            ("argument.domain.below", self.below),
            ("argument.domain.at_most", self.at_most),
        )
        parts = [Message("argument.domain.whole")] * self.whole
        parts += [Message("argument.domain.nonzero")] * self.nonzero
        parts += [Message(key, limit=WithUnit(x, unit)) for key, x in limits if x is not None]
        if not parts:
            return Message("argument.domain.any")
        return reduce(lambda most, last: Message("common.and", most=most, last=last), parts)


def axis_name(axis: str) -> Message:
    """Name what a series runs over, such as "injection"."""
    return Message(f"argument.axis.{axis}")


class Series:
    """Says that an argument is a list or a table. Axes of one name must be of one length."""

    def __init__(
        self, *axes: str, at_least: int = 1, exactly: int | None = None, ascending: bool = False
    ) -> None:
        self.axes = axes
        self.fewest = exactly or at_least
        self.most = exactly or math.inf
        self.ascending = ascending

    def message(self) -> Message:
        """Describe the shape, such as "a list of 2 or more values"."""
        if len(self.axes) > 1:
            return Message("argument.series.table", axes=Listed(map(axis_name, self.axes)))
        size = "exactly" if self.fewest == self.most else "at_least"
        if self.ascending:
            return Message(f"argument.series.ascending.{size}", count=self.fewest)
        return Message(f"argument.series.{size}", count=self.fewest)

    def describe(self) -> str:
        """Describe the shape in English."""
        return str(self.message())

    def check(self, value: Any) -> None:
        shape = np.shape(value)
        if len(shape) < len(self.axes) or not self.fewest <= shape[-1] <= self.most:
            example = "[1; 2; 3]" if len(self.axes) == 1 else "[[1; 2]; [3; 4]]"
            raise InputError(Message("argument.not_series", series=self.message(), example=example))
        if self.ascending and not np.all(np.diff(value) > 0):
            raise InputError(Message("argument.not_ascending"))


@dataclass(frozen=True)
class Kind:
    """A kind of quantity. With `unit` None it may be in any unit, as a detector's signal is."""

    # The entry of the catalogue that names the kind, such as "kinds.length".
    key: str
    unit: str | None
    domain: Domain = Domain()
    series: Series | None = None
    # What to do with a number that has no unit, where the kind has no dimension.
    bare: Literal["accept", "warn", "refuse"] = "accept"
    difference: bool = False
    # A second customary unit differs from `unit` by this factor, as cm⁻¹/atm does from cm⁻¹.
    customary_factor: str | None = None

    @staticmethod
    def of(annotation: Any) -> "Kind":
        """Read `Annotated[Quantity, Kind, ...]`. A later Domain or Series refines the kind."""
        _, base, *refinements = get_args(annotation)
        kind: Kind = base
        for each in refinements:
            is_domain = isinstance(each, Domain)
            kind = replace(kind, domain=each) if is_domain else replace(kind, series=each)
        return kind

    @property
    def axes(self) -> tuple[str, ...]:
        return self.series.axes if self.series else ()

    @property
    def noun(self) -> str:
        """The name of the kind in English, such as "a length"."""
        return str(self.noun_message())

    def noun_message(self) -> Message:
        """Name the kind of one value. The Russian is in the nominative."""
        return Message(self.key)

    def series_message(self) -> Message | None:
        """Describe the list or the table, or return None for a single value."""
        return self.series.message() if self.series else None

    def message(self) -> Message:
        """Describe the whole argument: "a length", or "a list of 3 values, each a length"."""
        if not self.series:
            return self.noun_message()
        return Message("argument.each", series=self.series_message(), noun=self.noun_message())

    def domain_message(self) -> Message:
        """Describe the limits on each value, with their unit."""
        return self.domain.message(self.unit or "1")

    def describe_domain(self) -> str:
        """Describe the limits in English."""
        return str(self.domain_message())

    def accept(self, value: Any) -> Quantity:
        """Check a user's value, and return it in this kind's unit."""
        given = Q(value)
        self.check_typed(value)
        self._check_bare(given, value)
        quantity = self.express(given)
        self.check(quantity)
        if not is_finite(quantity.magnitude):
            raise InputError(Message("argument.uncertainty_not_finite"))
        if self.domain.whole and np.any(standard_deviation(quantity.magnitude)):
            raise InputError(Message("argument.uncertain_count"))
        return quantity

    def check_typed(self, value: Any) -> None:
        """Refuse text that has two readings for this kind, as "1.05 ± 0.5 %" has for a factor."""
        for text in value if isinstance(value, list | tuple) else [value]:
            if not isinstance(text, str):
                continue
            for found in _ONE_PERCENT_SIGN.finditer(PLUS_MINUS.sub("±", plain_characters(text))):
                number, share = (read_number(x, russian=True)[0].value for x in found.groups())
                if self._may_be_relative(number, share):
                    unit = " %" if self.unit == "mol/mol" else ""
                    raise InputError(Message("values.two_readings", **found.groupdict(), unit=unit))

    def _may_be_relative(self, number: float, share: float) -> bool:
        if self.unit == "mol/mol" or self.key == "kinds.mass_fraction":
            # Certificates write 0,503 ± 0,010 %, but none has an uncertainty of half the value.
            return 0 < number <= 2 * share
        if self.key == "kinds.transmittance":
            return number < 2
        return self.unit == "1"

    def express(self, quantity: Quantity) -> Quantity:
        """Convert to this kind's unit."""
        if self.difference:
            quantity = as_difference(quantity)
        if self.unit is None:
            if is_offset(quantity.units):
                raise InputError(Message("argument.temperature_scale", noun=self.noun_message()))
            return quantity
        unit = parse_unit(self.unit)
        if self.customary_factor and not same_kind(quantity.units, unit):
            scaled = as_difference(quantity) * Q(self.customary_factor)
            quantity = scaled if same_kind(scaled.units, unit) else quantity
        if not same_kind(quantity.units, unit):
            raise InputError(self._wrong_unit(quantity))
        if self.unit == "mol/mol" and _is_ratio_of(quantity, "g"):
            found = UnitName(unit_text(quantity.units))
            raise InputError(Message("argument.by_mass", noun=self.noun_message(), found=found))
        if self.unit == "mol/mol" and _is_ratio_of(quantity, "L", "m"):
            warn(Message("values.by_volume", unit=UnitName(unit_text(quantity.units))))
        return convert(quantity, unit)

    def check(self, quantity: Quantity) -> None:
        """Check the domain and the shape of a quantity that is in this kind's unit."""
        value = np.asarray(nominal(quantity.magnitude))
        if value.size == 0:
            raise InputError(Message("argument.empty"))
        if not self.domain.holds_for_all(value):
            with np.errstate(invalid="ignore"):
                outside = ~self.domain.holds(value)
            position = np.argwhere(outside)[0]
            culprit = value[tuple(position)]
            which = Listed(map(str, position + 1)) if value.ndim else None
            if not math.isfinite(culprit):
                raise InputError(Message("argument.not_finite", position=which, value=culprit))
            shown, domain = WithUnit(culprit, self.unit or "1", ".15g"), self.domain_message()
            raise InputError(
                Message("argument.outside", domain=domain, position=which, value=shown)
            )
        if self.series:
            self.series.check(value)

    def _check_bare(self, given: Quantity, value: Any) -> None:
        if given.units != ONE or self.bare == "accept":
            return
        if self.bare == "refuse":
            raise InputError(self._wrong_unit(given))
        plain = np.asarray(nominal(given.magnitude))
        if isinstance(value, str) and np.any((plain > 0) & (plain < 1)):
            warn(Message("argument.bare_fraction", value=value))

    def _wrong_unit(self, given: Quantity) -> Message:
        noun, unit = self.noun_message(), UnitName(self.unit or "1")
        if given.units == ONE:
            return Message("argument.no_unit", noun=noun, unit=unit)
        found = UnitName(unit_text(given.units))
        if self.unit == "1":
            return Message("argument.needless_unit", noun=noun, found=found)
        return Message("argument.wrong_unit", noun=noun, unit=unit, found=found)


def _is_ratio_of(quantity: Quantity, *alike: str) -> bool:
    """Whether a pure number's unit is made of units like these, as mg/kg is of units like "g"."""
    units = [registry.Unit(name) for name, _ in quantity.unit_items()]
    units = [registry.gram if each == registry.g_per_g else each for each in units]
    return any(same_kind(each, parse_unit(name)) for each in units for name in alike)
