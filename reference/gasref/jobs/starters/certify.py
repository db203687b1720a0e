"""A job for `gasref certify`, with simulated spectra of a cylinder and of its calibration."""

from functools import partial

from gasref.jobs.starters import _simulated_analyser as simulated
from gasref.jobs.starters import iso6143, kfactor
from gasref.jobs.starters.laboratory import heading_table, laboratory_key

COMMANDS = (*kfactor.COMMANDS, "gasref certify certify.toml")

_PERCENT = 0.75


def files(language: str = "en") -> dict[str, bytes]:
    from gasref.procedures.certification.published import deviation_limit

    comment, limit = simulated.Comments(language), float(deviation_limit().m_as("%"))
    shared = partial(iso6143.comment_on, language=language)
    job = f"""\
{comment("certify.about", percent=_PERCENT)}
{laboratory_key(language)}
{simulated.measurement(comment)}
k_factors = "k-co.json"  {comment("certify.k_factors")}

{heading_table(language)}
{simulated.conditions(comment)}
{simulated.instrument(comment)}
[mixture]
cylinder = "A-001"
balance = "N2"      {comment("certify.balance")}
spectra = ["mixture-1.csv", "mixture-2.csv", "mixture-3.csv"]  {comment("certify.spectra")}

{shared("specification")}
[specification]
nominal = "{_PERCENT} %"
tolerance = "5 % rel"   {shared("tolerance")}
acceptance = "guarded"  {shared("acceptance")}

{comment("certify.control", limit=limit)}
# [control]
# cylinder = "C-001"
# mole_fraction = "0.9 %"
# spectra = ["primary-1.csv", "primary-2.csv", "primary-3.csv"]

{shared("mass_concentration")}
[mass_concentration]
temperature = "20 degC"
pressure = "101.325 kPa"
"""
    spectra = simulated.spectra("mixture", _PERCENT, [3, 4, 5])
    return {"certify.toml": job.encode(), **spectra, **kfactor.files(language)}
