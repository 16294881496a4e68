"""Cases left, defects found and defects open on one chart, as Japanese teams draw it (バグ管理図)."""

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.observed import add_found
from srgm_app.charts.style import GREEN, GREY, ORANGE, PINK, label, mark_time, on_axis, thinned, time_figure
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.cases import Cases
from srgm_core.messages import msg


def progress_chart(data: FaultData, cases: Cases, total: float, still_open: tuple[Floats, Floats] | None) -> go.Figure:
    """Cases have the left axis and defects the right."""
    chart = time_figure(data, msg("Test cases left"))
    entry_times = np.unique(np.append(0, cases.times))
    entry_times = entry_times[thinned(len(entry_times))]
    past = entry_times[entry_times <= cases.last_entry]
    style = {"mode": "lines", "hovertemplate": "%{y:,.0f}"}
    for name, times, done, line in (
        (msg("Cases left"), past, cases.run_by(past), {"color": GREEN, "width": 2.5}),
        (msg("Cases left, as planned"), entry_times, cases.planned_by(entry_times), {"color": GREY, "dash": "dash"}),
    ):
        if done is not None:
            chart.add_scatter(
                x=on_axis(data, times), y=(total - done).clip(min=0), name=label(name), line=line, **style
            )
    case_trace_count = len(chart.data)
    add_found(chart, data)
    if still_open:
        times, counts = (values[thinned(len(values))] for values in still_open)
        chart.add_scatter(x=on_axis(data, times), y=counts, name=label(msg("Open")), line={"color": PINK}, **style)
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
    chart.add_scatter(
        x=x, y=rates, name=name, mode="lines", line={"color": ORANGE}, yaxis="y3", hovertemplate="%{y:.1%}"
    )
    strip = {"domain": [0, 0.2], "tickformat": ".0%", "nticks": 3, "title": {"text": name}, "automargin": True}
    chart.update_layout(yaxis={"domain": [0.28, 1]}, yaxis3=strip, xaxis={"anchor": "y3"}, height=480)
