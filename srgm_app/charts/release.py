"""The cost of each release date, and what moves the best one."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PINK,
    RED,
    SKY,
    Mark,
    add_point,
    date_axis,
    figure,
    label,
    mark_time,
    mark_times,
    on_axis,
    time_figure,
    tint,
)
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg
from srgm_core.planning.costs import FIELD_FIXES, FIXED, TEST_FIXES, TESTING
from srgm_core.planning.model_free import ModelFreeEstimate
from srgm_core.planning.release import ReleasePlan

_TOTAL = msg("Total cost")
_LINES = {
    _TOTAL: {"color": BLUE, "width": 3.5},
    FIXED: {"color": GREY, "dash": "dot"},
    TESTING: {"color": SKY, "dash": "dash"},
    TEST_FIXES: {"color": PINK, "dash": "dashdot"},
    FIELD_FIXES: {"color": ORANGE},
}


def cost_chart(data: FaultData, plan: ReleasePlan, limits: Sequence[tuple[Message, float]]) -> go.Figure:
    """Cost by component around today and the best date, with the limits marked."""
    shown = [data.end, plan.time, plan.unlimited_time, *(time for _, time in limits)]
    margin = max(0.5 * (max(shown) - min(shown)), 0.2 * data.end)
    first = max(min(shown) - margin / 2, min(plan.curve.peak, *shown), data.end / 100)
    times = np.linspace(first, min(max(shown) + margin, plan.costs.latest), 100)
    chart = time_figure(data, msg("Expected cost"), height=430, date_title=msg("Release date"))
    add_costs(chart, data, plan, times)
    marks = [Mark(data.end, msg("Today"), before=True), Mark(plan.time, msg("Best date"), GREEN, 1)]
    marks += [Mark(time, name, RED, row) for row, (name, time) in enumerate(limits, 2)]
    if abs(plan.unlimited_time - plan.time) > (times[-1] - times[0]) / 100:
        marks.append(Mark(plan.unlimited_time, msg("Cheapest date"), BLUE, 5))
    mark_times(chart, data, marks)
    chart.layout.yaxis.tickformat = ",.3~r"
    return chart


def add_costs(chart: go.Figure, data: FaultData, plan: ReleasePlan, times: np.ndarray) -> None:
    parts = plan.costs.parts(plan.curve, times)
    shown = {_TOTAL: np.sum(list(parts.values()), axis=0)} | {name: y for name, y in parts.items() if y.any()}
    shared = {"type": "scatter", "mode": "lines", "x": on_axis(data, times)}
    chart.add_traces([shared | {"y": y, "name": label(name), "line": _LINES[name]} for name, y in shown.items()])
    add_point(chart, on_axis(data, [plan.time]), [plan.cost])


def smoothed_chart(data: FaultData, found: ModelFreeEstimate, planned: float | None) -> go.Figure:
    """Raw and smoothed rates, up to somewhat past the crossing."""
    until = 1.4 * max(found.time or found.edges[-1], data.end, planned or 0)
    shown = max(int((found.middles <= until).sum()), 2)
    edges, raw = found.edges[: shown + 1], found.raw[:shown]
    chart, past = (
        time_figure(data, msg("Defects per {unit}", unit=data.unit.singular)),
        int((found.middles <= data.end).sum()),
    )
    for name, first, last, colour in ((msg("Observed"), 0, past, GREY), (msg("Predicted"), past, shown, ORANGE)):
        if last > first:
            style = {
                "line": {"color": tint(colour, 0.7), "width": 1, "shape": "vh"},
                "fill": "tozeroy",
                "fillcolor": tint(colour, 0.25),
            }
            rates = np.append(raw[first], raw[first:last])
            chart.add_scatter(
                x=on_axis(data, edges[first : last + 1]), y=rates, name=label(name), mode="lines", **style
            )
    x, line = on_axis(data, found.middles[:shown]), {"color": BLUE, "width": 3}
    chart.add_scatter(x=x, y=found.smoothed[:shown], name=label(msg("Smoothed")), mode="lines", line=line)
    line = {"color": RED, "dash": "dash"}
    chart.add_scatter(x=x, y=np.full(shown, found.threshold), name=label(msg("Break-even")), mode="lines", line=line)
    if found.time is not None:
        add_point(chart, on_axis(data, [found.time]), [found.threshold])
    mark_time(chart, data, data.end, msg("Today"), row=13)
    if planned is not None and planned != data.end:
        mark_time(chart, data, planned, msg("Plan"), GREEN, 12)
    return chart


def sensitivity_chart(
    data: FaultData, title: Message, values: Sequence[float], times: Sequence[float], current: tuple[float, float]
) -> go.Figure:
    """The best release time against one input."""
    y_title = msg("Release date") if data.calendar else msg("Release time ({unit})", unit=data.unit.plural)
    chart = figure(title, y_title, height=300)
    chart.add_scatter(x=values, y=on_axis(data, times), name=label(msg("Release")), mode="lines", line={"color": BLUE})
    add_point(chart, [current[0]], on_axis(data, [current[1]]))
    low, high = min([*times, current[1]]), max([*times, current[1]])
    margin = max(0.08 * (high - low), 0.04 * data.end)  # a date that never moves still needs an axis of days
    chart.update_yaxes(
        range=on_axis(data, [max(low - margin, 0), high + margin]),
        rangemode="normal",
        **(date_axis() if data.calendar else {}),
    )
    return chart.update_layout(showlegend=False, margin_t=12).update_xaxes(tickformat=",.3~r")
