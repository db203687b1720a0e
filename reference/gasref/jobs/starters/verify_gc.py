"""The job that `gasref init verify-gc` writes."""

import io
import re
from datetime import datetime, timedelta

import numpy as np

from gasref.jobs.starters.laboratory import heading_table, laboratory_key
from gasref.messages import Message

COMMANDS = ("gasref verify-gc verify-gc.toml",)

# Each <name> is a comment or a made-up text from the catalogue.
_JOB = """\
# <intro>
format = 1
procedure = "MP-853-2025"
kind = "periodic"                 # <kind>
date = 2026-01-20
{laboratory}

{heading}
[instrument]
type = "SFGC-3000A"
serial = "<serial>"
software = "NovaVIEW"             # <software>
software_version = "0.2.1"
detectors = ["<tcd_type>", "<fid_type>", "<fpd_type>"] # <fitted>
# <blanks>
modification = ""
registry_number = ""
owner = ""
# year = 2025

[conditions]                      # <conditions>
temperature = "20.8 °C"
pressure = "100.4 kPa"
humidity = "52 %"

[checks]
inspection = true                 # <inspection>
standards_held = "30 h"           # <held>
trial_run = true                  # <trial_run>
running_time = "24 h"             # <running_time>
remarks = ""                      # <remarks>

# <gas>
[[detector]]
name = "<tcd>"
type = "<tcd_type>"                      # <types>
substance = "<propane>"
mole_fraction = "0.612(6) %"
sample_volume = "0.200(2) cm3"
carrier_flow = "30.0(5) cm3/min"  # <carrier_flow>
noise = "2.4(2) uV"
# <from_files>
# noise_from = { chromatogram = "baseline.cdf" }
# <exponents>
# limits = { detection_limit = "… g/cm3" }

[detector.areas_from]
chromatograms = ["run-1.cdf", "run-2.cdf", "run-3.cdf", "run-4.cdf", "run-5.cdf"]
retention_time = "95 s"
integrated_by = "vendor"          # <integrated_by>

[detector.areas_24h_from]         # <stamps>
chromatograms = ["run-6.cdf", "run-7.cdf"]
retention_time = "95 s"
integrated_by = "vendor"

[detector.standard]               # <standard>
number = "ГСО 10540-2014"
serial = ""
# year = 2025
# valid_until = 2027-01-01

[detector.settings]               # <settings>
column = "packed"                 # <column>
phase = "OV-101"
length = "3 m"
diameter = "2 mm"
oven_temperature = "80 °C"
injector_temperature = "250 °C"
detector_temperature = "120 °C"
carrier_gas = "<helium>"
retention_time = "95 s"

# <split>
[[detector]]
name = "<fid>"
type = "<fid_type>"
substance = "<methane>"
mole_fraction = "0.495(5) %"
sample_volume = "0.250(3) cm3"
column_flow = "1.50(3) cm3/min"   # <column_flow>
split_flow = "30.0(5) cm3/min"
noise = "0.060(5) pA"
areas_from = { table = "areas.csv", column = "<first>" }
areas_24h_from = { table = "areas.csv", column = "<later>" }
standard = { number = "ГСО 11049-2018" }

# <liquid>
[[detector]]
name = "<fpd>"
type = "<fpd_type>"
substance = "<parathion>"
sample_volume = "1.00(2) mm3"
noise = "1.5(1) pA"
area_unit = "pA*s"
areas = [2604.1, 2618.7, 2596.3, 2611.0, 2622.5]  # <areas>
areas_24h = [2589.4, 2597.8, 2583.0]              # <areas_24h>
standard = { number = "ГСО 11056-2018" }

[detector.solution]               # <solution>
stock_concentration = "0.24 mg/cm3"  # <stock>
stock_error = "3 %"
aliquot_volume = "1 cm3"
pipette_error = "1 %"
flask_volume = "100 cm3"
flask_error = "0.2 cm3"

# <limits>
# [limits]
# <limits_source>
# rsd = "1 %"
# change_24h = "2 %"

# <means>
# [[means]]
# <means_name>
# registry_number = ""
# serial = ""

[verifier]
organisation = ""
accreditation = ""
name = ""
sign_cipher = ""                  # <cipher>

[documents]
protocol_number = ""
number = ""                       # <number>
owner_request = ""                # <request>
sticker = ""                      # <sticker>
fund_number = ""                  # <fund>
# valid_until = 2027-01-19
# sign_in_passport = true
# sign_on_instrument = false
"""

_AREAS = """\
<injection>,<first> (<area_unit>),<later> (<area_unit>)
1,615.2,619.8
2,617.9,621.5
3,613.6,618.7
4,616.4,
5,618.3,
"""


# The minutes from the first injection to each, and its area in µV·s.
_RUNS = (
    (0, 121480), (5, 121935), (10, 121210), (15, 121770), (20, 121560),
    (1470, 122310), (1475, 122580),
)  # fmt: skip
_FIRST_INJECTION = datetime(2026, 1, 19, 10, 0)
_RETENTION_TIME, _DEVIATION = 95.0, 2.0


def files(language: str = "en") -> dict[str, bytes]:
    def worded(mark: re.Match[str]) -> str:
        return Message(f"gc_starter.{mark[1]}").text(language).replace("\n", "\n# ")

    job, areas = (re.sub(r"<(\w+)>", worded, each) for each in (_JOB, _AREAS))
    heading = heading_table(language, "number", "date", "instrument", "operator")
    job = job.replace("{laboratory}", laboratory_key(language)).replace("{heading}", heading)
    runs = {f"run-{number}.cdf": _run(number, *run) for number, run in enumerate(_RUNS, start=1)}
    # Excel takes a file for UTF-8 only by its mark.
    table = areas.encode("ascii" if areas.isascii() else "utf-8-sig")
    return {"verify-gc.toml": job.encode(), "areas.csv": table, **runs}


def _run(seed: int, minutes: int, area: float) -> bytes:
    """A simulated AIA file: one Gaussian peak, a table that states its area, and a time stamp."""
    from scipy.io import netcdf_file

    step = 0.5
    times = np.arange(0, 150, step)
    bell = np.exp(-(((times - _RETENTION_TIME) / _DEVIATION) ** 2) / 2)
    noise = np.random.default_rng(seed).normal(0, 0.5, len(times))
    signal = 40 + area * bell / (_DEVIATION * np.sqrt(2 * np.pi)) + noise
    injected = _FIRST_INJECTION + timedelta(minutes=minutes)
    attributes = {
        "retention_unit": "seconds",
        "detector_unit": "uV",
        "injection_date_time_stamp": f"{injected:%Y%m%d%H%M%S}+0300",
    }
    stream = io.BytesIO()
    with netcdf_file(stream, "w") as file:
        for name, text in attributes.items():
            setattr(file, name, text)
        file.createDimension("point_number", len(signal))
        file.createDimension("peak_number", 1)
        file.createVariable("ordinate_values", "f", ("point_number",))[:] = signal
        file.createVariable("actual_sampling_interval", "f", ())[...] = step
        file.createVariable("peak_retention_time", "f", ("peak_number",))[:] = _RETENTION_TIME
        file.createVariable("peak_area", "f", ("peak_number",))[:] = area
        file.flush()
        return stream.getvalue()
