"""The job that `gasref init verify-gc` writes."""

import re

from gasref.messages import Message

COMMANDS = ("gasref verify-gc verify-gc.toml --lang ru",)

# Each <name> is a comment from the catalogue.
_JOB = """\
# <intro>
format = 1
procedure = "MP-853-2025"
kind = "periodic"                 # <kind>
date = 2026-01-20

[instrument]
type = "SFGC-3000A"
serial = "EXAMPLE"
software = "NovaVIEW"             # <software>
software_version = "0.2.1"
detectors = ["TCD", "FID", "FPD"] # <fitted>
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
name = "tcd"
type = "TCD"                      # <types>
substance = "propane"
mole_fraction = "0.612(6) %"
sample_volume = "0.200(2) cm3"
carrier_flow = "30.0(5) cm3/min"  # <carrier_flow>
noise = "2.4(2) uV"
area_unit = "uV*s"
areas = [121480, 121935, 121210, 121770, 121560, 122040]  # <areas>
areas_24h = [122310, 122580, 122150]                      # <areas_24h>
# <from_files>
# noise_from = { chromatogram = "baseline.cdf" }
# areas_from = { chromatograms = ["1.cdf", "2.cdf", "3.cdf", …], retention_time = "95 s" }
# areas_24h_from = { chromatograms = ["6.cdf", "7.cdf"], range = "88:110" }
# <exponents>
# limits = { detection_limit = "… g/cm3" }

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
carrier_gas = "helium"
retention_time = "95 s"

# <split>
[[detector]]
name = "fid"
type = "FID"
substance = "methane"
mole_fraction = "0.495(5) %"
sample_volume = "0.250(3) cm3"
column_flow = "1.50(3) cm3/min"   # <column_flow>
split_flow = "30.0(5) cm3/min"
noise = "0.060(5) pA"
areas_from = { table = "areas.csv", column = "first" }
areas_24h_from = { table = "areas.csv", column = "after 24 h" }
standard = { number = "ГСО 11049-2018" }

# <liquid>
[[detector]]
name = "fpd"
type = "FPD"
substance = "methyl parathion"
sample_volume = "1.00(2) mm3"
noise = "1.5(1) pA"
area_unit = "pA*s"
areas = [2604.1, 2618.7, 2596.3, 2611.0, 2622.5]
areas_24h = [2589.4, 2597.8, 2583.0]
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
# valid_until = 2027-01-19
# sign_in_passport = true
# sign_on_instrument = false
"""

_AREAS = """\
injection,first (pA*s),after 24 h (pA*s)
1,615.2,619.8
2,617.9,621.5
3,613.6,618.7
4,616.4,
5,618.3,
"""


def files(language: str = "en") -> dict[str, bytes]:
    def comment(mark: re.Match[str]) -> str:
        return Message(f"gc_starter.{mark[1]}").text(language).replace("\n", "\n# ")

    job = re.sub(r"<(\w+)>", comment, _JOB)
    return {"verify-gc.toml": job.encode(), "areas.csv": _AREAS.encode()}
