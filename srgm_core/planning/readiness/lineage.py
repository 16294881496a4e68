"""A release among the product's other releases: their histories and their dates."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.closing import Lives
from srgm_core.forecasting.earlier import PastRelease
from srgm_core.forecasting.tally import Tally
from srgm_core.messages import Message, msg
from srgm_core.planning.defaults import defaults_for, first_month
from srgm_core.planning.release.verdict import MIN_FAULTS
from srgm_core.reading.fates import Fates
from srgm_core.reading.result import Reading

WHOLE_LOG = ""
"""The release's name while the log is not split into releases."""
MOST_RELEASES = 5
LEAST_RELEASES = 3
LEADS = np.arange(0, 183.0, 7)  # days before a release

_RELEASES_FOR_SEVERE = 8
_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True, eq=False)
class Release:
    name: str
    data: FaultData
    """Its history up to today."""
    reading: Reading
    """What it was read from."""
    is_one_of_many: bool = False
    """Whether it is one of the releases in that log, and not what the reading itself counts."""
    released_at: float | None = None
    """The release time on its own clock, which may be still ahead."""
    day: date | None = None

    @property
    def past(self) -> PastRelease:
        """This release as a forecast draws on it. It is cached, so that such a forecast is made only once."""
        return cached(PastRelease)(self.data, self.released_at)

    @property
    def version(self) -> tuple[int, ...]:
        """The numbers in a name such as "v3.4.1". Empty for a name without them."""
        dotted = re.search(r"\d{1,9}(\.\d{1,9})+", self.name)
        return tuple(map(int, dotted[0].split("."))) if dotted else ()

    @property
    def middle_day(self) -> date:
        """The day by which half its defects were found. It orders releases, whatever stray reports came first."""
        data = self.data
        middle = data.points[data.cumulative.searchsorted(data.total / 2)]
        return data.calendar.date_at(middle) if data.calendar else date.min

    @cached_property
    def fates(self) -> Fates | None:
        """Whether and when each of its defects was closed. None unless it comes from a log."""
        reading = self.reading
        if reading.fates is None:
            return None
        if self.is_one_of_many and reading.versions:
            return reading.fates[reading.versions.defects & reading.versions.naming(self.name)]
        return reading.fates[reading.account.counted]

    @property
    def lives(self) -> Lives | None:
        """How long its defects have been open, up to today. None unless its log tells which are severe."""
        fates = self.fates
        calendar = self.data.calendar
        if fates is None or fates.is_severe is None or calendar is None:
            return None
        today = np.datetime64(calendar.date_at(self.data.end))
        found = (fates.found - today) / _DAY
        closed = found  # without closing dates, nothing is learnt about how fast they close
        if fates.closed is not None and fates.is_open is not None:
            closed = np.where(fates.is_open, np.nan, np.fmax((fates.closed - today) / _DAY, found))
        return Lives.of(found, closed, fates.is_severe, today=0)[found <= 0]

    def open_on_its_day(self, *, severe: bool = False, guesses: bool = True, before: float = 0) -> int | None:
        """How many defects it shipped with, or had open some days before. None where that is not known."""
        if self.fates and self.day:
            return self.fates.open_on(self.day - timedelta(before), severe=severe, guesses=guesses)
        if self.reading.stated_open is None or self.released_at is None or severe:
            return None
        periods = np.searchsorted(
            self.reading.data.points, self.released_at - before / (self.data.unit.days or 1), "right"
        )
        return int(self.reading.stated_open[periods - 1]) if periods else 0

    def tallied(self, time: float) -> dict[str, float]:
        """Counts of its defects by this time and in the months around it, and its days of active testing."""
        tally = Tally.of(self.data)
        before, found, later = tally.found_by(time + first_month(self.data) * np.array([-1, 0, 1]))
        span = tally.until(time).span * (self.data.unit.days or 1) if found else 0
        return {"found": found, "last month": found - before, "next month": later - found, "span": span}

    @cached_property
    def run_up(self) -> dict[str, Floats]:
        """The counts of `tallied` and the open defects, at each of `LEADS` before its release. Unknown is NaN."""
        rows = [self.tallied((self.released_at or 0) - lead / (self.data.unit.days or 1)) for lead in LEADS]
        severe = np.array([self.open_on_its_day(severe=True, before=lead) for lead in LEADS], float)
        others = np.array([self.open_on_its_day(before=lead) for lead in LEADS], float) - np.nan_to_num(severe)
        return {name: np.array([row[name] for row in rows]) for name in rows[0]} | {"severe": severe, "others": others}


