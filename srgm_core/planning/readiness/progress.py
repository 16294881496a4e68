"""Test progress: the cases left, and when they will be done."""

import math
import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.cases import Cases
from srgm_core.forecasting.clocks import slowdown
from srgm_core.forecasting.schedule import Schedule, schedule_of
from srgm_core.messages import Message
from srgm_core.reading.cases.results import Results
from srgm_core.reading.cases.sources import in_own_files, table_of_cases
from srgm_core.reading.cases.tallies import in_same_sheet
from srgm_core.reading.files import load_sheets
from srgm_core.reading.meanings.guesses import Guess
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.reader import Readable, load_table, open_file
from srgm_core.reading.result import Reading


@dataclass(frozen=True, eq=False)
class ReadCases(Cases):
    """Test cases, with the record of how they were read where the files list each one."""

    results: Results | None = None


@dataclass(frozen=True, eq=False)
class Progress:
    data: FaultData
    cases: ReadCases
    total: float

    @property
    def guesses(self) -> tuple[Guess, ...]:
        return self.cases.results.guesses if self.cases.results else ()

    def if_wrong(self, guesses: Collection[Guess]) -> "Progress":
        """The progress if these guesses were wrong. Rows that are then separate cases add to the total."""
        results = self.cases.results
        if results is None or set(guesses).isdisjoint(results.guesses):
            return self
        cases = ReadCases(**vars(results.entries(guesses)))
        return Progress(self.data, cases, self.total + (cases.total or 0) - (self.cases.total or 0))

    @property
    def left(self) -> float:
        return max(self.total - self.cases.done, 0)

    @property
    def pass_rate(self) -> float | None:
        """The share of the cases run that passed. None where the sheet has no results, or no case is run."""
        rate = self.cases.pass_rate_by(math.inf)
        return None if rate is None or math.isnan(rate) else float(rate)

    @property
    def finish(self) -> float | None:
        return self.time_of(1)

    @property
    def plan_end(self) -> float | None:
        """The last time for which cases are planned."""
        planned = self.cases.planned
        return None if planned is None or not planned.any() else float(self.cases.times[planned > 0].max())

    def time_of(self, share: float) -> float | None:
        """When this share of all cases is expected to be run. None where neither a pace nor a plan gets that far."""
        to_run = share * self.total - self.cases.done
        if to_run <= 0:
            return self.data.end
        times, totals = self._schedule.ahead(to_run)
        return float(times[-1]) if to_run <= min(totals[-1], self.left - self.cases.skipped) else None

    def expected_by(self, times: ArrayLike) -> Floats:
        """The running total of cases: as run up to the last entry, and as expected from there."""
        to_come = np.interp(np.asarray(times, float), *self._schedule.ahead(self.left))
        return np.asarray(self.cases.run_by(times) + to_come)

    @property
    def usual_pace(self) -> float | None:
        """Cases a working day, or a period where the data have no dates. Outages do not count."""
        return self._schedule.usual_pace or None

    def working_days_until(self, time: float) -> int:
        """The days or periods on which cases can be run from today, or a later last entry, up to this time."""
        schedule = self._schedule
        return int(schedule.working[~schedule.is_past & (schedule.edges[1:] <= time)].sum())

    @property
    def slowdown(self) -> Message | None:
        return slowdown(with_cases(self.data, self.cases, self.total))

    @property
    def _schedule(self) -> Schedule:
        return schedule_of(with_cases(self.data, self.cases, self.total))


@cached
def with_cases(data: FaultData, cases: Cases, total: float | None) -> FaultData:
    """The history as the forecast takes it."""
    return replace(data, cases=replace(cases, total=total))


@cached
def progress_of(data: FaultData, cases: ReadCases, total: float | None) -> Progress | None:
    """Without a `total`, it is the sheet's own, or the sum of the cases planned. None if neither is known."""
    if cases.counts_down:  # the cases left are a fact, so a total that is too low must not shrink them
        total = max(total or 0, cases.total or 0)
    total = total or cases.default_total
    return Progress(data, cases.out_of(total), float(total)) if total else None


@cached
def cases_beside_counts(reading: Reading, total: int | None) -> ReadCases | None:
    """The test cases in columns of the sheet of defects. Raises `InputError`."""
    entries = in_same_sheet(reading, reading.options, total)
    return ReadCases(**vars(entries)) if entries else None


def read_cases(reading: Reading, sources: Sequence[tuple[Readable, ReadOptions]], total: int | None) -> ReadCases:
    """The test cases in files of their own, or in other sheets of the log's workbook. Raises `InputError`."""
    tables = []
    for source, options in sources:
        if isinstance(source, str | os.PathLike | File):
            file = open_file(source)
            tables.append((table_of_cases(file.name, load_sheets(file, options), reading.options), options))
        else:
            tables.append((load_table(source, options), options))
    found = in_own_files(tables, reading, total)
    if isinstance(found, Results):
        return ReadCases(**vars(found.entries()), results=found)
    return ReadCases(**vars(found))
