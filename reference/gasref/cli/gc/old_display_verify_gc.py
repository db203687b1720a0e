"""`gasref verify-gc`."""

from gasref.cli.terminal import print_table, say
from gasref.quantities.rounding import stated_numbers
from gasref.records import Record
from gasref.reports.gc.phrases import Phrases

_COLOURS = {"fit": "green", "unfit": "red", "void": "yellow"}


def display(record: Record) -> None:
    phrases = Phrases(record, "en")
    words = phrases.words
    operations = [
        [row["clause"], row["key"].replace("_", " "), words(f"operations.{row['status']}")]
        for row in phrases.rows("operations")
    ]
    print_table(["clause", "operation", "result"], operations)
    rows = [
        [
            f"{row['detector']}.{row['key']}",
            stated_numbers(row["value"], row["u"]),
            f"{row['limit']:g}" + " (stated)" * row["stated"],
            f"{row['margin']:.3g}",
            row["unit"],
            words("met" if row["met"] else "not_met"),
        ]
        for row in phrases.rows("characteristics")
    ]
    if rows:
        say()
        print_table(["result", "value ± u", "limit", "margin", "unit", "finding"], rows)
    if incomplete := phrases.incomplete_uncertainty():
        say(incomplete)
    if phrases.rows("characteristics", key="detection_limit", stated=False):
        say("The exponents of table А.1 are in doubt: see 'gasref show mp853.tcd-limit'.")
    say()
    say(f"{words(f'verdict.{phrases.outcome}')}.", style=f"bold {_COLOURS[phrases.outcome]}")
    for line in phrases.statements():
        say(line)
