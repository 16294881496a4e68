"""Simulated paths, as bands and a few examples."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from srgm_app.charts.observed import add_found
from srgm_app.charts.style import (
    GREEN,
    GREY,
    ORANGE,
    RED,
    add_band,
    figure,
    label,
    mark_time,
    on_axis,
    time_figure,
    tint,
)
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg
from srgm_core.simulation.paths import Simulation

_EXAMPLE_PATHS = 24
_STRIDE = 3  # steps between the points drawn


def paths_chart(data: FaultData, changed: Simulation, unchanged: Simulation, target: float, until: float) -> go.Figure:
    chart = time_figure(data, msg("Defects found"), height=400)
    kept = np.flatnonzero(changed.times <= until)[::_STRIDE]
    x = on_axis(data, data.end + changed.times[kept])
    low, middle, high = changed.bands([0.1, 0.5, 0.9])[:, kept]
    add_found(chart, data)
    add_band(chart, x, low, high, msg("80% range"), ORANGE, 0.22)
    chart.add_trace(_examples(x, changed.paths[:_EXAMPLE_PATHS, kept]))
    chart.add_scatter(
        x=x, y=middle, name=label(msg("With the change")), mode="lines", line={"color": RED, "width": 2.5}
    )
    before = np.median(unchanged.paths[:, kept], axis=0)
    line = {"color": GREY, "width": 2.5, "dash": "dash"}
    chart.add_scatter(x=x, y=before, name=label(msg("Today's team")), mode="lines", line=line)
    chart.add_hline(
        target,
        line={"color": GREEN, "width": 1.5, "dash": "dot"},
        annotation={"text": label(msg("Typical target")), "font": {"color": GREEN}},
        annotation_position="top left",
    )
    mark_time(chart, data, data.end, msg("Today"))
    return chart.update_yaxes(range=[0, 1.1 * max(high.max(), target)])


def finish_chart(data: FaultData, changed: Floats, unchanged: Floats, deadline: float, until: float) -> go.Figure:
    """The distribution of the finishing date, with and without the change."""
    chart = time_figure(data, msg("Share of paths that finish"), height=280)
    edges = np.linspace(0, until, 41)
    for name, finishes, colour, dash in (
        (msg("With the change"), changed, RED, "solid"),
        (msg("Today's team"), unchanged, GREY, "dash"),
    ):
        shares = np.histogram(finishes[np.isfinite(finishes)], edges)[0] / len(finishes)
        line = {"color": colour, "shape": "vh", "dash": dash}
        chart.add_scatter(
            x=on_axis(data, data.end + edges),
            y=np.append(0, shares),
            name=label(name),
            mode="lines",
            line=line,
            fill="tozeroy",
            fillcolor=tint(colour, 0.2),
        )
    if data.end <= deadline <= data.end + until:
        mark_time(chart, data, deadline, msg("Deadline"), GREEN, 6)
    return chart.update_yaxes(tickformat=".0%", hoverformat=".1%")


def grid_chart(
    data: FaultData, cases: Mapping[tuple[Message, Message], Simulation], target: float, *, from_today: bool = True
) -> go.Figure:
    """Nine cases, three to a row."""
    chart = make_subplots(
        3,
        3,
        shared_xaxes="all",
        shared_yaxes="all",
        subplot_titles=["<br>".join(map(label, names)) for names in cases],
        vertical_spacing=0.1,
        horizontal_spacing=0.025,
        figure=figure(None, msg("Defects found"), height=620),
    )
    tops = []
    for index, simulation in enumerate(cases.values()):
        x = simulation.times[:: 2 * _STRIDE]
        place = {"row": index // 3 + 1, "col": index % 3 + 1}
        middle, high = simulation.bands([0.5, 0.9])[:, :: 2 * _STRIDE]
        chart.add_trace(_examples(x, simulation.paths[:5, :: 2 * _STRIDE]), **place)
        chart.add_scatter(x=x, y=middle, mode="lines", line={"color": RED}, name=label(msg("Median")), **place)
        chart.add_scatter(
            x=x[[0, -1]],
            y=[target] * 2,
            mode="lines",
            line={"color": GREEN, "dash": "dot", "width": 1},
            hoverinfo="skip",
            **place,
        )
        tops.append(high.max())
    top = min(max(tops), 3 * target)
    low = data.total - 0.15 * (top - data.total) if from_today else 0
    unit = data.unit.plural
    chart.update_yaxes(range=[low, top + 0.1 * (top - low)], title_text=None, automargin=True)
    chart.update_yaxes(title_text=label(msg("Defects found")) if from_today else "N(t)", row=2, col=1)
    x_title = msg("From today ({unit})", unit=unit) if from_today else msg("Test time ({unit})", unit=unit)
    chart.update_xaxes(title_text=label(x_title), row=3, col=2, automargin=True)
    return chart.update_annotations(font_size=12).update_layout(showlegend=False, margin_t=44)


def _examples(x: np.ndarray, paths: Floats) -> go.Scatter:
    """Several paths as one trace, with a gap after each."""
    with_gaps = np.column_stack([paths, np.full(len(paths), np.nan)])
    y = with_gaps.ravel().clip(max=1e30).astype(np.float32)
    line = {"color": tint(ORANGE, 0.55), "width": 0.8}
    return go.Scatter(
        x=np.tile(np.append(x, x[-1]), len(paths)), y=y, mode="lines", line=line, showlegend=False, hoverinfo="skip"
    )


def by_date_chart(
    data: FaultData, times: Floats, changed: Floats, unchanged: Floats, *, planned: float, counted: Message | None
) -> go.Figure:
    """The chance of the criteria against the release date, or where `counted` names them, the defects after it."""
    chart = time_figure(data, counted or msg("Chance of meeting the criteria"), date_title=msg("Release date"))
    for name, values, line in (
        (msg("With the change"), changed, {"color": RED, "width": 2.5}),
        (msg("Today's team"), unchanged, {"color": GREY, "dash": "dash"}),
    ):
        chart.add_scatter(x=on_axis(data, times), y=values, name=label(name), mode="lines", line=line)
    mark_time(chart, data, planned, msg("Release"), GREEN)
    return chart if counted else chart.update_yaxes(range=[0, 1.02], tickformat=".0%", hoverformat=".0%")
