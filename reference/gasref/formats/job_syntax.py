"""Parses the TOML of a job as people type it. A slip is answered with the corrected line."""

import re
import tomllib
from collections.abc import Callable
from typing import Any

from gasref.errors import InputError
from gasref.formats.text import one_line
from gasref.look_alikes import latin_look_alikes
from gasref.messages import EnglishOnly, Message

_BARE_DATE = re.compile(r"^(\s*[\w.-]+\s*=\s*)(\d\d?\.\d\d?\.\d{4})(?=\s*(?:#|$))", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(
    r'"""(?s:\\.|[^\\])*?"""|' r"'''(?s:.*?)'''|" r'"(?:[^"\\\n]|\\.)*"|' r"'[^'\n]*'|#.*"
)
_ESCAPE = re.compile(r'\\(?:[btnfr"\\]|u[0-9a-fA-F]{4}|U00[01][0-9a-fA-F]{5})')
_LIST = re.compile(r"\[[^\[\]]*\]")
# Whole numbers that only a comma separates, such as 52,47.
_JOINED = re.compile(r"(?<![\w.:,+-])[-+]?\d+(?:,\d+)++(?:[eE][-+]?\d+)?(?![\w.:-])")
_AFTER_A_FRACTION = re.compile(r"(\.\d+),")
_SPACED_SEPARATOR = re.compile(r"[^\s\[],?\s+[^\s\]]|;")
_ALIKE = 1.1
_ASSIGNMENT = re.compile(r"(\s*[\w.-]+\s*=\s*)(.*?)(\s+#[^\"]*|\s*)")
_NUMBER = re.compile(r"[-+]?\d+(?: \d{3})*(?:[.,]\d+)?(?:[eE][-+]?\d+)?")
_LONGEST_MENDED = 1000
# Before Python 3.14, tomllib gives the place only at the end of its text.
_TOML_ERROR = re.compile(r"(.*?)(?: \(at (?:line (\d+), column (\d+)|(end of document))\))?", re.S)
_GIVEN_TWICE = ("Cannot overwrite", "Cannot declare", "Duplicate")


class TypedFloat(float):
    """A number without quotes. Its `text` keeps the zeros at its end, as in 52.70."""

    def __init__(self, text: str) -> None:
        self.text = str(text).replace("_", "")


def parse_job(text: str) -> dict[str, Any]:
    """Parse TOML that may also hold bare dates such as 02.03.2026, and Windows paths."""
    text = text.replace("\u00a0", " ")
    try:
        keys = _load(text)
    except RecursionError:
        raise InputError(Message("files.job.too_deep")) from None
    except ValueError as error:
        _refuse_decimal_commas(text, certain=True)
        raise InputError(_syntax_error(error, text.split("\n"))) from None
    _refuse_decimal_commas(text)
    return keys


def _load(text: str) -> dict[str, Any]:
    text = _STRING_OR_COMMENT.sub(_with_literal_backslashes, text)
    return tomllib.loads(_BARE_DATE.sub(r'\1"\2"', text), parse_float=TypedFloat)


def _with_literal_backslashes(found: re.Match[str]) -> str:
    """A string in which some backslash starts no escape was typed without escapes in mind."""
    text = found[0]
    basic = text.startswith('"') and not text.startswith('"""')
    if basic and '\\"' not in text and "\\" in _ESCAPE.sub("", text):
        return text.replace("\\", "\\\\")
    return text


def _refuse_decimal_commas(text: str, *, certain: bool = False) -> None:
    """TOML reads [52,47, 52,61] as four numbers. `certain` keeps to those that it cannot read."""
    code = _STRING_OR_COMMENT.sub(lambda found: re.sub(".", "_", found[0]), text)
    for found in _LIST.finditer(code):
        # A space for that comma lets the search start after 52.47 in [52.47,52,61].
        items = _AFTER_A_FRACTION.sub(r"\1 ", found[0])
        spaced = bool(_SPACED_SEPARATOR.search(found[0]))
        doubtful = [each for each in _JOINED.finditer(items) if _may_be_decimal(each[0], spaced)]
        if not doubtful or (certain and (";" in items or not re.search(r",0\d", items))):
            continue
        at = found.start() + doubtful[0].start()
        start, end = text.rfind("\n", 0, at) + 1, (text + "\n").index("\n", at)
        as_decimals = as_separate = text[start:end]
        for each in reversed(doubtful):
            left, right = (found.start() + place - start for place in each.span())
            if left < end - start:
                decimals = re.sub(r"(\d+),(\d+)", r"\1.\2", each[0]).replace(",", ", ")
                as_decimals = as_decimals[:left] + decimals + as_decimals[right:]
                as_separate = as_separate[:left] + each[0].replace(",", ", ") + as_separate[right:]
        raise InputError(
            Message(
                "files.job.decimal_comma",
                line=text.count("\n", 0, at) + 1,
                typed=doubtful[0][0][:40],
                decimals=one_line(as_decimals),
                separate=None if certain else one_line(as_separate),
            )
        )


def _may_be_decimal(joined: str, spaced: bool) -> bool:
    """`spaced` says that the list has spaces between other values, so this comma is unlike them."""
    parts = joined.lstrip("+-").split(",")
    if (spaced and len(parts) == 2) or not all(part.isdecimal() for part in parts):
        return True
    # A list with no spaces at all, such as [50480,50520], cannot be told by its form alone.
    shortest = min(map(len, parts))
    if shortest >= 4:
        return False
    alike = max(map(float, parts)) <= _ALIKE * min(map(float, parts))
    return not (alike and (shortest == 3 or len(parts) % 2))


def _syntax_error(error: ValueError, lines: list[str]) -> Message:
    detail, row, column, at_end = _details(error)
    if detail.startswith(_GIVEN_TWICE):
        hint = Message("files.job.hint.given_twice")
    elif mended := _mended(lines, int(row or len(lines))):
        return mended
    else:
        hint = None
    place = Message("files.job.at_end") if at_end else None
    if row:
        place = Message("files.job.at_line", line=int(row), column=int(column))
    return Message("files.job.not_toml", detail=EnglishOnly(detail), place=place, hint=hint)


def _details(error: ValueError) -> tuple[str, ...]:
    parsed = _TOML_ERROR.fullmatch(str(error))
    assert parsed
    return parsed.groups("")


def _mended(lines: list[str], failed: int) -> Message | None:
    """Find a correction that takes the parser past the line numbered `failed`."""
    # A missing bracket or comma is noticed only on the next line that holds anything.
    filled = [n for n in range(failed - 1, 0, -1) if lines[n - 1].partition("#")[0].strip()]
    for number in (failed, *filled[:1]):
        line = lines[number - 1]
        for slip, repair in _REPAIRS.items() if len(line) <= _LONGEST_MENDED else ():
            corrected = repair(line)
            changed = [*lines[: number - 1], corrected, *lines[number:]]
            if corrected != line and _parses_past(changed, failed):
                hint = Message(f"files.job.hint.{slip}")
                shown = corrected.strip() if corrected.isprintable() else one_line(corrected)
                return Message("files.job.slip", line=number, hint=hint, corrected=shown)
    return None


def _parses_past(lines: list[str], number: int) -> bool:
    try:
        _load("\n".join(lines))
    except RecursionError:
        return False
    except ValueError as error:
        return int(_details(error)[1] or 0) > number
    return True


def _of_value(repair: Callable[[str], str]) -> Callable[[str], str]:
    """Make a repair of a line from that of its value."""

    def of_line(line: str) -> str:
        if parts := _ASSIGNMENT.fullmatch(line):
            return parts[1] + repair(parts[2]) + parts[3]
        return line

    return of_line


def _straight_quotes(line: str) -> str:
    line = re.sub(r"""([=\[,]\s*)[“”«„‘’]""", r'\1"', line)
    return re.sub(r"[“”»‘’](?=\s*(?:[,\]}#]|$))", '"', line)


def _inner_quotes(line: str) -> str:
    def in_single_quotes(found: re.Match[str]) -> str:
        if '"' not in (inside := found[2]):
            return found[0]
        # In "ООО "Лаборатория" one quote closes both the name and the string.
        inside += '"' * (inside.count('"') % 2)
        escaped = inside.replace('"', '\\"')
        return found[1] + (f'"{escaped}"' if "'" in inside else f"'{inside}'")

    return re.sub(r'(=\s*)"(.*?)"(?=\s*(?:,\s*\w+\s*=|\}|#|$))', in_single_quotes, line)


def _item(text: str) -> str:
    if _NUMBER.fullmatch(text):
        return text.replace(" ", "").replace(",", ".")
    return text if text.startswith(('"', "'")) else f'"{text}"'


def _items(text: str) -> list[str]:
    if ";" in text:
        items = text.split(";")
    elif re.search(r"(?<!\d),|,(?!\d)", text):
        items = re.split(r"""(?<!\d),(?=(?:[^"]*"[^"]*")*[^"]*$)|(?<=\d),(?!\d)""", text)
    elif '"' in text:
        items = re.findall(r'"[^"]*"|\S+', text)
    else:
        numbers = all(map(_NUMBER.fullmatch, text.split()))
        items = text.split() if numbers else [text]
    return [_item(item.strip()) for item in items if item.strip()]


def _list(value: str) -> str:
    if not (value.startswith("[") or ";" in value or re.match(r'[\d.]+, \d|"[^"]*", *"', value)):
        return value
    return f"[{', '.join(_items(value.removeprefix('[').removesuffix(']')))}]"


def _row_of_list(line: str) -> str:
    if "=" in line or "[" in line or "#" in line or not line.strip():
        return line
    text = line.strip()
    return ", ".join(_items(text.removesuffix("]"))) + ("]" if text.endswith("]") else ",")


def _latin_key(line: str) -> str:
    key, sign, value = line.partition("=")
    return latin_look_alikes(key) + sign + value


def _close_bracket(line: str) -> str:
    closing = "}" * (line.count("{") - line.count("}")) + "]" * (line.count("[") - line.count("]"))
    return line.rstrip() + closing if closing and "#" not in line else line


def _quoted(value: str) -> str:
    if not value or value.startswith(("[", "{")):
        return value
    if value.startswith('"'):
        # The unit stands after the quotes: "21,5" °C.
        return '"' + value.replace('"', "") + '"'
    return f"'{value}'" if '"' in value else f'"{value}"'


def _close_quote(value: str) -> str:
    return '"' + value.strip('"') + '"' if value.count('"') == 1 else value


def _lower_case(value: str) -> str:
    return value.lower() if value.lower() in ("true", "false") else value


def _equals_sign(line: str) -> str:
    return re.sub(r"^(\s*[\w.-]+)(?:\s*:|\s*==|\s(?!\s*=))\s*", r"\1 = ", line)


# By the key of its hint, each usual slip's repair. The first that works is shown.
_REPAIRS: dict[str, Callable[[str], str]] = {
    "latin_key": _latin_key,
    "equals_sign": _equals_sign,
    "straight_quotes": _straight_quotes,
    "backslash": _of_value(lambda value: value.replace("\\", "/")),
    "close_bracket": _close_bracket,
    "close_quote": _of_value(_close_quote),
    "lower_case": _of_value(_lower_case),
    "inner_quotes": _inner_quotes,
    "list": _of_value(_list),
    "row_of_list": _row_of_list,
    "decimal_point": _of_value(lambda value: _item(value) if _NUMBER.fullmatch(value) else value),
    "quote_value": _of_value(_quoted),
}
