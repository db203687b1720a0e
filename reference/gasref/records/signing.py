"""Signs records with a laboratory's own Ed25519 key. This is no qualified signature."""

import hashlib
import json
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError

from gasref.errors import InputError, about
from gasref.formats.files import read_bytes
from gasref.formats.text import decode
from gasref.invalid import first_problem
from gasref.messages import Message
from gasref.records.output import check_free, write_whole
from gasref.records.record import Record
from gasref.standards.files import check_format

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey as SigningKey

FORMAT = 1
# Keeps what the key signs here apart from anything else that it may sign.
_PREFIX = b"gasref signature\n"
_Hex32 = Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]


class PasswordNeededError(InputError):
    """A key file that is encrypted, and no password."""


class Signature(BaseModel):
    """A signature over the digests of `records`, and the SHA-256 of the `files` beside them."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    format: Literal[1]
    algorithm: Literal["Ed25519"]
    public_key: _Hex32
    records: list[_Hex32]
    files: dict[Annotated[str, StringConstraints(pattern=r"^[^/\\]+$")], _Hex32]
    signature: Annotated[str, StringConstraints(pattern="^([0-9a-f]{128})?$")]

    @property
    def is_genuine(self) -> bool:
        """Whether the holder of `public_key` signed this content."""
        from cryptography.exceptions import InvalidSignature
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(self.public_key))
        try:
            key.verify(bytes.fromhex(self.signature), self.signed_bytes())
        except InvalidSignature:
            return False
        return True

    def signed_bytes(self) -> bytes:
        content = self.model_dump(exclude={"signature"})
        return _PREFIX + json.dumps(content, sort_keys=True, separators=(",", ":")).encode()


def signature_file(record_file: Path) -> Path:
    """Return the place of the signature: `record.signature.json` beside `record.json`."""
    return record_file.with_suffix(".signature.json")


def sign(key: "SigningKey", records: Sequence[Record], files: Mapping[str, bytes]) -> bytes:
    """Return the content of a signature file."""
    unsigned = Signature(
        format=1,
        algorithm="Ed25519",
        public_key=key.public_key().public_bytes_raw().hex(),
        records=[str(each.record_digest) for each in records],
        files={name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
        signature="",
    )
    content = unsigned.model_dump() | {"signature": key.sign(unsigned.signed_bytes()).hex()}
    return f"{json.dumps(content, indent=2)}\n".encode()


def parse_signature(raw: bytes, name: object) -> Signature:
    try:
        content = json.loads(raw)
        if isinstance(content, dict) and "format" in content:
            with about(name):
                check_format(content["format"], FORMAT)
        return Signature.model_validate(content)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        cause = first_problem(error) if isinstance(error, ValidationError) else error
        raise InputError(Message("records.key.no_signature", name=name, cause=cause)) from None


def make_key(path: Path, password: str | None = None) -> tuple[Path, str]:
    """Write a new private key, and its public key as `.pub`. Neither ever replaces a file.

    Returns:
        The file of the public key, and that key in hexadecimal digits.
    """
    from cryptography.hazmat.primitives import serialization as forms
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    if path.suffix.lower() == ".pub":
        raise InputError(Message("records.key.named_public", path=path))
    check_free(path, force=True)
    public_file = path.with_suffix(".pub")
    for each in (path, public_file):
        if each.exists():
            raise InputError(Message("records.key.exists", path=each))
    key = Ed25519PrivateKey.generate()
    lock = forms.BestAvailableEncryption(password.encode()) if password else forms.NoEncryption()
    private = key.private_bytes(forms.Encoding.PEM, forms.PrivateFormat.PKCS8, lock)
    public = key.public_key()
    write_whole(
        public_file,
        public.public_bytes(forms.Encoding.PEM, forms.PublicFormat.SubjectPublicKeyInfo),
    )
    # Only its owner may read the private key, from the moment that the file exists.
    earlier = os.umask(0o077)
    try:
        write_whole(path, private)
    except InputError:
        public_file.unlink()
        raise
    finally:
        os.umask(earlier)
    return public_file, public.public_bytes_raw().hex()


def read_key(path: Path, password: str | None = None) -> "SigningKey":
    """Open a private key in PEM. `password` is used only if the key is encrypted."""
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
    from cryptography.hazmat.primitives.serialization import load_pem_private_key

    pem = _pem(path)
    locked = b"ENCRYPTED" in pem
    if locked and not password:
        raise PasswordNeededError(Message("records.key.needs_password", path=path))
    try:
        key = load_pem_private_key(pem, password.encode() if locked and password else None)
    except (ValueError, UnsupportedAlgorithm):
        key = None
        if locked:
            raise InputError(Message("records.key.wrong_password", path=path)) from None
    if not isinstance(key, Ed25519PrivateKey):
        raise InputError(Message("records.key.not_private", path=path))
    return key


def public_key_of(signer: str | Path) -> str:
    """Return a public key in hexadecimal digits, given those digits or its file in PEM."""
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
    from cryptography.hazmat.primitives.serialization import load_pem_public_key

    if re.fullmatch("[0-9a-f]{64}", digits := re.sub(r"[\s:]", "", str(signer)).lower()):
        return digits
    pem = _pem(Path(signer))
    try:
        key = load_pem_public_key(pem)
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PublicKey):
        raise InputError(Message("records.key.not_public", path=signer))
    return key.public_bytes_raw().hex()


def _pem(path: Path) -> bytes:
    """A key may have passed through an editor or a letter."""
    raw = read_bytes(path)
    with about(path):
        lines = decode(raw, None).splitlines()
    return "\n".join(each.strip() for each in lines if each.strip()).encode()
