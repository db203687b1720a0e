"""The upload file, against the schema of FGIS Arshin."""

from base64 import b64decode
from io import BytesIO
from pathlib import Path

import pytest
from lxml import etree

from gasref.errors import InputError
from gasref.jobs.gc.verify import verify_gc
from gasref.reports.gc.arshin import upload


@pytest.fixture
def valid(data_dir):
    schema = etree.XMLSchema(etree.parse(data_dir / "arshin" / "import.2022-12-21.xsd"))

    def check(content):
        root = etree.fromstring(content)
        schema.assertValid(root)
        return lambda tag: root.findtext(f".//{{*}}{tag}")

    return check


def test_a_pass_carries_its_protocol(gasref, job, valid):
    assert gasref(f"verify-gc {job()} --arshin --lang ru --out out").status == 0
    field = valid(Path("out/arshin.xml").read_bytes())
    assert b64decode(field("content")) == Path("out/protocol.pdf").read_bytes()
    tags = ("stickerNum", "type", "vrfDate", "validDate", "signMi", "brief_procedure")
    assert list(map(field, tags)) == ["0" * 11, "2", "2026-04-14", "2027-04-13", "false", None]


def test_the_upload_carries_the_russian_protocol_in_any_language(gasref, job, valid, pdf_text):
    assert gasref(f"verify-gc {job()} --arshin --lang en --out out").status == 0
    field = valid(Path("out/arshin.xml").read_bytes())
    assert "Хроматограф пригоден" in pdf_text(BytesIO(b64decode(field("content"))))
    assert field("structure") == "Хроматограф газовый SFGC-3000A; детекторы: мДТП, ПИД, ПФД, ПЭД"
    assert "таблице А.1" in field("additional_info")


@pytest.mark.parametrize(
    ("old", "new", "tag", "expected"),
    [
        ("inspection = true", "inspection = false", "reasons", "П. 7.2"),
        ("[791, 793]", "[770, 772]", "reasons", "П. 10.3.3: ПИД (метан)"),
        ('"PED"]', '"PED", "TCD"]', "characteristics", "Не поверялись: ДТП"),
        ("periodic", "первичная", "type", "1"),
        ("[verifier]", '[limits]\nrsd = "1 %"\n[verifier]', "additional_info", "СКО"),
        ('"Владелец"', """'<b>"А" & {Б}</b>]]>'""", "miOwner", '<b>"А" & {Б}</b>]]>'),
    ],
)
def test_other_entries_are_valid(job, valid, old, new, tag, expected):
    field = valid(upload(verify_gc(job(old, new)).record, b"%PDF").content)
    assert expected in field(tag)
    assert (field("validDate") is None) == (tag == "reasons")


@pytest.mark.parametrize(("size", "attached"), [(3_740_000, True), (3_750_000, False)])
def test_a_protocol_that_would_pass_5_mb_is_left_out(job, valid, size, attached):
    made = upload(verify_gc(job()).record, bytes(size))
    assert len(made.content) <= 5_000_000
    assert made.attached == attached == (valid(made.content)("content") is not None)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('sticker = "00000000000"', "", "needs these keys in the job: documents.sticker"),
        (", year = 2026", "", r"detector\[4\].standard.year"),
        ('serial = "7"', "", r"means\[1\].serial"),
        ("00000000000", "123", "documents.sticker: the upload takes 11 digits"),
        ('"ААА"', '"AAA"', "capital Russian letters"),
        ("00000-00", "0" * 33, "room for 32 characters"),
        ("Владелец", r"a\u0001", "instrument.owner: XML cannot hold"),
        ("22 °C", "30 °C", "no verification took place"),
    ],
)
def test_what_the_schema_would_refuse_is_named_by_key(job, old, new, message):
    with pytest.raises(InputError, match=message):
        upload(verify_gc(job(old, new)).record, b"%PDF")
