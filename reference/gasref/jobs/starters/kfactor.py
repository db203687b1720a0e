"""A job for `gasref kfactor`, with simulated spectra of five primary mixtures."""

from gasref.jobs.starters import _simulated_analyser as simulated
from gasref.jobs.starters.laboratory import heading_table, laboratory_key

COMMANDS = ("gasref kfactor kfactor.toml --out k-co.json",)

_PERCENT = (0.1, 0.2, 0.443, 1.0, 2.0)
_STANDARD = """
[[standard]]
mole_fraction = "{percent} %"
relative_error = "0.3 %"
balance = "N2"
cylinder = "S-{number}"
certificate = "made up"
traceable_to = "none: simulated"
spectra = {names}
"""


def files(language: str = "en") -> dict[str, bytes]:
    comment = simulated.Comments(language)
    job = f"""\
{comment("kfactor.about")}
{laboratory_key(language)}
{simulated.measurement(comment)}
factor = "interpolated"  {comment("kfactor.factor")}
divisor = "m"            {comment("kfactor.divisor")}

{heading_table(language)}
{simulated.conditions(comment)}
{simulated.instrument(comment)}
[tolerance]
{comment("kfactor.tolerance")}
temperature = "2 K"
pressure = "2 %"

{comment("kfactor.standards")}
"""
    made: dict[str, bytes] = {}
    for number, percent in enumerate(_PERCENT, start=1):
        own = simulated.spectra(f"standard-{number}", percent, range(10 * number, 10 * number + 3))
        names = str(list(own)).replace("'", '"')
        job += _STANDARD.format(percent=percent, number=number, names=names)
        made |= own
    return {"kfactor.toml": job.encode(), **made}
