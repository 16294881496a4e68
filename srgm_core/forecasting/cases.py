"""Test cases planned and run, on a history's clock."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.case_entries import Entries
from srgm_core.data import FaultData
from srgm_core.forecasting.counts import MIN_DISPERSION, CountDistribution
from srgm_core.forecasting.effort import on_effort
from srgm_core.forecasting.ensemble import MEMBERS, forecast
from srgm_core.forecasting.tally import HALF, Tally
from srgm_core.forecasting.trend import trend
from srgm_core.messages import Message, msg

_RECENT = 1 / 3  # of the time since the first case was run
_YIELD_SD = 0.3  # of the log of the defects per case: the cases left are not quite like those run


@dataclass(frozen=True, eq=False)
class Cases(Entries):
    """A sheet's entries, with the progress that follows from them."""

    @property
    def default_total(self) -> float | None:
        if self.total is None and self.planned is not None:
            return float(self.planned.sum())
        return self.total

    def out_of(self, total: float) -> Self:
        """Where the sheet gives the cases left, a higher total means that the others were run before its first row."""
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

    def pace(self, today: float) -> float:
        """Cases run in a unit of time, lately."""
        began = self.times[np.nan_to_num(self.run) > 0].min(initial=today)
        since = self.times[self.times <= today - _RECENT * (today - began)]
        start = float(since[since < today].max(initial=0))
        return (self.done - float(self.run_by(start))) / (today - start)

    def as_effort(self, data: FaultData) -> FaultData:
        """The counts, with the cases run in each interval as its effort."""
        return replace(data, effort=np.diff(self.run_by(data.points), prepend=0))

    def defects_in(self, data: FaultData, more: float) -> CountDistribution:
        """What this many more cases will find. Each finds as many as those run lately, unless that is seen to fall.

        Defects found after the last entry are not used, because the cases that found them are not known.
        """
        known = data.until(self.last_entry) if self.last_entry < data.end else data
        by_cases = on_effort(self.as_effort(known))
        if trend(by_cases).growing:
            return forecast(by_cases).without_assumed_fall.faults(by_cases.end + more)
        tally = Tally.of(by_cases)
        halfway = by_cases.end / 2
        recent_defects = tally.total - float(tally.found_by(halfway)) + HALF
        spread = np.sqrt(tally.overdispersion / recent_defects + _YIELD_SD**2)
        normal_scores = special.ndtri((np.arange(MEMBERS) + 0.5) / MEMBERS)
        defects_per_case = recent_defects / halfway * np.exp(spread * normal_scores)
        return CountDistribution.from_draws(more * defects_per_case, max(tally.overdispersion, MIN_DISPERSION))
