"""The numbers and the warnings of a verification."""

import math
import re

import pytest

from gasref.jobs.gc.verify import verify_gc

AREAS = "[50000, 50100, 49900, 50200, 49800]"
# Moles in 1 cm³ at 100 kPa and 22 °C, with the printed constants.
MOLES = 1e5 / (8.314e6 * 295)
MASSES = {
    "micro": 0.1 * MOLES * 0.008 * 44.097,
    "fid": 0.5 * MOLES * 0.004 * 16.04 / 25,
    "sulfur": MOLES * 40e-6 * 32.065,
    "phosphorus": 2.5e-6 * 0.002 * 0.118,
    "ped": 0.25 * MOLES * 0.004 * 16.04,
}


def values(path):
    return {key: each.value for key, each in verify_gc(path).record.results.items()}


def warnings(path):
    """All but the one that table В.1 draws for any real stock of methyl parathion."""
    record = verify_gc(path).record
    assert all(re.search("[а-я]{4}", record.warnings_ru[each]) for each in record.warnings)
    return [each for each in record.warnings if "stock concentration" not in each]


@pytest.mark.parametrize(
    ("name", "per_mass", "rsd", "change"),
    [
        ("micro", 2 * 2 / (50000 * 0.5), math.sqrt(25000) / 500, 500 / 505),
        ("fid", 2 * 0.05 / 800, math.sqrt(8) / 8, 8 / 7.92),
        ("sulfur", 2 * 0.8 / 20000, math.sqrt(2000) / 200, 100 / 201),
        ("phosphorus", 2 * 0.5 / 4000, math.sqrt(250) / 40, 20 / 39.8),
        ("ped", 2 * 0.01 / 900, math.sqrt(5) / 9, 5 / 9.05),
    ],
)
def test_the_kept_sample_gives_what_follows_by_hand(job, name, per_mass, rsd, change):
    found = values(job())
    keys = ("mass", "detection_limit", "rsd", "change_24h")
    expected = [MASSES[name], per_mass * MASSES[name], rsd, change]
    assert [found[f"{name}.{key}"] for key in keys] == pytest.approx(expected, rel=1e-12, abs=0)


def test_the_kept_sample_is_fit_and_draws_no_other_warning(job):
    record = verify_gc(job()).record
    assert record.verdict == "pass"
    assert record.results["phosphorus.solution_error"].value == pytest.approx(math.sqrt(5.04))
    assert {f"mp853.{n}" for n in [*range(1, 10), "G1", "G2"]} <= set(record.equations)
    assert warnings(job()) == []


def test_other_units_give_the_same(job):
    usual = verify_gc(job()).record.results
    edits = {
        "22 °C": "295,15 К",
        "100 kPa": "1 bar",
        '"25 h"': '"1500 мин"',
        '"0.8 %"': '"8000 ppm"',
        "0.1 cm3": "100 мкл",
        "30 cm3/min": "1.8 L/h",
        '"2 uV"': '"2e-6 V"',
        "uV*s": "mV*min",
        AREAS: str([each / 60000 for each in (50000, 50100, 49900, 50200, 49800)]),
        "[50480, 50520]": '["50,48 мВ·с", "50,52 мВ·с"]',
        "24 cm3/min": "0.4 cm3/s",
        "0.25 mg/cm3": "250 mg/L",
    }
    other = verify_gc(job(*(text for pair in edits.items() for text in pair))).record.results
    for key, each in usual.items():
        if key.endswith(("mass", "detection_limit", "rsd", "change_24h")):
            assert other[key].unit == each.unit
            assert (other[key].value, other[key].u) == pytest.approx(
                (each.value, each.u), rel=1e-10, abs=0
            )


def test_the_margin_is_the_limit_minus_the_value(job):
    rows = verify_gc(job()).record.tables["characteristics"]
    (row,) = (each for each in rows if (each["detector"], each["key"]) == ("fid", "change_24h"))
    assert row["margin"] == pytest.approx(3 - 8 / 7.92)


@pytest.mark.parametrize("temperature", ["15 °C", "25 °C", "288.15 K", "298.15 K", "77 degF"])
def test_the_ends_of_a_range_belong_to_it(job, temperature):
    assert verify_gc(job("22 °C", temperature)).record.verdict == "pass"


