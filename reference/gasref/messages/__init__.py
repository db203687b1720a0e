"""Messages as keys with parameters, and the one catalogue that words them."""

from gasref.messages.message import Digits as Digits
from gasref.messages.message import EnglishOnly as EnglishOnly
from gasref.messages.message import Listed as Listed
from gasref.messages.message import Message
from gasref.messages.message import Setting as Setting
from gasref.messages.message import Translated as Translated
from gasref.messages.message import Wording as Wording
from gasref.messages.texts import LANGUAGES

# The rest serve the package itself, and may change.
__all__ = ["LANGUAGES", "Message"]
