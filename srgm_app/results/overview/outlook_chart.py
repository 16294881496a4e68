"""The Overview's charts. They stand apart from the figures, so that the commands need not import Plotly."""

import math

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.forecast import add_open, chance_chart, fan_chart
from srgm_app.charts.style import on_axis
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.results.overview import open_defects
from srgm_app.results.overview.outlook import fan, shown_length
from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.messages import msg
from srgm_core.planning.defaults import defaults_for, first_month
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Checklist

_CHANCE_POINTS = 14


def outlook_chart(project: Project, assessment: Assessment) -> go.Figure:
    """Found and open defects with their fans, and the dates that matter."""
    data = project.data
    planned = releases_of(project).own.released_at
    likely = assessment.likely_time or assessment.provisional_time
    marks = [(msg("Best date"), assessment.best_time)]
    if likely is not None and likely != planned:
        marks.append((msg("{share}% likely", share=100 * project.settings.criteria.confidence), likely))
    shown = [(name, time) for name, time in marks if time is not None and math.isfinite(time)]
    forecast_fan = fan(project, max((time for _, time in shown), default=0))
    backlog = candidate_of(project).backlog
    so_far = open_defects.history(project)
    chart = fan_chart(data, forecast_fan.times, forecast_fan.quantiles, shown, planned)
    if backlog and so_far:
        times = np.append(forecast_fan.times[0], forecast_fan.times[1::2])
        add_open(chart, data, *so_far, times, backlog.quantiles(times, LEVELS[::2]))
    if (length := shown_length(data)) < data.end:
        chart.update_xaxes(range=on_axis(data, np.array([data.end - length, forecast_fan.times[-1]])))
    return chart


def chance_by_date(checklist: Checklist | None) -> go.Figure | None:
    """None without limits on counts, where the data cannot show a chance, and once the release has shipped."""
    if checklist is None or not checklist.on_counts or checklist.obstacles:
        return None
    candidate = checklist.candidate
    if candidate.shipped:
        return None
    return chance_chart(candidate.data, *_chances(checklist), checklist.confidence, candidate.planned_time)


@cached
def _chances(checklist: Checklist) -> tuple[Floats, Floats]:
    """From today to well past the planned and the likely date. The line passes through the chance on each."""
    data = checklist.candidate.data
    named = [checklist.candidate.decision_time, checklist.first_likely_time or data.end]
    reach = max(1.5 * (max(named) - data.end), 2 * min(defaults_for(data).period, first_month(data)))
    times = np.union1d(data.end + reach * np.linspace(0, 1, _CHANCE_POINTS) ** 1.5, named)
    return times, np.array([checklist.chance_on(time) for time in times.tolist()])
