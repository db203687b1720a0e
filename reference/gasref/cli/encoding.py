"""Keeps output readable on a console, or in a file, with a legacy code page."""

import codecs
import io
import re
import sys
import unicodedata

_SPELLINGS = {
    "±": "+/-", "−": "-", "–": "-", "×": "x", "·": "*", "′": "'", "…": "...", "°": "deg",
    "µ": "u", "√": "sqrt", "∂": "d", "«": '"', "»": '"', "≤": "<=", "≥": ">=",
}  # fmt: skip
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]")


def spell_out_missing_characters() -> None:
    """10⁻⁴ becomes 10^-4 and ν becomes nu, where a '?' would lose the meaning."""
    codecs.register_error("gasref-spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="gasref-spell")


def keep_files_in_utf8() -> None:
    """Write UTF-8 to a file or a pipe, whatever the code page. BibTeX reads nothing else."""
    # Within a command the stream is wrapped by its guard, so its class says nothing.
    if hasattr(sys.stdout, "reconfigure") and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")


def needs_ascii() -> bool:
    """JSON is escaped where standard output could not carry it as UTF-8."""
    return codecs.lookup(sys.stdout.encoding or "ascii").name != "utf-8"


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, at = error.object, error.start
    character, name = text[at], unicodedata.name(text[at], "")
    if character in _SPELLINGS:
        return _SPELLINGS[character], at + 1
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if "CAPITAL" in name else letter.lower(), at + 1
    plain = unicodedata.normalize("NFKD", character).replace("−", "-")
    starts_exponent = _SUPERSCRIPTS.match(character) and not _SUPERSCRIPTS.match(text[at - 1 : at])
    return "^" * bool(starts_exponent) + (plain if plain.isascii() else "?"), at + 1
