"""The cost of each release date, and what moves the best one."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.observed import add_bars
from srgm_app.charts.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, tint
from srgm_app.charts.style import (
    Mark,
    add_band,
    add_line,
    add_point,
    date_axis,
    figure,
    label,
    mark_times,
    on_axis,
    time_figure,
)
from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.messages import Message, msg
from srgm_core.planning.costs import FIELD_FIXES, FIXED, KNOWN_DEFECTS, TEST_FIXES, TESTING
from srgm_core.planning.readiness.prices import Pricing
from srgm_core.planning.release.model_free import ModelFreeEstimate
from srgm_core.planning.release.optimum import ReleasePlan

_TOTAL = msg("Total cost")
_LINES = {
    _TOTAL: {"color": BLUE, "width": 3.5},
    FIXED: {"color": GREY, "dash": "dot"},
    TESTING: {"color": SKY, "dash": "dash"},
    TEST_FIXES: {"color": PINK, "dash": "dashdot"},
    FIELD_FIXES: {"color": ORANGE},
    KNOWN_DEFECTS: {"color": RED, "dash": "longdash"},
}


def cost_chart(pricing: Pricing, cheapest: Message, dates: Sequence[tuple[Message, float]]) -> go.Figure:
    """Cost by component around today and the cheapest date, with the total's 90% interval and other dates marked."""
    data = pricing.data
    plan = pricing.plan
    marks = [Mark(data.end, msg("Today"))]
    marks += [Mark(time, name, RED) for name, time in dates]
    if pricing.cheapest_time is not None:
        marks.append(Mark(plan.time, cheapest, GREEN))
    if pricing.is_firm and abs(plan.unlimited_time - plan.time) > data.end / 100:
        marks.append(Mark(plan.unlimited_time, msg("Cheapest without limits"), BLUE))
    marked = [mark.at for mark in marks]
    least_margin = (0.2 if pricing.cheapest_time else 1) * tested_for(data)
    margin = max(0.5 * (max(marked) - min(marked)), least_margin)
    first = data.end
    if pricing.is_firm:
        first = max(min(marked) - margin / 2, min(plan.curve.peak, *marked), data.end / 100)
    last = max(*marked, pricing.priced_times[-1] - margin) + margin
    times = np.linspace(first, min(last, plan.costs.latest), 100)
    chart = time_figure(data, msg("Expected cost"), height=430, date_title=msg("Release date"))
    ahead = np.linspace(data.end, times[-1], 30)
    add_band(chart, on_axis(data, ahead), *pricing.band(ahead), msg("90% interval"), BLUE, 0.14)
    _add_costs(chart, data, plan, times, pricing.headline_time)
    mark_times(chart, data, marks)
    if pricing.cheap_span:
        x0, x1 = on_axis(data, np.clip(pricing.cheap_span, times[0], times[-1])).tolist()
        shade = {"type": "rect", "fillcolor": tint(GREEN, 0.1), "line": {"width": 0}, "layer": "below"}
        chart.layout.shapes += (shade | {"x0": x0, "x1": x1, "y0": 0, "y1": 1, "yref": "paper"},)
    chart.layout.yaxis.tickformat = ",.3~r"
    return chart


def typed_cost_chart(scale: FaultData, plan: ReleasePlan, reach: float) -> go.Figure:
    last = min(max(reach, 1.2 * plan.time), plan.costs.latest)
    chart = time_figure(scale, msg("Expected cost"), height=400)
    _add_costs(chart, scale, plan, np.linspace(last / 200, last, 200), plan.time)
    mark_times(chart, scale, [Mark(plan.time, msg("Cheapest"), GREEN)])
    return chart.update_yaxes(range=[0, 3 * plan.cost] if plan.cost else None, tickformat=",.3~r")


def _add_costs(chart: go.Figure, data: FaultData, plan: ReleasePlan, times: np.ndarray, chosen: float) -> None:
    parts = plan.costs.parts(plan.curve, times)
    shown = {_TOTAL: np.sum(list(parts.values()), axis=0)} | {name: y for name, y in parts.items() if y.any()}
    shared = {"type": "scatter", "mode": "lines", "x": on_axis(data, times)}
    chart.add_traces([shared | {"y": y, "name": label(name), "line": _LINES[name]} for name, y in shown.items()])
    add_point(chart, on_axis(data, [chosen]), [float(plan.cost_at(chosen))])


def bill_chart(data: FaultData, lengths: np.ndarray, bills: np.ndarray) -> go.Figure:
    """The warranty bill's quantiles against the warranty's length. The middle length is the present one."""
    chart = figure(msg("Warranty length ({unit})", unit=data.unit.plural), msg("Warranty bill"), height=320)
    add_band(chart, lengths, bills[:, 0], bills[:, -1], msg("90% interval"), ORANGE, 0.16)
    add_line(chart, lengths, bills[:, 2], msg("Median"), ORANGE, dash="solid")
    add_line(chart, lengths, bills[:, -1], msg("Reserve"), ORANGE, dash="dot")
    present = len(lengths) // 2
    add_point(chart, [lengths[present]], [bills[present, 2]])
    return chart.update_yaxes(tickformat=",.3~r")


def smoothed_chart(data: FaultData, estimate: ModelFreeEstimate, planned: float | None) -> go.Figure:
    """Raw and smoothed rates, up to somewhat past the crossing."""
    until = 1.4 * max(estimate.time or estimate.edges[-1], data.end, planned or 0)
    bins_shown = max(int((estimate.middles <= until).sum()), 2)
    chart = time_figure(data, msg("Defects per {unit}", unit=data.unit.singular))
    bins_past = int((estimate.middles <= data.end).sum())
    for name, first, last, colour in (
        (msg("Observed"), 0, bins_past, GREY),
        (msg("Predicted"), bins_past, bins_shown, ORANGE),
    ):
        if last > first:
            add_bars(chart, data, estimate.edges[first : last + 1], estimate.raw[first:last], name, colour)
    x = on_axis(data, estimate.middles[:bins_shown])
    add_line(chart, x, estimate.smoothed[:bins_shown], msg("Smoothed"), BLUE, width=3)
    add_line(chart, x, np.full(bins_shown, estimate.threshold), msg("Break-even"), RED, dash="dash")
    if estimate.time is not None:
        add_point(chart, on_axis(data, [estimate.time]), [estimate.threshold])
    marks = [Mark(data.end, msg("Today"))]
    if planned is not None and planned != data.end:
        marks.append(Mark(planned, msg("Cheapest"), GREEN))
    mark_times(chart, data, marks)
    return chart


def sensitivity_chart(
    data: FaultData, title: Message, values: Sequence[float], times: Sequence[float], current: tuple[float, float]
) -> go.Figure:
    """The best release time against one input."""
    y_title = msg("Release date") if data.calendar else msg("Release time ({unit})", unit=data.unit.plural)
    chart = figure(title, y_title, height=300)
    add_line(chart, values, on_axis(data, times), msg("Release"), BLUE)
    add_point(chart, [current[0]], on_axis(data, [current[1]]))
    low = min([*times, current[1]])
    high = max([*times, current[1]])
    margin = max(0.08 * (high - low), 0.04 * data.end)  # a date that never moves still needs an axis of days
    chart.update_yaxes(
        range=on_axis(data, [max(low - margin, 0), high + margin]),
        rangemode="normal",
        **(date_axis() if data.calendar else {}),
    )
    return chart.update_layout(showlegend=False, margin_t=12).update_xaxes(tickformat=",.3~r")
