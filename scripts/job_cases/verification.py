"""`gasref verify-gc`: five detectors, and each way in which a chromatograph fails."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from gasref_oracle.procedures import verification as oracle
from gasref_oracle.procedures.gum import type_a
from gasref_oracle.procedures.rounding import stated, to_place
from gasref_oracle.procedures.verification import Detector, Limits, Readings, Solution

from .writing import Entries, edits_between, made, near, shown

DETECTORS = (
    Detector(
        "tcd", "TCD", "propane", (0.2, 0.002), (2.4, 0.3), [52470, 52610, 52380, 52550, 52490],
        [52610, 52700], (0.612, 0.006), carrier_flow=(30, 0.4),
    ),
    Detector(
        "fid", "FID", "methane", 0.5, (0.05, 0.01), [800.1, 804.3, 796.2, 802.4, 798.5, 800.9],
        [791.2, 793.3, 790.7], (0.4, 0.004), split_flow=(24, 0.5), column_flow=(1.2, 0.02),
    ),
    Detector(
        "sulfur", "FPD", "hydrogen sulfide", 1, 0.8, [20003, 20061, 19942, 20024, 19985],
        [20091, 20102, 20119], (0.004, 0.0001),
    ),
    Detector(
        "phosphorus", "FPD", "methyl parathion", (0.002, 0.00004), 0.5,
        [4000.5, 4010.2, 3990.1, 4020.7, 3980.4], [3975.2, 3985.9],
        solution=Solution(250, 2, 1, 1, 100, 0.2),
    ),
    Detector(
        "ped", "PED", "methane", 0.25, 10, [900100, 901300, 899200, 903400, 897500],
        [904100, 906300], 0.4,
    ),
)  # fmt: skip
SOUND = Readings(DETECTORS, temperature=20.8, pressure=100400, humidity=52, standards_held=30)
_STANDARDS = {"propane": "10540-2014", "methane": "11049-2018", "hydrogen sulfide": "10537-2014"}
_RESULTS = ("detection_limit", "rsd", "change_24h")
_PAPERS = {"fit": "certificate.pdf", "unfit": "notice.pdf"}
_OPERATIONS = {"standards_held": "preparation", "running_time": "change_24h"}


def _line(key: str, value: Any, unit: str) -> str:
    if value is None:
        return ""
    number = f"{value[0]} ± {value[1]}" if isinstance(value, tuple) else value
    return f'{key} = "{number} {unit}"\n'


def _unit(name: str, detector: Detector) -> str:
    if name != "detection_limit":
        return "%"
    return "g/cm^3" if "TCD" in detector.type else "g/s"


def _section(d: Detector) -> str:
    signal = "pA" if d.type in ("FID", "FPD") else "uV"
    text = f'[[detector]]\nname = "{d.name}"\ntype = "{d.type}"\nsubstance = "{d.substance}"\n'
    units = {"mole_fraction": "%", "concentration": "mg/dm3", "sample_volume": "cm3"}
    units |= dict.fromkeys(("carrier_flow", "split_flow", "column_flow"), "cm3/min")
    text += "".join(_line(key, getattr(d, key), unit) for key, unit in units.items())
    text += _line("noise", d.noise, signal) + f'area_unit = "{signal}*s"\n'
    text += f"areas = {list(d.areas)}\nareas_24h = {list(d.areas_24h)}\n"
    number = _STANDARDS.get(d.substance, "11056-2018")
    text += f'standard = {{ number = "ГСО {number}", year = 2025, valid_until = 2027-03-01 }}\n'
    text += "".join(_line(f"limits.{key}", x, _unit(key, d)) for key, x in d.limits.items())
    if d.solution:
        typed = zip(
            vars(d.solution).items(), ["mg/dm3", "%", "cm3", "%", "cm3", "cm3"], strict=True
        )
        text += "".join(_line(f"solution.{key}", x, unit) for (key, x), unit in typed)
    return text


def job(readings: Readings, fitted: str = '"TCD", "FID", "FPD", "PED"') -> str:
    limits = "" if readings.limits == Limits() else _line("rsd", readings.limits.rsd, "%")
    if limits or any(each.limits for each in readings.detectors):
        limits = f'[limits]\nsource = "the type description"\n{limits}'
    return f"""format = 1
