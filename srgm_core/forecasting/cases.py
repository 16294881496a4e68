"""Test cases planned and run, on a history's clock."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.case_entries import Entries
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg


@dataclass(frozen=True, eq=False)
class Cases(Entries):
    """A sheet's entries, with the progress that follows from them."""

    @property
    def default_total(self) -> float | None:
        if self.total is None and self.planned is not None:
            return float(self.planned.sum())
        return self.total

    def out_of(self, total: float) -> Self:
        """The cases with this total. If the sheet counts down from less, the rest were run before its first row."""
        if not self.counts_down or self.total is None or total <= self.total or not len(self.times):
            return self
        earlier = np.zeros(len(self.times))
        earlier[0] = total - self.total
        run = np.where(earlier > 0, np.nan_to_num(self.run), self.run) + earlier
        planned = None if self.planned is None else self.planned + earlier
        return replace(self, run=run, planned=planned, total=total)

    def pass_rate_by(self, times: ArrayLike) -> Floats | None:
        """The share of the cases run that stand as passed: NaN before the first. None without results."""
        if self.passed is None:
            return None
        run = self.run_by(times)
        return np.asarray(self._sum_by(self.passed, times) / np.where(run > 0, run, np.nan))

    @property
    def pass_rate_name(self) -> Message:
        return msg("First-run pass rate") if self.is_first_run else msg("Pass rate")

    @property
    def done(self) -> float:
        return float(np.nansum(self.run))

    @property
    def last_entry(self) -> float:
        return float(self.times[~np.isnan(self.run)].max(initial=0))

    def run_by(self, times: ArrayLike) -> Floats:
        return self._sum_by(np.nan_to_num(self.run), times)

    def planned_by(self, times: ArrayLike) -> Floats | None:
        return None if self.planned is None else self._sum_by(self.planned, times)

    def _sum_by(self, amounts: Floats, times: ArrayLike) -> Floats:
        return np.asarray(np.append(0, amounts.cumsum())[np.searchsorted(self.times, np.asarray(times), "right")])

    def as_effort(self, data: FaultData) -> FaultData:
        """The counts, with the cases run in each interval as its effort."""
        return replace(data, effort=np.diff(self.run_by(data.points), prepend=0))
