"""A job for `gasref iso6143`, with made-up responses of a slightly nonlinear analyser."""

from functools import partial

from gasref.jobs.starters.laboratory import heading_table, laboratory_key
from gasref.messages import Message

COMMANDS = ("gasref iso6143 iso6143.toml",)

_STANDARDS = (10.02, 24.97, 40.11, 55.03, 69.88, 85.06, 100.1)
_SAMPLES = {"A-001": 50.3, "A-002": 49.2}
_CONTROL = 62.04
_REPLICATES = 10


def comment_on(key: str, language: str) -> str:
    lines = Message(f"iso6143.starter.{key}").text(language).splitlines()
    return "\n".join(f"# {line}" for line in lines)


def files(language: str = "en") -> dict[str, bytes]:
    from random import Random

    noise, comment = Random(6143), partial(comment_on, language=language)

    def responses(ppm: float) -> list[str]:
        exact = 3 + 41 * ppm - 0.035 * ppm**2
        return [f"{exact + 30 * (noise.random() - 0.5):.1f}" for _ in range(_REPLICATES)]

    header = ",".join(f"y{number + 1}" for number in range(_REPLICATES))
    standards = [f"cylinder,x,u_x,{header}"] + [
        ",".join([f"S-{number}", str(ppm), f"{ppm / 1000:.3f}", *responses(ppm)])
        for number, ppm in enumerate(_STANDARDS, start=1)
    ]
    samples = [f"cylinder,{header}"]
    samples += [",".join([name, *responses(ppm)]) for name, ppm in _SAMPLES.items()]
    job = f"""\
{comment("about")}
format = 1
{laboratory_key(language)}
gas = "CO"
instrument = "NDIR 1"
standards = "standards.csv"  {comment("standards")}
samples = "samples.csv"      {comment("samples")}
unit = "ppm"                 {comment("unit")}
function = "auto"            # auto, linear, quadratic, cubic, power, exponential
convention = "propagation"   {comment("convention")}
# covariances = "covariances.csv"  {comment("covariances")}
# exclude = [3]              {comment("exclude")}

{heading_table(language)}
{comment("specification")}
[specification]
nominal = "50 ppm"
tolerance = "3 % rel"        {comment("tolerance")}
acceptance = "guarded"       {comment("acceptance")}

{comment("control")}
[control]
cylinder = "C-001"
mole_fraction = "{_CONTROL} ± 0.12 ppm (k=2)"
responses = [{", ".join(responses(_CONTROL))}]

{comment("mass_concentration")}
[mass_concentration]
temperature = "20 degC"
pressure = "101.325 kPa"
"""
    return {
        "iso6143.toml": job.encode(),
        "standards.csv": "\n".join([*standards, ""]).encode(),
        "samples.csv": "\n".join([*samples, ""]).encode(),
    }