procedure = "MP-853-2025"
kind = "periodic"
date = 2026-01-20
[instrument]
type = "SFGC-3000A"
serial = "A-17"
software = "{readings.software}"
software_version = "{readings.software_version}"
detectors = [{fitted}]
registry_number = "00000-25"
[conditions]
temperature = "{readings.temperature} degC"
pressure = "{readings.pressure} Pa"
humidity = "{readings.humidity} %"
[checks]
inspection = {str(readings.inspection).lower()}
standards_held = "{readings.standards_held} h"
trial_run = {str(readings.trial_run).lower()}
running_time = "{readings.running_time} h"
{limits}{"".join(map(_section, readings.detectors))}[[means]]
name = "Thermometer and barometer"
registry_number = "00001-25"
serial = "7"
[verifier]
organisation = "Laboratory"
name = "Verifier"
sign_cipher = "ААА"
[documents]
valid_until = 2027-01-19
sticker = "00000000001"
sign_in_passport = true
sign_on_instrument = false
"""


def _numbers(readings: Readings, found: Any, names: Sequence[str]) -> tuple[Entries, list[Entries]]:
    """The results of these detectors, in the record and as each document states them."""
    expected: Entries = {}
    places = []
    for d in (each for each in readings.detectors if each.name in names):
        for name in found.results:
            own, row = (
                found.results[name][d.name],
                f"characteristics[detector={d.name}, key={name}]",
            )
            expected[f"{d.name}.{name}"] = near(own.value, _unit(name, d))
            expected[f"u({d.name}.{name})"] = near(own.u, _unit(name, d), 1e-8)
            expected[f"{row}.low"] = near(max(own.low, 0), relative=1e-7)
            expected[f"{row}.high"] = near(own.high, relative=1e-7)
            expected[f"{row}.margin"] = near(own.margin)
            expected[f"{row}.met"] = bool(own.met)
            label, figures = [f"gc_report.name.{name}", d.name], stated(own.value, own.u)
            finding = "gc_report.met" if own.met else "gc_report.not_met"
            places += [
                shown("summary", [f"{d.name}.{name}", "gc_summary.column.value"], *figures),
                shown("summary", [f"{d.name}.{name}"], says=finding),
                shown("protocol.pdf", [*label, "gc_report.column.value_u"], *figures),
                shown("protocol.pdf", [*label, "gc_report.column.finding"], says=finding),
            ]
            if name == "rsd":
                ends = (stated(end, own.u)[0] for end in (own.low, own.high))
                places.append(shown("protocol.pdf", [*label, "gc_report.column.interval"], *ends))
                margin = to_place(own.margin, -len(figures[0].partition(".")[2]))
                places.append(shown("protocol.pdf", [*label, "gc_report.column.margin"], margin))
        if found.results:
            mass, area = oracle.mass(d, readings), type_a(oracle.screen(d.areas).kept)
            expected[f"{d.name}.mass"] = near(mass.value, "g")
            expected[f"u({d.name}.mass)"] = near(mass.u, "g", 1e-8)
            places += [
                shown("protocol.pdf", ["gc_report.name.mass", d.name], *stated(mass.value, mass.u)),
                shown("protocol.pdf", ["gc_report.name.area", d.name], *stated(*area[:2])),
            ]
    return expected, places


def outcome(readings: Readings, names: Sequence[str] = ()) -> Entries:
    """All that the oracle's verification makes a case expect."""
    found = oracle.verify(readings)
    expected, places = _numbers(readings, found, names)
    expected["outcome[1].outcome"] = found.outcome
    expected["count(characteristics)"] = sum(map(len, found.results.values()))
    if found.stopped_at:
        operation = _OPERATIONS.get(found.stopped_at, found.stopped_at)
        status = "failed" if found.outcome == "unfit" else "not_met"
        expected[f"operations[key={operation}].status"] = status
    papers = [_PAPERS[found.outcome], "arshin.xml"] if found.outcome in _PAPERS else []
    verdict = f"gc_report.verdict.{found.outcome}"
    places += [shown(where, [], says=verdict) for where in ("summary", "protocol.pdf", *papers[:1])]
    if papers:
        fit = found.outcome == "fit"
        places += [
            shown("arshin.xml", [], says="applicable" if fit else "inapplicable"),
            shown("arshin.xml", [], says="inapplicable" if fit else "applicable", absent=True),
            shown("arshin.xml", ["validDate"], says="2027-01-19", absent=not fit),
        ]
    return {
        "verdict": {"fit": "pass", "unfit": "fail", "void": "none"}[found.outcome],
        "status": int(found.outcome != "fit"),
        "writes": papers,
        "never_writes": [n for n in (*_PAPERS.values(), "arshin.xml") if n not in papers],
        "expected": expected,
        "shown": places,
    }


