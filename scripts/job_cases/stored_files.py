"""The less usual layouts of spectra, tables and chromatograms, each with a known content."""

from typing import Any

from .writing import Entries, made, near, shown

_CONTENT = "The numbers that were written into the file."
_X = [1000.0, 1001.0, 1004.0]


def _refused(name: str, key: str, files: Entries, **more: Any) -> Entries:
    return {"name": name, "kind": "specified", "files": files, "refused": key, **more}


def _spc() -> Entries:
    counts, exponents = [[100, -200, 300], [4000, 5000, -6000]], [3, 5]

    def file(**arguments: Any) -> Entries:
        given: Entries = {"xs": _X, "counts": counts, "exponents": exponents, "bits": 16}
        return {"a.spc": made("containers.spc", **given | arguments)}

    def read(name: str, x: list[float] = _X, bits: int = 16, **arguments: Any) -> Entries:
        values = [each * 2.0 ** (exponents[1] - bits) for each in counts[1]]
        expected = {"wavenumbers": near(x), "values": near(values), "y": "absorbance"}
        return {"name": name, "files": file(bits=bits, **arguments), "expected": expected}

    first = read("", x_from="shared", log="SCANS = 64\r\n")
    del first["name"]
    first["expected"] |= {"metadata.date": "2026-11-23 17:45", "metadata.scans": "64"}
    even = [1000.0, 1002.0, 1004.0]
    return {
        "id": "spectra.spc/shared-x",
        "kind": "simulated",
        "title": "The second spectrum of an SPC file, in each layout",
        "basis": _CONTENT,
        "command": "convert",
        "options": {"file": "a.spc", "part": "2"},
        **first,
        "variant": [
            read("big-endian", even, 32, order=">"),
            read("own-x", x_from="own"),
            read("directory", x_from="directory", bits=32),
            read("micrometres", [1000, 2000, 4000], xs=[10, 5, 2.5], x_from="own", types=[2, 2]),
            read("nanometres", [1000, 2000, 4000], xs=[1e4, 5e3, 2500], x_from="own", types=[3, 2]),
            {
                "name": "transmittance",
                "files": file(types=[1, 128], counts=[[1, 1, 1], [512, 1024, 2048]]),
                "expected": {"y": "transmittance", "values": near([0.25, 0.5, 1])},
            },
            _refused("raman", "spectra.spc.not_optical", file(technique=11)),
            _refused("chromatogram", "spectra.spc.not_optical", file(technique=1)),
            _refused("unknown-x", "spectra.spc.x_type", file(types=[99, 2])),
        ],
    }


def _tables() -> Entries:
    expected = {"wavenumbers": near([1000.5, 2000.5, 3000.5]), "values": near([0.25, 1.5, 0.75])}
    plain = "wavenumber (cm-1),absorbance\n1000.5,0.25\n2000.5,1.5\n3000.5,0.75\n"

    def stored(name: str, function: str, **arguments: Any) -> Entries:
        files = {"file": made(f"containers.{function}", "a.csv", **arguments)}
        return {"name": name, "files": files, "expected": expected}

    def typed(name: str, text: str, **options: Any) -> Entries:
        return {"name": name, "files": {"file": text}, "options": options, "expected": expected}

    russian = "волновое число;оптическая плотность\n1000,5;0,25\n2000,5;1,5\n3000,5;0,75\n"
    grouped = "1 000,5 0,25\n2 000,5 1,5\n3 000,5 0,75\n"
    thousands = 'wavenumber,absorbance\n"1,000",0.25\n"2,000",1.5\n"3,000.5",0.75\n'
    jcamp = "##TITLE=t\n##JCAMP-DX=4.24\n##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n##YFACTOR=0,25\n"
    jcamp += (
        "##FIRSTX=1000,5\n##LASTX=3000,5\n##DELTAX=1000\n##NPOINTS=3\n##MAXY=1,5\n##MINY=0,25\n"
    )
    jcamp += "##XYDATA=(X++(Y..Y))\n1000,5 1 6\n3000,5 3\n##END=\n"
    falling = jcamp.replace("FIRSTX=1000", "FIRSTX=3000").replace("LASTX=3000", "LASTX=1000")
    falling = falling.replace("=1000\n", "=-1000\n").replace("1000,5 1 6\n3000,5 3", "3000,5 3 6 1")
    repeated = "##TITLE=t\n##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n##FIRSTX=1000\n##LASTX=1006\n"
    repeated += (
        "##NPOINTS=7\n##YFACTOR=0.1\n##XYDATA=(X++(Y..Y))\n1000 AUKU\n1005 Gj\n1006 F\n##END=\n"
    )
    coded = stored("cp1251", "recoded", encoding="cp1251")
    coded["files"]["a.csv"] = russian
    remark = stored("japanese-footer", "recoded", encoding="cp932")
    remark["files"]["a.csv"] = plain + "\n# 測定条件 積算回数\n"
    first = stored("", "packed", way="gz")
    return {
        "id": "spectra.table/gz",
        "kind": "simulated",
        "title": "A small table, however it is packed, encoded and spaced",
        "basis": _CONTENT,
        "command": "convert",
        "options": {"file": "file"},
        "files": {"a.csv": plain} | first["files"],
        "expected": expected,
        "never_warns": True,
        "variant": [
            stored("bz2", "packed", way="bz2"),
            stored("zip", "packed", way="zip"),
            stored("ods", "ods"),
            coded,
            remark,
            typed("spaces-and-groups", f"wavenumber absorbance\n{grouped}"),
            typed("spaces-after-commas", plain.replace(",", ", ").replace(" 1.5", ' "1.5"')),
            typed("jcamp-with-commas", jcamp) | {"never_warns": True},
            typed("jcamp-falling", falling) | {"never_warns": True},
            typed("jcamp-repeats", repeated)
            | {"expected": {"values": near([0.1, 0.1, 0.1, 0.3, 0.5, 0.7, 0.6])}},
            typed("thousands", thousands)
            | {"expected": {"wavenumbers": near([1000, 2000, 3000.5])}},
            typed(
                "natural-by-option", "1000,2.302585093\n2000,4.605170186\n", y="natural-absorbance"
            )
            | {"expected": {"values": near([1, 2])}},
            typed("like-percent", "wavenumber,transmittance\n1000,98\n2000,50\n3000,97\n")
            | {"expected": {}, "warns": ["spectra.y.like_percent"]},
            typed("like-a-fraction", "wavenumber,%T\n1000,0.98\n2000,0.5\n3000,0.97\n")
            | {"expected": {}, "warns": ["spectra.y.like_fraction"]},
            _refused(
                "zip-of-two",
                "files.unread.archive",
                {"file": made("containers.packed", "a.csv", way="zip", copies=2)},
            ),
            _refused(
                "not-utf-16",
                "files.text.wrong_encoding",
                {"file": russian},
                options={"encoding": "ascii"},
            ),
            _refused(
                "jcamp-label-twice",
                "spectra.jcamp.twice",
                {"file": jcamp.replace("##NP", "##YFACTOR=2\n##NP")},
            ),
            _refused(
                "jcamp-zero-factor",
                "spectra.jcamp.zero_factor",
                {"file": jcamp.replace("YFACTOR=0,25", "YFACTOR=0")},
            ),
        ],
    }


