"""The release decision under the project's settings."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from srgm_app.project import Project
from srgm_app.project.lineage import Lineage
from srgm_app.project.standing import Standing
from srgm_app.project.terms import Defaults, Terms
from srgm_app.results import criteria, history, open_defects
from srgm_app.results.models import caveat
from srgm_app.text import duration, estimate, is_far, moment
from srgm_core.data import FaultData
from srgm_core.fitting.result import Fit
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.release import ConflictError, ReleasePlan
from srgm_core.planning.risk import BestTimes, best_times, field_faults, planned_field_faults
from srgm_core.planning.verdict import State, Verdict, decide


@dataclass(frozen=True)
class Decision:
    forecast: Forecast
    """The one that the figures come from: under continued testing, or the pinned model's own."""
    terms: Terms
    usual: Defaults
    pinned: Fit | None
    """The one model that sets the date, if the forecast does not."""
    verdict: Verdict
    lineage: Lineage
    standing: Standing
    blockers: int

    @property
    def data(self) -> FaultData:
        return self.forecast.data

    @property
    def release_time(self) -> float | None:
        return self.verdict.plan.time if self.verdict.plan else None

    @property
    def answer(self) -> Message:
        if self.lineage.shipped:
            return history.shipped_title(self.lineage)
        if self.verdict.held:
            return open_defects.blocked_title(self.blockers) if self.blockers else msg("Not ready yet")
        return answer(self.data, self.verdict.state, self.release_time)

    @cached_property
    def best_times(self) -> BestTimes:
        return best_times(self.forecast, self.terms.costs)

    @property
    def range(self) -> tuple[float, float]:
        """Where the best time will turn out to lie, within the limits."""
        plan, deadline = self.verdict.plan, self.terms.deadline
        if plan is None:
            return self.best_times.range()
        return self.best_times.range_around(
            plan.time, plan.reliable_from or 0, math.inf if deadline is None else deadline
        )

    def field_faults(self, time: float) -> CountDistribution:
        """What customers meet after a release at this time. The planned date has a forecast of its own."""
        if self.has_own_forecast(max(time, self.data.end)):
            return planned_field_faults(self.standing.forecast, self.terms.costs)
        return field_faults(self.forecast, self.terms.costs, time)

    def median_field_faults(self, times: list[float]) -> list[float]:
        """The medians of `field_faults`, worked out together."""
        medians = field_faults(self.forecast, self.terms.costs, times).quantiles(0.5)
        return [
            float(self.field_faults(time).quantiles(0.5) if self.has_own_forecast(time) else median)
            for time, median in zip(times, medians, strict=True)
        ]

    def has_own_forecast(self, time: float) -> bool:
        return time == self.standing.forecast.release_at and not self.pinned

    def plan_under(self, other: Terms) -> ReleasePlan | None:
        """The plan under other terms, or None if they leave no date."""
        try:
            return _decide(self.forecast, other, self.pinned).plan
        except InputError:
            return None


def decision(project: Project) -> Decision:
    """Raises `InputError` for impossible costs and for limits that conflict."""
    forecast, pinned = project.testing_forecast, project.analysis.pinned(project.settings.models)
    in_force, lineage, blockers = project.terms, project.lineage, criteria.blocking(project)
    if lineage.shipped:  # limits on the date no longer apply, and there is no date to plan
        verdict = replace(_decide(forecast, replace(in_force, deadline=None), pinned, blockers), plan=None)
    else:
        verdict = _decide(forecast, in_force, pinned, blockers)
    if verdict.state == "ready" and (assessed := criteria.assess(project, paid_off=True)) and not assessed.met:
        reason = msg("More testing no longer pays, but your exit criteria are not all met.")
        verdict = Verdict("keep_testing", reason, verdict.plan, held=True)
    forecast = project.analysis.forecast_by(pinned) if pinned and not lineage.shipped else forecast
    return Decision(forecast, in_force, project.usual, pinned, verdict, lineage, project.standing, blockers)


def _decide(forecast: Forecast, given: Terms, pinned: Fit | None, blockers: int = 0) -> Verdict:
    data = forecast.data
    try:
        return decide(
            data,
            given.costs,
            pinned.curve if pinned else forecast,
            from_today=given.from_today,
            deadline=given.deadline,
            reliability=given.reliability,
            mission=given.mission,
            blockers=blockers,
        )
    except ConflictError as conflict:
        typed = given.deadline_day if conflict.second == "deadline" else None
        raise InputError(
            conflict.worded(estimate(data, conflict.opens), typed or moment(data, conflict.closes))
        ) from None


def answer(data: FaultData, state: State, time: float | None) -> Message:
    """A verdict in a few words."""
    if state == "keep_testing" and time is not None:
        return msg("Keep testing until about {when}", when=estimate(data, time))
    titles = {
        "ready": msg("Ready to release"),
        "not_converging": msg("Not converging yet"),
        "keep_testing": msg("Not ready yet"),
    }
    return titles.get(state, msg("Too little data to judge"))


def explanation(decided: Decision) -> list[Message]:
    """The sentences under the verdict."""
    verdict, pinned = decided.verdict, decided.pinned
    if decided.lineage.shipped:
        return history.shipped_sentences(decided.lineage)
    if verdict.plan is None:
        return [verdict.reason, msg("No release date is given.")]
    basis = msg("This rests on one model alone: {model}.", model=pinned.model.title) if pinned else None
    flaw = msg("{phrase}.", phrase=flag) if pinned and (flag := caveat(pinned)) else None
    unchecked = open_defects.unchecked(decided.standing) if verdict.state == "ready" else []
    return list(
        filter(
            None,
            (
                verdict.reason,
                _limit_note(decided.data, verdict.plan),
                *far_note(decided.data, verdict.plan.time),
                *unchecked,
                basis,
                flaw,
            ),
        )
    )


def far_note(data: FaultData, time: float) -> list[Message]:
    far = msg(
        "That is far beyond what {length} of history can support, so take it as a rough guide.",
        length=duration(data, data.end),
    )
    return [far] if is_far(data, time) and math.isfinite(time) else []


def why_no_date(decided: Decision) -> Message:
    if decided.lineage.shipped:
        return msg("This release has shipped, so there is no date left to choose.")
    return msg("A cheapest date exists only once the rate of new defects is falling.")


def _limit_note(data: FaultData, plan: ReleasePlan) -> Message | None:
    """Which limit sets the date and what it costs, or that the best date has passed."""
    best, extra = estimate(data, plan.unlimited_time), plan.limit_cost
    if plan.limit == "deadline":
        return msg(
            "The deadline sets this date. Testing on until {best} would cost {extra} less.", best=best, extra=extra
        )
    if plan.limit == "reliability":
        return msg(
            "The reliability target sets this date. It costs {extra} more than releasing at the cheapest time, {best}.",
            best=best,
            extra=extra,
        )
    if plan.limit == "life":
        return msg("Testing pays right up to the end of the product's life. Check the life and the costs.")
    if plan.unlimited_time < data.end and plan.time >= data.end:
        return msg(
            "The cheapest time to release, {best}, has passed. Releasing today costs {extra} more.",
            best=best,
            extra=extra,
        )
    if plan.time < data.end:
        return msg("The cheapest time to release, {best}, has passed.", best=best)
    return None
