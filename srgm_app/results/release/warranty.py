"""The warranty paper's three cases."""

from srgm_app.results.tables import Column, Table, decimals_for
from srgm_app.text import estimate
from srgm_core.messages import Message, msg
from srgm_core.planning.costs import WarrantyCosts
from srgm_core.planning.readiness.prices import Pricing

GROWTH_STOPS = msg("Fixed warranty, growth stops")
GROWTH_GOES_ON = msg("Fixed warranty, growth goes on")
RANDOM_LENGTH = msg("Random warranty, growth goes on")


def warranty_cases(costs: WarrantyCosts) -> dict[Message, dict[str, object]]:
    """The warranty paper's three cases, as changes to these costs."""
    return {
        GROWTH_STOPS: {"warranty_sd": 0.0, "growth_continues": False},
        GROWTH_GOES_ON: {"warranty_sd": 0.0, "growth_continues": True},
        RANDOM_LENGTH: {"warranty_sd": costs.warranty_sd or usual_spread(costs.warranty), "growth_continues": True},
    }


def usual_spread(warranty: float) -> float:
    """The standard deviation of a random warranty length, until the user gives one."""
    return float(f"{warranty / 3:.2g}") or 1.0


def cases_table(pricing: Pricing, costs: WarrantyCosts) -> Table | None:
    plans = [(name, pricing.plan_with(**changes)) for name, changes in warranty_cases(costs).items()]
    rows = [(name, estimate(pricing.data, plan.time), plan.cost, plan.field_faults) for name, plan in plans if plan]
    help = msg(
        "The defects after release. Costs use the mean, which is above the median because a few outcomes are very bad."
    )
    columns = [
        Column(msg("Warranty")),
        Column(msg("Release")),
        Column(msg("Expected cost"), decimals_for(min((row[2] for row in rows), default=1))),
        Column(msg("Mean defects"), 1, help),
    ]
    return Table(msg("The three warranty cases"), columns, rows) if rows else None
