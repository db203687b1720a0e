"""The dates of a verification's job, and the time stamps of its chromatograms."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta

from gasref.errors import InputError, warn
from gasref.formats.chromatograms.time_stamps import moment_nearest
from gasref.jobs.gc.injections import Injection
from gasref.jobs.gc.job_file import VerificationJob
from gasref.messages import Digits, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.uncertain import nominal

# The date on the title page of МП-853-2025.
_PROCEDURE_AGREED = date(2025, 5, 15)
# A computer whose clock shows a day before this code was written is not believed.
_EARLIEST_TODAY = date(2026, 12, 21)
# Another time zone may be a day ahead.
_AHEAD = timedelta(days=1)
_USUAL_VALIDITY_YEARS, _LONGEST_VALIDITY_YEARS = 3, 10
_STAMP_DAYS = 3
_LONG_INTERVAL_HOURS, _TYPED_SLACK_HOURS = 72.0, 1.0


def check_dates(job: VerificationJob) -> None:
    """Refuse a date that cannot be true.

    Only the refusal of a future date reads the clock. It leaves no record, and a date that has
    passed stays passed, so a record replays the same on any later day.
    """
    day = job.date
    if day > max(date.today(), _EARLIEST_TODAY) + _AHEAD:
        raise InputError(Message("gc_job.dates.future", date=str(day)).about("date"))
    if day < _PROCEDURE_AGREED:
        problem = Message("gc_job.dates.early", date=str(day), agreed=str(_PROCEDURE_AGREED))
        raise InputError(problem.about("date"))
    years = {"instrument.year": job.instrument.year}
    for number, each in enumerate(job.detector, start=1):
        years[f"detector[{number}].standard.year"] = each.standard.year
    for key, year in years.items():
        if year and year > day.year:
            raise InputError(Message("gc_job.dates.made_later", year=str(year)).about(key))
    if until := job.documents.valid_until:
        validity = (until - day).days / 365.25
        problem = Message("gc_job.dates.validity", years=Digits(validity, ".1f"))
        if validity > _LONGEST_VALIDITY_YEARS:
            raise InputError(problem.about("documents.valid_until"))
        if validity > _USUAL_VALIDITY_YEARS:
            warn(problem.about("documents.valid_until"))


def injected(injection: Injection, day: date) -> datetime | None:
    """When the run began, by its file. `day` settles whether the day or the month comes first."""
    return moment_nearest(injection.chromatogram.metadata.get("injected", ""), day)


def stamped_interval(series: Mapping[str, Sequence[Injection]], day: date) -> Quantity | None:
    """From the last injection of the first series to the first of the later one, if files tell."""
    first, later = series.get("areas", ()), series.get("areas_24h", ())
    if first and later and len({each.path for each in (*first, *later)}) == 1:
        seconds = min(each.time for each in later) - max(each.time for each in first)
        return Q(seconds / 3600, "h")
    before, after = _moments(first, day), _moments(later, day)
    if not (before and after):
        return None
    # Stamps with a time zone and without one can only be compared as the clocks showed them.
    if any(each.tzinfo is None for each in before + after):
        before, after = ([each.replace(tzinfo=None) for each in one] for one in (before, after))
    return Q((min(after) - max(before)) / timedelta(hours=1), "h")


def warn_of_stamps(
    name: str, series: Mapping[str, Sequence[Injection]], job: VerificationJob
) -> None:
    for each in (each for injections in series.values() for each in injections):
        stamp = each.chromatogram.metadata.get("injected")
        if stamp and not injected(each, job.date):
            warn(Message("gc_job.stamps.unreadable", stamp=repr(stamp)).about(each.file))
    days = [m.date() for injections in series.values() for m in _moments(injections, job.date)]
    if distant := [each for each in days if abs((each - job.date).days) > _STAMP_DAYS]:
        other = Message("gc_job.stamps.other_day", stamped=str(distant[0]), date=str(job.date))
        warn(other.about(name))
    if (interval := stamped_interval(series, job.date)) is None:
        return
    hours = float(interval.magnitude)
    if hours > _LONG_INTERVAL_HOURS:
        warn(Message("gc_job.stamps.long", hours=Digits(hours, ".1f")).about(name))
    elif job.checks.running_time:
        typed = nominal(Q(job.checks.running_time).m_as("h"))
        if abs(typed - hours) > _TYPED_SLACK_HOURS:
            figures = {"hours": Digits(hours, ".1f"), "typed": Digits(typed, ".4g")}
            warn(Message("gc_job.stamps.typed", **figures).about(name))


def _moments(injections: Sequence[Injection], day: date) -> list[datetime]:
    """In a record of several injections, each lies as long after the first as its peak does."""
    moments = []
    for each in injections:
        if began := injected(each, day):
            earliest = min(other.time for other in injections if other.path == each.path)
            moments.append(began + timedelta(seconds=each.time - earliest))
    return moments
