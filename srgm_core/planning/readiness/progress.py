"""Test progress: the cases left, when they will be done, and what they will find."""

import math
import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.cases import Cases
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.messages import InputError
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
        """As it would be if these guesses were wrong. Cases that then stand apart add to the total."""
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

    def time_of(self, share: float) -> float | None:
        """When this share of all cases is run, at the recent pace. None if no case was run lately."""
        today = self.data.end
        to_run = share * self.total - self.cases.done
        if to_run <= 0:
            return today
        pace = self.cases.pace(self.cases.last_entry or today)
        return max(today, self.cases.last_entry) + to_run / pace if pace else None

    @cached_property
    def defects(self) -> CountDistribution | None:
        """The defects that the cases left will find. None where too few have been run to say."""
        try:
            return self.cases.defects_in(self.data, self.left)
        except InputError:
            return None


@cached
def progress_of(data: FaultData, cases: ReadCases, total: float | None) -> Progress | None:
    """Without a `total`, it is the sheet's own, or the sum of the cases planned. None if neither is known."""
    if cases.counts_down:  # the cases left are a fact, so a total that is too low must not shrink them
        total = max(total or 0, cases.total or 0)
    total = total or cases.default_total
    return Progress(data, cases.out_of(total), float(total)) if total else None


@cached
def cases_beside_counts(reading: Reading) -> ReadCases | None:
    """The test cases in columns of the sheet of defects. Raises `InputError`."""
    entries = in_same_sheet(reading, reading.options)
    return ReadCases(**vars(entries)) if entries else None


def read_cases(reading: Reading, sources: Sequence[tuple[Readable, ReadOptions]]) -> ReadCases:
    """The test cases in files of their own, or in other sheets of the log's workbook. Raises `InputError`."""
    tables = []
    for source, options in sources:
        if isinstance(source, str | os.PathLike | File):
            file = open_file(source)
            tables.append((table_of_cases(file.name, load_sheets(file, options), reading.options), options))
        else:
            tables.append((load_table(source, options), options))
    found = in_own_files(tables, reading)
    if isinstance(found, Results):
        return ReadCases(**vars(found.entries()), results=found)
    return ReadCases(**vars(found))
