"""The charts of a typed model that have no counterpart for a log."""

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.release import add_costs
from srgm_app.charts.style import GREEN, mark_time, time_figure
from srgm_core.data import FaultData
from srgm_core.messages import msg
from srgm_core.planning.release.optimum import ReleasePlan


def typed_cost_chart(scale: FaultData, plan: ReleasePlan, reach: float) -> go.Figure:
    last = min(max(reach, 1.2 * plan.time), plan.costs.latest)
    chart = time_figure(scale, msg("Expected cost"), height=400)
    add_costs(chart, scale, plan, np.linspace(last / 200, last, 200), plan.time)
    mark_time(chart, scale, plan.time, msg("Cheapest"), GREEN)
    return chart.update_yaxes(range=[0, 3 * plan.cost] if plan.cost else None, tickformat=",.3~r")
