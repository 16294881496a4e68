"""A hold withholds "ready" although the criteria are met. It has a reason and a remedy, but no chance or date."""

import math
from dataclasses import dataclass
from enum import StrEnum

from srgm_core.data import FaultData
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.forecasting.field import FieldForecast
from srgm_core.forecasting.trend import misleading_silence
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.defaults import defaults_for
from srgm_core.planning.release.verdict import GET_MORE_DATA, MIN_FAULTS, TOO_LITTLE_DATA, has_enough_data
from srgm_core.reading.cases.results import Results

_ABOUT_EQUAL = 0.1
_MONTH = 31  # days


class Cause(StrEnum):
    """The kinds of hold, by their names among the gate's criteria."""

    DATA = "enough_data"
    SEVERE = "open_severe"
    RECORD = "like_earlier"
    ASSUMED_FALL = "assumed_fall"
    RESULTS = "test_results"
    GUESS = "no_guess"


@dataclass(frozen=True)
class Hold:
    name: Cause
    reason: Message
    remedy: Message

    @property
    def explanation(self) -> Message:
        return msg("{first} {second}", first=self.reason, second=self.remedy)


def too_little_data(data: FaultData, *, needs_trend: bool = True) -> Hold | None:
    """A limit on today's counts needs no trend, but a handful of defects shows too little testing for any "ready"."""
    if needs_trend:
        return None if has_enough_data(data) else Hold(Cause.DATA, TOO_LITTLE_DATA, GET_MORE_DATA)
    if data.total >= MIN_FAULTS:
        return None
    reason = msg("It takes at least {faults} defects to judge a release.", faults=MIN_FAULTS)
    return Hold(Cause.DATA, reason, msg("Keep testing, or widen the filters."))


def unexplained_silence(data: FaultData) -> Hold | None:
    quiet = misleading_silence(data)
    if quiet is None:
        return None
    return Hold(Cause.DATA, quiet.described(data), msg("Say whether testing paused or went on."))


def on_results(results: Results, data: FaultData) -> list[Hold]:
    """Results that cannot speak for this release, whatever their pass rate."""
    if names := [f"{name} {suite[:60]}".strip() for name, suite in results.unfinished[:5]]:
        reason = msg("A test run broke off or a suite did not load, so tests may be missing: {names}.", names=names)
        return [Hold(Cause.RESULTS, reason, msg("Run it again to its end, and add that report."))]
    if data.calendar and results.days_before(data.calendar.start) > _MONTH:
        reason = msg("The test results are all over a month older than the log's first defect.")
        return [Hold(Cause.RESULTS, reason, msg("Give the results of this release."))]
    return []


def open_severe(count: int) -> Hold:
    reason = msg_n("{n} severe defect is open.", "{n} severe defects are open.", count)
    return Hold(Cause.SEVERE, reason, msg("Fix each one, or accept it as a known issue."))


def too_many_at_todays_rate(
    field: FieldForecast, length: float, *, would_come: int, forecast: int, severe: bool = False
) -> Hold:
    """For a limit on the new defects in this length of time, which only the forecast's assumed fall would meet."""
    shown = field.at_todays_rate.testing
    at_level_rate = float(shown.rate_today(0.5)) * length
    values = {"rate": _todays_rate(shown), "count": would_come, "length": shown.data.unit.amount(length)}
    if severe:
        count = msg("At today's {rate}, about {count} severe defects would come in {length}.", **values)
    elif math.isclose(would_come, at_level_rate, rel_tol=_ABOUT_EQUAL):
        count = msg("At today's {rate}, about {count} defects would come in {length}.", **values)
    else:
        count = msg(
            "From today's {rate}, with no more slowdown than your own data show, about {count} would come in {length}.",
            **values,
        )
    assumed = msg("The forecast of {count} rests on how other projects slowed down.", count=forecast)
    remedy = msg("Test on until the slowdown shows, or allow {count}.", count=would_come)
    return Hold(Cause.ASSUMED_FALL, msg("{first} {second}", first=count, second=assumed), remedy)


def too_often_at_todays_rate(field: FieldForecast, target: Message) -> Hold:
    """For a target on the MTBF or the reliability, which only the forecast's assumed fall would meet."""
    reason = msg(
        "At today's {rate}, the {target} would be missed. The forecast rests on how other projects slowed down.",
        rate=_todays_rate(field.at_todays_rate.testing),
        target=target,
    )
    return Hold(Cause.ASSUMED_FALL, reason, msg("Test on until the slowdown shows, or lower the target."))


def _todays_rate(shown: Forecast) -> Message:
    """Such as "5 per day", or for a slow rate "2 per 7 days"."""
    data = shown.data
    rate = float(shown.rate_today(0.5))
    if rate >= 1:
        return msg("{count} per {length}", count=float(f"{rate:.2g}"), length=data.unit.singular)
    week = defaults_for(data).week
    length = data.unit.singular if week == 1 else data.unit.amount(week)
    return msg("{count} per {length}", count=float(f"{rate * week:.2g}"), length=length)


ON_A_GUESS = Hold(
    Cause.GUESS,
    msg("A guess about the files could hide open defects or failed tests."),
    msg("Confirm or correct each guess."),
)
