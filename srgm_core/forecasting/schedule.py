"""How a team works through its test cases, or its hours: the usual pace, and what it is expected to run from here."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.case_entries import Entries
from srgm_core.data import FaultData

SLOW = 1 / 3  # under this share of the usual work, testing has slowed
_BUSY = 2 / 3  # the quantile of the periods worked that stands for a usual one, even after a long outage
_LEAST_OUTAGE = 3  # working days
_MOST_PERIODS = 2100  # ahead of today: whole weeks, whether of five, six or seven days
_WEEK = 7


@dataclass(frozen=True, eq=False)
class Schedule:
    """The work in equal periods, past and to come. With dates, a period is a day."""

    edges: Floats
    is_past: NDArray[np.bool_]
    """Up to today, or to the last entry if that is later."""
    last_entry: float
    working: NDArray[np.bool_]
    run: Floats
    expected: Floats
    usual_pace: float
    """The mean work in a working period, outages aside. It is 0 where a single run shows no pace."""
    usual_rate: float
    """The same for each unit of time, days off included."""
    outage: NDArray[np.intp]
    """The working periods of an outage that still lasts."""

    def ahead(self, left: float) -> tuple[Floats, Floats]:
        """Future times and the work done by each, up to `left`. Without a pace or a plan, it is never reached."""
        times = self.edges[self.is_past.sum() :]
        totals = np.append(0, self.expected[~self.is_past].cumsum())
        last = int(np.searchsorted(totals, left * (1 - 1e-9)))
        if last == len(times):
            return times, totals
        around = slice(max(last - 1, 0), last + 1)
        return np.append(times[:last], np.interp(left, totals[around], times[around])), np.append(totals[:last], left)

    def total_by(self, amounts: Floats, times: Floats) -> Floats:
        return np.asarray(np.interp(times, self.edges, np.append(0, amounts.cumsum())))


@cached
def schedule_of(data: FaultData) -> Schedule:
    """From the history's test cases, or else from its effort."""
    entries = data.cases or Entries(data.points, np.asarray(data.effort))
    step = 1.0 if data.calendar else max(float(np.median(np.diff(data.edges))), data.end / _MOST_PERIODS)
    edges = data.end + step * np.arange(-np.ceil(data.end / step - 1e-9), _MOST_PERIODS + 1)
    dates = data.calendar.dates_at(edges[1:]) if data.calendar else None
    usual_days = np.ones(len(edges) - 1, bool) if dates is None else np.is_busday(dates)
    run = _spread(entries.times, entries.run, edges, usual_days)
    planned = 0 * run if entries.planned is None else _spread(entries.times, entries.planned, edges, usual_days)
    if dates is not None:  # a usual weekday is worked at least half as often as any, and Monday to Friday start ahead
        weekday = dates.astype(int) % _WEEK
        times_worked = np.bincount(weekday, run + planned > 0)[weekday] + usual_days
        usual_days = times_worked >= times_worked.max() / 2
    in_plan = (planned.cumsum() > 0) & (planned[::-1].cumsum()[::-1] > 0)
    working = (run > 0) | np.where(in_plan, planned > 0, usual_days)
    last_entry = entries.times[~np.isnan(entries.run)].max(initial=0)
    is_past = edges[:-1] < max(last_entry, data.end)
    past = np.flatnonzero(working & is_past & (run.cumsum() > 0))
    is_daily = (data.unit.days or _WEEK) * step < _WEEK
    outages = [past[stretch] for stretch in _slow_stretches(run[past], _LEAST_OUTAGE if is_daily else 1)]
    usual = np.setdiff1d(past[edges[past] < last_entry], [period for outage in outages for period in outage])
    pace = float(run[usual].mean()) if np.count_nonzero(run) > 1 else 0.0
    achieved, due = (amounts[usual[in_plan[usual]]].sum() for amounts in (run, planned))
    share = achieved / due if achieved and due else 1
    if run.sum() < planned[is_past].sum():  # a team that is behind is not taken to catch up
        share = min(share, 1)
    expected = np.where(in_plan, share * planned, pace * usual_days)
    rate = pace * float(usual_days[-_MOST_PERIODS:].mean()) / step
    lasting = outages[-1] if outages and outages[-1][-1] == past[-1] else past[:0]
    return Schedule(edges, is_past, last_entry, working, run, expected, pace, rate, lasting)


def _spread(times: Floats, amounts: Floats, edges: Floats, weekdays: NDArray[np.bool_]) -> Floats:
    """The amount in each period. An entry covers the usual gap between entries, so a weekly one covers its weekdays."""
    entered = (times > 0) & ~np.isnan(amounts)
    stops, entry = np.unique(times[entered], return_inverse=True)
    if not len(stops):
        return np.zeros(len(weekdays))
    gap = np.quantile(np.diff(stops), 0.5, method="lower") if len(stops) > 1 else edges[1] - edges[0]
    starts = np.maximum(np.append(0, stops[:-1]), stops - gap)
    clock = np.append(0, np.cumsum(weekdays | (gap < _WEEK)))
    knots = np.interp(np.column_stack([starts, stops]).ravel(), edges, clock)
    totals = np.repeat(np.append(0, np.bincount(entry, amounts[entered]).cumsum()), 2)[1:-1]
    return np.asarray(np.diff(np.interp(clock, knots, totals)))


def _slow_stretches(amounts: Floats, least: int) -> list[slice]:
    is_slow = amounts < SLOW * (np.quantile(amounts[amounts > 0], _BUSY) if amounts.any() else 0)
    stretches = np.flatnonzero(np.diff(np.pad(is_slow, 1))).reshape(-1, 2)
    return [slice(first, stop) for first, stop in stretches if stop - first >= least]
