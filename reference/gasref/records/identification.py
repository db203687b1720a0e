"""Identifies the metrologically significant part of gasref, to which this module belongs.

Every file of the two packages and of their data is significant, unless `NOT_SIGNIFICANT` names it.
So a new file counts until someone decides otherwise.
"""

import fnmatch
import hashlib
import platform
import re
from dataclasses import dataclass
from functools import cache
from importlib import metadata, util
from pathlib import Path

from gasref.errors import InputError
from gasref.locations import CASES, PACKAGE, STANDARDS
from gasref.messages import Message
from gasref.version import __version__

# What can change no number, its rounding or its place in a document, and no verdict.
NOT_SIGNIFICANT = (
    "gasref/app/*",
    "gasref/cli/*",
    "gasref/messages/catalogue/*",
    "gasref/jobs/starters/*",
    "gasref/reports/*plots.py",
    "gasref/reports/pdf.py",
    "gasref/reports/pictures.py",
    "gasref/reports/report.typ",
    "gasref/reports/word/*",
    "gasref/reports/library/*",
    "gasref/_data/standards/*/errata.toml",
    "gasref/_data/standards/*/not-reproduced.toml",
    "gasref/_data/standards/*/publication.toml",
    # The self-test. The oracle and its cases are significant: a cross-check rests on them.
    "gasref/attestation/*",
    "gasref/reports/attestation/*",
    "gasref_oracle/made_up/*",
    # Not `iso6143`, `gum` and their `arithmetic`, which give the cross-check its answers.
    *(
        f"gasref_oracle/procedures/{name}.py"
        for name in ("certification", "conformity", "prism", "rounding", "verification")
    ),
    "gasref/_data/standards/reports/*",
    *(
        f"gasref/_data/validation/cases/{kind}/*"
        for kind in ("published", "transcribed", "external", "simulated", "jobs")
    ),
)
_OUTSIDE = re.compile("|".join(map(fnmatch.translate, NOT_SIGNIFICANT)))
# What Python and file managers leave behind.
_LITTER = {"__pycache__", ".DS_Store", "Thumbs.db", "desktop.ini"}
_NUMERICAL_DEPENDENCIES = ("numpy", "scipy", "mpmath", "pint", "uncertainties", "pydantic")


@dataclass(frozen=True)
class Identification:
    """What identifies this copy of gasref.

    `digest` (SHA-256) and `digest_gost` are taken over the manifest of the `files` significant
    files, and `package_digest` (SHA-256) over that of all `package_files`.
    """

    name: str
    version: str
    digest: str
    digest_gost: str
    files: int
    package_digest: str
    package_files: int

    def matches(self, expected: str) -> bool:
        return parse_digest(expected) in (self.digest, self.digest_gost, self.package_digest)


def identify() -> Identification:
    listing = manifest()
    significant = digest(), streebog(listing), listing.count(b"\n")
    return Identification("gasref", __version__, *significant, package_digest(), len(_lines()))


def is_significant(name: str) -> bool:
    return not _OUTSIDE.match(name)


def significant_files() -> dict[str, Path]:
    return {name: path for name, path in package_files().items() if is_significant(name)}


def package_files() -> dict[str, Path]:
    """Return all files by their paths in a wheel, which a checkout uses as well."""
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
        if _LITTER.isdisjoint(name.split("/")) and path.is_file()
    }


def manifest() -> bytes:
    """Return each significant file's SHA-256 and name, as `sha256sum` writes them."""
    return b"".join(line for name, line in _lines().items() if is_significant(name))


@cache
def digest() -> str:
    return hashlib.sha256(manifest()).hexdigest()


@cache
def package_digest() -> str:
    return hashlib.sha256(b"".join(_lines().values())).hexdigest()


@cache
def _lines() -> dict[str, bytes]:
    lines = {}
    for name, path in sorted(package_files().items()):
        content = path.read_bytes().replace(b"\r\n", b"\n")
        line = f"{hashlib.sha256(content).hexdigest()}  {name}\n"
        lines[name] = line.encode(errors="surrogateescape")
    return lines


@cache
def streebog(content: bytes) -> str:
    """GOST R 34.11-2012, 256 bits. In pure Python it is too slow for more than the manifest."""
    from gostcrypto import gosthash

    return str(gosthash.new("streebog256", data=bytearray(content)).hexdigest())


def parse_digest(text: str) -> str:
    """Capitals, spaces and colons are allowed, as other tools print them."""
    plain = re.sub(r"[\s:]", "", text).lower()
    if not re.fullmatch("[0-9a-f]{64}", plain):
        raise InputError(Message("records.identify.malformed", text=repr(text)))
    return plain


@cache
def dependencies() -> dict[str, str]:
    versions = {name: metadata.version(name) for name in _NUMERICAL_DEPENDENCIES}
    return {"python": platform.python_version(), **versions}
