"""Tries each change against the cases that reach it, up to the first that fails."""

import gc
import pickle
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gasref.records.identification import package_digest

from .changes import Change
from .children import in_child, limit_processor_time, processor_time
from .loading import import_afresh, live_functions, module, swapped
from .survey import Survey, keep_generated, take_survey, warm_up

# How a change was caught. "refusal" is a valid input refused, or an invalid one accepted.
CAUGHT = ("number", "warning", "refusal", "crash")
UNCAUGHT = ("passed", "out of time", "not reached")
# A case that takes so many times its usual time, and some seconds more, is taken to hang.
_SLOWER, _SECONDS_MORE = 5, 8.0
_LONGEST_WAIT = 600.0


@dataclass(frozen=True)
class Outcome:
    """`how` is one of `CAUGHT` or `UNCAUGHT`, and `case` is the one that failed."""

    how: str
    case: str = ""


class Bench:
    """A process that has imported everything and run no case, to fork the trials from."""

    def __init__(self, cases: Sequence[Any], *, ask_oracle: bool = True) -> None:
        warm_up()
        self.cases = {case.id: case for case in cases}
        self.survey = Survey()
        self._ask_oracle = ask_oracle
        # A new import has new classes, and so needs new cases.
        self._pickled = {case.id: pickle.dumps(case) for case in cases}
        self._functions = live_functions()
        gc.freeze()

    def look_at(self, changes: Sequence[Change], kept: Path | None = None) -> None:
        """Find the cases that reach these changes. `kept` saves that for a later run."""
        keys, tree = {each.key for each in changes}, (package_digest(), sorted(self.cases))
        surveyed, of_tree = set[str](), None
        if kept and kept.exists():
            surveyed, of_tree, self.survey = pickle.loads(kept.read_bytes())
        if not (keys <= surveyed and of_tree == tree):
            self.survey = in_child(lambda: take_survey(changes, set(self.cases), self._ask_oracle))
            if kept:
                kept.parent.mkdir(parents=True, exist_ok=True)
                kept.write_bytes(pickle.dumps((keys, tree, self.survey)))
        for each in self.survey.failures:
            print(f"Left out, since it fails with nothing changed: {each}")
            del self.cases[each]

    def trial(self, change: Change, seconds: float = float("inf")) -> Outcome:
        """Start no further case once the trial has computed for `seconds`."""
        cases, afresh = self.survey.cases_for(change, self.cases), self.needs_import(change)
        if not (cases or afresh):
            return Outcome("not reached")
        return self.run(change, cases, seconds, afresh=afresh)

    def needs_import(self, change: Change) -> bool:
        return change.key in self.survey.at_start or change.key in self.survey.in_loading

    def run(
        self, change: Change | None, cases: Sequence[str], seconds: float, *, afresh: bool
    ) -> Outcome:
        found = in_child(lambda: self._in_child(change, cases, seconds, afresh), _LONGEST_WAIT)
        return found if isinstance(found, Outcome) else Outcome("crash", found)

    def _in_child(
        self, change: Change | None, cases: Sequence[str], seconds: float, afresh: bool
    ) -> Outcome:
        warnings.simplefilter("ignore")
        limit_processor_time(_SLOWER * _SECONDS_MORE)
        with ExitStack() as stack:
            try:
                if change:
                    afresh = self._apply(change, afresh, stack)
                keep_generated(self.survey.generated)
                run_case = module("attestation.runner").run_case
            except Exception:
                return Outcome("crash", "import")
            if change and not afresh and change.key not in self.survey.in_shared_steps:
                module("attestation.job_runner")._shared.update(self.survey.shared)
            of_oracle = change is not None and change.key.startswith("gasref_oracle")
            start = processor_time()
            for each in cases:
                if processor_time() - start > seconds:
                    return Outcome("out of time")
                limit_processor_time(_SLOWER * self.survey.seconds.get(each, 5) + _SECONDS_MORE)
                case = pickle.loads(self._pickled[each])
                if how := _how(run_case(case, ask_oracle=of_oracle).messages):
                    return Outcome(how, each)
        return Outcome("passed")

    def _apply(self, change: Change, afresh: bool, stack: ExitStack) -> bool:
        """Return whether it took a new import."""
        code = change.code()
        if not afresh:
            try:
                stack.enter_context(swapped(self._functions[change.path], code))
            except ValueError:  # a closure has lost a variable
                afresh = True
        if afresh:
            import_afresh(lambda path: code if path == change.path else None)
        if change.key in self.survey.in_loading:
            loaded = module("attestation").load_cases()
            self._pickled = {case.id: pickle.dumps(case) for case in loaded}
        return afresh


def _how(problems: Sequence[Any]) -> str | None:
    """How a case failed. A refusal in other words or for another cause does not count."""
    found = set()
    for problem in problems:
        match problem.key.rpartition(".")[2]:
            case "raised":
                found.add("refusal" if "[" in problem.parameters["kind"] else "crash")
            case "accepted":
                found.add("refusal")
            case "warning" | "no_warning":
                found.add("warning")
            case "other_refusal" | "not_named":
                pass
            case _:
                found.add("number")
    return next((how for how in CAUGHT if how in found), None)
