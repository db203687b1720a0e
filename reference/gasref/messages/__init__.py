"""Messages as keys with parameters, and the one catalogue that words them."""

from gasref.messages.message import (
    Digits,
    EnglishOnly,
    Listed,
    Message,
    Setting,
    Translated,
    Wording,
)
from gasref.messages.texts import LANGUAGES

__all__ = [
    "LANGUAGES",
    "Digits",
    "EnglishOnly",
    "Listed",
    "Message",
    "Setting",
    "Translated",
    "Wording",
]
