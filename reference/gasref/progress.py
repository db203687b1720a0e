"""Lets a long calculation say how far it is, without knowing which front end shows that."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic
from typing import TypeVar

from gasref.messages import Message

Item = TypeVar("Item")


@dataclass(eq=False)
class Stage:
    """A piece of work: `done` steps of `total`, which is None if they cannot be counted."""

    title: Message
    total: int | None = None
    done: int = 0
    started: float = field(default_factory=monotonic)


@dataclass
class Progress:
    """The stages that are under way, the outermost first. Another thread may read it at any time.

    `on_idle` is called when the last of them ends. `on_step` is called before each stage and step,
    and may raise to stop the work.
    """

    on_idle: Callable[[], None] = lambda: None
    stages: tuple[Stage, ...] = ()
    on_step: Callable[[], None] = lambda: None

    def current(self) -> Stage | None:
        """Return the stage to show: the outermost that is counted, or else the innermost."""
        stages = self.stages
        counted = (each for each in stages if each.total and each.total > 1)
        return next(counted, stages[-1] if stages else None)


_watched: ContextVar[Progress | None] = ContextVar("gasref_progress", default=None)


@contextmanager
def watching(progress: Progress | None) -> Iterator[None]:
    """Keep `progress` up to date while a block runs. None hides the block from an outer watcher."""
    token = _watched.set(progress)
    try:
        yield
    finally:
        _watched.reset(token)


@contextmanager
def stage(title: Message, total: int | None = None) -> Iterator[Stage]:
    """Report a block as a stage. If it has a `total`, the block raises `done` as it goes."""
    own, progress = Stage(title, total), _watched.get() or Progress()
    progress.on_step()
    outer = progress.stages
    progress.stages = (*outer, own)
    try:
        yield own
    finally:
        # An error leaves a loop over `steps` unfinished, and its stage then ends with an outer one.
        if own in progress.stages:
            progress.stages = outer
            if not outer:
                progress.on_idle()


def steps(title: Message, items: Sequence[Item]) -> Iterator[Item]:
    """Go through the items as one stage, a step for each."""
    with stage(title, len(items)) as own:
        for item in items:
            (_watched.get() or Progress()).on_step()
            yield item
            own.done += 1
