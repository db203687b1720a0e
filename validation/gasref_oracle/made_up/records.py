"""A record of gasref, edited, signed or attached to a PDF as docs/record.md describes them."""

import hashlib
import io
import json
from collections.abc import Mapping, Sequence
from typing import Any


def _canonical(content: Mapping[str, Any]) -> bytes:
    return json.dumps(content, sort_keys=True, separators=(",", ":")).encode()


def _holder(content: Any, path: str) -> tuple[Any, Any]:
    *steps, last = (int(each) if each.isdigit() else each for each in path.split("/"))
    for step in steps:
        content = content[step]
    return content, last


def edited(
    record: bytes,
    put: Mapping[str, Any] | None = None,
    scale: Mapping[str, float] | None = None,
    drop: Sequence[str] = (),
    reseal: bool = True,
    times: int = 1,
) -> str:
    """Change places such as ``tables/budget/0/u``, and write the record so many ``times``."""
    content = json.loads(record)
    for path, value in (put or {}).items():
        holder, key = _holder(content, path)
        holder[key] = value
    for path, factor in (scale or {}).items():
        holder, key = _holder(content, path)
        holder[key] *= factor
    for path in drop:
        holder, key = _holder(content, path)
        del holder[key]
    if reseal:
        del content["record_digest"]
        content["record_digest"] = hashlib.sha256(_canonical(content)).hexdigest()
    return f"{json.dumps(content)}\n" * times


def _key(number: int) -> Any:
    """Return a key that is no secret: 32 bytes of this number."""
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    return Ed25519PrivateKey.from_private_bytes(bytes([number]) * 32)


def public_key(key: int = 1) -> bytes:
    """Write a public key in PEM."""
    from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

    return bytes(
        _key(key).public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    )


def signature(
    record: bytes, key: int = 1, claimed: int | None = None, files: Mapping[str, str] | None = None
) -> str:
    """Sign a record and the texts of ``files``. A forger names the ``claimed`` key for its own."""
    content = {
        "format": 1,
        "algorithm": "Ed25519",
        "public_key": _key(claimed or key).public_key().public_bytes_raw().hex(),
        "records": [json.loads(record)["record_digest"]],
        "files": {n: hashlib.sha256(x.encode()).hexdigest() for n, x in (files or {}).items()},
    }
    signed = _key(key).sign(b"gasref signature\n" + _canonical(content))
    return json.dumps(content | {"signature": signed.hex()})


def pdf(record: bytes, name: str = "record.json", inputs: Mapping[str, str] | None = None) -> bytes:
    """Write an empty page that carries the record and the texts of its ``inputs``."""
    from pypdf import PdfWriter

    writer, content = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    writer.add_attachment(name, record)
    for each, text in (inputs or {}).items():
        writer.add_attachment(each, text.encode())
    writer.write(content)
    return content.getvalue()
