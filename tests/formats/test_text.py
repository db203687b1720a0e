import pytest

from gasref.errors import InputError
from gasref.formats.text import decode, decode_label

RUSSIAN = [
    "Волновое число, см-1;Поглощение",
    "ВРЕМЯ;СИГНАЛ",
    "t, с;U, мВ",
    "Давление, кПа;Температура, °С",
    "Проба №3 «ИнфраЛЮМ»",
    "Площадь, пА·с",
    "метан",
    'name = "пропан"',
]
CHINESE = [
    "波数,吸光度",
    "时间（分钟）,信号",
    "波长(μm),透过率",
    "一氧化碳,峰面积",
    "甲烷",
    "温度℃",
    "浓度",
]
WESTERN = ["Wellenlänge (µm)", "Résolution", "cm¯¹,m²", "25 °C ± 1", "x (µm)"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(text, "cp1251") for text in RUSSIAN]
    + [(text, "gbk") for text in CHINESE]
    + [(text, "cp1252") for text in WESTERN],
)
def test_a_code_page_is_told_by_its_words(text, encoding):
    assert decode(f"{text}\r\n1;2\r\n".encode(encoding)) == f"{text}\n1;2\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode(encoding):
    text = "波数;Поглощение\n1000;0,5\n1001;0,6\n"
    assert decode(text.encode(encoding)) == text


def test_bytes_that_make_sense_in_two_code_pages_need_the_option():
    content = "p, Па".encode("cp1251")
    with pytest.raises(InputError, match=r"'Па' in cp1251 and '相' in gb18030; give 'encoding'"):
        decode(content)
    assert decode(content, "cp1251") == "p, Па"
    assert decode(content, "gbk") == "p, 相"
    assert decode_label(content).startswith("p, ")


@pytest.mark.parametrize("encoding", ["cp866", "koi8-r"])
def test_another_code_page_is_not_mistaken_for_a_usual_one(encoding):
    content = "Волновое число;Поглощение".encode(encoding)
    with pytest.raises(InputError, match="'encoding'"):
        decode(content)
    assert decode(content, encoding) == "Волновое число;Поглощение"


def test_a_mark_outranks_the_option():
    assert decode("Па".encode("utf-8-sig"), "cp1251") == "Па"


def test_line_ends():
    assert decode(b"a\rb\r\nc\r\r\nd\n\x1a") == "a\nb\nc\nd\n"


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (b"a", "klingon", "unknown 'encoding'"),
        (b"a", "base64", "unknown 'encoding'"),
        ("Длина волны\n".encode() + b"\xb5m", None, "UTF-8, but line 2 is not"),
        (b"\xff", "utf-8", "not valid utf-8"),
        ("abc".encode("utf-16")[:-1], None, "cut short"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not text"),
        (b"1000,1\n1001,2\n10\x0002,3\n", None, "line 3 is not text"),
    ],
)
def test_refusals(content, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(content, encoding)
