"""How a release stands for its planned date, by its exit criteria or else by its costs."""

from typing import Literal

from srgm_core.forecasting.team import Team, Teams
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.criteria import MinCasesRun
from srgm_core.planning.readiness.prices import Pricing

Status = Literal["ready", "on_track", "at_risk", "off_track", "shipped", "unknown"]

_EVEN_CHANCE = 0.5
_CATCHING_UP = Teams(testers=Team(1.25))  # test cases that this pace would finish can still be run in time


def by_criteria(checklist: Checklist, planned: float) -> Status:
    """A criterion that is not met, and has no forecast, leaves the release at risk at best."""
    if checklist.obstacles or any(check.value is None for check in checklist.checks):
        return "unknown"
    chance = checklist.chance_on(planned)
    if chance < min(_EVEN_CHANCE, checklist.confidence):
        return "off_track"
    if unlikely := checklist.unlikely_by(planned):
        can_catch_up = unlikely == [MinCasesRun.name] and not checklist.with_teams(_CATCHING_UP).unlikely_by(planned)
        return "at_risk" if can_catch_up else "off_track"
    return "on_track" if chance >= checklist.confidence and not checklist.without_forecast else "at_risk"


def by_costs(pricing: Pricing | None, planned: float) -> Status:
    """On track if testing has stopped paying by then, and at risk if a release then costs nearly the least."""
    if pricing is None or not pricing.is_firm or pricing.cheap_span is None:
        return "unknown"
    paid_off_at = pricing.decided.paid_off_at
    if paid_off_at is not None and paid_off_at <= planned:
        return "on_track"
    return "at_risk" if pricing.cheap_span[0] <= planned else "off_track"
