"""The Overview's chart. It stands apart from the figures, so that the commands need not import Plotly."""

import math

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.forecast import add_open, fan_chart
from srgm_app.charts.style import on_axis
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.results import open_defects
from srgm_app.results.outlook import fan, forecast_beside, shown_length
from srgm_app.results.overview import OverviewAnswer
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.messages import msg


def outlook_chart(project: Project, answer: OverviewAnswer) -> go.Figure:
    """Found and open defects with their fans, and the dates that matter."""
    data = project.data
    planned = releases_of(project).own.released_at
    likely = answer.assessment.likely_time or answer.assessment.provisional_time
    marks = [(msg("Best date"), answer.assessment.best_time)]
    if likely is not None and likely != planned:
        marks.append((msg("{share}% likely", share=100 * project.settings.criteria.confidence), likely))
    shown = [(name, time) for name, time in marks if time is not None and math.isfinite(time)]
    forecast_fan = fan(project, max((time for _, time in shown), default=0), forecast_beside(project, answer))
    backlog = candidate_of(project).backlog
    so_far = open_defects.history(project)
    chart = fan_chart(data, forecast_fan.times, forecast_fan.quantiles, shown, planned, row=7 if so_far else 0)
    if backlog and so_far:
        times = np.append(forecast_fan.times[0], forecast_fan.times[1::2])
        add_open(chart, data, *so_far, times, backlog.quantiles(times, LEVELS[::2]))
    if (length := shown_length(data)) < data.end:
        chart.update_xaxes(range=on_axis(data, np.array([data.end - length, forecast_fan.times[-1]])))
    return chart
