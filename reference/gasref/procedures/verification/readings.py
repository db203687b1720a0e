"""What a verifier brings. A reading is None where the verification stopped before it was taken."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal, TypeVar

from gasref.errors import InputError
from gasref.quantities import Quantity
from gasref.quantities.kind import Domain, Kind
from gasref.quantities.kinds import NOT_NEGATIVE, POSITIVE, Relative

Duration = Annotated[Quantity, Kind("kinds.duration", "h", NOT_NEGATIVE)]
Seconds = Annotated[Quantity, Kind("kinds.time", "s", NOT_NEGATIVE)]
Humidity = Annotated[Relative, Domain(at_least=0, at_most=100)]
RelativeLimit = Annotated[Relative, POSITIVE]

Value = TypeVar("Value")


class MissingReadingError(InputError):
    """The verification has reached an operation for which the readings do not suffice."""


def needed(value: Value | None, key: str, clause: str) -> Value:
    if value is None:
        raise MissingReadingError(f"{key}: is missing, and clause {clause} needs it")
    return value


@dataclass(frozen=True)
class Conditions:
    temperature: Quantity
    pressure: Quantity
    humidity: Quantity


@dataclass(frozen=True)
class Solution:
    """The control solution of annex Г. Each error is a bound; only the flask's is a volume."""

    stock_concentration: Quantity
    stock_error: Quantity
    aliquot_volume: Quantity
    pipette_error: Quantity
    flask_volume: Quantity
    flask_error: Quantity


@dataclass(frozen=True)
class Settings:
    """What table Б.1 speaks of, besides the flow. No formula uses these."""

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
    """One detector with one control substance, so an FPD in both modes is two of these.

    A gas has a `mole_fraction`. A liquid has a `solution`, or else a `concentration`. `limits`
    replace those of table А.1, by the keys `detection_limit`, `rsd` and `change_24h`.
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


@dataclass(frozen=True)
class Limits:
    """Requirements that replace those of clause 3 (as low and high) and of table 3."""

    conditions: Mapping[str, tuple[Quantity, Quantity]] = field(default_factory=dict)
    software: str | None = None
    software_version: str | None = None


@dataclass(frozen=True)
class Readings:
    """`fitted` are the types of all the detectors that the chromatograph has."""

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
