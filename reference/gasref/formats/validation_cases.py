"""The stored validation cases."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import ConfigDict, Discriminator, Field, Tag, field_validator, model_validator

from gasref.errors import InputError
from gasref.formats.job_cases import Generated, JobExpectations, Step, with_variants
from gasref.locations import CASES
from gasref.messages import Message
from gasref.standards.files import Stored, StoredFile, read_toml
from gasref.standards.publications import publication_of

Evidence = Literal[
    "published", "discrepancy", "transcribed", "oracle", "external", "simulated", "specified"
]
KINDS: tuple[str, ...] = get_args(Evidence)

# Numbers are stored as text, so that their digits stay as they were printed.
Numbers = str | list[Any]


class Expected(Stored):
    """What one output must be, and why. A `relative` tolerance is a fraction of the value."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    basis: str = Field(min_length=1)
    unit: str = ""
    value: Numbers | None = None
    tolerance: Numbers | None = None
    relative: Numbers | None = None
    difference: Numbers | None = None
    at_most: Numbers | None = None
    at_least: Numbers | None = None
    equals: Any = None

    @model_validator(mode="after")
    def _asserts_something(self) -> Self:
        bounded = self.at_most is not None or self.at_least is not None
        if (self.value is not None) + bounded + (self.equals is not None) != 1:
            raise InputError(Message("attestation_cases.file.one_assertion"))
        if (self.value is None) != (self.tolerance is None and self.relative is None):
            raise InputError(Message("attestation_cases.file.tolerance"))
        if self.difference is not None and self.value is None:
            raise InputError(Message("attestation_cases.file.difference"))
        return self


class OracleValue(Stored):
    """The oracle's result. It states no tolerance: one rule serves all such cases."""

    unit: str
    value: Numbers
    rounding_floor: Numbers
    condition: Numbers
    u: Numbers | None = None
    sensitivities: dict[str, Numbers] = Field(default_factory=dict)


class _Case(Stored):
    id: str
    title: str
    form: str | None = None
    errata: tuple[str, ...] = ()

    @property
    def publication(self) -> str | None:
        """The id of the publication, or None for a general case."""
        return publication_of(self.id)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(id={self.id!r}, title={self.title!r})"


class OracleCase(_Case):
    """One call of one equation, against the 50-digit value."""

    kind: Literal["oracle"]
    equation: str
    aspect: Literal["ordinary", "edge", "units", "array", "refused"]
    inputs: dict[str, str]
    expected: dict[str, OracleValue] = Field(default_factory=dict)
    refused: str | None = None

    @model_validator(mode="after")
    def _asserts_something(self) -> Self:
        if not (self.aspect == "refused") == bool(self.refused) == (not self.expected):
            raise InputError(Message("attestation_cases.file.expected_or_refused"))
        return self


class ReferenceCase(_Case):
    """An equation or a check, against a publication, an outside source, a truth or a rule."""

    kind: Evidence
    equation: str | None = None
    check: str | None = None
    inputs: dict[str, Any] = Field(default_factory=dict)
    expected: dict[str, Expected] = Field(min_length=1)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.equation is None) == (self.check is None):
            raise InputError(Message("attestation_cases.file.equation_or_check"))
        differs = any(each.difference is not None for each in self.expected.values())
        if differs and not self.errata:
            raise InputError(Message("attestation_cases.file.erratum"))
        if self.kind == ("published" if differs else "discrepancy"):
            raise InputError(Message("attestation_cases.file.discrepancy"))
        return self


class JobCase(_Case, JobExpectations):
    """A command on files, against the oracle, a known truth, an outside source or a rule."""

    kind: Literal["published", "oracle", "external", "simulated", "specified"]
    command: str
    basis: str = Field(min_length=1)
    options: dict[str, Any] = Field(default_factory=dict)
    language: Literal["en", "ru"] = "en"
    files: dict[str, str | Generated] = Field(default_factory=dict)
    edits: dict[str, list[tuple[str, str]]] = Field(default_factory=dict)
    before: tuple[Step, ...] = ()
    expected: dict[str, Expected] = Field(default_factory=dict)
    equation: None = None

    @model_validator(mode="before")
    @classmethod
    def _spelt_out(cls, stored: dict[str, Any]) -> dict[str, Any]:
        """An output has the case's basis unless it has its own, and a bare value means `equals`."""
        expected = {
            name: {"basis": stored.get("basis")}
            | (each if isinstance(each, dict) else {"equals": each})
            for name, each in stored.get("expected", {}).items()
        }
        return stored | {"expected": expected}

    @model_validator(mode="after")
    def _asserts_something(self) -> Self:
        named = self.model_fields_set & set(JobExpectations.model_fields)
        if not (named or self.expected):
            raise InputError(Message("attestation_cases.file.no_expectation"))
        if self.refused and (self.expected or named - {"refused", "naming", "status"}):
            raise InputError(Message("attestation_cases.file.refused_alone"))
        return self


Case = OracleCase | ReferenceCase | JobCase


def _form(stored: dict[str, Any]) -> str:
    if "command" in stored:
        return "job"
    return "oracle" if stored.get("kind") == "oracle" and "check" not in stored else "reference"


class _CaseFile(StoredFile):
    case: list[
        Annotated[
            Annotated[OracleCase, Tag("oracle")]
            | Annotated[ReferenceCase, Tag("reference")]
            | Annotated[JobCase, Tag("job")],
            Discriminator(_form),
        ]
    ]

    @field_validator("case", mode="before")
    @classmethod
    def _with_variants(cls, stored: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [each for case in stored for each in with_variants(case)]


def load_cases(folder: str | Path = CASES) -> list[Case]:
    """Read every validation case under a folder.

    Args:
        folder: Holds TOML files of cases, at any depth. By default, those that ship with gasref.

    Returns:
        The cases, in the order of their files' paths.

    Raises:
        InputError: A file is invalid, or two cases have the same id.
    """
    paths = sorted(Path(folder).rglob("*.toml"), key=Path.as_posix)
    cases = [case for path in paths for case in read_toml(path, _CaseFile).case]
    for identifier, times in Counter(case.id for case in cases).items():
        if times > 1:
            raise InputError(
                Message("attestation_cases.file.same_id", count=times, folder=folder, id=identifier)
            )
    return cases
