"""The clock of test cases or hours, and how much it counts beside the calendar."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.effort import on_effort
from srgm_core.forecasting.lead_in import without_lead_in
from srgm_core.forecasting.schedule import schedule_of
from srgm_core.forecasting.shape import log_likelihood
from srgm_core.forecasting.tally import Tally
from srgm_core.forecasting.weekdays import evened
from srgm_core.messages import Message, msg_n
from srgm_core.models.tabulated import TabulatedCurve

_LEAST_PERIODS = 5
_LEAST_CASES = 20
_LEAST_COVERED = 0.75  # the share of the faults that must be logged in periods with effort
_MOST_PLANNED = 200  # periods ahead that are followed one by one


@dataclass(frozen=True, eq=False)
class EffortClock:
    """A clock that runs with the work done. At a usual 30 cases a day, each 30 cases advance it by one day."""

    data: FaultData
    spent: Floats
    """In each interval since testing began."""

    @cached_property
    def history(self) -> FaultData:
        return self._on(self.spent)

    @cached_property
    def blended(self) -> FaultData:
        """The history on the two clocks' weighted mean. The trend and today's rate are judged on this."""
        return self._on(self.mixed(self.spent, self._elapsed))

    def mixed(self, by_effort: Floats, by_calendar: Floats) -> Floats:
        return self.weight * by_effort + (1 - self.weight) * by_calendar

    @property
    def _elapsed(self) -> Floats:
        return np.diff(evened(without_lead_in(self.data)).edges)

    def _on(self, lengths: Floats) -> FaultData:
        tested = without_lead_in(self.data)
        tested_through = np.interp(tested.tested_through, tested.edges, np.append(0, lengths.cumsum()))
        return replace(on_effort(replace(tested, effort=lengths)), tested_through=float(tested_through))

    @cached_property
    def weight(self) -> float:
        """This clock's weight, expit(gain / 2). It is 1 in a stall, which the calendar would mistake for a fall."""
        return 1.0 if self.has_stalled else float(special.expit(self.gain / 2))

    @property
    def has_stalled(self) -> bool:
        """Whether an outage still lasts, and has had fewer faults than the equally long period before it."""
        schedule = schedule_of(self.data)
        went_on_unrecorded = self.spent[self.data.points[-len(self.spent) :] > schedule.last_entry].any()
        if went_on_unrecorded or not len(schedule.outage):
            return False
        began = schedule.edges[schedule.outage[0]]
        before, since = np.diff(Tally.of(self.data).found_by([2 * began - self.data.end, began, self.data.end]))
        return bool(began < self.data.end and since < before)

    @cached_property
    def gain(self) -> float:
        """The log-likelihood of the rate t^k e^(-bt) on this clock less that on the calendar, over the dispersion."""
        by_effort = Tally.of(self.history)
        starts = np.append(0, self._elapsed.cumsum())[np.append(self.spent > 0, True)]
        by_calendar = Tally(np.append(0, starts[1:]), by_effort.totals)
        dispersion = min(by_effort.overdispersion, by_calendar.overdispersion)
        return (log_likelihood(by_effort) - log_likelihood(by_calendar)) / dispersion

    @cached_property
    def _course(self) -> tuple[Floats, Floats]:
        """Times from today until the last case, and how far the blended clock will then be ahead of the calendar."""
        schedule = schedule_of(self.data)
        today = self.data.end
        times, totals = schedule.ahead(cases_left(self.data))
        nodes = np.union1d(schedule.edges[(schedule.edges >= today) & (schedule.edges < times[0])], times)
        nodes = np.union1d(nodes[:_MOST_PLANNED], nodes[-1])
        done = schedule.total_by(schedule.run, nodes) + np.interp(nodes, times, totals)
        return nodes, self.weight * ((done - done[0]) / schedule.usual_rate - (nodes - today))

    def as_scheduled(self, steady: TabulatedCurve) -> TabulatedCurve:
        """Retime futures from the usual pace to the schedule of cases, in proportion to this clock's weight."""
        times, lead = self._course
        nodes = np.union1d(steady.nodes, np.append(times, times[1:] - 1e-6 * np.diff(times)))
        paces = np.append(1 + np.diff(lead) / np.diff(times), 1).clip(min=0)[times.searchsorted(nodes, "right") - 1]
        return TabulatedCurve(nodes, paces * steady.intensity(nodes + np.interp(nodes, times, lead)))

    def in_use_from(self, release: float, steady: TabulatedCurve) -> TabulatedCurve:
        """The futures at the usual pace, shifted by how far ahead of that pace testing is at the release."""
        return TabulatedCurve(steady.nodes - np.interp(release, *self._course), steady.rates)


@cached
def effort_clock(data: FaultData) -> EffortClock | None:
    """None where no effort is recorded, or too little of the testing for it to serve as a clock."""
    if not data.grouped or (data.cases is None and data.effort is None):
        return None
    schedule = schedule_of(data)
    tested = without_lead_in(data)
    clocks = []
    # After the last entry, testing either stopped or went on unrecorded. The log decides which.
    unrecorded = schedule.usual_pace * schedule.working * (schedule.edges[:-1] >= schedule.last_entry)
    for run in (schedule.run, schedule.run + unrecorded):
        effort = np.diff(schedule.total_by(run, data.edges)) if data.cases else np.asarray(data.effort)
        effort = np.where(effort > 1e-9 * effort.sum(), effort, 0)[-len(tested.points) :]
        is_covered = tested.counts[effort > 0].sum() >= _LEAST_COVERED * tested.total
        if is_covered and schedule.usual_rate and np.count_nonzero(effort) >= _LEAST_PERIODS:
            clocks.append(EffortClock(data, effort / schedule.usual_rate))
    if data.cases and (not clocks or schedule.run.sum() < _LEAST_CASES):
        return effort_clock(replace(data, cases=None))
    return max(clocks, key=lambda clock: clock.gain, default=None)


def cases_left(data: FaultData) -> float:
    """The test cases not yet run, or 0 where their total is not known."""
    return max((data.cases.total or 0) - float(np.nansum(data.cases.run)), 0) if data.cases else 0


def slowdown(data: FaultData) -> Message | None:
    """A note that few cases were run lately. None unless defects have slowed with them."""
    clock = effort_clock(data)
    if clock is None or clock.data.cases is None or not clock.has_stalled:
        return None
    schedule = schedule_of(data)
    return msg_n(
        "Defects slowed because testing did: {n} case in {length}.",
        "Defects slowed because testing did: {n} cases in {length}.",
        round(schedule.run[schedule.outage].sum()),
        length=data.unit.amount(float(np.diff(schedule.edges)[schedule.outage].sum())),
    )
