"""Identifies the metrologically significant part of gasref, to which this module belongs.

Every file of the two packages and of their data is significant, unless it is presentation. So a
new file counts until someone decides otherwise.
"""

import hashlib
import platform
import re
from dataclasses import dataclass
from functools import cache
from importlib import metadata, util
from pathlib import Path

from gasref.errors import InputError
from gasref.locations import CASES, PACKAGE, STANDARDS
from gasref.version import __version__

# These show a record that is already made. Nothing that computes may import them.
PRESENTATION = (
    "gasref/_data/standards/reports/",
    "gasref/cli/",
    "gasref/messages/catalogue/",
)
# What Python and file managers leave behind.
_LITTER = {"__pycache__", ".DS_Store", "Thumbs.db", "desktop.ini"}
_NUMERICAL_DEPENDENCIES = ("numpy", "scipy", "mpmath", "pint", "uncertainties", "pydantic")


@dataclass(frozen=True)
class Identification:
    """`digest` (SHA-256) and `digest_gost` are both taken over the manifest of `files` lines."""

    name: str
    version: str
    digest: str
    digest_gost: str
    files: int

    def matches(self, expected: str) -> bool:
        return parse_digest(expected) in (self.digest, self.digest_gost)


def identify() -> Identification:
    listing = manifest()
    return Identification("gasref", __version__, digest(), streebog(listing), listing.count(b"\n"))


def significant_files() -> dict[str, Path]:
    """By their paths in a wheel, which a checkout uses as well."""
    folders = {
        "gasref": PACKAGE,
        "gasref/_data/standards": STANDARDS,
        "gasref/_data/validation/cases": CASES,
    }
    if (oracle := util.find_spec("gasref_oracle")) and oracle.origin:
        folders["gasref_oracle"] = Path(oracle.origin).parent
    files = {
        f"{name}/{path.relative_to(folder).as_posix()}": path
        for name, folder in folders.items()
        for path in folder.rglob("*")
    }
    return {
        name: path
        for name, path in files.items()
        if _LITTER.isdisjoint(name.split("/")) and not name.startswith(PRESENTATION)
        if path.is_file()
    }


@cache
def manifest() -> bytes:
    """Each significant file's SHA-256 and name, as `sha256sum` writes them. CRLF counts as LF."""
    lines = []
    for name, path in sorted(significant_files().items()):
        content = path.read_bytes().replace(b"\r\n", b"\n")
        lines.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
    return "".join(lines).encode(errors="surrogateescape")


def digest() -> str:
    return hashlib.sha256(manifest()).hexdigest()


@cache
def streebog(content: bytes) -> str:
    """GOST R 34.11-2012, 256 bits. In pure Python it is too slow for more than the manifest."""
    from gostcrypto import gosthash

    return str(gosthash.new("streebog256", data=bytearray(content)).hexdigest())


def parse_digest(text: str) -> str:
    """Capitals, spaces and colons are allowed, as other tools print them."""
    plain = re.sub(r"[\s:]", "", text).lower()
    if not re.fullmatch("[0-9a-f]{64}", plain):
        raise InputError(f"a digest has 64 hexadecimal digits, and {text!r} is not one")
    return plain


@cache
def dependencies() -> dict[str, str]:
    versions = {name: metadata.version(name) for name in _NUMERICAL_DEPENDENCIES}
    return {"python": platform.python_version(), **versions}
