"""What each change that no case catches does to a result, as a language model has judged it."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "validation" / "mutation"
SURVIVOR = "alters"
HARMLESS = ("equivalent", "wording", "speed", "kind-of-refusal")


@dataclass(frozen=True)
class Judgement:
    effect: str
    reason: str


def judgements() -> dict[str, Judgement]:
    """By the key of the change."""
    stored = tomllib.loads((FOLDER / "judgements.toml").read_text("utf-8"))
    return {
        f"{file} {change}": Judgement(effect, reason)
        for effect in (SURVIVOR, *HARMLESS)
        for file, changes in stored.get(effect, {}).items()
        for change, reason in changes.items()
    }


def is_harmless(judgement: Judgement | None) -> bool:
    return judgement is not None and judgement.effect in HARMLESS
