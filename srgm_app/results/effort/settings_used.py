"""The settings behind the Effort page's results, for the report and the command."""

from srgm_app.results.assumptions import Row
from srgm_app.results.effort.allocation import Budgeting
from srgm_app.results.effort.effort_clock import EffortOutlook
from srgm_app.results.models.backtest import forecaster_title
from srgm_core.forecasting.backtest import ENSEMBLE
from srgm_core.forecasting.effort import SHAPES
from srgm_core.messages import msg
from srgm_core.planning.costs import EffortCosts


def allocation_settings(plan: Budgeting) -> list[Row]:
    costs = plan.problem.costs
    settings = plan.settings
    rows: list[Row] = [
        (msg("Budget ({unit})", unit=plan.given.unit), plan.best.budget),
        (msg("Goal"), msg("Least cost") if costs else msg("Fewest defects")),
        (msg("Reliability is judged over"), plan.amount(plan.problem.mission)),
    ]
    if costs:
        rows += _effort_costs(costs)
    if settings.use_reliability:
        rows.append((msg("Reliability target in every module"), settings.reliability))
    return rows


def effort_clock_settings(outlook: EffortOutlook) -> list[Row]:
    unit = outlook.project.data.unit
    effort_to_come = SHAPES[outlook.shape.shape][0] if outlook.shape else outlook.planned_pace
    rows: list[Row] = [
        (msg("Effort to come"), effort_to_come),
        (msg("Basis"), forecaster_title(outlook.model or ENSEMBLE)),
    ]
    if outlook.release:
        costs = outlook.release.costs
        rows += [*_effort_costs(costs), (msg("Testing cost per {unit}", unit=unit.singular), costs.per_time)]
    return rows


def _effort_costs(costs: EffortCosts) -> list[Row]:
    return [
        (msg("Cost of one unit of effort"), costs.per_effort),
        (msg("Cost of a fix in testing"), costs.fix_in_test),
        (msg("Cost of a fix after release"), costs.fix_later),
    ]
