"""`gasref identify`."""

from dataclasses import asdict
from pathlib import Path

from gasref.cli.terminal import print_json, say
from gasref.records.identification import Identification


def display(
    found: Identification, matches: bool | None, manifest: Path | None, *, as_json: bool
) -> None:
    if as_json:
        print_json({**asdict(found), "matches": matches})
        return
    # Plain lines, so that a narrow terminal does not fold a digest that someone will copy.
    print(f"{found.name} {found.version}")
    print(f"Metrologically significant part: {found.files} files")
    print(f"SHA-256:\n  {found.digest}")
    print(f"GOST R 34.11-2012, 256 bits:\n  {found.digest_gost}")
    if manifest:
        print(f"Manifest: {manifest}")
    if matches:
        say("PASS: the digest is the expected one", "bold green")
    elif matches is not None:
        say("FAIL: neither digest is the expected one", "bold red")
