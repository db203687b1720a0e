"""A job for `gasref certify`, with simulated spectra of a cylinder and of its calibration."""

from gasref.jobs.starters import _simulated_analyser as simulated
from gasref.jobs.starters import kfactor

COMMANDS = (*kfactor.COMMANDS, "gasref certify certify.toml")

_PERCENT = 0.75


def files(language: str = "en") -> dict[str, bytes]:
    from gasref.procedures.certification.published import deviation_limit

    comment, limit = simulated.Comments(language), float(deviation_limit().m_as("%"))
    job = f"""\
{comment("certify.about", percent=_PERCENT)}
{simulated.measurement(comment)}
k_factors = "k-co.json"  {comment("certify.k_factors")}

{simulated.conditions(comment)}
{simulated.instrument(comment)}
[mixture]
cylinder = "A-001"
balance = "N2"      {comment("certify.balance")}
nominal = "{_PERCENT} %"  {comment("certify.nominal", limit=limit)}
spectra = ["mixture-1.csv", "mixture-2.csv", "mixture-3.csv"]  {comment("certify.spectra")}
"""
    spectra = simulated.spectra("mixture", _PERCENT, [3, 4, 5])
    return {"certify.toml": job.encode(), **spectra, **kfactor.files(language)}
