"""The forecast's fan, and its record at earlier dates."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.observed import add_found
from srgm_app.charts.palette import BLUE, DASHES, GREEN, GREY, ORANGE, PINK, RED, SERIES
from srgm_app.charts.style import (
    Mark,
    add_band,
    add_line,
    figure,
    label,
    mark_time,
    mark_times,
    on_axis,
    thinned,
    time_figure,
)
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import Replay
from srgm_core.messages import Message, msg


def fan_chart(
    data: FaultData,
    times: Floats,
    quantiles: Floats,
    marks: Sequence[tuple[Message, float]] = (),
    planned: float | None = None,
) -> go.Figure:
    """Defects found, and the 5, 25, 50, 75 and 95% quantiles of those to come."""
    chart = time_figure(data, msg("Defects found"), height=400)
    x = on_axis(data, times)
    totals = data.total + quantiles
    add_found(chart, data)
    add_line(chart, x, totals[:, 2], msg("Forecast"), ORANGE, "%{y:,}", width=2.5, dash="dash")
    add_band(chart, x, totals[:, 1], totals[:, 3], msg("50% interval"), ORANGE, 0.3)
    add_band(chart, x, totals[:, 0], totals[:, 4], msg("90% interval"), ORANGE, 0.16)
    dates = [Mark(time, name, GREEN) for name, time in marks if data.end < time <= times[-1]]
    if planned is not None and 0 < planned <= times[-1]:
        dates.append(Mark(planned, msg("Shipped") if planned < data.end else msg("Planned date"), RED))
    mark_times(chart, data, [Mark(data.end, msg("Today")), *dates])
    return chart.update_yaxes(range=[0, 1.04 * min(totals[-1, 4], 2.5 * totals[-1, 2])])


def add_open(chart: go.Figure, data: FaultData, past: Floats, counts: Floats, times: Floats, quantiles: Floats) -> None:
    """The open defects so far, and the 5, 50 and 95% quantiles of those to be."""
    kept = thinned(len(past))
    x = on_axis(data, times)
    name = msg("Open")
    style = {"name": label(name), "mode": "lines", "legendgroup": label(name), "hovertemplate": "%{y:,}"}
    chart.add_scatter(x=on_axis(data, past[kept]), y=counts[kept], line={"color": PINK, "width": 2}, **style)
    chart.add_scatter(
        x=x, y=quantiles[:, 1], line={"color": PINK, "width": 2, "dash": "dash"}, showlegend=False, **style
    )
    add_band(chart, x, quantiles[:, 0], quantiles[:, 2], name, PINK, 0.2)
    chart.data[-1].showlegend = False


def replay_chart(data: FaultData, origins: Floats, record: Replay) -> go.Figure:
    """Each earlier forecast with its 90% interval, against what came."""
    chart = time_figure(data, msg("Defects in the period that followed"), height=340)
    x = on_axis(data, origins)
    low, middle, high = record.quantiles[:, ::2].T
    add_band(chart, x, low, high, msg("90% interval"), ORANGE, 0.2)
    add_line(chart, x, middle, msg("Forecast"), ORANGE, dash="dash")
    marker = {"size": 9, "color": np.where(record.held, BLUE, RED), "symbol": np.where(record.held, "circle", "x")}
    chart.add_scatter(x=x, y=record.found, name=label(msg("What came")), mode="markers", marker=marker)
    most_found = record.found.max()
    band_top = min(high.max(), 4 * most_found)
    return chart.update_yaxes(range=[0, 1.08 * max(band_top, most_found, 1)])


def u_plot(u: Floats) -> go.Figure:
    chart = figure(msg("Forecast chance of a lower count"), msg("Share of forecasts"), height=340)
    add_line(chart, [0, 1], [0, 1], msg("Unbiased"), GREY, dash="dot")
    steps = np.linspace(0, 1, len(u) + 1)
    add_line(chart, [0, *np.sort(u), 1], [*steps, 1], msg("Observed"), BLUE, shape="hv")
    return chart.update_xaxes(tickformat=".0%").update_yaxes(tickformat=".0%")


def totals_chart(data: FaultData, origins: Floats, totals: Mapping[Message, Floats]) -> go.Figure:
    """How each model's estimate of the total moved."""
    chart = time_figure(data, msg("Estimated total"), height=340)
    add_found(chart, data, GREY)
    for index, (name, values) in enumerate(totals.items()):
        line = {"color": SERIES[index % len(SERIES)], "dash": DASHES[index % len(DASHES)]}
        shown = np.where(values < 5 * data.total, values, np.nan)
        chart.add_scatter(x=on_axis(data, origins), y=shown, name=label(name), mode="lines+markers", line=line)
    return chart


def chance_chart(data: FaultData, times: Floats, chances: Floats, needed: float, planned: float | None) -> go.Figure:
    """The chance of staying within the limits, against the release date."""
    chart = time_figure(data, msg("Chance within the limits"), height=250, date_title=msg("Release date"))
    x = on_axis(data, times)
    add_line(chart, x, chances, msg("Chance"), BLUE, width=2.5)
    add_line(chart, x[[0, -1]], [needed] * 2, msg("Confidence"), GREEN, dash="dash", width=1.5)
    if planned is not None and planned > data.end:
        mark_time(chart, data, planned, msg("Planned date"), RED)
    return chart.update_yaxes(range=[0, 1.02], tickformat=".0%", hoverformat=".0%")
