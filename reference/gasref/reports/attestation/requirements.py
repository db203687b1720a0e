"""The requirement groups that the attestation protocol answers."""

from typing import Literal

from gasref.locations import STANDARDS
from gasref.standards.files import Stored, StoredFile, Text, read_toml


class Group(Stored):
    """Only a group that is `decided_by_run` is tested by `attest`. The others are statements."""

    id: str
    status: Literal["supplied", "partial", "absent"]
    decided_by_run: bool = False
    title: Text
    basis: Text
    evidence: Text
    gap: Text


class _Groups(StoredFile):
    group: tuple[Group, ...]


def requirement_groups() -> tuple[Group, ...]:
    return read_toml(STANDARDS / "reports" / "requirements.toml", _Groups).group
