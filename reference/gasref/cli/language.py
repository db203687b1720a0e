"""Chooses the language of a run, and words messages for the command line."""

import locale
import os
import re
import sys
from collections.abc import Sequence
from contextvars import ContextVar
from itertools import pairwise

from gasref.messages import LANGUAGES, Message, Setting, Wording

# The flags that are not spelled like their Python arguments.
_FLAGS = {"gases": "gas", "references": "reference", "bounds": "bound", "span": "range"}
_FLAGS |= {"correlations": "correlation", "as_json": "json", "language": "lang"}
_FLAGS |= {"equations": "equation", "procedures": "procedure", "publications": "publication"}
_FLAGS |= {"readings": "reading", "wavenumbers": "wavenumber"}
_FLAGS |= {"filter_material": "filter", "position": "at"}

language: ContextVar[str] = ContextVar("gasref_language", default="en")


def chosen(arguments: Sequence[str]) -> str:
    """Return `--lang`, else GASREF_LANG, else the system's language, else English.

    It is needed before the arguments are parsed, since the help and the parser's errors have it.
    """
    own = arguments[: arguments.index("--")] if "--" in arguments else arguments
    split = [part for each in own for part in (each.split("=", 1) if each[:2] == "--" else [each])]
    flagged = [value for flag, value in pairwise(split) if flag == "--lang"]
    wanted = (*reversed(flagged), os.environ.get("GASREF_LANG", ""), _of_system())
    return next((code for each in wanted if (code := code_of(each))), "en")


def code_of(name: str) -> str | None:
    """Return "ru" for RU, ru_RU.UTF-8, Russian or русский, and likewise for English."""
    start = re.split(r"[^\w]|_", name.strip().lower())[0]
    code = {"english": "en", "английский": "en", "russian": "ru", "русский": "ru"}.get(start, start)
    return code if code in LANGUAGES else None


def wording() -> Wording:
    """Return the wording of this run, in which a setting is a flag."""
    return Wording(language.get(), _flag)


def text(key: str, /, **parameters: object) -> str:
    """Word an entry of the catalogue for this run."""
    return wording()(Message(key, **parameters))


def flag_to_repeat() -> str:
    """Return what a suggested command needs in order to answer in the language of this run."""
    return "" if language.get() == chosen(()) else f" --lang {language.get()}"


def _flag(setting: Setting, language: str) -> str:
    if setting.in_job:
        return setting.plain(language)
    flag = "--" + _FLAGS.get(setting.name, setting.name).replace("_", "-")
    return flag if setting.value is None else f"{flag} {setting.value}"


def _of_system() -> str:
    for name in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return value
    if sys.platform == "win32":
        import ctypes

        identifier = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        return locale.windows_locale.get(identifier, "")
    return ""
