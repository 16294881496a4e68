"""This release among the others: their histories and dates, and the forecast that draws on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePath

from srgm_app.project.settings import HistorySettings
from srgm_core.data import FaultData
from srgm_core.forecasting.earlier import PastRelease
from srgm_core.forecasting.ensemble import Forecast, forecast
from srgm_core.forecasting.field import field_ratio
from srgm_core.messages import InputError, msg
from srgm_core.reading.result import Reading

WHOLE_LOG = ""
"""The name under which the date is kept while no one release is chosen."""


@dataclass(frozen=True, eq=False)
class Release:
    name: str
    data: FaultData
    """Up to today."""
    released_at: float | None = None
    """On its own clock; it may be still ahead."""
    day: date | None = None

    @cached_property
    def past(self) -> PastRelease:
        return PastRelease(self.data, self.released_at)


@dataclass(frozen=True, eq=False)
class Lineage:
    own: Release
    others: tuple[Release, ...]
    """Oldest first, with those that have yet to ship."""
    left_out: frozenset[str]

    @property
    def shipped(self) -> bool:
        """On the release day itself, the decision is still open."""
        return self.own.released_at is not None and self.own.released_at < self.own.data.end

    def is_earlier(self, other: Release) -> bool:
        """Whether it had shipped by today, or without a date began before this one."""
        data, own = other.data, self.own.data
        if not (data.calendar and own.calendar):
            return True
        return other.day <= own.calendar.date_at(own.end) if other.day else data.calendar.start < own.calendar.start

    @cached_property
    def earlier(self) -> list[Release]:
        """Those that the forecast draws on."""
        return [other for other in self.others if self.is_earlier(other) and other.name not in self.left_out]

    @cached_property
    def informed(self) -> Forecast:
        return forecast(self.own.data, release_at=self.own.released_at, earlier=[one.past for one in self.earlier])

    @cached_property
    def field_ratio(self) -> float | None:
        return field_ratio([one.past for one in self.earlier])


def histories(reading: Reading, added: Sequence[tuple[str, Reading]]) -> dict[str, FaultData]:
    """The other releases in the log and in added files, by name. One whose time unit does not convert is left out."""
    own = reading.data
    today = own.calendar.date_at(own.end) if own.calendar else None
    found = dict(_in_log(reading, today)) if reading.release else {}
    for file_name, other in added:
        if other.versions and other.versions.several:
            found = dict(_in_log(other, today)) | found
        elif (data := _up_to(other.data, today)) is not None:
            found.setdefault(added_name(file_name), data)
    return {name: data for name, data in found.items() if name != reading.release and data.unit.converts_to(own.unit)}


def added_name(file_name: str) -> str:
    return PurePath(file_name).stem or file_name


def named_alike(name: str) -> InputError:
    return InputError(msg("Two files would both be the release “{name}”. Rename one of them.", name=name))


def _in_log(reading: Reading, today: date | None) -> Iterator[tuple[str, FaultData]]:
    versions, calendar = reading.versions, reading.data.calendar
    if versions and calendar:
        last = min(today or date.max, calendar.date_at(reading.data.end))
        yield from ((name, data) for name in versions.found if (data := versions.history(name, calendar, last)))


def _up_to(data: FaultData, today: date | None) -> FaultData | None:
    if not (today and data.calendar):
        return data
    time = data.calendar.time_by(today)
    return data.until(time) if today >= data.calendar.start and data.found_by(time) else None


def lineage(reading: Reading, others: Mapping[str, FaultData], settings: HistorySettings) -> Lineage:
    """A date that the user gave overrides the tracker's."""
    stated = fetched.dates_for(reading.release) if (fetched := reading.table.fetched) else {}

    def dated(name: str, data: FaultData) -> Release:
        if data.calendar is None:
            return Release(name, data, settings.times.get(name))
        day = settings.dates.get(name) or stated.get(name)
        return Release(name, data, data.calendar.time_by(day) if day else None, day)

    def order(release: Release) -> date:
        return release.day or (release.data.calendar.start if release.data.calendar else date.min)

    listed = sorted((dated(name, data) for name, data in others.items()), key=order)
    return Lineage(dated(reading.release or WHOLE_LOG, reading.data), tuple(listed), frozenset(settings.left_out))
