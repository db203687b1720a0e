"""Pairs the warnings of a record with those of its repetition, and finds the ones left over."""

import re
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher

from gasref.messages import Message, Translated
from gasref.records.differences import ABSENT, Difference, Leeway

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
# The share of their characters that two wordings of one warning have in common, at least.
_ALIKE = 0.5


def warning_differences(
    recorded: Sequence[Message],
    repeated: Sequence[Message],
    leeway: Leeway,
    without_folders: Callable[[str], str],
) -> Iterator[Difference]:
    """A warning that was deleted, added or changed counts. Other wording is only reported."""

    def plain(message: Message, language: str = "en") -> str:
        return without_folders(message.text(language))

    unmatched, lost = list(repeated), []
    for old in recorded:
        if (new := next((each for each in unmatched if plain(each) == plain(old)), None)) is None:
            lost.append(old)
            continue
        unmatched.remove(new)
        if plain(old, "ru") != plain(new, "ru"):
            texts = old.text("ru"), new.text("ru")
            yield Difference("warnings_ru", *texts, counts=not leeway.other_wording)
    for old in lost:
        likeness = [_likeness(plain(old), plain(each)) for each in unmatched]
        if max(likeness, default=0) < _ALIKE:
            yield Difference("warnings", old, ABSENT)
            continue
        new = unmatched.pop(likeness.index(max(likeness)))
        reworded = leeway.other_wording and _same_figures(plain(old), plain(new))
        yield Difference("warnings", old, _stored(new), counts=not reworded)
    for new in unmatched:
        is_later = leeway.release is not None and not leeway.release.gave(new.key)
        yield Difference("warnings", ABSENT, _stored(new), counts=not is_later)


def _stored(message: Message) -> Message:
    return Message.of(Translated(str(message), message.text("ru")))


def _likeness(one: str, other: str) -> float:
    # The work grows with the square of the length, which a file could make as large as it likes.
    return SequenceMatcher(None, one[:1000], other[:1000], autojunk=False).ratio()


def _same_figures(old: str, new: str) -> bool:
    """New wording may cite more figures or fewer, but cannot put one in the place of another."""
    before, after = (set(_NUMBER.findall(each)) for each in (old, new))
    return before <= after or after <= before
