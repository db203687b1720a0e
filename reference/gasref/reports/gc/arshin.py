"""The file that is uploaded to FGIS Arshin, by its import schema of 2022-12-21."""

import re
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from gasref.errors import InputError
from gasref.messages import Digits, Message
from gasref.records.record import Record
from gasref.reports.gc.phrases import AMBIENT, Phrases

NAMESPACE = "urn://fgis-arshin.gost.ru/module-verifications/import/2020-06-19"
# The smaller of the two things that 5 MB can mean.
LARGEST_UPLOAD = 5_000_000
LARGEST_IN_MB = Digits(LARGEST_UPLOAD / 1e6)

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PATTERNS = {
    "verifier.sign_cipher": ("[А-Я]{1,3}", Message("gc_papers.upload.cipher", fewest=1, most=3)),
    "documents.sticker": ("[0-9]{11}", Message("gc_papers.upload.sticker", count=11)),
}
# The schema's own spelling.
_CONDITION_TAGS = ("temperature", "pressure", "hymidity")


@dataclass(frozen=True)
class Upload:
    """The protocol is not `attached` where it would make the file too large."""

    content: bytes
    attached: bool


def upload(record: Record, protocol: bytes, filename: str = "protocol.pdf") -> Upload:
    """The entry for one verification, in Russian. `protocol` is the PDF to attach."""
    root = entry(record)
    # The schema wants attributes in its namespace too, so they need a prefix.
    named = {"gost:mimetype": "application/pdf", "gost:filename": filename[-128:]}
    attachment = SubElement(root[0], "gost:protocol", named)
    _add(attachment, "content", b64encode(protocol).decode())
    if len(content := _serialised(root)) <= LARGEST_UPLOAD:
        return Upload(content, attached=True)
    root[0].remove(attachment)
    if len(content := _serialised(root)) > LARGEST_UPLOAD:
        raise InputError(Message("gc_papers.upload.too_large", limit=LARGEST_IN_MB))
    return Upload(content, attached=False)


def entry(record: Record) -> Element:
    """All but the protocol. An error names each key of the job that it lacks."""
    say = Phrases(record, "ru")
    say.require("upload", list(_lacking(say)))
    root = Element("gost:application", {"xmlns:gost": NAMESPACE})
    result = _add(root, "result")
    instrument = _add(_add(result, "miInfo"), "singleMI")
    _copy(instrument, "mitypeNumber", say, "instrument.registry_number", 32)
    _copy(instrument, "manufactureNum", say, "instrument.serial")
    _copy(instrument, "manufactureYear", say, "instrument.year")
    modification = "instrument.modification" if say.typed("instrument.modification") else None
    _copy(instrument, "modification", say, modification or "instrument.type")
    _copy(result, "signCipher", say, "verifier.sign_cipher")
    _copy(result, "miOwner", say, "instrument.owner", 512)
    _copy(result, "vrfDate", say, "date")
    if say.outcome == "fit":
        _copy(result, "validDate", say, "documents.valid_until")
    _add(result, "type", "1" if say.summary["kind"] == "initial" else "2")
    _add(result, "calibration", "false")
    _conclusion(result, say)
    _add(result, "docTitle", say.words("procedure"))
    _copy(result, "metrologist", say, "verifier.name")
    _means(_add(result, "means"), say)
    conditions = _add(result, "conditions")
    for tag, key in zip(_CONDITION_TAGS, AMBIENT, strict=True):
        _add(conditions, tag, _fitting(say.condition(key), f"conditions.{key}", 128))
    _add(result, "structure", _fitting(say.structure(), "instrument.detectors", 1024))
    if say.summary["scope"] == "partial":
        scope = _fitting(say.scope(), Message("gc_papers.upload.detectors"), 1024)
        _add(_add(result, "brief_procedure"), "characteristics", scope)
    if limits := f"{say.replaced_limits()} {say.doubtful_limits()}".strip():
        _add(result, "additional_info", _fitting(limits, "limits.source", 1024))
    return root


def _lacking(say: Phrases) -> Iterator[str]:
    yield from say.lacking("instrument.registry_number", "verifier.sign_cipher")
    if say.outcome == "fit":
        papers = ("valid_until", "sticker", "sign_in_passport", "sign_on_instrument")
        yield from say.lacking("instrument.detectors", *(f"documents.{key}" for key in papers))
    yield from say.lacking(*(f"conditions.{key}" for key in AMBIENT))
    for key in say.used_standards():
        yield from say.lacking(f"{key}.standard.number", f"{key}.standard.year")
    # The schema takes no entry without some means of verification.
    for key in say.sections("means") or ([] if say.used_standards() else ["means[1]"]):
        yield from say.lacking(f"{key}.name", f"{key}.registry_number", f"{key}.serial")


def _conclusion(result: Element, say: Phrases) -> None:
    if say.outcome == "unfit":
        reasons = _fitting(" ".join(say.reasons()), Message("gc_papers.upload.reasons"), 1024)
        _add(_add(result, "inapplicable"), "reasons", reasons)
        return
    applicable = _add(result, "applicable")
    _copy(applicable, "stickerNum", say, "documents.sticker")
    _copy(applicable, "signPass", say, "documents.sign_in_passport")
    _copy(applicable, "signMi", say, "documents.sign_on_instrument")


def _means(means: Element, say: Phrases) -> None:
    # One cylinder may serve two detectors.
    standards = {
        tuple(say.typed(f"{key}.standard.{part}") for part in ("number", "year", "serial")): key
        for key in say.used_standards()
    }
    if standards:
        group = _add(means, "ses")
        for key in standards.values():
            standard = _add(group, "se")
            _copy(standard, "typeNum", say, f"{key}.standard.number")
            _copy(standard, "manufactureYear", say, f"{key}.standard.year")
            _copy(standard, "manufactureNum", say, f"{key}.standard.serial")
    if instruments := say.sections("means"):
        group = _add(means, "mis")
        for key in instruments:
            instrument = _add(group, "mi")
            _copy(instrument, "typeNum", say, f"{key}.registry_number", 32)
            _copy(instrument, "manufactureNum", say, f"{key}.serial")


def _add(parent: Element, tag: str, text: str | None = None) -> Element:
    child = SubElement(parent, f"gost:{tag}")
    child.text = text
    return child


def _copy(parent: Element, tag: str, say: Phrases, key: str, longest: int = 128) -> None:
    """Add a key of the job, if the job has it."""
    if (value := say.typed(key)) is None:
        return
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if key in _PATTERNS and not re.fullmatch(_PATTERNS[key][0], text):
        problem = Message("gc_papers.upload.form", form=_PATTERNS[key][1], text=repr(text))
        raise InputError(problem.about(key))
    _add(parent, tag, _fitting(text, key, longest))


def _fitting(text: str, key: str | Message, longest: int) -> str:
    """A text is refused rather than cut or altered, since the entry is a legal record."""
    if len(text) > longest:
        problem = Message("gc_papers.upload.too_long", longest=longest, length=len(text))
        raise InputError(problem.about(key))
    if found := _NOT_XML.search(text):
        problem = Message("gc_papers.upload.character", code=f"U+{ord(found[0]):04X}")
        raise InputError(problem.about(key))
    return text


def _serialised(root: Element) -> bytes:
    ElementTree.indent(root)
    content: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"
