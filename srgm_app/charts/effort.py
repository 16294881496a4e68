"""The split of a budget, and effort over time."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.palette import BLUE, GREY, ORANGE
from srgm_app.charts.style import add_line, add_point, figure, label, mark_time, on_axis, thinned, time_figure
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.effort import EffortSchedule
from srgm_core.messages import Message, msg

_MOST_BARS = 8


def split_chart(names: Sequence[object], best: Floats, rivals: Mapping[Message, Floats], unit: object) -> go.Figure:
    """The modules with the most effort, each beside what the rules of thumb give it."""
    rows = np.argsort(-best, kind="stable")[:_MOST_BARS]
    title = (
        msg("Module") if len(rows) == len(best) else msg("The {count} modules with the most effort", count=len(rows))
    )
    chart = figure(title, msg("Effort ({unit})", unit=unit), height=320)
    x = [label(names[row]) for row in rows]
    splits = {msg("Best split"): best, **rivals}
    for (name, effort), colour, pattern in zip(splits.items(), (BLUE, GREY, ORANGE), ("", "", "/"), strict=True):
        chart.add_bar(x=x, y=effort[rows], name=label(name), marker={"color": colour, "pattern": {"shape": pattern}})
    short = [label(_shortened(names[row])) for row in rows]
    return chart.update_xaxes(type="category", tickvals=list(range(len(x))), ticktext=short)


def _shortened(name: object) -> object:
    if isinstance(name, str) and len(name) >= 20:
        return name[:18] + "…"
    return name


def budget_chart(budgets: Floats, left: Floats, now: tuple[float, float], unit: object, title: Message) -> go.Figure:
    chart = figure(msg("Budget ({unit})", unit=unit), title, height=280)
    add_line(chart, budgets, left, title, BLUE, width=2.5)
    add_point(chart, [now[0]], [now[1]])
    return chart.update_layout(showlegend=False, margin_t=8).update_xaxes(hoverformat=",.3~r")


def schedule_chart(data: FaultData, schedule: EffortSchedule, fitted: Floats | None, until: float) -> go.Figure:
    """Cumulative effort: recorded, fitted, and to come."""
    chart = time_figure(data, msg("Cumulative effort"))
    kept = thinned(len(data.edges))
    ahead = np.linspace(data.end, until, 80)
    past = data.edges[kept]
    add_line(chart, on_axis(data, past), schedule.effort_at(past), msg("Recorded"), BLUE, dash="solid")
    if fitted is not None:
        add_line(chart, on_axis(data, past), fitted[kept], msg("Fitted"), GREY, dash="dot")
    add_line(chart, on_axis(data, ahead), schedule.effort_at(ahead), msg("To come"), ORANGE, dash="dash")
    mark_time(chart, data, data.end, msg("Today"))
    return chart
