"""What a series prints while it runs."""

import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from rich.progress import MofNCompleteColumn, Progress

from gasref.cli.encoding import needs_ascii
from gasref.cli.ftir.old_display_retrieve import amounts
from gasref.cli.terminal import console
from gasref.formats.text import one_line
from gasref.jobs.ftir.series import Outcome


class Reporter:
    """One line a spectrum, under a progress bar. Each warning is printed once, at the end."""

    def __init__(self, total: int, *, as_json: bool) -> None:
        self._total, self._as_json, self._failed = total, as_json, 0
        self._warnings: Counter[str] = Counter()
        screen = console(stderr=True)
        self._bar = Progress(
            *Progress.get_default_columns(),
            MofNCompleteColumn(),
            console=screen,
            transient=True,
            disable=not screen.is_terminal,
            # Results that go to a file or a pipe must stay on standard output.
            redirect_stdout=sys.stdout.isatty(),
        )
        self._task = self._bar.add_task("Fitting", total=total)

    def __enter__(self) -> Self:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.stop()

    def report(self, outcome: Outcome) -> None:
        name, record = one_line(outcome.spectrum.name), outcome.record
        if record is None:
            self._failed += 1
            print(f"gasref: {name} failed: {one_line(outcome.error)}", file=sys.stderr)
        elif self._as_json:
            print(record.to_json(indent=None, ascii_only=needs_ascii()), flush=True)
        else:
            print(f"{name}: {', '.join(amounts(record))}", flush=True)
        self._warnings.update(record.warnings if record else ())
        self._bar.advance(self._task)

    def finish(self, files: Sequence[Path], *, resumed: int) -> None:
        screen = console(stderr=self._as_json)
        for warning, times in self._warnings.most_common():
            screen.print(f"Warning, in {times} of {self._total}: {warning}", style="yellow")
        earlier = f" ({resumed} from the earlier run)" if resumed else ""
        screen.print(f"{self._total - self._failed} done{earlier}, {self._failed} failed.")
        for file in files:
            screen.print(f"Written: {file}", soft_wrap=True)
