"""A release among the product's other releases: their histories and their dates."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.earlier import PastRelease
from srgm_core.reading.result import Reading

WHOLE_LOG = ""
"""The release's name while the log is not split into releases."""


@dataclass(frozen=True, eq=False)
class Release:
    name: str
    data: FaultData
    """Its history up to today."""
    released_at: float | None = None
    """The release time on its own clock, which may be still ahead."""
    day: date | None = None

    @property
    def past(self) -> PastRelease:
        """The same object for the same history and date, so that a forecast that draws on it is made only once."""
        return cached(PastRelease)(self.data, self.released_at)


@dataclass(frozen=True, eq=False)
class Lineage:
    own: Release
    others: tuple[Release, ...]
    """Oldest first, with those that have yet to ship."""
    left_out: frozenset[str]

    @property
    def shipped(self) -> bool:
        """Whether the release date is past. On the release day itself, the decision is still open."""
        return self.own.released_at is not None and self.own.released_at < self.own.data.end

    def is_earlier(self, other: Release) -> bool:
        """Whether it had shipped by today, or without a date began before this one."""
        own = self.own.data
        if not (other.data.calendar and own.calendar):
            return True
        if other.day:
            return other.day <= own.calendar.date_at(own.end)
        return other.data.calendar.start < own.calendar.start

    @cached_property
    def earlier(self) -> list[Release]:
        """The earlier releases that the forecast draws on."""
        return [other for other in self.others if self.is_earlier(other) and other.name not in self.left_out]


@cached
def other_releases(reading: Reading, added: Mapping[str, Reading]) -> dict[str, FaultData]:
    """The other releases in the log and those added, by name. One whose time unit does not convert is left out."""
    own = reading.data
    today = own.calendar.date_at(own.end) if own.calendar else None
    histories = dict(_in_log(reading, today)) if reading.release else {}
    for name, other in added.items():
        if other.versions and other.versions.several:
            histories = dict(_in_log(other, today)) | histories
        elif (data := _up_to(other.data, today)) is not None:
            histories.setdefault(name, data)
    return {
        name: data for name, data in histories.items() if name != reading.release and data.unit.converts_to(own.unit)
    }


def _in_log(reading: Reading, today: date | None) -> Iterator[tuple[str, FaultData]]:
    versions = reading.versions
    calendar = reading.data.calendar
    if versions is None or calendar is None:
        return
    last = min(today or date.max, calendar.date_at(reading.data.end))
    for name in versions.found:
        if data := versions.history(name, calendar, last):
            yield name, data


def _up_to(data: FaultData, today: date | None) -> FaultData | None:
    if not (today and data.calendar):
        return data
    time = data.calendar.time_by(today)
    return data.until(time) if today >= data.calendar.start and data.found_by(time) else None


@cached
def lineage_of(
    reading: Reading,
    added: Mapping[str, Reading],
    dates: Mapping[str, date],
    times: Mapping[str, float],
    left_out: Collection[str],
) -> Lineage:
    """A dated history takes its release from `dates`, or else from the tracker. Others take it from `times`."""
    fetched = reading.table.fetched
    from_tracker = fetched.dates_for(reading.release) if fetched else {}

    def dated(name: str, data: FaultData) -> Release:
        if data.calendar is None:
            return Release(name, data, times.get(name))
        day = dates.get(name) or from_tracker.get(name)
        return Release(name, data, data.calendar.time_by(day) if day else None, day)

    def order(release: Release) -> date:
        if release.day:
            return release.day
        return release.data.calendar.start if release.data.calendar else date.min

    others = sorted((dated(name, data) for name, data in other_releases(reading, added).items()), key=order)
    return Lineage(dated(reading.release or WHOLE_LOG, reading.data), tuple(others), frozenset(left_out))
