"""What a release costs on each date.

Dates are priced even if the rate has not been shown to fall. A price never makes a release ready.
"""

import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.messages import InputError
from srgm_core.planning.costs import FIELD_FIXES, WarrantyCosts
from srgm_core.planning.defaults import defaults_for
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.searching import SEARCHED
from srgm_core.planning.release.optimum import ConflictError, ReleasePlan, cheapest, plan_on_terms, plan_release
from srgm_core.planning.release.risk import field_fault_band, field_fault_quantiles
from srgm_core.planning.release.verdict import MIN_FAULTS

NEARLY_LEAST = 0.03
"""A date is as good as the cheapest if it costs at most this share more."""

_OUTWARDS = np.linspace(0, 1, 80) ** 2
_WARRANTY_MULTIPLES = (0.25, 0.5, 1, 2, 4)
_LONGEST_WAIT = 0.2  # lengths of the history, until a provisional date is looked at again


@dataclass(frozen=True)
class Price:
    """What a release at one time costs, and the defects that it leaves to the field."""

    time: float
    cost: float
    """The expected cost, including the testing so far."""
    field_defects: Floats
    """The 5, 25, 50, 75 and 95% quantiles of those under warranty, or in the rest of the product's life."""
    warranty_cost: Floats
    """The same quantiles of the bill for fixing them."""

    @property
    def reserve(self) -> float:
        """The amount that covers the bill 19 times in 20."""
        return float(self.warranty_cost[-1])


@dataclass(frozen=True)
class Provisional:
    """The forecast's cheapest time, where the data prove no fall in the rate."""

    time: float
    range: tuple[float, float]
    look_again: float


