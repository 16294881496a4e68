"""The defects that are open today, the severe ones among them, and how many will be open later."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from srgm_core.forecasting.backlog import OpenForecast, forecast_open, severe_shares
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.planning.criteria import Prospect
from srgm_core.reading.account import Reason
from srgm_core.reading.options import Role
from srgm_core.reading.result import Reading

_USUAL_DAYS_TO_CLOSE = 7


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


@dataclass(frozen=True, eq=False)
class Standing:
    reading: Reading
    accepted: frozenset[str]
    forecast: Forecast
    field_ratio: float

    def _column(self, name: str) -> np.ndarray | None:
        defects = self.reading.defects
        return defects[name].to_numpy() if defects is not None and name in defects else None

    @cached_property
    def open_count(self) -> int | None:
        """None where the log cannot tell."""
        is_open = self._column("open")
        return None if is_open is None else int(is_open.sum())

    @cached_property
    def severe_share(self) -> float | None:
        severe = self._column("severe")
        return None if severe is None else float(severe.mean())

    @property
    def knows_blockers(self) -> bool:
        return self.open_count is not None and self.severe_share is not None

    @cached_property
    def _severe_open(self) -> dict[int, SevereDefect]:
        """By place among the counted defects."""
        reading = self.reading
        is_open, severe, times = map(self._column, ("open", "severe", "time"))
        if is_open is None or severe is None or times is None or not reading.severe or not reading.data.calendar:
            return {}
        places, columns = np.flatnonzero(is_open & severe), reading.layout.columns
        rows = reading.account.counted[places]

        def cells(column: str | None) -> list[str]:
            return reading.table.cells[column].iloc[rows].str.slice(0, 200).tolist() if column else [""] * len(rows)

        ids, titles = cells(columns.get(Role.ID)), cells(columns.get(Role.TITLE))
        days, found = reading.data.calendar.dates_at(times[places]).tolist(), {}
        alike = Counter(zip(days, titles, strict=True))
        for index, severity in enumerate(cells(reading.severe.column)):
            day, title = days[index], titles[index]
            by_row = not ids[index] and (not title or alike[day, title] > 1)
            row = f"#{reading.table.row_numbers[rows[index]]}" if by_row else ""
            key = ids[index] or " ".join(filter(None, (str(day), title, row)))
            found[int(places[index])] = SevereDefect(key, title, severity, day, key in self.accepted, by_row)
        return found

    @cached_property
    def severe_open(self) -> list[SevereDefect]:
        """Oldest first, with those accepted as known issues."""
        return sorted(self._severe_open.values(), key=lambda defect: defect.found)

    @cached_property
    def blockers(self) -> list[SevereDefect]:
        return [defect for defect in self.severe_open if not defect.accepted]

    @cached_property
    def severe_open_left_out(self) -> int:
        """Those that may well be in this release, but name none or came before the start of testing."""
        reading = self.reading
        if not (reading.still_open and reading.severe):
            return 0
        holding = reading.still_open.rows & reading.severe.rows
        if reading.versions:
            holding = holding & reading.versions.defects  # not those found after today
        left_out = reading.account.left_out
        return sum(int(holding[left_out[why]].sum()) for why in (Reason.NO_RELEASE, Reason.EARLY) if why in left_out)

    @cached_property
    def backlog(self) -> OpenForecast | None:
        """If testing goes on until the release. A known issue counts as open, and not as severe."""
        is_open, found, severe = self._column("open"), self._column("time"), self._column("severe")
        if is_open is None or found is None:
            return None
        data, closed = self.reading.data, self._column("closed_time")
        closed = np.full(len(found), np.nan) if closed is None else np.where(is_open, np.nan, closed.clip(max=data.end))
        # One that is closed without a date is taken to have needed the usual time, or half of its age.
        dated = ~np.isnan(closed)
        usual = np.median((closed - found)[dated]) if dated.any() else _USUAL_DAYS_TO_CLOSE * (data.unit.per_day or 1)
        closed = np.where(dated | is_open, closed, found + np.minimum(usual, (data.end - found) / 2))
        if severe is not None:
            severe = severe.copy()
            severe[[place for place, defect in self._severe_open.items() if defect.accepted]] = False
        return forecast_open(self.forecast.with_field_ratio(1), found, closed, severe=severe)

    @cached_property
    def prospect(self) -> Prospect:
        severe = self._column("severe")
        return Prospect(
            self.forecast, self.field_ratio, self.backlog, None if severe is None else severe_shares(severe)
        )
