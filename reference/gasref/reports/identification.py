"""What `gasref identify` prints."""

from pathlib import Path

from gasref.messages import Wording
from gasref.records.identification import Identification
from gasref.reports.document import Block, Code, Paragraph, VerdictBox
from gasref.reports.words import Words


def summary(
    found: Identification, matches: bool | None, manifest: Path | None, wording: Wording
) -> list[Block]:
    words = Words("records", wording)
    lines = [
        f"{found.name} {found.version}",
        words("identify.significant", files=found.files),
        f"SHA-256:\n  {found.digest}",
        f"{words('identify.gost')}\n  {found.digest_gost}",
        f"{words('identify.package', files=found.package_files)}\n  {found.package_digest}",
        *([words("identify.manifest", path=manifest)] if manifest else []),
    ]
    # As code, so that a narrow terminal does not fold a digest that someone will copy.
    content: list[Block] = [Paragraph(Code(line)) for line in lines]
    if matches is not None:
        key = "identify.expected" if matches else "identify.unexpected"
        content.append(VerdictBox("pass" if matches else "fail", words(key)))
    return content
