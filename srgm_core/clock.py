"""Time units, and the calendar that maps the test clock to dates and back."""

import math
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from functools import lru_cache
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srgm_core.arrays import Floats
from srgm_core.messages import InputError, Message, msg, msg_n

_MAX_DAYS = 365 * 1000  # keeps any time on the clock inside the range of `datetime.date`


class Unit(StrEnum):
    """What one step of the test clock is."""

    SECOND = "second"
    MINUTE = "minute"
    HOUR = "hour"
    DAY = "day"
    WORKING_DAY = "working day"
    WEEK = "week"
    MONTH = "month"
    INTERVAL = "interval"
    EFFORT = "effort unit"
    UNKNOWN = "time unit"

    def amount(self, n: float) -> Message:
        """A length of time, such as "3 days"."""
        return {
            Unit.SECOND: msg_n("{n} second", "{n} seconds", n),
            Unit.MINUTE: msg_n("{n} minute", "{n} minutes", n),
            Unit.HOUR: msg_n("{n} hour", "{n} hours", n),
            Unit.DAY: msg_n("{n} day", "{n} days", n),
            Unit.WORKING_DAY: msg_n("{n} working day", "{n} working days", n),
            Unit.WEEK: msg_n("{n} week", "{n} weeks", n),
            Unit.MONTH: msg_n("{n} month", "{n} months", n),
            Unit.INTERVAL: msg_n("{n} interval", "{n} intervals", n),
            Unit.EFFORT: msg_n("{n} effort unit", "{n} effort units", n),
            Unit.UNKNOWN: msg_n("{n} time unit", "{n} time units", n),
        }[self]

    @property
    def singular(self) -> Message:
        return _NAMES[self][0]

    @property
    def plural(self) -> Message:
        return _NAMES[self][1]

    @property
    def per_day(self) -> float | None:
        """How many of this unit pass in a calendar day. None for execution time and unknown units."""
        return {Unit.DAY: 1.0, Unit.WORKING_DAY: 5 / 7, Unit.WEEK: 1 / 7, Unit.MONTH: 1 / 30}.get(self)

    @property
    def days(self) -> float | None:
        """How many calendar days one of this unit lasts, if that is known."""
        return self.per_day and 1 / self.per_day

    def converts_to(self, other: "Unit") -> bool:
        """Whether lengths in this unit can be given in the other. Hours of execution and calendar days cannot."""
        return self is other or bool(self.days and other.days) or {self, other} <= _SECONDS.keys()

    def in_units_of(self, other: "Unit") -> float:
        """How many of `other` make one of this unit."""
        if self.converts_to(other):
            return (self.days or _SECONDS.get(self, 1)) / (other.days or _SECONDS.get(other, 1))
        raise InputError(
            msg(
                "A history in {unit} cannot be set beside one in {other}. Give both the same time unit.",
                unit=self.plural,
                other=other.plural,
            )
        )


_SECONDS = {Unit.SECOND: 1, Unit.MINUTE: 60, Unit.HOUR: 3600}
_NAMES = {
    Unit.SECOND: (msg("second"), msg("seconds")),
    Unit.MINUTE: (msg("minute"), msg("minutes")),
    Unit.HOUR: (msg("hour"), msg("hours")),
    Unit.DAY: (msg("day"), msg("days")),
    Unit.WORKING_DAY: (msg("working day"), msg("working days")),
    Unit.WEEK: (msg("week"), msg("weeks")),
    Unit.MONTH: (msg("month"), msg("months")),
    Unit.INTERVAL: (msg("interval"), msg("intervals")),
    Unit.EFFORT: (msg("effort unit"), msg("effort units")),
    Unit.UNKNOWN: (msg("time unit"), msg("time units")),
}


@dataclass(frozen=True)
class Calendar:
    """A clock that counts days. Time 0 is the start of `start`, and time 1 is its end.

    Days outside `weekmask` (Monday first) and `holidays` take no time: they share the next working day's place. Nor do
    `pauses`, which unlike holidays leave the unit as it is. `workdays` are weekend days that are worked all the same.
    """

    start: date
    weekmask: str = "1111111"
    holidays: tuple[date, ...] = ()
    pauses: tuple[date, ...] = ()
    workdays: tuple[date, ...] = ()

    @property
    def _days(self) -> np.busdaycalendar:
        return _days_on(self.weekmask, (*self.holidays, *self.pauses), self.workdays)

    @property
    def unit(self) -> Unit:
        return Unit.WORKING_DAY if "0" in self.weekmask or self.holidays else Unit.DAY

    def times_at(self, days: ArrayLike) -> Floats:
        """The time at which each of these days ends."""
        before = np.busday_count(self.start, np.asarray(days, "datetime64[D]"), busdaycal=self._days)
        return np.asarray(before + 1, dtype=float)

    def time_at(self, day: date) -> float:
        return float(self.times_at(np.datetime64(day)))

    def time_by(self, day: date) -> float:
        """The time that has passed by the end of this day. Unlike with `time_at`, a day off rolls back."""
        is_day_off = not np.is_busday(day, busdaycal=self._days)
        return self.time_at(day) - 1 if is_day_off else self.time_at(day)

    def dates_at(self, times: ArrayLike) -> NDArray[np.datetime64]:
        """The day in which each time falls. A whole number belongs to the day that it ends."""
        index = np.clip(np.ceil(np.asarray(times, float) - 1e-9) - 1, 0, _MAX_DAYS).astype(np.int64)
        return np.asarray(np.busday_offset(self.start, index, "forward", busdaycal=self._days))

    def date_at(self, time: float) -> date:
        return cast(date, self.dates_at(time).item())

    def instants_at(self, times: ArrayLike) -> NDArray[np.datetime64]:
        """Positions on a date axis. The end of a day is drawn at that day's date, and times between are spread."""
        clock = np.clip(np.asarray(times, float), 0, _MAX_DAYS)
        early = np.where(clock > 0, np.ceil(clock - 1e-9) - clock, 1)
        return np.asarray(self.dates_at(clock) - np.round(early * 86400).astype("timedelta64[s]"))


@lru_cache(maxsize=64)
def _days_on(weekmask: str, days_off: tuple[date, ...], workdays: tuple[date, ...]) -> np.busdaycalendar:
    if not workdays:
        return np.busdaycalendar(weekmask, days_off)
    # NumPy's weekends have no exceptions, so every other weekend day is listed as a holiday.
    days = np.arange("1900", "2200", dtype="datetime64[D]")
    weekends = np.setdiff1d(days[~np.is_busday(days, weekmask)], np.array(workdays, "datetime64[D]"))
    return np.busdaycalendar("1111111", np.append(weekends, np.array(days_off, "datetime64[D]")))


def time_of(moment: date | float, calendar: Calendar | None) -> float:
    """A date or a time as a time on the test clock. A date stands for its end, and one before the start for 0."""
    if not isinstance(moment, date):
        return moment
    if calendar is None:
        raise InputError(msg("These data have no dates. Give the time from the start of testing instead."))
    return max(calendar.time_by(moment), 0)


def round_length(length: float) -> float:
    """The nearest of 1, 2, 5, 10, 20, ... for a default that scales with the data."""
    power = 10.0 ** math.floor(math.log10(length))
    return min((step * power for step in (1, 2, 5, 10)), key=lambda nice: abs(math.log(nice / length)))


def as_date(value: object) -> date | None:
    """From a date, a timestamp or ISO text. None if it is none of these."""
    try:
        return datetime.fromisoformat(str(value)).date()
    except ValueError:
        return None
