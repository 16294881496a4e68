"""What reading gives back."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.messages import InputError, Message
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Account, Reason
from srgm_core.reading.cells.dates import read_dates
from srgm_core.reading.fates import Fates
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.meanings.guesses import Doubts, Guess
from srgm_core.reading.meanings.record import Meaning
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.table import Table
from srgm_core.reading.versions import Versions

STALE_DAYS = 7
"""A default today is stale if the files show activity this many days later."""
_MOST_QUIET_DAYS = 3650  # a later date is mistyped, or stands for none


@dataclass(frozen=True, eq=False, repr=False)
class Reading:
    """A history with the record of how it was read.

    Attributes:
        data: The history.
        notes: What was assumed or adjusted.
        account: Which rows were counted, and why the others were not.
        table: The cells as they were read.
        layout: The table's form, and each column's role.
        first_date: The day of the first defect counted. None for data without dates.
        last_date: The day of the last one.
        cumulative: Whether a column of numbers was read as running totals or failure times.
        affected: How many rows each counting rule leaves out, or would if it were on.
        hard_values: The cell values that were taken as hard defects.
        versions: The releases in a log with a version column.
        release: The release that is counted, as the log spells it.
        meanings: How each status, severity, type and resolution in a log was taken.
        doubts: For a log, the guesses and the rows that they could hide.
        options: The options that it was read with.
        cautions: The notes which say that the count may be wrong.
        stated_open: For a table of counts that has them, the defects open at each of the history's points.
        fates: For a log, what became of the defect in each row of the table, whatever its release.
        table_guesses: For a table of counts, the guesses about it as a whole.
    """

    data: FaultData
    notes: tuple[Message, ...]
    account: Account
    table: Table
    layout: Layout
    first_date: date | None = None
    last_date: date | None = None
    _defects: pd.DataFrame | None = None
    cumulative: bool | None = None
    affected: dict[Reason, int] = field(default_factory=dict)
    hard_values: tuple[str, ...] = ()
    versions: Versions | None = None
    release: str | None = None
    meanings: tuple[Meaning, ...] = ()
    doubts: Doubts | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    cautions: tuple[Message, ...] = ()
    stated_open: Floats | None = None
    fates: Fates | None = None
    table_guesses: tuple[Guess, ...] = ()

    @property
    def defects(self) -> pd.DataFrame | None:
        """A copy of the rows counted. An edit to it changes no answer: edit the log, and read that again.

        It has `time` and `count`, and where known `closed_time`, `component`, `severity`, `version`, `effort`, `hard`,
        `severe` and `open` (as of today).
        """
        return None if self._defects is None else self._defects.copy(deep=False)  # pandas copies on a write

    @cached_property
    def quiet_until(self) -> date | None:
        """The last day on which any row of a log was created, closed or updated, if today is stale beside it.

        None where the user has set today.
        """
        if self.fates is None or self.data.calendar is None or self.options.end:
            return None
        columns = [days for days in (self.fates.found, self.fates.closed) if days is not None]
        for column in self.table.columns:
            if vocabulary.meaning(column) == "updated":
                with suppress(InputError):
                    columns.append(read_dates(self.table, column, self.options).days)
        today = self.data.calendar.date_at(self.data.end)
        days = np.concatenate(columns)
        later_by = (days[~np.isnat(days)] - np.datetime64(today)).astype(int)
        most = int(later_by[later_by < _MOST_QUIET_DAYS].max(initial=0))
        return today + timedelta(most) if most >= STALE_DAYS else None

    @cached_property
    def open_over_time(self) -> Floats | None:
        """The defects open at each of the history's points. None for a log without closing dates."""
        closed = self.closing_times
        if closed is None:
            return self.stated_open
        return np.asarray(self.data.cumulative - np.searchsorted(closed, self.data.points, "right"), float)

    @property
    def closing_times(self) -> Floats | None:
        """When the defects closed by today were closed, in order. One without a closing date closes when found."""
        if self.defects is None or "closed_time" not in self.defects:
            return None
        closed = self.defects[~self.defects["open"]]
        return np.sort(closed["closed_time"].fillna(closed["time"]).to_numpy(float).clip(max=self.data.end))

    @property
    def guesses(self) -> tuple[Guess, ...]:
        """The guesses that could hide a defect."""
        return self.doubts.guesses if self.doubts else self.table_guesses

    def if_wrong(self, wrong: Collection[Guess]) -> "Reading":
        """The same log as it would be read if these guesses were wrong, and so hid all that they can."""
        doubts = self.doubts
        if doubts is None:
            return self
        in_history, still_open = doubts.rows_if_wrong(wrong)
        rows = np.flatnonzero(doubts.counted | in_history | still_open)
        defects = pd.DataFrame({"time": doubts.times[rows], "count": 1})
        for name, marked in (("open", doubts.open_if_wrong(wrong)), ("severe", doubts.severe_if_wrong(wrong))):
            if marked is not None:
                defects[name] = marked[rows]
        data = _with_more(self.data, tuple(doubts.times[in_history])) if in_history.any() else self.data
        return replace(self, data=data, _defects=defects, account=replace(self.account, counted=rows))

    @property
    def hard_share(self) -> float | None:
        """The share of counted defects that are marked as hard."""
        return float(self.defects["hard"].mean()) if self.defects is not None and "hard" in self.defects else None

    def __repr__(self) -> str:
        return f"Reading({self.data!r}, {self.account.rows_read} rows read, {len(self.notes)} notes)"


@cached
def _with_more(data: FaultData, times: tuple[float, ...]) -> FaultData:
    more = np.bincount(np.searchsorted(data.points, times), minlength=len(data.points))
    return replace(data, counts=data.counts + more)