@dataclass(frozen=True, eq=False)
class Pricing:
    """The cheapest release, and the prices of other dates."""

    decided: CostDecision
    checklist: Checklist | None
    plan: ReleasePlan
    """The verdict's plan, or else the cheapest from today on."""
    keeps_limits: bool = True
    """False where the deadline and the reliability target leave no date, and the plan ignores them."""

    @property
    def data(self) -> FaultData:
        return self.decided.data

    @property
    def is_firm(self) -> bool:
        """Whether the data show a falling rate, so that the cheapest date is not provisional."""
        return self.decided.plan is not None

    @cached_property
    def provisional(self) -> Provisional | None:
        """The cheapest date while no fall in the rate is proven. None otherwise, or if testing never stops paying."""
        today = self.data.end
        time = self.plan.time
        if self.is_firm or time > today + SEARCHED * tested_for(self.data) or math.isinf(self.plan.curve.peak):
            return None
        wait = min((time - today) / 2, _LONGEST_WAIT * tested_for(self.data))
        look_again = today + max(wait, defaults_for(self.data).week)
        return Provisional(time, self.decided.range_around(self.plan), look_again)

    @property
    def cheapest_time(self) -> float | None:
        """The cheapest time, whether firm or provisional."""
        return self.plan.time if self.is_firm or self.provisional else None

    @cached_property
    def time_meeting_criteria(self) -> float | None:
        """The cheapest time at which the exit criteria are likely to be met. None without criteria, or such a time."""
        checklist = self.checklist
        today = self.data.end
        if checklist is None or checklist.obstacles or self.cheapest_time is None:
            return None
        first = checklist.first_likely_time
        if first is None or checklist.provisional_time is not None or first > self.plan.costs.latest:
            return None
        if checklist.without_forecast and max(first, self.plan.time) <= today:
            return None
        best = max(self.plan.time, today)
        if best < first:
            best = cheapest(self.plan.curve, self.plan.costs, first, self.plan.costs.latest)
        if best == first or checklist.is_likely_on(best):
            return best
        last = min(best, checklist.last_likely_time)
        return cheapest(self.plan.curve, self.plan.costs, first, last) if last > first else first

    @cached_property
    def cheap_span(self) -> tuple[float, float] | None:
        """The times around the cheapest one that cost within `NEARLY_LEAST` of it, and keep to the limits.

        None where there is no cheapest time.
        """
        plan = self.plan
        terms = self.decided.terms
        best = self.cheapest_time
        if best is None:
            return None
        earliest = max(min(self.data.end, best) if terms.from_today else plan.curve.peak, plan.reliable_from or 0)
        latest = min(best + SEARCHED * tested_for(self.data), plan.costs.latest)
        if terms.deadline is not None and self.keeps_limits:
            latest = min(latest, terms.deadline)
        first = self._nearly_least_towards(min(earliest, best), best)
        last = self._nearly_least_towards(max(latest, best), best)
        return first, last

    def _nearly_least_towards(self, limit: float, best: float) -> float:
        """The last time, going from the best one towards this limit, that costs within `NEARLY_LEAST` of it."""
        times = best + (limit - best) * _OUTWARDS
        costs = self.plan.cost_at(times)
        highest = (1 + NEARLY_LEAST) * costs[0]
        too_dear = np.flatnonzero(costs > highest)
        if not len(too_dear):
            return limit
        crossing = slice(too_dear[0] - 1, too_dear[0] + 1)
        return float(np.interp(highest, costs[crossing], times[crossing]))

    @property
    def headline_time(self) -> float:
        """The time that the headline figures are for."""
        choices = (self.cheapest_time, self.decided.candidate.planned_time, self.data.end)
        return next(time for time in choices if time is not None)

    @property
    def prices(self) -> list[Price]:
        """A `Price` for each of `priced_times`."""
        return deepcopy(self._prices)

    @cached_property
    def _prices(self) -> list[Price]:
        return self._at(self.priced_times)

    @property
    def priced_times(self) -> list[float]:
        """Today, the dates above, the planned date, and a week and about a month after `later_from`."""
        today = self.data.end
        defaults = defaults_for(self.data)
        headline = self.later_from
        named = {today, self.decided.candidate.planned_time, self.cheapest_time, self.time_meeting_criteria}
        later = {headline + defaults.week, headline + max(defaults.period, 2 * defaults.week)}
        latest = self.plan.costs.latest
        return sorted(time for time in named | later if time is not None and today <= time <= latest)

    @property
    def later_from(self) -> float:
        """The time from which "a week later" and "a month later" count. With dates, it is the end of a day."""
        time = max(self.time_meeting_criteria or self.headline_time, self.data.end)
        return float(math.ceil(time)) if self.data.calendar else time

    def at(self, time: float) -> Price:
        for price in self.prices:
            if price.time == time:
                return price
        return self._at([time])[0]

    def _at(self, times: Sequence[float]) -> list[Price]:
        costs = self.plan.costs
        defects = field_fault_quantiles(self.decided.field, [(costs, time) for time in times], LEVELS)
        return [
            Price(time, cost, counts, costs.mean_field_fix * counts)
            for time, cost, counts in zip(times, self.plan.cost_at(times).tolist(), defects, strict=True)
        ]

    def band(self, times: Floats) -> tuple[Floats, Floats]:
        """The 90% interval of the total cost at these times, from the uncertainty in the field's defects."""
        costs = self.plan.costs
        parts = costs.parts(self.plan.curve, times)
        others = sum(part for name, part in parts.items() if name != FIELD_FIXES)
        low, high = field_fault_band(self.decided.field, costs, times)
        return others + costs.mean_field_fix * low, others + costs.mean_field_fix * high

    def plan_with(self, **changes: object) -> ReleasePlan | None:
        """The cheapest release, firm or provisional, if some of the costs were different."""
        decided = self.decided.with_costs(**changes)
        other = decided and pricing_of(decided, None)
        return other.plan if other and other.cheapest_time is not None else None

    @cached_property
    def bills_by_length(self) -> tuple[Floats, Floats] | None:
        """Shorter and longer warranties, and for each the quantiles of the bill after a release at `headline_time`."""
        costs = self.plan.costs
        if not isinstance(costs, WarrantyCosts) or not costs.warranty:
            return None
        lengths = costs.warranty * np.array(_WARRANTY_MULTIPLES)
        releases = [(replace(costs, warranty=length), self.headline_time) for length in lengths.tolist()]
        return lengths, costs.mean_field_fix * field_fault_quantiles(self.decided.field, releases, LEVELS)

    def __repr__(self) -> str:
        return f"Pricing(cheapest_time={self.cheapest_time}, provisional={self.provisional}, {len(self.prices)} prices)"


def pricing_of(decided: CostDecision, checklist: Checklist | None) -> Pricing | None:
    """None with too few defects, after the release, and for a life that is over or has no end."""
    if decided.plan:
        return Pricing(decided, checklist, decided.plan)
    if decided.data.total < MIN_FAULTS or decided.candidate.shipped:
        return None
    terms = decided.terms
    basis = terms.model.curve if terms.model else decided.field
    today = decided.data.end
    try:
        try:
            return Pricing(decided, checklist, plan_on_terms(basis, terms, today))
        except ConflictError:
            return Pricing(decided, checklist, plan_release(basis, terms.costs, today), keeps_limits=False)
    except InputError:
        return None
