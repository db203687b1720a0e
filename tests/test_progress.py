import io
import sys
import time

import numpy as np
import pytest

from gasref import InputError, Q
from gasref.cli import progress_line
from gasref.messages import Message
from gasref.procedures.prism.methods import compare
from gasref.procedures.prism.points import Points, repeated
from gasref.progress import Progress, stage, steps, watching
from gasref.quantities.sampling import monte_carlo
from gasref.spectroscopy.cross_sections import cross_section

TITLE = Message("progress.summing")


class Recorded(Progress):
    """Keeps every stage that has started."""

    def __init__(self):
        self.seen = []
        super().__init__()

    def __setattr__(self, name, value):
        if name == "stages":
            self.seen += [each for each in value if each not in self.seen]
        super().__setattr__(name, value)


def summed():
    conditions = {"temperature": "296 K", "pressure": "1 atm", "summation": "plain"}
    cross_section("CO", Q(np.linspace(2100, 2200, 5000), "cm-1"), **conditions)


def drawn():
    monte_carlo(lambda x: 2 * x, {"x": "1.0(1)"}, draws=200_000)


def compared():
    lines = np.linspace(1400, 1800, 6)
    points = repeated(range(6), lines, (1500 - 5e5 / lines)[:, np.newaxis])
    compare(Points.of(points), "NaCl")


@pytest.mark.parametrize("work", [summed, drawn, compared])
def test_long_work_counts_its_steps_to_the_end(work):
    with watching(progress := Recorded()):
        work()
    assert progress.seen[0].done == progress.seen[0].total > 1
    assert progress.current() is None


def test_the_outermost_counted_stage_is_shown():
    with watching(progress := Progress()), stage(Message("progress.calculating")) as whole:
        assert progress.current() is whole
        shown = [progress.current().done for _ in steps(TITLE, "abc") for _ in steps(TITLE, "xy")]
    assert shown == [0, 0, 1, 1, 2, 2]


def test_an_error_leaves_no_stage_behind():
    unfinished = steps(TITLE, "abc")
    with watching(progress := Progress()), pytest.raises(InputError), stage(TITLE):
        Q(next(unfinished))
    unfinished.close()
    assert progress.current() is None


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_terminal_shows_a_line_and_erases_it(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    monkeypatch.setattr(progress_line, "DELAY", 0)
    with progress_line.showing_progress():
        with stage(TITLE, 4) as own:
            own.done, deadline = 1, time.monotonic() + 20
            while "25 %" not in screen.getvalue() and time.monotonic() < deadline:
                time.sleep(0.02)
        assert "\rSumming the lines: 25 % (" in screen.getvalue()
        assert screen.getvalue().endswith(" \r")