def _with(name: str, **changes: Any) -> Readings:
    changed = [replace(each, **changes) if each.name == name else each for each in DETECTORS]
    return replace(SOUND, detectors=changed)


def _variant(name: str, readings: Readings, *detectors: str, **more: Any) -> Entries:
    edits = {"job.toml": edits_between(job(SOUND), job(readings))}
    made = {"name": name, "edits": edits, **outcome(readings, detectors)}
    return made | more | {"expected": made["expected"] | more.get("expected", {})}


def _variants() -> Iterator[Entries]:
    scattered = [52470, 54310, 51180, 53550, 50990]
    yield _variant("first-detector-scatters", _with("tcd", areas=scattered), "tcd")
    yield _variant("middle-detector-falls", _with("sulfur", areas_24h=[19310, 19352]), "sulfur")
    yield _variant("last-detector-rises", _with("ped", areas_24h=[931100, 932300]), "ped")
    yield _variant("last-detector-is-noisy", _with("ped", noise=40000), "ped")
    yield _variant("own-limit", _with("fid", limits={"detection_limit": 5e-12}), "fid")
    yield _variant("common-limit", replace(SOUND, limits=Limits(rsd=0.3)), "phosphorus")
    yield _variant("just-within", _with("fid", areas_24h=[777.0, 777.3]), "fid")
    yield _variant("just-beyond", _with("fid", areas_24h=[776.9, 777.2]), "fid")
    outlier = _with("fid", areas=[800.1, 804.3, 861.0, 796.2, 802.4, 798.5, 800.9])
    rejected = {"injections[detector=fid, finding=rejected].number": 3}
    yield _variant("outlier", outlier, "fid", expected=rejected)
    doubtful = _with("fid", areas=[800.1, 804.3, 796.2, 802.4, 798.5, 819.9])
    kept = {"injections[detector=fid, finding=doubtful].number": 6}
    yield _variant("doubtful-area", doubtful, "fid", expected=kept)
    ready = _with("phosphorus", solution=None, concentration=(2.6, 0.05))
    yield _variant("ready-solution", ready, "phosphorus")
    changes: dict[str, Entries] = {
        "inspection-fails": {"inspection": False},
        "too-warm": {"temperature": 25.4},
        "pressure-too-low": {"pressure": 83900},
        "too-humid": {"humidity": 81},
        "mixtures-not-held": {"standards_held": 23},
        "trial-run-fails": {"trial_run": False},
        "old-software": {"software_version": "0.1.8"},
        "version-by-parts": {"software_version": "0.1.10"},
        "day-too-short": {"running_time": 23},
    }
    for name, change in changes.items():
        yield _variant(name, replace(SOUND, **change))


