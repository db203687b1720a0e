"""The names that a field offers. Any other may be typed, and the command judges it."""

from collections.abc import Callable, Sequence

from gasref.procedures.prism.materials import TABLES
from gasref.procedures.prism.methods import METHODS
from gasref.spectroscopy.instrument import apodizations
from gasref.standards import table
from gasref.standards.publications import SOURCES


def _names(identifier: str, column: str) -> Callable[[str], Sequence[str]]:
    return lambda language: table(identifier).cells(column + ("_ru" if language == "ru" else ""))


# By the end of a field's path, as its label is. Each takes the language.
SUGGESTIONS: dict[str, Callable[[str], Sequence[str]]] = {
    "verify-gc.procedure": lambda language: ["МП-853-2025" if language == "ru" else "MP-853-2025"],
    "verify-gc.instrument.type": lambda _: ["SFGC-3000A"],
    "detector.name": _names("mp853.detectors", "detector"),
    "detector.type": _names("mp853.detectors", "detector"),
    "detector.substance": _names("mp853.substances", "substance"),
    "apodization": lambda _: apodizations(),
    "calibrate.method": lambda _: METHODS,
    "calibrate.prism": lambda _: list(TABLES),
    "decimal": lambda _: ["comma", "point"],
    "attest.only": lambda _: list(SOURCES),
}
