"""The Progress page's charts. The first has cases and defects together, as Japanese teams draw it (バグ管理図)."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.observed import add_found
from srgm_app.charts.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY
from srgm_app.charts.style import add_band, add_line, figure, label, mark_time, on_axis, thinned, time_figure
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg
from srgm_core.planning.readiness.progress import Progress


def progress_chart(progress: Progress, still_open: Floats | None, ahead: Floats, coming: Floats) -> go.Figure:
    """Cases have the left axis and defects the right. `coming` has three quantiles of the new defects, `ahead`."""
    data = progress.data
    cases = progress.cases
    chart = time_figure(data, msg("Test cases left"), height=440)

    def add_counts(name: Message, times: Floats, values: Floats, colour: str, dash: str = "solid") -> None:
        kept = thinned(len(times))
        add_line(chart, on_axis(data, times[kept]), values[kept].clip(min=0), name, colour, "%{y:,.0f}", dash=dash)

    entries = np.unique(np.append(0, cases.times))
    past = entries[entries <= cases.last_entry]
    add_counts(msg("Cases left"), past, progress.total - cases.run_by(past), GREEN)
    if (planned := cases.planned_by(entries)) is not None:
        add_counts(msg("Cases left, as planned"), entries, progress.total - planned, GREY, "dash")
    if progress.left:
        add_counts(
            msg("Cases left, at the usual pace"), ahead, progress.total - progress.expected_by(ahead), GREEN, "dot"
        )
    case_trace_count = len(chart.data)
    add_found(chart, data)
    if cases.planned_defects is not None:
        add_counts(msg("Defects planned"), cases.times, cases.planned_defects.cumsum(), SKY, "dash")
    low, middle, high = data.total + coming.T
    add_counts(msg("Forecast"), ahead, middle, ORANGE, "dash")
    add_band(chart, on_axis(data, ahead), low, high, msg("90% interval"), ORANGE, 0.16)
    if still_open is not None:
        add_counts(msg("Open"), data.points, still_open, PINK)
    for trace in chart.data[case_trace_count:]:
        trace.yaxis = "y2"
    mark_time(chart, data, data.end, msg("Today"))
    right_axis = {"overlaying": "y", "side": "right", "rangemode": "tozero", "showgrid": False, "automargin": True}
    chart.update_layout(yaxis2=right_axis | {"title": {"text": label(msg("Defects"))}, "tickmode": "auto"})
    if (pass_rates := cases.pass_rate_by(past)) is not None:
        _add_pass_rate(chart, on_axis(data, past), pass_rates, label(cases.pass_rate_name))
    return chart


def _add_pass_rate(chart: go.Figure, x: np.ndarray, rates: Floats, name: str) -> None:
    """The pass rate gets a strip of its own under the rest, since a third scale on one plot cannot be read."""
    chart.add_scatter(x=x, y=rates, name=name, mode="lines", line={"color": RED}, yaxis="y3", hovertemplate="%{y:.1%}")
    strip = {"domain": [0, 0.2], "tickformat": ".0%", "nticks": 3, "title": {"text": name}, "automargin": True}
    chart.update_layout(yaxis={"domain": [0.28, 1]}, yaxis3=strip, xaxis={"anchor": "y3"}, height=520)


def yield_chart(progress: Progress) -> go.Figure:
    """The defects found against the cases run. A curve that bends here converges, whatever the calendar shows."""
    data = progress.data
    kept = thinned(len(data.points))
    chart = figure(msg("Cases run"), msg("Defects found"), height=340)
    run = np.append(0, progress.cases.run_by(data.points[kept]))
    chart.add_scatter(x=run, y=np.append(0, data.cumulative[kept]), name=label(msg("Found")), mode="lines")
    return chart.update_xaxes(range=[0, 1.02 * max(progress.total, run[-1])])


def weekly_chart(data: FaultData, ends: Floats, series: Mapping[Message, Floats]) -> go.Figure:
    """Bars for the defects found and closed in each week, and a line for those open at its end."""
    chart = time_figure(data, msg("Defects"))
    places = ends.copy()
    if len(ends) > 2:  # a last week that is still short would make every bar thin
        places[-1] = 2 * ends[-2] - ends[-3]
    x = on_axis(data, places)
    for (name, values), colour in zip(series.items(), (BLUE, GREEN, PINK), strict=False):
        if name == msg("Open"):
            add_line(chart, x, values, name, colour)
        else:
            chart.add_bar(x=x, y=values, name=label(name), marker={"color": colour})
    return chart