def _from_chromatograms() -> Entries:
    """Peaks of known area on a drifting baseline, and a baseline of known swing."""
    areas, later = [4801.0, 4832.0, 4769.0, 4815.0, 4783.0], [4870.0, 4893.0]
    detector = Detector("fid", "FID", "methane", 0.5, 0.2, areas, later, 0.4)
    readings = replace(SOUND, detectors=[detector])
    files: Entries = {
        f"{n}.csv": made(
            "chromatograms.csv", peaks=[[20, 900, 1], [50 + n / 10, area, 1.5]], duration=80,
            step=0.2, level=12, drift=0.01, noise=0.02, seed=n,
        )
        for n, area in enumerate(areas, 1)
    }  # fmt: skip
    files["noise.csv"] = made("chromatograms.csv", duration=660, step=0.25, ripple=[0.2, 5])
    files["later.csv"] = f"injection;area, pA*s\n1;{later[0]}\n2;{later[1]}\n"
    names = ", ".join(f'"{n}.csv"' for n in range(1, 6))
    peaks = f'chromatograms = [{names}], retention_time = "50 s"'
    text = job(readings, '"FID"')
    for typed, source in {
        'noise = "0.2 pA"\narea_unit = "pA*s"': 'noise_from = { chromatogram = "noise.csv" }',
        f"areas = {areas}": f"areas_from = {{ {peaks} }}",
        f"areas_24h = {later}": 'areas_24h_from = { table = "later.csv" }',
    }.items():
        text = text.replace(typed, source)
    found = {name: oracle.characteristic(name, detector, readings).value for name in _RESULTS}
    return {
        "id": "mp853.verify-gc/from-chromatograms",
        "kind": "simulated",
        "title": "The areas and the noise come from chromatograms and a table",
        "basis": "The oracle's results for the true areas and the true swing. An area may be off "
        "by 0.05 %, which moves the standard deviation and the change by at most 0.06. The swing "
        "of a sampled sine is allowed 5 %.",
        "command": "verify-gc",
        "options": {"job": "job.toml"},
        "files": {"job.toml": text, **files},
        "verdict": "pass",
        "status": 0,
        "expected": {
            "injections[series=areas].area": near(areas, relative=5e-4),
            "fid.noise": near(0.2, "pA", 0.05),
            "fid.detection_limit": near(found["detection_limit"], "g/s", 0.05),
            "fid.rsd": near(found["rsd"], "%", tolerance=0.06),
            "fid.change_24h": near(found["change_24h"], "%", tolerance=0.06),
        },
    }


def cases() -> Iterator[Entries]:
    everything = outcome(SOUND, [each.name for each in DETECTORS])
    for d in DETECTORS:
        budget = oracle.detection_limit(d, SOUND)
        share = 100 * (budget.contributions["area"] / budget.u) ** 2
        everything["expected"][f"budget[result={d.name}.detection_limit, name=area].share"] = near(
            share, "", 1e-7
        )
    everything["shown"] += [
        shown("arshin.xml", [tag], says=text)
        for tag, text in {
            "manufactureNum": "A-17",
            "vrfDate": "2026-01-20",
            "type": "2",
            "stickerNum": "00000000001",
            "signPass": "true",
            "signMi": "false",
            "temperature": "20,8",
            "hymidity": "52",
        }.items()
    ]
    rsd = oracle.characteristic("rsd", DETECTORS[0], SOUND)
    label = ["gc_report.name.rsd", "ДТП", "gc_report.column.value_u"]
    russian = shown("protocol.pdf", label, says=stated(rsd.value, rsd.u)[0].replace(".", ","))
    yield {
        "id": "mp853.verify-gc/five-detectors",
        "kind": "oracle",
        "title": "Five detectors, from typed readings to the protocol, certificate and upload",
        "basis": "Made-up readings, taken through the procedure by the oracle. The tolerances "
        "allow for double precision in the quantiles and the propagation.",
        "command": "verify-gc",
        "options": {"job": "job.toml", "certificate": True, "arshin": True},
        "files": {"job.toml": job(SOUND)},
        **everything,
        "variant": [{"name": "in-russian", "language": "ru", "shown": [russian]}, *_variants()],
    }
    yield _from_chromatograms()
