"""Vendors' text exports, packed files, unread formats and redundant figures. All are made up."""

import bz2
import io
import lzma
import struct
import zipfile
from pathlib import Path

import pytest

from gasref.errors import GasrefWarning, InputError
from gasref.formats import files, read_spectrum, read_table
from gasref.formats.chromatograms.reading import holds_chromatogram, read_chromatogram
from gasref.formats.tables import cells, decoding

TABLE = b"cm-1,A\n1000,0.5\n2000,0.25\n"


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "file"

    return save


def pairs(spectrum):
    return list(zip(spectrum.wavenumbers.tolist(), spectrum.values.tolist(), strict=True))


def perkin_elmer(x_unit="cm-1", y_unit="A", rows=((2000, 0.25), (1000, 0.5)), count=2):
    first = "PE UV       SUBTECH     SPECTRUM    ASCII       PEDS        4.00        "
    settings = ["   -1", "cell.asc", *["0", "", "860.8/2.05", "15\t20", "nm"] * 15, "#HDR", "-1"]
    graph = [
        "#GR",
        x_unit,
        y_unit,
        "1.0",
        "0.0",
        str(rows[0][0]),
        "-1000",
        str(count),
        "8",
        "1",
        "0",
    ]
    return "\r\n".join([first, *settings, *graph, "#DATA", *(f"{x}\t{y}" for x, y in rows), ""])


def jasco(separator="\t", mark=".", count=2, kind="INFRARED SPECTRUM"):
    lines = f"TITLE|cell\nDATA TYPE|{kind}\nORIGIN|JASCO\nXUNITS|1/CM\nYUNITS|ABSORBANCE\n"
    lines += f"FIRSTX| 1000.000\nLASTX| 2000.000\nNPOINTS|   {count}\nXYDATA\n"
    lines += "1000.000|0.500\n2000.000|0.250\n\n##### Extended Information\n[コメント情報]\n"
    lines += "試料名|ガスセル\n積算回数|16\n1|2\n"
    return lines.replace("|", separator).replace(".", mark).replace("\n", "\r\n")


def ocean_optics(mode="", end=">>>>>End Processed Spectral Data<<<<<\n", count=2):
    header = f"Data File\n+++++\nUser: ﾕｰｻﾞ\n{mode}Number of Pixels in Spectrum: {count}\n"
    return f"{header}>>>>>Begin Spectral Data<<<<<\n500,000\t1,250\n625,000\t2,500\n{end}"


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text", [perkin_elmer(), jasco(), jasco(","), jasco("\t", ","), jasco(";", ",")], ids=range(5)
)
def test_an_export_is_read_as_it_is_saved(saved, text, encoding):
    spectrum = read_spectrum(saved(text.encode(encoding)))
    assert (pairs(spectrum), spectrum.y) == ([(1000, 0.5), (2000, 0.25)], "absorbance")


def test_perkin_elmer_in_nanometres_and_percent(saved):
    spectrum = read_spectrum(saved(perkin_elmer("NM", "%T", ((10000, 50), (5000, 25)))))
    assert (pairs(spectrum), spectrum.y) == ([(1000, 50), (2000, 25)], "percent")