def _chemstation() -> Entries:
    counts = [8, -12, 70000, 70040, 16]

    def version(number: int, counts: list[int] = counts) -> Entries:
        file = made(
            "injections.chemstation", counts=counts, step=200, factor=0.5, unit="pA", version=number
        )
        expected = {"signal": near([each / 2 for each in counts]), "unit": "pA"}
        expected["times"] = near([0.2 * at for at in range(len(counts))])
        return {"files": {"FID1A.ch": file}, "expected": expected, "never_warns": True}

    return {
        "id": "mp853.chemstation/version-30",
        "kind": "simulated",
        "title": "Each coding of a ChemStation signal",
        "basis": _CONTENT,
        "command": "convert",
        "options": {"file": "FID1A.ch"},
        **version(30),
        "variant": [
            *({"name": f"or-{number}", **version(number)} for number in (130, 179)),
            {"name": "or-181", **version(181, [2**32 + each for each in (5, 9, 20, 21)])},
            _refused("or-8", "gc_files.chemstation.version", version(8)["files"]),
        ],
    }


def _vendor_areas() -> Entries:
    peaks = [[18, 300, 1], [42, 1200, 1.5]]
    report = """Signal 1: TCD2B, Back
Peak RetTime Type  Width     Area      Height     Area
  #   [min]        [min]   [25 uV*s]   [25 uV]      %
----|-------|----|-------|----------|----------|--------|
   1   0.300 BB    0.0392   10.00000    4.00000 100.0000
Totals :

Signal 2: FID1 A, Front
Peak RetTime Type  Width     Area      Height     Area
  #   [min]        [min]   [pA*s]      [pA]         %
----|-------|----|-------|----------|----------|--------|
   1   0.300 BB    0.0392  250.00000  119.00000  16.6667
   2   0.500       0.0000          -          -
   3   0.700 BB    0.0588 1250.00000  319.00000  83.3333
Totals :
"""
    expected = {
        "peaks.vendor_area": near([250, 1250]),
        "peaks.vendor_difference": near([20, -4], tolerance=0.25),
    }
    table = "[Peak Table(Ch1)]\n# of Peaks\t2\nPeak#\tR.Time\tI.Time\tF.Time\tArea\tHeight\tName\n"
    table += "1\t0.300\t0.2\t0.4\t250\t119\tone\n2\t0.700\t0.6\t0.8\t1250\t319\ttwo\n"
    trace = made("chromatograms.csv", peaks=peaks, duration=60, step=0.2, noise=0.01)
    return {
        "id": "mp853.vendor-areas/chemstation",
        "kind": "simulated",
        "title": "The areas in a data system's table stand beside the true ones",
        "basis": "The peaks have areas of 300 and 1200, which are 20 % above and 4 % below those "
        "in the table. An integrated area is allowed 0.2 %.",
        "command": "peaks",
        "options": {"chromatogram": "run.D", "part": "FID1A"},
        "files": {
            "run.D/FID1A.ch": made("injections.chemstation_run", peaks=peaks),
            "run.D/Report.TXT": report,
        },
        "expected": expected,
        "shown": [shown("summary", ["42.00"], "1250")],
        "variant": [
            {
                "name": "then-shimadzu",
                "options": {"chromatogram": "run.txt"},
                "without": ["part"],
                "files": {"a.csv": trace, "run.txt": made("chromatograms.shimadzu", "a.csv")},
                "edits": {"run.txt": [["", f"\n{table}"]]},
                "expected": expected | {"peaks.vendor_name": ["one", "two"]},
            },
            {
                "name": "one-peak-unlisted",
                "edits": {"run.D/Report.TXT": [["0.0392  250.00000", "0.0392          -"]]},
                "expected": {"peaks[2].vendor_area": near(1250)},
            },
            _refused(
                "report-cut-short",
                "gc_files.chemstation.report_cut",
                {"run.D/Report.TXT": report.removesuffix("Totals :\n")},
            ),
        ],
    }


def cases() -> list[Entries]:
    return [_spc(), _tables(), _chemstation(), _vendor_areas()]
