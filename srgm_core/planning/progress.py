"""Test progress: the cases left, when they will be done, and what they will find."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.cases import Cases
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.messages import InputError
from srgm_core.reading.cases import in_own_file, in_same_sheet
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.reader import Readable, load_table
from srgm_core.reading.result import Reading


@dataclass(frozen=True, eq=False)
class Progress:
    data: FaultData
    cases: Cases
    total: float

    @property
    def left(self) -> float:
        return max(self.total - self.cases.done, 0)

    @property
    def finish(self) -> float | None:
        return self.time_of(1)

    def time_of(self, share: float) -> float | None:
        """When this share of all cases is run, at the recent pace. None if no case was run lately."""
        today = self.data.end
        to_run = share * self.total - self.cases.done
        if to_run <= 0:
            return today
        pace = self.cases.pace(self.cases.last_entry or today)
        return today + to_run / pace if pace else None

    @cached_property
    def defects(self) -> CountDistribution | None:
        """That the cases left will find. None where too few have been run to say."""
        try:
            return self.cases.defects_in(self.data, self.left)
        except InputError:
            return None


@cached
def progress_of(data: FaultData, cases: Cases, total: float | None) -> Progress | None:
    """Without a `total`, it is the sum of the cases planned. None if neither is known."""
    if total is None and cases.planned is not None:
        total = float(cases.planned.sum())
    return Progress(data, cases, float(total)) if total else None


@cached
def cases_beside_counts(reading: Reading) -> Cases | None:
    """Those in columns of the sheet of defects. Raises `InputError`."""
    entries = in_same_sheet(reading, reading.options)
    return Cases(*entries) if entries else None


def read_cases(reading: Reading, source: Readable, options: ReadOptions) -> Cases:
    """Those in a file of their own. Raises `InputError`."""
    table = load_table(source, options)
    return Cases(*in_own_file(table.parts[0].name, table, reading, options))


def options_for_cases(reading: Reading, **answers: Any) -> ReadOptions:
    """The dates in a file of cases are read as the log's are."""
    calendar = reading.data.calendar
    like_log = ReadOptions(
        day_first=reading.options.day_first,
        year_first=reading.options.year_first,
        year=calendar.start.year if calendar else None,
    )
    return replace(like_log, **answers)
