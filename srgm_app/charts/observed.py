"""What has been observed."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.style import (
    BLUE,
    GREEN,
    GREY,
    PINK,
    RED,
    Mark,
    label,
    mark_times,
    on_axis,
    thinned,
    time_figure,
    tint,
)
from srgm_core.data import FaultData
from srgm_core.fitting.criteria import observations
from srgm_core.messages import msg
from srgm_core.reading.result import Reading


def add_found(chart: go.Figure, data: FaultData, colour: str = BLUE) -> None:
    """The running total of defects found."""
    times, found = observations(data)
    kept = thinned(len(times))
    chart.add_scatter(
        x=on_axis(data, np.append(0, times[kept])),
        y=np.append(0, found[kept]),
        name=label(msg("Found")),
        mode="lines",
        line={"color": colour, "width": 2.5, "shape": "linear" if data.grouped else "hv"},
        hovertemplate="%{y:,}",
    )


def add_rate_bars(chart: go.Figure, data: FaultData, colour: str = GREY) -> None:
    """Defects per time unit, in at most some forty bars."""
    binned = data.binned(40 if data.total > 60 else 20)
    widths = np.diff(binned.edges)
    rates = binned.counts / widths
    chart.add_scatter(
        x=on_axis(data, binned.edges),
        y=np.append(rates[0], rates),
        name=label(msg("Observed")),
        mode="lines",
        line={"color": tint(colour, 0.7), "width": 1, "shape": "vh"},
        fill="tozeroy",
        fillcolor=tint(colour, 0.25),
    )


def backlog_chart(reading: Reading, waves: Sequence[float] = ()) -> go.Figure:
    """Defects found, and where the log has closing dates, closed and still open. New `waves` are marked."""
    data = reading.data
    chart = time_figure(data, msg("Defects"), height=340)
    add_found(chart, data)
    mark_times(chart, data, [Mark(time, msg("New wave"), RED) for time in waves])
    if (still_open := reading.open_over_time) is not None:
        kept = thinned(len(data.points))
        times = data.points[kept]
        for name, counts, colour, dash in (
            (msg("Closed"), (data.cumulative - still_open).clip(min=0)[kept], GREEN, "dash"),
            (msg("Open"), still_open[kept], PINK, "solid"),
        ):
            line = {"color": colour, "dash": dash}
            chart.add_scatter(
                x=on_axis(data, times), y=counts, name=label(name), mode="lines", line=line, hovertemplate="%{y:,}"
            )
    return chart
