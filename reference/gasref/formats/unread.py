"""Names the formats that gasref knows but does not read, and says what to give it instead."""

import re

from gasref.errors import InputError
from gasref.formats.files import zip_members
from gasref.formats.parts import listed
from gasref.messages import Message

COMPOUND_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
# Each format by its name and the key of its advice. It is known by how its files start,
_BY_START = {
    rb"PEPE": ("PerkinElmer Spectrum (.sp, .fsm)", "export_asc"),
    rb"L~S ": ("JASCO (.jws)", "export_text"),
    rb".Varian UV-VIS": ("Agilent Cary (.dsw, .bsw)", "export_text"),
    rb"AVS8[0-9]": ("Avantes AvaSoft", "export_text"),
    rb"WDF1": ("Renishaw WiRE (.wdf)", "raman"),
    rb"\x89HDF\r\n": ("HDF5", "save_table"),
    rb"MATLAB [0-9.]+ MAT-file": ("MATLAB (.mat)", "save_table"),
    rb"\x93NUMPY": ("NumPy (.npy)", "save_table"),
    rb"SIMPLE  =": ("FITS", "save_table"),
    rb"CPYU?A [0-9]": ("Origin (.opj, .opju)", "save_table"),
    rb"%PDF-[0-9]": ("PDF", "document"),
    rb"\{\\rtf": ("RTF", "document"),
    rb"\x89PNG\r\n": ("PNG", "document"),
    rb"\xff\xd8\xff": ("JPEG", "document"),
    rb"Rar!\x1a\x07": ("RAR", "unpack"),
    rb"7z\xbc\xaf\x27\x1c": ("7-Zip", "unpack"),
    rb"\x28\xb5\x2f\xfd": ("Zstandard", "unpack"),
    rb".{257}ustar(?:\x00|  \x00)": ("tar", "unpack"),
}
# or by a stream of a compound file, the container that xls uses too,
_BY_STREAM = {
    "Y-Data": ("JASCO (.jws)", "export_text"),
    "DataSetGroup": ("Shimadzu (.spc)", "export_text"),
    "WordDocument": ("Word (.doc)", "document"),
    "EncryptedPackage": ("Office", "password"),
}
# or by a file in a zip archive.
_BY_MEMBER = {
    "OOISignatures.xml": ("Ocean Optics (.ProcSpec)", "export_text"),
    "OOIVersion.txt": ("Ocean Optics (.ProcSpec)", "export_text"),
    "word/document.xml": ("Word (.docx)", "document"),
}
_WORKBOOK_MEMBER = re.compile(r"(?i)xl[/\\].*|content\.xml")


def refuse_unread_format(content: bytes) -> None:
    """Raise InputError if the content is in a known format that no reader takes."""
    found = [each for mark, each in _BY_START.items() if re.match(mark, content, re.DOTALL)]
    compound = content.startswith(COMPOUND_MARK)
    foreign = compound and not any(_has_stream(content, name) for name in ("Workbook", "Book"))
    if foreign:
        found += [each for name, each in _BY_STREAM.items() if _has_stream(content, name)]
    members = [each.filename for each in zip_members(content)]
    found += [_BY_MEMBER[name] for name in members if name in _BY_MEMBER]
    if found:
        name, advice = found[0]
        raise InputError(
            Message("files.unread.named", name=name, advice=Message(f"files.unread.{advice}"))
        )
    if foreign and _has_stream(content, "Root Entry"):
        raise InputError(Message("files.unread.compound"))
    if members and not any(map(_WORKBOOK_MEMBER.fullmatch, members)):
        raise InputError(Message("files.unread.archive", names=listed(members)))


def _has_stream(content: bytes, name: str) -> bool:
    """A compound file's directory holds each name in UTF-16, padded with zeros."""
    return f"{name}\0".encode("utf-16-le") in content