@pytest.mark.parametrize(
    ("version", "verdict"),
    [("0.1.9", "pass"), ("0.1.10", "pass"), ("v1", "pass"), ("0.1.8.9", "fail"), ("0.1", "fail")],
)
def test_versions_are_compared_as_numbers(job, version, verdict):
    assert verify_gc(job("0.1.12", version)).record.verdict == verdict


def test_an_outlier_enters_no_result(job):
    usual = values(job())
    path = job(AREAS, "[50000, 50100, 58000, 49900, 50200, 49800]")
    assert values(path) == usual
    assert "injection 3 is an outlier" in warnings(path)[0]


def test_a_doubtful_area_is_kept(job):
    # Its statistic is 1.734, between the critical values 1.715 and 1.764.
    path = job(AREAS, "[50000, 50100, 49900, 50000, 50640]")
    assert values(path)["micro.area"] == pytest.approx(50128)
    assert "injection 5 is doubtful" in warnings(path)[0]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (AREAS, "[49000, 49500, 50000, 50500, 51000]", "standard deviation lies within"),
        ("[50480, 50520]", "[51400, 51600]", "change over 24 h lies within"),
        ('"10 uV"', '"33(1) mV"', "detection limit lies within"),
        ("[50480, 50520]", "[51519, 51521]", "initial mean would give 3.0400 %"),
        (AREAS, "[50000, 50000, 50000, 50000, 50000]", "areas are all the same"),
        ('"0.8 %"', '"1.2 %"', "mole fraction is 1.2 %, where table В.1 has 0.3 to 1 %"),
        ("ГСО 10540-2014", "ГСО 10537-2014", "table В.1 has ГСО 10540-2014"),
        ("30 cm3/min", "1 cm3/min", "table Б.1 has 20 to 40 cm^3/min"),
        ('column_flow = "1 cm3/min"', 'column_flow = "3 cm3/min"', "table Б.1 has 0.5 to 2"),
        ("60 °C", "160 °C", "table Б.1 has 40 to 150"),
        ('"2 m"', '"6 m"', "table Б.1 has 2 to 4 m"),
        ('"гелий"', '"air"', "carrier gas is 'air'"),
        ('length = "2 m"', 'phase = "PLOT"', "phase is 'PLOT'"),
        ('length = "2 m"', 'retention_time = "16 min"', "at most 15 min"),
        ("0.25 mg/cm3", "10 mg/cm3", "is 100 mg/dm^3, where clause Г.1 has 2 to 3"),
        ("NovaVIEW", "NovaVIEW GC", "the version alone decides"),
        ("NovaVIEW", "NоvaVIEW", "Cyrillic letters"),
        ('"2 uV"', '"2 mV"', "its height is 2.5 times the noise"),
        ('"2 uV"', '"2 nV"', "noise is implausibly low"),
        ("0.1 cm3", "0.1 dm3", "sample_volume is 100 cm"),
        ("0.5 cm3", "0.5 mm3", "sample_volume is 0.0005 cm"),
        ('"2 mm3"', '"2 cm3"', "sample_volume is 2000 mm"),
        ("24 cm3/min", "24 L/min", "split_flow is"),
        ("[verifier]", '[limits]\nrsd = "50 %"\n[verifier]', "limits.rsd is 50 %"),
        ("2027-04-13", "2032-04-13", "valid for 6.0 years"),
        ("SFGC-3000A", "GC-1", "written for the SFGC-3000A"),
        ('"PED"]', '"PED", "TCD"]', "owner's written request"),
        ("[verifier]", '[limits]\nrsd = "3 %"\n[verifier]', "limits.source"),
    ],
)
def test_warnings_leave_the_verdict_alone(job, old, new, expected):
    path = job(old, new)
    assert any(expected in each for each in warnings(path))
    assert verify_gc(path).record.verdict == "pass"


def test_a_liquid_alone_needs_no_hold(job):
    path = job('standards_held = "25 h"\n', "")
    head, *detectors = path.read_text("utf-8").split("[[detector]]")
    path.write_text(f"{head}[[detector]]{detectors[3]}", "utf-8")
    record = verify_gc(path).record
    assert record.verdict == "pass"
    assert record.tables["outcome"][0]["omitted"] == ["uTCD", "FID", "PED"]
