"""Whether more testing pays for a release candidate, with the ranges around its date."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.forecasting.field import FieldForecast, FixedRatio
from srgm_core.forecasting.one_model import model_forecast
from srgm_core.messages import InputError
from srgm_core.planning.costs import Costs, CostTerms
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.release.optimum import ReleasePlan
from srgm_core.planning.release.risk import BestTimes, best_times, field_faults, priced_ratio
from srgm_core.planning.release.verdict import Payoff, payoff_of
from srgm_core.printing import in_brief


@dataclass(frozen=True, eq=False)
class CostDecision:
    candidate: Candidate
    terms: CostTerms
    """The terms, completed with the candidate's ratio of field to test and its share of severe defects."""
    payoff: Payoff

    @property
    def data(self) -> FaultData:
        return self.candidate.data

    @property
    def forecast(self) -> Forecast:
        """The forecast that the figures come from: under continued testing, or the pinned model's own."""
        if self.terms.model and not self.candidate.shipped:
            return cached(model_forecast)(self.terms.model)
        return self.candidate.testing_forecast

    @property
    def plan(self) -> ReleasePlan | None:
        """None where the data support no date, and once the release has shipped."""
        return self.payoff.plan

    @property
    def paid_off_at(self) -> float | None:
        """When more testing stops paying, which may be today. None where that is not known."""
        if self.payoff.paid_off:
            return self.data.end
        return self.plan.time if self.plan and self.plan.limit not in ("deadline", "life") else None

    @property
    def release_time(self) -> float | None:
        return self.plan.time if self.plan else None

    @cached_property
    def best_times(self) -> BestTimes:
        return best_times(self.forecast, self.terms.costs)

    @property
    def range(self) -> tuple[float, float]:
        """Where the best time will turn out to lie, within the limits."""
        return self.range_around(self.plan) if self.plan else self.best_times.range()

    def range_around(self, plan: ReleasePlan) -> tuple[float, float]:
        latest = math.inf if self.terms.deadline is None else self.terms.deadline
        return self.best_times.range_around(plan.time, plan.reliable_from or 0, latest)

    @property
    def field(self) -> FieldForecast:
        if self.terms.model and not self.candidate.shipped:
            return cached(FixedRatio)(self.forecast, self.terms.costs.field_ratio)
        return self.candidate.outcomes.field

    def field_faults(self, time: float) -> CountDistribution:
        """What customers meet after a release at this time."""
        return field_faults(self.field, self.terms.costs, time)

    def with_costs(self, **changes: Any) -> "CostDecision | None":
        """The decision if some of the costs were different. None if they are impossible, or leave no date."""
        try:
            return decide_on_costs(self.candidate, self.terms.with_costs(**changes))
        except InputError:
            return None

    __repr__ = in_brief


def decide_on_costs(candidate: Candidate, terms: CostTerms) -> CostDecision:
    """Raises `ConflictError` for limits that leave no date."""
    terms = replace(terms, costs=costs_for(candidate, terms.costs))
    shipped = candidate.shipped
    basis = terms.model.curve if terms.model else candidate.field
    payoff = payoff_of(candidate.data, replace(terms, deadline=None) if shipped else terms, basis)
    if shipped:  # there is no date left to plan
        payoff = replace(payoff, plan=None)
    return CostDecision(candidate, terms, payoff)


def costs_for(candidate: Candidate, costs: Costs) -> Costs:
    """The costs with what the log says: the ratio of field to test, the open defects and the share of severe ones."""
    backlog = candidate.backlog if costs.per_open_defect else None
    costs = replace(costs, field_ratio=priced_ratio(candidate.field, costs), backlog=backlog)
    if costs.severe_share:
        return costs
    share = candidate.open_defects.severe_share
    if share is None:
        return replace(costs, severe_fix_in_field=None)
    return replace(costs, severe_share=share)
