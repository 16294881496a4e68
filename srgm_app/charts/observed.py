"""What has been observed."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.palette import BLUE, GREEN, GREY, PINK, RED, tint
from srgm_app.charts.style import Mark, add_line, mark_times, on_axis, thinned, time_figure
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.fitting.criteria import observations
from srgm_core.messages import Message, msg
from srgm_core.reading.result import Reading


def add_found(chart: go.Figure, data: FaultData, colour: str = BLUE) -> None:
    """The running total of defects found."""
    times, found = observations(data)
    kept = thinned(len(times))
    x = on_axis(data, np.append(0, times[kept]))
    shape = "linear" if data.grouped else "hv"
    add_line(chart, x, np.append(0, found[kept]), msg("Found"), colour, "%{y:,}", width=2.5, shape=shape)


def add_rate_bars(chart: go.Figure, data: FaultData) -> None:
    """Defects per time unit, in at most some forty bars."""
    binned = data.binned(40 if data.total > 60 else 20)
    add_bars(chart, data, binned.edges, binned.counts / np.diff(binned.edges), msg("Observed"), GREY)


def add_bars(chart: go.Figure, data: FaultData, edges: Floats, rates: Floats, name: Message, colour: str) -> None:
    """A rate between each two edges, as one filled outline."""
    add_line(chart, on_axis(data, edges), np.append(rates[0], rates), name, tint(colour, 0.7), width=1, shape="vh")
    chart.data[-1].update(fill="tozeroy", fillcolor=tint(colour, 0.25))


def backlog_chart(reading: Reading, waves: Sequence[float] = ()) -> go.Figure:
    """Defects found, and where the log has closing dates, closed and still open. New `waves` are marked."""
    data = reading.data
    chart = time_figure(data, msg("Defects"), height=340)
    add_found(chart, data)
    mark_times(chart, data, [Mark(time, msg("New wave"), RED) for time in waves])
    if (still_open := reading.open_over_time) is not None:
        kept = thinned(len(data.points))
        x = on_axis(data, data.points[kept])
        closed = (data.cumulative - still_open).clip(min=0)
        add_line(chart, x, closed[kept], msg("Closed"), GREEN, "%{y:,}", dash="dash")
        add_line(chart, x, still_open[kept], msg("Open"), PINK, "%{y:,}", dash="solid")
    return chart
