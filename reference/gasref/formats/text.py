"""Turns the bytes of a text file into text."""

import codecs
import re
from collections.abc import Callable

from gasref.errors import InputError
from gasref.messages import Listed, Message

# The UTF-32 mark begins with the UTF-16 one, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 20_000
# Shares of the non-ASCII characters: the most that may be implausible in the best code page,
# and how many more must be in the next best.
_MOST_IMPLAUSIBLE = 0.3
_CLEAR_LEAD = 0.15

_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_RUSSIAN_WORD = re.compile(
    r"[«“„°№µ±]?(?:[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|(?:мк|[мкнпгдМГ])[А-Я][а-я]?"
    r"|[А-Я][а-я]{3,}[А-Я][А-Яа-я]+)?[»”“…°®™]?"
)
_WESTERN = re.compile(r"(?<=[A-Za-z])[À-ÿ]{1,2}|[À-ÿ](?=[A-Za-z]{2})|[\xa0°±µ²³¹¯·×–—‘’“”«»©®™‰]")


def decode(content: bytes, encoding: str | None = None) -> str:
    """Decode a text file, dropping byte-order marks and ending every line with a line feed.

    A byte-order mark outranks `encoding`. With neither, the encoding is the one that gives
    plausible words, and an ambiguous file is an error.
    """
    return with_line_feeds(decode_verbatim(content, encoding).replace("\ufeff", ""))


def decode_verbatim(content: bytes, encoding: str | None = None) -> str:
    """Decode like `decode`, but keep the line ends and marks that a JSON string may hold."""
    check_encoding(encoding)
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if name := marked or encoding or _unmarked_utf16(content):
        try:
            text = content.decode(name)
        except UnicodeError:
            key = "files.text.damaged" if marked else "files.text.wrong_encoding"
            raise InputError(Message(key, name=name)) from None
    else:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            _check_not_binary(content.decode("latin-1").rstrip("\0"))
            _check_not_damaged_utf8(content.decode("utf-8", errors="replace"))
            text = _from_code_page(content)
    # DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\0\x1a\ufeff")
    _check_not_binary(text)
    return text


def decode_label(content: bytes, encoding: str | None = None) -> str:
    """Decode a comment in a binary file. No number depends on it, so this never fails."""
    try:
        return decode(content, encoding)
    except InputError:
        return _BINARY.sub("\ufffd", with_line_feeds(content.decode("ascii", errors="replace")))


def with_line_feeds(text: str) -> str:
    # CR CR LF is what a Windows program makes when it translates line ends twice.
    for ending in ("\r\r\n", "\r\n", "\r", "\u2028", "\x85"):
        text = text.replace(ending, "\n")
    return text


def one_line(text: str) -> str:
    """Replace line ends, and the control characters that a terminal would obey, by spaces."""
    return " ".join(re.sub("[\x00-\x1f\x7f-\x9f]", " ", text).split())


def quoted(text: str, longest: int = 40) -> str:
    """Quote a user's text for a message: shortened, and with control characters escaped."""
    return repr(text if len(text) <= longest else f"{text[:longest]}…")


def check_encoding(encoding: str | None) -> None:
    try:
        "a".encode("ascii" if encoding is None else encoding)
    except (LookupError, ValueError):
        raise InputError(Message("files.text.unknown_encoding", name=repr(encoding))) from None


def _check_not_binary(text: str) -> None:
    if found := _BINARY.search(text):
        line = with_line_feeds(text[: found.start()]).count("\n") + 1
        raise InputError(Message("files.text.binary", line=line))


def _check_not_damaged_utf8(text: str) -> None:
    """Refuse UTF-8 with a few bad bytes, since a code page would garble all its good words."""
    if sum(map(len, _NOT_ASCII.findall(text))) >= 6 * text.count("\ufffd"):
        line = with_line_feeds(text[: text.index("\ufffd")]).count("\n") + 1
        raise InputError(Message("files.text.damaged_utf8", line=line))


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:_SAMPLE].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _from_code_page(content: bytes) -> str:
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())
    readings: dict[str, tuple[float, str]] = {}
    for name, implausible in _CODE_PAGES.items():
        try:
            words = sample.decode(name)[:_SAMPLE]
        except UnicodeDecodeError:
            continue
        share = implausible(words) / max(1, sum(map(len, _NOT_ASCII.findall(words))))
        readings[words] = min((share, name), readings.get(words, (share, name)))
    ranked = sorted((share, name, words) for words, (share, name) in readings.items())
    if ranked and ranked[0][0] <= _MOST_IMPLAUSIBLE:
        ranked = [each for each in ranked if each[0] < ranked[0][0] + _CLEAR_LEAD]
        if len(ranked) == 1:
            return content.decode(ranked[0][1])
    examples = [
        Message("files.text.example", word=quoted(_NOT_ASCII.findall(words)[0], 12), name=name)
        for _, name, words in ranked
        if not words.isascii()
    ]
    raise InputError(
        Message("files.text.unclear", examples=Listed(examples, "and") if examples else None)
    )


def _implausible_in_russian(text: str) -> int:
    # One Cyrillic letter inside a Latin word is rather an accented Latin letter.
    odd = len(re.findall(r"[a-z][а-я](?![а-я])|(?<![А-я])[А-я][a-z]{2}", text))
    for run in _NOT_ASCII.findall(text):
        for word in re.split("[\xa0–—·]", run):
            no_vowel = len(word) > 4 and not re.search("[аеёиоуыэюя]", word.lower())
            if no_vowel or not _RUSSIAN_WORD.fullmatch(word):
                odd += len(word)
    return odd


def _implausible_in_chinese(text: str) -> int:
    """Count what is neither a sign nor one of the 3755 common characters of GB 2312."""
    odd = 0
    for character in "".join(_NOT_ASCII.findall(text)):
        code = character.encode("gb2312", errors="ignore")
        odd += not code or code[0] > 0xD7
    return odd


def _implausible_in_western(text: str) -> int:
    runs = _NOT_ASCII.findall(text)
    sensible = sum(map(len, _WESTERN.findall(re.sub(r"[^\x00-\x7f]{3,}", " ", text))))
    return sum(map(len, runs)) - sensible


_CODE_PAGES: dict[str, Callable[[str], int]] = {
    "cp1251": _implausible_in_russian,
    "gb18030": _implausible_in_chinese,
    "cp1252": _implausible_in_western,
}
