"""Seeded damage: a reader returns a spectrum or raises InputError, and does nothing else."""

import struct
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from gasref.errors import InputError
from gasref.formats.spectra.reading import read_spectrum

pytestmark = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")

SAMPLES = Path(__file__).parents[1] / "samples"
JCAMP = (
    "##TITLE=a\n##JCAMP-DX=4.24\n##XUNITS=MICROMETERS\n##YUNITS=TRANSMITTANCE\n##XFACTOR=1\n"
    "##YFACTOR=0.01\n##FIRSTX=3\n##LASTX=10\n##FIRSTY=0.05\n##NPOINTS=8\n##{}\n##END=\n"
)
SPC = struct.pack("<BBBbIddIBB", 4 | 128, 0x4B, 0, 2, 3, 1, 3, 1, 1, 2).ljust(512, b"\0")
MADE = {
    "commas": b'Title\n"cm-1","A",note\n1000.5,0.5,"a, b"\n1001.5,NaN,\n1002.5,1e-3,c\n',
    "russian": "Длина волны, нм;Пропускание, %\r\n1 000,5;50\r\n1 001,5;60,1\r\n".encode("cp1251"),
    "chinese": "波数\t吸光度\n1000\t1.234\n1001\t0.5\n".encode("gbk"),
    "spaces": "# x y\n1 001,5 0,1\n1 000,5 0,2\n999,5 0,3\n".encode("utf-16"),
    "bare": b"1000 1\n1001 2\n",
    "difdup": JCAMP.format("XYDATA=(X++(Y..Y))\n3EJ0U\n6C5%Tm7J2\n10@").encode(),
    "pairs": JCAMP.format("XYPOINTS=(XY..XY)\n3,5;4,1;5,2;6,?\n7,1;8,1;9,1;10,1").encode(),
    "spc": SPC + struct.pack("<3f32x3i", 500, 600, 700, 1, 2, 3),
}


def read(path):
    assert np.isfinite(read_spectrum(path, part=1).wavenumbers).all()


@pytest.mark.parametrize("name", MADE)
def test_made_files(name, check_damage):
    check_damage(MADE[name], read)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks(kind, check_damage):
    check_damage((SAMPLES / f"spectrum.{kind}").read_bytes(), read)


@pytest.mark.parametrize(
    "name",
    ["m_ordz.spc", "polystyrene.spc", "BRUKER2.JCM", "background.0", "file.0", "sample1.spa"],
)
def test_measured_files(name, data_dir, check_damage):
    check_damage(next(data_dir.rglob(name)).read_bytes(), read)


@pytest.mark.parametrize("name", ["difdup", "pairs", "spc"])
def test_a_file_cut_anywhere_never_gives_other_values(name, tmp_path):
    (path := tmp_path / "file").write_bytes(MADE[name])
    whole = read_spectrum(path).values
    for length in range(len(MADE[name])):
        path.write_bytes(MADE[name][:length])
        with suppress(InputError):
            np.testing.assert_equal(read_spectrum(path).values, whole)
