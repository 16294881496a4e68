"""The defects that are open today, and the severe ones among them."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.clock import as_date
from srgm_core.data import FaultData
from srgm_core.forecasting.backlog import OpenForecast, build_open, days_in_unit, forecast_open
from srgm_core.forecasting.closing import Lives
from srgm_core.forecasting.ensemble import MEMBERS, Forecast
from srgm_core.forecasting.severe import severe_shares
from srgm_core.messages import Message, msg
from srgm_core.reading.logs.missing import LONGEST_NAME, about_known_issues, entry_for, name_in
from srgm_core.reading.meanings.guesses import Effect, Guess
from srgm_core.reading.options import Role
from srgm_core.reading.result import Reading

_DEFAULT_DAYS_TO_CLOSE = 7


@dataclass(frozen=True)
class SevereDefect:
    key: str
    """Its id, or in a log without ids its date and title."""
    title: str
    severity: str
    found: date
    accepted: bool
    by_row: bool
    """Whether the key needs the row's number, which in another export is another defect's."""
    entry: str
    """What a newer export is searched for, to see that the defect is still in it."""


@dataclass(frozen=True, eq=False)
class OpenDefects:
    reading: Reading
    known_issues: frozenset[str]
    """The keys of the severe defects that may ship open."""
    earlier: tuple[Lives, ...] = ()
    """The defects of the last releases, which show what to expect of the severe ones."""
    missing: tuple[str, ...] = ()
    """Severe defects that the log has lost, and that are supposed to be open, as the option `open_before` has them."""

    def _column(self, name: str) -> np.ndarray | None:
        defects = self.reading.defects
        return defects[name].to_numpy() if defects is not None and name in defects else None

    @cached_property
    def count(self) -> int | None:
        """The number of open defects. None where the log cannot tell."""
        if self.reading.stated_open is not None:
            return int(self.reading.stated_open[-1])
        is_open = self._column("open")
        return None if is_open is None else int(is_open.sum()) + len(self.missing)

    @cached_property
    def severe_share(self) -> float | None:
        """The severe share of all the defects found, open or not."""
        severe = self._column("severe")
        return None if severe is None else float(severe.mean())

    @cached_property
    def coming_severe_shares(self) -> Floats | None:
        """The share of new defects that will be severe, for each member of the forecast."""
        severe = self._column("severe")
        return None if severe is None else severe_shares(severe, self.earlier)

    @property
    def knows_blockers(self) -> bool:
        return bool(self.missing) or (self.count is not None and self.severe_share is not None)

    @cached_property
    def _severe_by_place(self) -> dict[int, SevereDefect]:
        """The open severe defects, by their place among the counted ones."""
        reading = self.reading
        if reading.defects is None or not (reading.doubts and reading.data.calendar):
            return {}
        if not {"open", "severe"} <= set(reading.defects):
            return {}
        places = np.flatnonzero(reading.defects["open"] & reading.defects["severe"])
        rows = reading.account.counted[places]

        def cells(column: str | None) -> list[str]:
            if not column:
                return [""] * len(rows)
            return reading.table.cells[column].iloc[rows].str.slice(0, LONGEST_NAME).tolist()

        ids = cells(reading.layout.columns.get(Role.ID))
        titles = cells(reading.layout.columns.get(Role.TITLE))
        severities = [""] * len(rows) if reading.doubts.severities is None else reading.doubts.severities[rows]
        days = reading.data.calendar.dates_at(reading.defects["time"].to_numpy()[places]).tolist()
        namesakes = Counter(zip(days, titles, strict=True))
        by_place = {}
        for place, row, key, title, severity, day in zip(places, rows, ids, titles, severities, days, strict=True):
            entry = entry_for(day, key or title)
            by_row = not key and (not title or namesakes[day, title] > 1)
            if not key:
                number = f"#{reading.table.row_numbers[row]}" if by_row else ""
                key = " ".join(filter(None, (str(day), title, number)))
            by_place[int(place)] = SevereDefect(key, title, severity, day, key in self.known_issues, by_row, entry)
        return by_place

    @cached_property
    def severe(self) -> list[SevereDefect]:
        """The open severe defects, oldest first, including those accepted as known issues."""
        defects = [*self._severe_by_place.values(), *map(self._supposed_open, self.missing)]
        return sorted(defects, key=lambda defect: defect.found)

    def _supposed_open(self, entry: str) -> SevereDefect:
        accepted = not self.known_issues.isdisjoint((entry, name_in(entry)))
        return SevereDefect(name_in(entry), "", "", date.min, accepted, by_row=False, entry=entry)

    @cached_property
    def blockers(self) -> list[SevereDefect]:
        """The open severe defects that are not accepted as known issues."""
        return [defect for defect in self.severe if not defect.accepted]

    @property
    def mistyped_issues(self) -> list[Message]:
        """A caution if some known issue is no open severe defect."""
        unknown = sorted(self.known_issues - {defect.key for defect in self.severe})
        return [msg("Not an open severe defect: {ids}.", ids=unknown)] if unknown else []

    @property
    def to_follow(self) -> tuple[str, ...]:
        """The option `open_before` for a newer export: today's blockers, and those that have already gone missing."""
        gone = [entry for guess in self.reading.guesses if guess.effect is Effect.GONE for entry in guess.names]
        return tuple(dict.fromkeys([*gone, *(defect.entry for defect in self.blockers)]))

    @cached_property
    def _accepted(self) -> dict[str, tuple[str, ...]]:
        return {one.key: (one.severity, str(one.found), one.title) for one in self.severe if one.accepted}

    @cached_property
    def guesses(self) -> tuple[Guess, ...]:
        """The questions about known issues that have changed since they were accepted."""
        return tuple(about_known_issues(self._accepted, self.reading.options))

    @property
    def carried_over(self) -> dict[str, Any]:
        """The options that compare a newer export with this one. An open question keeps its earlier values."""
        reading = self.reading
        before = {key: then for key, then in reading.options.accepted_before.items() if key in self.known_issues}
        accepted = before | self._accepted | {key: before[key] for guess in self.guesses for key in guess.names}
        rows = {name: getattr(reading.options, name) for name in ("rows_before", "last_before", "last_rows_before")}
        if reading.fates and all(guess.effect is not Effect.UNCHECKED for guess in reading.guesses):
            found = reading.fates.found[~np.isnat(reading.fates.found)]
            rows["rows_before"] = len(found)
            rows["last_before"] = as_date(str(found.max()))
            rows["last_rows_before"] = int((found == found.max()).sum())
        return rows | {"accepted_before": accepted}

    @cached
    def forecast(self, new_defects: Forecast) -> OpenForecast | None:
        """How many will be open later. A known issue counts as open, and not as severe."""
        if self.reading.stated_open is not None:
            return forecast_open(new_defects, *_as_single_defects(self.reading.data, self.reading.stated_open))
        is_open = self._column("open")
        found = self._column("time")
        if is_open is None or found is None:
            return None
        data = self.reading.data
        severe = self._column("severe")
        is_severe = np.zeros(len(found), bool) if severe is None else severe
        is_blocker = is_severe.copy()
        is_blocker[[place for place, defect in self._severe_by_place.items() if defect.accepted]] = False
        lives = Lives.of(found, self._closing_times(found, is_open), is_severe, data.end, days_in_unit(data))
        shares = np.zeros(MEMBERS) if self.coming_severe_shares is None else self.coming_severe_shares
        return build_open(new_defects, lives, shares, self.earlier, counts_as_open=is_open, counts_as_severe=is_blocker)

    def _closing_times(self, found: Floats, is_open: np.ndarray) -> Floats:
        """When each defect closed, or NaN while it is open. A closing after today keeps its time, and shows no pace.

        A defect that is closed without a date is taken to have needed the median time, or half its age if that is less.
        """
        data = self.reading.data
        logged = self._column("closed_time")
        closed = np.full(len(found), np.nan) if logged is None else np.where(is_open, np.nan, logged)
        dated = ~np.isnan(closed)
        if dated.any():
            time_to_close = float(np.median((closed - found)[dated]))
        else:
            time_to_close = _DEFAULT_DAYS_TO_CLOSE * (data.unit.per_day or 1)
        return np.where(dated | is_open, closed, found + np.minimum(time_to_close, (data.end - found) / 2))


def _as_single_defects(data: FaultData, still_open: Floats) -> tuple[Floats, Floats]:
    """Turn a sheet's counts of open defects into a time found and a time closed for each defect.

    A sheet does not say which defects closed, so they are drawn at random. If more are open than were found,
    as after a reopening, the extra ones count as found at that time.
    """
    rng = np.random.default_rng(0)
    changes = np.diff(still_open, prepend=0)
    new = np.maximum(data.counts, changes).astype(np.int64)
    closings = (new - changes).astype(np.int64)
    found = np.repeat(data.points, new)
    closed = np.full(len(found), np.nan)
    waiting = np.zeros(0, np.int64)
    for time, count, last, closing in zip(data.points, new, new.cumsum(), closings, strict=True):
        waiting = rng.permutation(np.append(waiting, np.arange(last - count, last)))
        closed[waiting[:closing]] = time
        waiting = waiting[closing:]
    return found, closed
