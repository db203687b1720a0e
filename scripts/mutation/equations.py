"""Try every change to the equations against the cases that need no files.

Exits with 1 if a change goes unnoticed and is not judged to leave every result the same. Give
module names to try only those.
"""

import builtins
import sys
from collections import Counter
from collections.abc import Iterator, Sequence

from gasref.attestation import load_cases
from gasref.formats.validation_cases import JobCase
from gasref.quantities import functions, series

from .changes import Change, changes_in
from .judgements import is_harmless, judgements
from .rules import EQUATION_FUNCTIONS, in_equations
from .survey import significant_modules
from .trials import CAUGHT, Bench

# These hold no formula. The sample of all the significant code draws from them.
_MACHINERY = ("__init__.py", "definition.py", "registry.py")


def equation_changes() -> Iterator[Change]:
    for name, path in significant_modules().items():
        if name.startswith("gasref/equations/") and path.name not in _MACHINERY:
            yield from changes_in(name, path, in_equations)


def main(modules: Sequence[str]) -> int:
    # A change may call a function that its file does not import.
    for name in EQUATION_FUNCTIONS.values():
        setattr(builtins, name, getattr(functions, name, None) or getattr(series, name))
    changes = list(equation_changes())
    changes = [c for c in changes if not modules or {*modules} & {*c.path.with_suffix("").parts}]
    bench = Bench([c for c in load_cases() if not isinstance(c, JobCase)], ask_oracle=False)
    bench.look_at(changes)
    counts, judged = Counter[str](), judgements()
    for change in changes:
        if (how := bench.trial(change).how) not in CAUGHT:
            how = "harmless" if is_harmless(judged.get(change.key)) else "missed"
            print(f"{how}: {change}", flush=True)
        counts[how] += 1
    print(
        f"{len(changes)} changes: {counts['number']} caught by a wrong number, "
        f"{counts['refusal']} by a wrong or missing refusal, {counts['crash']} by a crash; "
        f"{counts['harmless']} alter no result; {counts['missed']} missed"
    )
    return 1 if counts["missed"] or not changes else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
