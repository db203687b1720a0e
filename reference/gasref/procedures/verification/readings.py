"""The readings of a verification. One is None if the verification stopped before it was taken.

A quantity may be given as text, such as "0.200(2) cm3", in any unit of its kind.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal, TypeVar

from gasref.errors import InputError
from gasref.messages import Message
from gasref.quantities import Quantity
from gasref.quantities.kind import Domain, Kind
from gasref.quantities.kinds import NOT_NEGATIVE, POSITIVE, Relative

Duration = Annotated[Quantity, Kind("kinds.duration", "h", NOT_NEGATIVE)]
SignedDuration = Annotated[Quantity, Kind("kinds.duration", "h")]
Seconds = Annotated[Quantity, Kind("kinds.time", "s", NOT_NEGATIVE)]
Humidity = Annotated[Relative, Domain(at_least=0, at_most=100)]
RelativeLimit = Annotated[Relative, POSITIVE]

Value = TypeVar("Value")


class MissingReadingError(InputError):
    """The verification has reached an operation for which the readings do not suffice."""


def detector_subject(name: str) -> Message:
    """Return what an error about one detector starts with."""
    return Message("gc_verification.detector", name=repr(name))


def needed(value: Value | None, key: str, clause: str) -> Value:
    if value is None:
        raise MissingReadingError(Message("gc_verification.missing", clause=clause).about(key))
    return value


@dataclass(frozen=True)
class Conditions:
    """The ambient conditions of a verification (clauses 3 and 8.1).

    Attributes:
        temperature: The air temperature, in °C.
        pressure: The atmospheric pressure, in kPa.
        humidity: The relative humidity, in %.
    """

    temperature: Quantity
    pressure: Quantity
    humidity: Quantity


@dataclass(frozen=True)
class Solution:
    """The preparation of the control solution by annex Г. Each error is a bound.

    Attributes:
        stock_concentration: The mass concentration of the reference material, in mg/cm³.
        stock_error: The relative error of that certified value, in %.
        aliquot_volume: The volume taken of it, in cm³.
        pipette_error: The relative error of the pipette, in %.
        flask_volume: The volume to which it is diluted, in cm³.
        flask_error: The absolute error of the flask's volume, in cm³.
    """

    stock_concentration: Quantity
    stock_error: Quantity
    aliquot_volume: Quantity
    pipette_error: Quantity
    flask_volume: Quantity
    flask_error: Quantity


@dataclass(frozen=True)
class Settings:
    """The chromatographic conditions, which are compared with table Б.1. No formula uses them.

    Attributes:
        column: "packed" or "capillary". The column's phase and sizes need it.
        phase: The name of the stationary phase.
        length: The length of the column, in m.
        diameter: The diameter of the column, in mm.
        film: The film thickness of a capillary column, in µm.
        oven_temperature: The temperature of the column oven, in °C.
        injector_temperature: The temperature of the injector, in °C.
        detector_temperature: The temperature of the detector, in °C.
        carrier_gas: The name or the formula of the carrier gas.
        retention_time: The retention time of the control substance, in s.
    """

    column: Literal["packed", "capillary"] | None = None
    phase: str | None = None
    length: Quantity | None = None
    diameter: Quantity | None = None
    film: Quantity | None = None
    oven_temperature: Quantity | None = None
    injector_temperature: Quantity | None = None
    detector_temperature: Quantity | None = None
    carrier_gas: str | None = None
    retention_time: Quantity | None = None


@dataclass(frozen=True)
class Detector:
    """The readings of one detector with one control substance. An FPD in both modes needs two.

    Attributes:
        name: A label of your own, which starts the names of its results.
        type: TCD, uTCD, FID, FPD or PED, or the Russian abbreviation.
        substance: The control substance, in English or Russian.
        sample_volume: The volume injected, in cm³.
        mole_fraction: That of the control substance in a gas sample, in %.
        concentration: The mass concentration of a liquid sample, in mg/cm³, if no `solution`.
        solution: How a liquid sample was prepared.
        carrier_flow: The flow of carrier gas for formula (1), in cm³/min.
        column_flow: The flow through the column for formula (6), in cm³/min.
        split_flow: The flow through the split vent, in cm³/min, or None with no split.
        noise: The peak-to-peak noise, in a unit of the signal such as µV or pA.
        areas: The peak areas of the first series, in the unit of the noise times s.
        areas_24h: The peak areas after 24 h, likewise.
        standard: The type number of the reference material, which is compared with table В.1.
        settings: The chromatographic conditions.
        limits: Replace those of table А.1: `detection_limit` in g/cm³ or g/s, and `rsd` and
            `change_24h` in %.
        standard_valid_until: The last day on which the reference material may be used.
        overloaded: The injections of the first series, numbered from 1, whose peak is flattened.
        overloaded_24h: Those of the later series.
        stamped_interval: The time from the last injection of the first series to the first of
            the later one, in h, by the time stamps of the chromatograms.
    """

    name: str
    type: str
    substance: str
    sample_volume: Quantity | None = None
    mole_fraction: Quantity | None = None
    concentration: Quantity | None = None
    solution: Solution | None = None
    carrier_flow: Quantity | None = None
    column_flow: Quantity | None = None
    split_flow: Quantity | None = None
    noise: Quantity | None = None
    areas: Quantity | None = None
    areas_24h: Quantity | None = None
    standard: str | None = None
    settings: Settings = Settings()
    limits: Mapping[str, Quantity] = field(default_factory=dict)
    standard_valid_until: datetime.date | None = None
    overloaded: Sequence[int] = ()
    overloaded_24h: Sequence[int] = ()
    stamped_interval: Quantity | None = None

    def __repr__(self) -> str:
        return f"<Detector {self.name!r}: {self.type}, {self.substance}>"


@dataclass(frozen=True)
class Limits:
    """A laboratory's own requirements, which replace those of clause 3 and table 3.

    Attributes:
        conditions: The lowest and the highest `temperature` (°C), `pressure` (kPa) or
            `humidity` (%), by those keys.
        software: The name that the chromatograph's software should have. Another draws a warning.
        software_version: Its lowest acceptable version.
    """

    conditions: Mapping[str, tuple[Quantity, Quantity]] = field(default_factory=dict)
    software: str | None = None
    software_version: str | None = None


@dataclass(frozen=True)
class Readings:
    """All that is observed and measured in one verification.

    Attributes:
        kind: "initial" or "periodic".
        inspection: Whether the external inspection passed (clause 7).
        conditions: The ambient conditions.
        standards_held: How long the gas mixtures stood in the room, in h (8.2.1).
        trial_run: Whether the trial run passed (8.3).
        software: The name of the chromatograph's software (clause 9).
        software_version: Its version, such as "0.2.1".
        detectors: The readings of each detector that is verified.
        running_time: The time between the two series of injections, in h (10.3.1).
        fitted: The types of all the detectors that the chromatograph has.
        limits: Requirements that replace the printed ones.
        date: The day of the verification, on which each reference material must still be valid.
    """

    kind: Literal["initial", "periodic"]
    inspection: bool
    conditions: Conditions | None = None
    standards_held: Quantity | None = None
    trial_run: bool | None = None
    software: str | None = None
    software_version: str | None = None
    detectors: Sequence[Detector] = ()
    running_time: Quantity | None = None
    fitted: Sequence[str] | None = None
    limits: Limits = Limits()
    date: datetime.date | None = None
