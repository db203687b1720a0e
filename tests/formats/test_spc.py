"""The files are built here from Galactic's description of the layout."""

import struct

import numpy as np
import pytest

from gasref.errors import InputError
from gasref.formats.spectra.reading import read_spectrum
from gasref.formats.spectra.spc import parse_spc

Y = [1.0, -1.0, 0.375]


def new(body, order="<", flags=0, exponent=2, points=3, count=1, x=1, y=2, technique=0, labels=b""):
    version = 0x4B if order == "<" else 0x4C
    fields = flags, version, technique, exponent, points, 3000, 1000, count, x, y
    return (struct.pack(f"{order}BBBbIddIBB", *fields).ljust(218, b"\0") + labels).ljust(
        512, b"\0"
    ) + body


def sub(kind, values, order="<", exponent=0, x=()):
    head = struct.pack(f"{order}xb14xI12x", exponent, len(x))
    return head + struct.pack(f"{order}{len(x)}f{len(values)}{kind}", *x, *values)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("kind", "stored", "header"),
    [
        ("f", Y, {"exponent": -128}),
        ("i", [0x40000000, -0x40000000, 0x18000000], {}),
        ("h", [0x4000, -0x4000, 0x1800], {"flags": 1}),
    ],
)
def test_each_kind_of_y_in_each_byte_order(tmp_path, order, kind, stored, header):
    (path := tmp_path / "named.txt").write_bytes(new(sub(kind, stored, order), order, **header))
    spectrum = read_spectrum(path)
    assert spectrum.wavenumbers.tolist() == [1000, 2000, 3000]
    assert (spectrum.values.tolist(), spectrum.y) == (Y[::-1], "absorbance")


def test_the_old_layout_has_its_high_word_first():
    header = struct.pack("<BBhfffBB", 0, 0x4D, 2, 2, 1000, 2000, 1, 0).ljust(256, b"\0")
    stored = parse_spc(header + bytes.fromhex("0040 0100 00c0 0080"))
    assert stored.values.tolist() == [1 + 2**-30, -1 + 2**-15]
    assert stored.y is None


def test_several_spectra_share_an_x_array_and_have_their_own_exponents():
    spectra = sub("i", [2**30] * 3, exponent=2) + sub("i", [2**30] * 3, exponent=4)
    content = new(struct.pack("<3f", 500, 700, 1500) + spectra, flags=4 | 128, count=2)
    stored = parse_spc(content, 2)
    assert (stored.x.tolist(), stored.values.tolist()) == ([500, 700, 1500], [4, 4, 4])
    with pytest.raises(InputError, match="2 spectra; pick one with 'part': 1, 2"):
        parse_spc(content)


def test_spectra_with_their_own_x_are_found_in_turn_or_by_the_directory():
    first, second = (
        sub("f", Y, exponent=-128, x=[1, 2, 3]),
        sub("f", [7, 8], exponent=-128, x=[4, 6]),
    )
    header = {"flags": 4 | 64 | 128, "count": 2, "exponent": -128}
    directory = struct.pack("<IIfIIf", 512 + len(second), len(first), 0, 512, len(second), 0)
    for content in (
        new(first + second, points=0, **header),
        new(second + first + directory, points=512 + len(first + second), **header),
    ):
        stored = parse_spc(content, 2)
        assert (stored.x.tolist(), stored.values.tolist()) == ([4, 6], [7, 8])


@pytest.mark.parametrize(
    ("header", "y"),
    [
        ({"y": 0}, None),
        ({"y": 11}, None),
        ({"y": 130}, None),
        ({"y": 128}, "transmittance"),
        ({"y": 129}, "other"),
        ({"y": 22}, "other"),
        ({"y": 0, "flags": 32, "labels": b"\0Absorbance\0"}, "absorbance"),
        ({"y": 0, "labels": b"\0Absorbance\0"}, None),
    ],
)
def test_what_y_holds(header, y):
    assert parse_spc(new(sub("i", [1, 2, 3]), **header)).y == y


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ({"points": 10**9}, "claims 1000000000 points"),
        ({"flags": 4, "count": 10**9}, "claims 1000000000 spectra"),
        ({"points": 4}, "cut short"),
        ({"count": 2}, "both one spectrum and 2"),
        ({"y": 1}, "an interferogram"),
        ({"technique": 10}, "an NMR spectrum"),
        ({"x": 5}, "is time"),
        ({"x": 13}, "a Raman shift"),
    ],
)
def test_refusals(tmp_path, header, message):
    (path := tmp_path / "a.spc").write_bytes(new(sub("i", [1, 2, 3]), **header))
    with pytest.raises(InputError, match=message):
        read_spectrum(path)


def test_a_gap_stays_a_gap(tmp_path):
    (path := tmp_path / "a.spc").write_bytes(new(sub("f", [1, np.nan, 2]), exponent=-128))
    np.testing.assert_equal(read_spectrum(path).values, [2, np.nan, 1])
