"""Trend and residuals."""

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.palette import BLUE, GREY, tint
from srgm_app.charts.style import add_line, label, on_axis, thinned, time_figure
from srgm_core.data import FaultData
from srgm_core.fitting.diagnostics import Diagnostics
from srgm_core.forecasting.trend import LAPLACE_LIMIT, running_laplace, running_mean
from srgm_core.messages import Message, msg


def laplace_chart(data: FaultData) -> go.Figure:
    chart = _running_chart(data, msg("Laplace factor"), *running_laplace(data))
    return _with_band(chart, LAPLACE_LIMIT)


def running_mean_chart(data: FaultData) -> go.Figure:
    title = (
        msg("Mean defects per {unit} so far", unit=data.unit.singular)
        if data.grouped
        else msg("Mean gap so far ({unit})", unit=data.unit.plural)
    )
    return _running_chart(data, title, *running_mean(data))


def residual_chart(diagnostics: Diagnostics) -> go.Figure:
    data = diagnostics.fit.data
    edges, residuals = diagnostics.residuals
    chart = time_figure(data, msg("Residual"), height=280)
    x = on_axis(data, (edges[:-1] + edges[1:]) / 2)
    chart.add_scatter(x=x, y=residuals, name=label(msg("Residual")), mode="markers", marker={"color": BLUE, "size": 8})
    return _with_band(chart, 2).update_layout(margin_t=12)


def _running_chart(data: FaultData, title: Message, times: np.ndarray, values: np.ndarray) -> go.Figure:
    chart = time_figure(data, title, height=340)
    kept = thinned(len(times))
    add_line(chart, on_axis(data, times[kept]), values[kept], title, BLUE)
    return chart.update_layout(margin_t=12)


def _with_band(chart: go.Figure, half_width: float) -> go.Figure:
    """Shade the range that chance alone would fill."""
    return chart.add_hrect(-half_width, half_width, fillcolor=tint(GREY, 0.18), line_width=0, layer="below")
