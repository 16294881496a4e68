"""The settings behind the Effort page's results, for the report and the command."""

from srgm_app.results.assumptions import Row
from srgm_app.results.effort.allocation import Budgeting
from srgm_app.results.effort.effort_clock import EffortOutlook
from srgm_app.results.models.backtest import forecaster_title
from srgm_core.forecasting.backtest import ENSEMBLE
from srgm_core.forecasting.effort import SHAPES
from srgm_core.messages import msg


def allocation_settings(plan: Budgeting) -> list[Row]:
    costs = plan.problem.costs
    settings = plan.settings
    rows: list[Row] = [
        (msg("Budget ({unit})", unit=plan.given.unit), plan.best.budget),
        (msg("Goal"), msg("Least cost") if costs else msg("Fewest defects")),
        (msg("Reliability is judged over"), plan.amount(plan.problem.mission)),
    ]
    if costs:
        rows += [(price.label, price.value) for price in plan.prices]
    if settings.use_reliability:
        rows.append((msg("Reliability target in every module"), settings.reliability))
    return rows


def effort_clock_settings(outlook: EffortOutlook) -> list[Row]:
    effort_to_come = SHAPES[outlook.shape.shape][0] if outlook.shape else outlook.planned_pace
    rows: list[Row] = [
        (msg("Effort to come"), effort_to_come),
        (msg("Basis"), forecaster_title(outlook.model or ENSEMBLE)),
    ]
    if outlook.release:
        rows += [(price.label, price.value) for price in outlook.prices]
    return rows
