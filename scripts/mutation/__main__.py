"""Try a seeded sample of changes to all the significant code against the validation cases."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from gasref.attestation import load_cases

from .changes import Change
from .judgements import is_harmless, judgements
from .sample import Row, all_changes, drawn, read_rows, report, write_rows
from .trials import CAUGHT, Bench, Outcome

_BUILD = Path(__file__).parents[2] / "build"


def measure(options: argparse.Namespace) -> int:
    """Try the changes that the file lacks, and with `--again` those that it shows to survive."""
    rows, judged = read_rows(options.file) if options.file.exists() else {}, judgements()
    changes = all_changes()
    print(f"The significant part allows {len(changes)} changes.")
    waiting = [c for c in drawn(changes, options.seed, options.changes) if c.key not in rows]
    if options.again:
        uncaught = {key for key, row in rows.items() if row["outcome"] not in CAUGHT}
        waiting += [c for c in changes if c.key in uncaught and not is_harmless(judged.get(c.key))]
    bench = Bench([case for case in load_cases() if re.search(options.cases, case.id)])
    bench.look_at(waiting, _BUILD / f"{options.file.stem}.survey")
    for change in waiting:
        outcome = bench.trial(change, options.seconds)
        if change.key not in rows or outcome.how in CAUGHT or not options.cases:
            rows[change.key] = _row(change, outcome, bench)
        write_rows(options.file, rows)
        print(f"{len(rows)} {outcome.how}: {change}", flush=True)
    return show(options)


def show(options: argparse.Namespace) -> int:
    """List the survivors and the figures of a file of outcomes."""
    print(*report(list(read_rows(options.file).values()), judgements()), sep="\n")
    return 0


def confirm(options: argparse.Namespace) -> int:
    """Fail if a change that the file shows as caught by a wrong number is caught no longer.

    Nothing is drawn, so an edit can only take a change out of the sample.
    """
    rows = [row for row in read_rows(options.file).values() if row["outcome"] == "number"]
    files = {row["change"].partition(" ")[0] for row in rows}
    existing = {change.key: change for change in all_changes(files)}
    rows = [row for row in rows if row["change"] in existing][: options.changes]
    bench, doubtful = Bench(load_cases()), []
    named = sorted({row["case"] for row in rows} & set(bench.cases))
    if (sound := bench.run(None, named, float("inf"), afresh=False)).how != "passed":
        sys.exit(f"With nothing changed, this case fails: {sound.case}")
    for row in rows:
        change, cases = existing[row["change"]], [c for c in named if c == row["case"]]
        if bench.run(change, cases, float("inf"), afresh=bool(row["import"])).how not in CAUGHT:
            doubtful.append(change)
    if doubtful:
        bench.look_at(doubtful)
    missed = [change for change in doubtful if bench.trial(change).how not in CAUGHT]
    for change in missed:
        print(f"No longer caught: {change}")
    print(f"{len(rows) - len(missed)} of {len(rows)} changes are still caught.")
    if len(rows) < options.changes:
        print(f"The code has fewer than {options.changes} of them left. Measure a new sample.")
    return 1 if missed or not rows else 0


def _row(change: Change, outcome: Outcome, bench: Bench) -> Row:
    return {
        "change": change.key,
        "kind": change.kind,
        "import": "yes" * bench.needs_import(change),
        "outcome": outcome.how,
        "case": outcome.case,
    }


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m scripts.mutation", description=__doc__)
    commands, own = parser.add_subparsers(required=True), {}
    for function in (measure, show, confirm):
        summary = str(function.__doc__).splitlines()[0]
        own[function] = commands.add_parser(function.__name__, help=summary, description=summary)
        own[function].add_argument("file", type=Path, help="the outcomes, as CSV")
        own[function].set_defaults(function=function)
    own[confirm].add_argument("--changes", type=int, default=80, help="how many to try")
    add = own[measure].add_argument
    add("--seed", default="1")
    add("--changes", type=int, default=0, help="how many to draw")
    add("--seconds", type=float, default=float("inf"), help="processor time for each change")
    add("--again", action="store_true", help="try the survivors again")
    add("--cases", default="", help="use only the cases whose id matches this pattern")
    options = parser.parse_args(arguments)
    return int(options.function(options))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