@pytest.mark.parametrize(
    "text", [ocean_optics(), ocean_optics("XAxis mode: Wavelengths\n", end="")], ids=range(2)
)
def test_ocean_optics_is_never_taken_for_wavenumbers(saved, text):
    path = saved(text.encode("cp932"))
    with pytest.raises(InputError, match="give 'x_unit'"):
        read_spectrum(path)
    assert pairs(read_spectrum(path, x_unit="nm")) == [(16000, 2.5), (20000, 1.25)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (perkin_elmer(count=3), "holds 2 points, but its header says 3"),
        (perkin_elmer().partition("#DATA")[0], "lacks the line #DATA"),
        (perkin_elmer(rows=((2000, 0.25), (1000, "x"))), "row 94, column 'A'"),
        (jasco(count=3), "holds 2 points, but its header says 3"),
        (jasco(kind="RAMAN SPECTRUM"), "not an infrared"),
        (ocean_optics("XAxis mode: Raman Shifts\n"), "Raman shift"),
        (ocean_optics() * 2, "a second spectrum"),
    ],
    ids=range(7),
)
def test_a_faulty_export_names_the_cause(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_spectrum(saved(text))


def test_an_export_is_held_to_its_header(saved):
    with pytest.warns(GasrefWarning, match="gives an end as 3000"):
        read_spectrum(saved(jasco().replace("LASTX\t 2000", "LASTX\t 3000")))
    with pytest.warns(GasrefWarning, match="header says 2048"):
        read_spectrum(saved(ocean_optics(count=2048)), x_unit="nm")


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
@pytest.mark.parametrize("text", [perkin_elmer(), jasco(), ocean_optics()], ids=range(3))
def test_a_damaged_export_never_crashes(check_damage, text):
    check_damage(text.encode("cp932"), lambda path: read_spectrum(path, x_unit="nm"))


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


PACKERS = [
    bz2.compress,
    lzma.compress,
    lambda content: zipped({"data/": "", "data/a.csv": content, "__MACOSX/data/._a.csv": "x"}),
]


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
@pytest.mark.parametrize("pack", PACKERS)
def test_a_packed_file_is_read_within_the_limit(saved, check_damage, monkeypatch, pack):
    workbook = (Path(__file__).parents[1] / "samples" / "sheets.xlsx").read_bytes()
    for content in (TABLE, workbook):
        assert files.read_bytes(saved(pack(content))) == content
    assert files.read_bytes(saved(workbook)) == workbook
    check_damage(pack(TABLE), read_spectrum)
    monkeypatch.setattr(files, "LARGEST_FILE", 2**20)
    with pytest.raises(InputError, match="limit of 1 MiB"):
        files.read_bytes(saved(pack(bytes(2**20 + 1))))


def compound(*streams):
    entries = (name.encode("utf-16-le").ljust(128, b"\0") for name in ("Root Entry", *streams))
    return b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".ljust(512, b"\0") + b"".join(entries)


@pytest.mark.parametrize("read", [read_spectrum, read_table])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PEPE2D constant interval DataSet file" + bytes(20), "PerkinElmer .* export it .* ASCII"),
        (b"L~S " + bytes(200), "JASCO .* export it"),
        (compound("DataInfo", "Y-Data"), "JASCO .* export it"),
        (compound("DataStorage1", "DataSetGroup"), "Shimadzu .* export it"),
        (compound("Other"), "own binary format .* export it"),
        (b"\x1fVarian UV-VIS Spectrophotometer" + bytes(9), "Cary .* export it"),
        (zipped({"ps_1.xml": "a", "OOISignatures.xml": "b"}), "Ocean Optics .* export it"),
        (zipped({"a.csv": TABLE, "b.csv": TABLE}), "several files; .* 'a.csv', 2 'b.csv'"),
        (b"%PDF-1.7\n1 0 obj\n2 0 obj\n", "PDF"),
        (b"7z\xbc\xaf\x27\x1c" + bytes(30), "7-Zip.* unpack"),
    ],
    ids=range(10),
)
def test_a_known_format_is_refused_by_its_name(saved, read, content, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(saved(content))
    assert "damaged" not in str(caught.value)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_the_limit_on_cells_is_exact_and_comes_before_the_work(saved, monkeypatch, separator):
    row = separator.join(["1.5" if separator == "," else "1,5"] * 4) + "\n"
    monkeypatch.setattr(cells, "MOST_CELLS", 40)
    assert len(read_table(saved(row * 10))) == 10
    monkeypatch.setattr(cells, "Grid", None)
    with pytest.raises(InputError, match="larger than the limit"):
        read_table(saved(row * 11))


def opus(*extra):
    def parameters(**items):
        packed = b""
        for name, value in items.items():
            code = {int: 0, float: 1, bytes: 2}[type(value)]
            raw = struct.pack(("<i", "<d", "4s")[code], value)
            packed += struct.pack("<4shh", name.encode(), code, len(raw) // 2) + raw
        return packed + b"END\0" + bytes(4)

    def kind(role, variant=0):
        return 15 | role << 4 | 4 << 10 | variant << 19

    status = parameters(DPF=1, NPT=2, FXV=1000.0, LXV=2000.0, CSF=1.0, DXU=b"WN")
    blocks = [(kind(0), struct.pack("<2f", 0.5, 0.25)), (kind(1), status)]
    blocks += [(3 << 4, parameters(PLF=b"AB"))]
    blocks += [(kind(role, variant), b"\xff" * 20) for role, variant in extra]
    at, directory = 24 + 12 * len(blocks), b""
    for code, content in blocks:
        directory += struct.pack("<3i", code, len(content) // 4, at)
        at += len(content)
    header = b"\n\n\xfe\xfe" + struct.pack("<d3i", 920622, 24, len(blocks), len(blocks))
    return header + directory + b"".join(content for _, content in blocks)


@pytest.mark.parametrize("extra", [[], [(0, 1)], [(0, 4)], [(0, 6)], [(0, 1), (1, 1)]], ids=str)
def test_an_auxiliary_block_of_opus_is_skipped(saved, extra):
    spectrum = read_spectrum(saved(opus(*extra)))
    assert (pairs(spectrum), spectrum.y) == ([(1000, 0.5), (2000, 0.25)], "absorbance")


def jcamp(form="(X++(Y..Y))", rows="2100.0 1 2 3\n2103.0 4 5 6\n2106.0 7 8 9", **changes):
    header = {"XUNITS": "1/CM", "YFACTOR": 0.1, "FIRSTX": 2100, "LASTX": 2108, "DELTAX": 1}
    header |= {"NPOINTS": 9, "MINY": "0.100", "MAXY": "0.900"} | changes
    lines = "".join(f"##{key}={value}\n" for key, value in header.items() if value)
    return f"##TITLE=t\n##JCAMP-DX=4.24\n{lines}##XYDATA={form}\n{rows}\n##END="


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (jcamp(LASTX=2109), "a step of 1, but .* give 1.125"),
        (jcamp(LASTX=2107, DELTAX=None), "a step of 1, but .* give 0.875"),
        (jcamp(LASTX=2109).replace(".0 ", " "), "a step of 1"),
        (jcamp(YFACTOR=0.01), "MAXY=0.900; YFACTOR may be"),
        (jcamp("(XY..XY)", "210,1 210.8,9", NPOINTS=2), "FIRSTX=2100"),
    ],
    ids=range(5),
)
def test_jcamp_is_held_to_its_own_figures(saved, text, doubt):
    assert read_spectrum(saved(jcamp())).values[-1] == pytest.approx(0.9)
    with pytest.warns(GasrefWarning, match=doubt):
        read_spectrum(saved(text))


def test_jcamp_that_has_lost_its_factor_is_refused(saved):
    with pytest.raises(InputError, match=r"from 1 to 9, but it says MAXY=0\.900"):
        read_spectrum(saved(jcamp(YFACTOR=None)))


def test_a_table_just_over_the_limit_is_refused_before_it_is_decoded(monkeypatch):
    monkeypatch.setattr(decoding, "decode", None)
    with pytest.raises(InputError, match="larger than the limit"):
        decoding.decode_table(b"1 2 3 4 5 6 7 8 9 0\n" * 2_000_001, "table", None)


def test_a_comment_that_cannot_be_decoded_does_not_stop_a_chromatogram(saved):
    rows = "".join(f"{time},{time % 3}\n" for time in range(20))
    path = saved(b"# \x81\x98\xff\ntime (s),signal (mV)\n" + rows.encode())
    assert holds_chromatogram(path)
    with pytest.warns(GasrefWarning, match="line 1, a remark"):
        assert read_chromatogram(path).signal[:4].tolist() == [0, 1, 2, 0]
