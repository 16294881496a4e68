"""The Overview's chart. It stands apart from the figures, so that the commands need not import Plotly."""

import math

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.forecast import add_open, fan_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.results import open_defects
from srgm_app.results.outlook import fan, forecast_beside
from srgm_app.results.overview import OverviewAnswer
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.messages import msg


def outlook_chart(project: Project, answer: OverviewAnswer) -> go.Figure:
    """Found and open defects with their fans, and the dates that matter."""
    data, planned, likely = project.data, releases_of(project).own.released_at, answer.assessment.likely_time
    marks = [(msg("Best date"), answer.assessment.best_time)]
    if likely is not None and likely != planned:
        marks.append((msg("{share}% likely", share=100 * project.settings.criteria.confidence), likely))
    shown = [(name, time) for name, time in marks if time is not None and math.isfinite(time)]
    found = fan(project, max((time for _, time in shown), default=0), forecast_beside(project, answer))
    backlog, so_far = candidate_of(project).backlog, open_defects.history(project)
    drawn = fan_chart(data, found.times, found.quantiles, shown, planned, row=7 if so_far else 0)
    if backlog and so_far:
        times = np.append(found.times[0], found.times[1::2])
        add_open(drawn, data, *so_far, times, backlog.quantiles(times, LEVELS[::2]))
    return drawn
