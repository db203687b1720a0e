"""A commented method of a laboratory's own, and two methods from a regulation."""

from gasref.messages import Message

COMMANDS = (
    'gasref eval method.toml x="[50.2; 50.6; 49.9; 50.4; 50.1] ppm" p="100.0(2) kPa" '
    't="21.5(3) degC" --out result',
    "gasref crosscheck export tasks --method method.toml",
)

_OWN = """\
{about}
format = 1
title = "{own_title}"

{inputs}
[inputs]
x = {{ unit = "ppm", from = 1, to = 500, step = 0.1, count = [3, 10], title = "{x}" }}
p = {{ unit = "kPa", from = 84, to = 106, step = 0.1, title = "{p}" }}
t = {{ unit = "°C", from = 5, to = 35, step = 0.1, title = "{t}" }}

{constants}
[constants]
M = "28.010 g/mol"
R = "8.314462618 J/(mol*K)"

{results}
[results]
V_m = {{ formula = "R * (t + 273.15 [K]) / p", unit = "dm3/mol", title = "{V_m}" }}
c = {{ formula = "mean(x) * M / V_m", unit = "mg/m3", title = "{c}" }}
s_r = {{ formula = "sd(x) / mean(x)", unit = "%", title = "{s_r}" }}
n = {{ formula = "count(x)", title = "{n}" }}
"ε" = {{ formula = "student(0.95, n - 1) * s_r / sqrt(n)", unit = "%", title = "{eps}" }}

{limits}
[limits]
s_r = {{ at_most = "2 %" }}

{example}
[[example]]
inputs = {{ x = "[99; 100; 101] ppm", p = "101.325 kPa", t = "20 °C" }}
results = {{ V_m = "24.055 dm3/mol", c = "116.4 mg/m3", s_r = "1.00 %", "ε" = "2.48 %" }}
"""

_VEHICLE = """\
{ranges}
format = 1
title = "{vehicle_title}"
source = "40 CFR 1066.615(a), Eq. 1066.615-1, 1066.615-2"

[inputs]
x_NOx = {{ unit = "ppm", from = 0.1, to = 100, step = 0.01 }}
p_d = {{ unit = "kPa", from = 2, to = 4.3, step = 0.01 }}
RH = {{ unit = "%", from = 10, to = 80, step = 0.1 }}
p_atmos = {{ unit = "kPa", from = 80, to = 106, step = 0.01 }}
H_s = {{ from = 0.8825, to = 1, step = 0.0025 }}

[constants]
M_H2O = "18.01528 g/mol"
M_air = "28.96559 g/mol"

[results]
H = {{ formula = "M_H2O * p_d * RH / (M_air * (p_atmos - p_d * RH))", unit = "g/kg" }}
x_NOxcor = {{ formula = "x_NOx * H_s / (1 - 0.0329 * (number(H, [g/kg]) - 10.71))", unit = "ppm" }}

[[example]]
inputs = {{ x_NOx = "1.21 ppm", p_d = "2.93 kPa", RH = "37.5 %", p_atmos = "96.71 kPa", H_s = 1 }}
results = {{ H = "7.14741 g/kg" }}
"""

_ENGINE = """\
{ranges}
format = 1
title = "{engine_title}"
source = "40 CFR 1065.670(a), (b)"

[inputs]
x_NOxuncor = {{ unit = "umol/mol", from = 10, to = 2000, step = 0.1 }}
x_H2O = {{ unit = "mol/mol", from = 0.002, to = 0.04, step = 0.001 }}
spark = {{ from = 0, to = 1, step = 1, title = "{spark}" }}

[results]
k = {{ formula = "if(spark == 1, 18.840 * x_H2O + 0.68094, 9.953 * x_H2O + 0.832)" }}
x_NOxcor = {{ formula = "x_NOxuncor * k", unit = "umol/mol" }}

[[example]]
inputs = {{ x_NOxuncor = "700.5 umol/mol", x_H2O = "0.022 mol/mol", spark = 0 }}
results = {{ x_NOxcor = "736.2 umol/mol" }}

[[example]]
inputs = {{ x_NOxuncor = "154.7 umol/mol", x_H2O = "0.022 mol/mol", spark = 1 }}
results = {{ x_NOxcor = "169.5 umol/mol" }}
"""


class _Texts:
    def __init__(self, language: str) -> None:
        self._language = language

    def __getitem__(self, name: str) -> str:
        return Message(f"method_starter.{name}").text(self._language).strip()


def files(language: str = "en") -> dict[str, bytes]:
    named = {"method.toml": _OWN, "nox-vehicle.toml": _VEHICLE, "nox-engine.toml": _ENGINE}
    return {name: text.format_map(_Texts(language)).encode() for name, text in named.items()}