@dataclass(frozen=True, eq=False)
class Lineage:
    """The release that is being judged (`own`), and the product's other releases."""

    own: Release
    others: tuple[Release, ...]
    """Oldest first, with those that have yet to ship."""
    left_out: frozenset[str]

    @property
    def data(self) -> FaultData:
        return self.own.data

    @property
    def shipped(self) -> bool:
        """Whether the release date is past. On the release day itself, the decision is still open."""
        return self.own.released_at is not None and self.own.released_at < self.data.end

    def is_due_within(self, weeks: int) -> bool:
        """Whether the release date is past, or at most this far ahead. Without a date it is not."""
        own = self.own
        return own.released_at is not None and own.released_at - own.data.end <= weeks * defaults_for(own.data).week

    def is_earlier(self, other: Release) -> bool:
        """Whether it had shipped by today, or without a date began before this one."""
        own = self.data
        if not (other.data.calendar and own.calendar):
            return True
        if other.day:
            return other.day <= own.calendar.date_at(own.end)
        return other.data.calendar.start < own.calendar.start

    @cached_property
    def earlier(self) -> list[Release]:
        """The earlier releases that the forecast draws on."""
        return [other for other in self.others if self.is_earlier(other) and other.name not in self.left_out]

    @cached_property
    def sizeable(self) -> list[Release]:
        """The releases that shipped before this one, with a date and with enough defects by then."""
        dated = [one for one in self.earlier if self.came_before(one)]
        return [one for one in dated if one.released_at and one.data.found_by(one.released_at) >= MIN_FAULTS]

    def comparable(self, after: float) -> list[Release]:
        """The last of the `sizeable` releases that have been in use for this long, oldest first."""
        return [one for one in self.sizeable if self.counted_until(one, after) <= one.data.end][-MOST_RELEASES:]

    def counted_until(self, release: Release, after: float) -> float:
        """The end of the period for new defects, on that release's own clock."""
        return (release.released_at or 0) + after * self.data.unit.in_units_of(release.data.unit)

    def came_before(self, other: Release) -> bool:
        """Whether it shipped before this one. Without its date, version numbers decide, or else its `middle_day`."""
        own = self.own
        if not (other.data.calendar and own.data.calendar):
            return True
        if other.day:
            return self.is_earlier(other) and other.day < (own.day or date.max)
        if other.version and own.version:
            return other.version < own.version
        return other.middle_day < own.middle_day

    @cached_property
    def before(self) -> list[Release]:
        """The releases that came before this one and are not left out, oldest first."""
        before = [other for other in self.others if self.came_before(other) and other.name not in self.left_out]
        if all(other.day for other in before):
            return before
        if all(other.version for other in before):
            return sorted(before, key=lambda other: other.version)
        return sorted(before, key=lambda other: other.day or other.middle_day)

    @property
    def cautions(self) -> list[Message]:
        """A release date before the first defect is probably mistyped, or another product's."""
        own = self.own
        if own.day is None or own.data.found_by(own.released_at or 0) or not own.data.total:
            return []
        return [msg("The release date, {day}, is before the first defect. Check that date.", day=own.day)]

    @cached_property
    def severe_left_open(self) -> int:
        """How many severe defects of the releases before this one are still open, and are not its own too."""
        before = [other for other in self.others if self.came_before(other)]
        count = 0
        for reading in {other.reading for other in before}:
            fates = reading.fates
            if fates is None or fates.is_open is None or fates.is_severe is None:
                continue
            names = {other.name for other in before if other.reading is reading and other.is_one_of_many}
            rows = np.zeros(len(reading.table), bool)
            if names and reading.versions:
                rows = reading.versions.defects & reading.versions.naming_any(names)
            if reading is self.own.reading or not names:
                rows[reading.account.counted] = not names
            count += int((rows & fates.is_open & fates.is_severe).sum())
        return count

    @cached_property
    def earlier_lives(self) -> tuple[Lives, ...]:
        """The defects of the last earlier releases whose logs tell which were severe."""
        lives = (release.lives for release in self.earlier[-_RELEASES_FOR_SEVERE:])
        return tuple(one for one in lives if one is not None)


@cached
def other_releases(reading: Reading, added: Mapping[str, Reading]) -> dict[str, Release]:
    """The other releases in the log and those added, by name. One whose time unit does not convert is left out."""
    own = reading.data
    today = own.calendar.date_at(own.end) if own.calendar else None
    releases = _in_log(reading, today) if reading.release else {}
    for name, other in added.items():
        if other.versions and other.versions.several:
            releases = _in_log(other, today) | releases
        elif (data := _up_to(other.data, today)) is not None:
            releases.setdefault(name, Release(name, data, other))
    return {
        name: release
        for name, release in releases.items()
        if name != reading.release and release.data.unit.converts_to(own.unit)
    }


def _in_log(reading: Reading, today: date | None) -> dict[str, Release]:
    versions = reading.versions
    calendar = reading.data.calendar
    if versions is None or calendar is None:
        return {}
    last = min(today or date.max, calendar.date_at(reading.data.end))
    histories = {name: versions.history(name, calendar, last) for name in versions.found}
    return {name: Release(name, data, reading, is_one_of_many=True) for name, data in histories.items() if data}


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

    def dated(release: Release) -> Release:
        calendar = release.data.calendar
        if calendar is None:
            return replace(release, released_at=times.get(release.name))
        day = dates.get(release.name) or from_tracker.get(release.name)
        return replace(release, released_at=calendar.time_by(day) if day else None, day=day)

    def order(release: Release) -> date:
        if release.day:
            return release.day
        return release.data.calendar.start if release.data.calendar else date.min

    others = sorted(map(dated, other_releases(reading, added).values()), key=order)
    own = dated(Release(reading.release or WHOLE_LOG, reading.data, reading))
    return Lineage(own, tuple(others), frozenset(left_out))
