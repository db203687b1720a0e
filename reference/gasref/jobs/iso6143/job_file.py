"""The job of `gasref iso6143`, and the standards and samples that it names."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, ValidationError, model_validator

from gasref.errors import InputError, about, warn
from gasref.formats.heading import HeadedJob
from gasref.formats.job_file import ExistingFile, Section, Text, read_job, typed
from gasref.formats.tables import iso6143 as tables
from gasref.formats.tables.reading import Table, read_table
from gasref.invalid import first_problem
from gasref.jobs.conformity import Content, SpecificationSection
from gasref.jobs.mass_concentration import ReferenceConditions
from gasref.messages import Listed, Message
from gasref.procedures.iso6143.calibration import Convention, Weights
from gasref.procedures.iso6143.standards import Response, Standard, Standards
from gasref.quantities import Q
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import Number
from gasref.quantities.uncertain import nominal, standard_deviation

_Number = Annotated[str, typed(Number)]


def _mole_fraction_unit(unit: str) -> str:
    Kind.of(Content).express(Q(1, unit))
    return unit


class Control(Section):
    """A mixture of known content that is not among the standards.

    It has a `response` with its standard uncertainty, or replicate `responses`.
    """

    mole_fraction: Annotated[str, typed(Content)]
    response: _Number | None = None
    responses: tuple[_Number, ...] = ()
    cylinder: Text = ""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.response is None) == (not self.responses):
            raise InputError(Message("iso6143.control_response"))
        if not standard_deviation(Q(self.mole_fraction).magnitude):
            raise InputError(Message("iso6143.control_uncertainty"))
        return self

    def measured(self) -> Response:
        place = Message.of("control")
        if self.response is None:
            values = [float(nominal(Q(each).m_as(""))) for each in self.responses]
            return Response.of_replicates(values, place, self.cylinder)
        y = Q(self.response).m_as("")
        return Response(float(nominal(y)), float(standard_deviation(y)), place, self.cylinder)


@dataclass(frozen=True)
class Measurements:
    """What a job's files hold. Contents are in `unit`."""

    standards: Standards
    samples: list[Response]
    unit: str
    response_unit: str
    gas: str

    @property
    def scale(self) -> float:
        """One `unit`, in mol/mol."""
        return float(Q(Q(1, self.unit), "mol/mol").magnitude)


class Iso6143Job(HeadedJob):
    """The keys of a job. The command line's options have the same names."""

    standards: ExistingFile
    samples: ExistingFile | None = None
    unit: Annotated[str, AfterValidator(_mole_fraction_unit)] | None = None
    function: Literal["auto", "linear", "quadratic", "cubic", "power", "exponential"] = "auto"
    convention: Convention = "propagation"
    covariances: ExistingFile | None = None
    weights: Weights = "diagonal"
    exclude: tuple[int, ...] = ()
    gas: Text = ""
    instrument: Text = ""
    part: Text | None = None
    samples_part: Text | None = None
    encoding: str | None = None
    decimal: str | None = None
    specification: SpecificationSection | None = None
    control: Control | None = None
    mass_concentration: ReferenceConditions | None = None

    @classmethod
    def load(cls, source: Path, options: Mapping[str, Any]) -> Self:
        """Read a TOML job, or take any other file for the standards. `options` replace keys."""
        keys: dict[str, Any] = {"standards": source}
        if source.suffix.lower() == ".toml":
            keys = dict(read_job(source, cls))
        try:
            return cls.model_validate(keys | dict(options))
        except ValidationError as error:
            raise InputError(first_problem(error)) from None

    def read(self) -> Measurements:
        """Read the files, and refuse standards that no function can be fitted to."""
        if self.specification and not self.samples:
            raise InputError(Message("iso6143.no_samples"))
        if self.standards.suffix.lower() == ".json":
            unit = response_unit = self._unit("")
            each, gas = _primary_mixtures(self.standards, unit)
        else:
            table = self._table(self.standards, self.part, tables.NAMES)
            unit, response_unit = (
                self._unit(tables.content_unit(table)),
                tables.response_unit(table),
            )
            each, gas = tables.standards_in(table, unit), ""
        standards = Standards(each)
        if self.covariances:
            pairs = self._table(self.covariances, None, tables.PAIR_NAMES)
            standards = Standards(each, *tables.covariances_in(pairs, each))
        standards = self._kept(standards)
        with about(self.standards):
            standards.check_responses()
        if self.covariances:
            with about(self.covariances):
                standards.check_covariances()
        samples = []
        if self.samples:
            table = self._table(self.samples, self.samples_part, tables.NAMES)
            samples = tables.samples_in(table, response_unit)
        return Measurements(standards, samples, unit, response_unit, self.gas or gas)

    def _table(self, path: Path, part: str | None, names: tuple[str, ...]) -> Table:
        spelling: dict[str, Any] = {"encoding": self.encoding, "decimal": self.decimal}
        table = read_table(path, part=part, expect=names, fewest_columns=2, **spelling)
        return tables.with_plain_names(table)

    def _unit(self, in_header: str) -> str:
        if not (unit := self.unit or in_header):
            raise InputError(Message("iso6143.no_unit"))
        with about(self.standards):
            return _mole_fraction_unit(unit)

    def _kept(self, standards: Standards) -> Standards:
        for number in self.exclude:
            if not 1 <= number <= len(standards):
                raise InputError(
                    Message("iso6143.no_standard", number=number, count=len(standards))
                )
        if len(set(self.exclude)) == len(standards):
            raise InputError(Message("iso6143.none_left"))
        if self.exclude:
            warn(Message("iso6143.excluded", numbers=Listed(sorted(set(self.exclude)))))
        return standards.without(*self.exclude)


def _primary_mixtures(path: Path, unit: str) -> tuple[list[Standard], str]:
    """The standards of a K file, and its gas. The response is the uncorrected mole fraction."""
    from gasref.formats.saved.ftir import FactorFile

    factors, standards = FactorFile.read(path).factors, []
    scale = float(Q(Q(1, "mol/mol"), unit).magnitude)
    with about(path):
        for number, point in enumerate(factors.points, start=1):
            x, y = point.mole_fraction * scale, point.measured.mean * scale
            place = Message("iso6143.standard", number=number)
            count = len(point.measured.determinations)
            u_y = y * point.measured.repeatability / 100
            response = Response(y, u_y, place, point.cylinder, count if count > 1 else 0)
            # The error bound is that of a rectangular distribution, as in (8) of konopelko2018.
            u_x = x * point.relative_error / 100 / math.sqrt(3)
            standards.append(Standard(number, x, u_x, response))
    return standards, factors.setup.gas
