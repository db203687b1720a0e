"""K holds only in the balance gas of its standards, which sets the widths of the lines."""

from gasref.errors import InputError
from gasref.messages import Message
from gasref.spectroscopy.balance import AIR, NITROGEN, Balance

# The shares of two mixed balances may differ by this much.
_SAME_SHARE = 0.005


def same(one: str | None, other: str | None) -> bool:
    if one is None or other is None:
        return one == other
    first, second = Balance.of(one), Balance.of(other)
    gases = {*first.gases, *second.gases}
    return all(abs(first.share(gas) - second.share(gas)) <= _SAME_SHARE for gas in gases)


def shown(balance: str | None) -> object:
    if balance is None:
        return Message("certification.not_set")
    return Message("balance.calibration.air") if balance == AIR else balance


def check(calibration: str | None, sample: str | None, *, published: bool = False) -> None:
    """Refuse a sample whose balance is not, or need not be, the calibration's."""
    if calibration is None:
        if set(Balance.of(sample).gases) <= {AIR, NITROGEN}:
            return
        key = "published" if published else "unknown"
        problem = Message(f"balance.calibration.{key}", now=shown(sample))
    elif sample is None:
        problem = Message("balance.calibration.unstated", before=shown(calibration))
    elif same(calibration, sample):
        return
    else:
        problem = Message("balance.calibration.other", now=shown(sample), before=shown(calibration))
    raise InputError(problem.about("mixture.balance"))
