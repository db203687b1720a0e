"""The form of a validation case that runs a command on files. docs/validation.md describes it."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from gasref.errors import InputError
from gasref.messages import Message
from gasref.messages.texts import is_key
from gasref.standards.files import Stored

# What a case passes on to its variants. They inherit no expectation.
_INHERITED = ("kind", "command", "language", "basis", "before")
_MERGED = ("files", "options")


class Generated(Stored):
    """A file from a function of `gasref_oracle.made_up`, named as `module.function`.

    Attributes:
        of: Another file, whose bytes are the function's first argument.
    """

    made_by: str
    arguments: dict[str, Any] = Field(default_factory=dict)
    of: str | None = None


class Step(Stored):
    """A command that runs first. Its files are saved in the folder `out`.

    Attributes:
        shared: Whether its files serve other cases in which it would read the same bytes.
    """

    command: str
    options: dict[str, Any] = Field(default_factory=dict)
    out: str = "."
    shared: bool = False


class Shown(Stored):
    """What a reader must find in the terminal summary, a document or a saved file.

    Attributes:
        where: "summary", or the name of a file that the command writes.
        at: The labels of the place: keys of the catalogue, or literal text.
        figures: Numbers in their order, each with exactly these digits.
        unit: The unit, as it is printed with the figures or in their label.
        says: A key of the catalogue, or literal text, that stands at the place.
        absent: Whether it must be found nowhere.
    """

    where: str = Field("summary", alias="in")
    at: tuple[str, ...] = ()
    figures: tuple[str, ...] = ()
    unit: str | None = None
    says: str | None = None
    absent: bool = False

    @model_validator(mode="after")
    def _asserts_something(self) -> Self:
        if not (self.figures or self.says):
            raise InputError(Message("attestation_cases.file.figures_or_says"))
        return self


class JobExpectations(Stored):
    """All that a case may expect of a command, apart from its numbers."""

    verdict: Literal["pass", "fail", "none"] | None = None
    status: int | None = None
    refused: str | None = None
    naming: tuple[str, ...] = ()
    warns: tuple[str, ...] = ()
    never_warns: tuple[str, ...] | bool = False
    writes: tuple[str, ...] = ()
    never_writes: tuple[str, ...] = ()
    shown: tuple[Shown, ...] = ()

    def unknown_keys(self) -> list[str]:
        """A key that has left the catalogue would make `never_warns` true for ever."""
        never = () if isinstance(self.never_warns, bool) else self.never_warns
        return [key for key in (*self.warns, *never) if not is_key(key)]


def with_variants(case: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield a stored case, and then each of its variants as a case of its own."""
    own = {key: value for key, value in case.items() if key != "variant"}
    yield own
    for variant in case.get("variant", ()):
        name = variant.get("name", "")
        made = {key: own[key] for key in _INHERITED if key in own}
        made |= {"id": f"{own.get('id')}-{name}", "title": name.replace("-", " ").capitalize()}
        made |= {key: value for key, value in variant.items() if key != "name"}
        same_command = made.get("command") == own.get("command")
        for key in _MERGED if same_command else ("files",):
            made[key] = {**own.get(key, {}), **variant.get(key, {})}
        for option in made.pop("without", ()):
            del made["options"][option]
        edits = [each.get("edits", {}) for each in (own, variant)]
        made["edits"] = {
            file: [*edits[0].get(file, ()), *edits[1].get(file, ())]
            for file in {**edits[0], **edits[1]}
        }
        yield made
