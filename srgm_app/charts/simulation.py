"""Simulated paths, as bands and a few examples."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from srgm_app.charts.observed import add_found
from srgm_app.charts.palette import BLUE, GREEN, GREY, ORANGE, RED, tint
from srgm_app.charts.style import add_band, add_line, figure, label, mark_time, on_axis, time_figure
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg
from srgm_core.simulation.paths import Simulation

_EXAMPLE_PATHS = 24
_POINTS = 80  # along a path
_HIGHEST = 3  # multiples of the target; in the paper's form, one case can run far above the others


def paths_chart(data: FaultData, changed: Simulation, unchanged: Simulation, until: float) -> go.Figure:
    """The count so far, and the paths on from today."""
    chart = time_figure(data, msg("Defects found"), height=370)
    kept = _steps_drawn(changed, until)
    x = on_axis(data, data.end + changed.times[kept])
    high = _add_paths(chart, x, changed, kept, msg("With the change"))
    before = np.median(unchanged.paths[:, kept], axis=0)
    add_line(chart, x, before, msg("Today's team"), GREY, width=2.5, dash="dash")
    add_found(chart, data)
    mark_time(chart, data, data.end, msg("Today"))
    return chart.update_yaxes(range=[0, 1.1 * max(high, 1)])


def mark_finish(chart: go.Figure, data: FaultData, times: Floats, target: float) -> None:
    """The early, median and late finish, as a bar at the height of the typical target."""
    marker = {"symbol": ["line-ns-open", "diamond", "line-ns-open"], "size": 11, "line": {"width": 2}}
    bar = {"mode": "lines+markers", "line": {"color": GREEN}, "marker": marker, "hoverinfo": "skip"}
    chart.add_scatter(x=on_axis(data, times), y=[target] * len(times), name=label(msg("Finish")), **bar)


def fitted_chart(data: FaultData, run: Simulation) -> go.Figure:
    """The paths from time 0, under the count that they were fitted to."""
    chart = time_figure(data, msg("Defects found"), height=350)
    kept = _steps_drawn(run, run.times[-1])
    high = _add_paths(chart, on_axis(data, run.times[kept]), run, kept, msg("Median"))
    add_found(chart, data)
    return chart.update_yaxes(range=[0, 1.1 * max(high, data.total)])


def _steps_drawn(run: Simulation, until: float) -> np.ndarray:
    last = min(int(np.searchsorted(run.times, until)), len(run.times) - 1)
    return np.unique(np.linspace(0, last, _POINTS).astype(int))


def _add_paths(chart: go.Figure, x: np.ndarray, run: Simulation, kept: np.ndarray, name: Message) -> float:
    """Draw the band, some paths and the median. Returns the top of the band."""
    low, middle, high = run.bands([0.1, 0.5, 0.9])[:, kept]
    add_band(chart, x, low, high, msg("80% range"), ORANGE, 0.22)
    chart.add_trace(_examples(x, run.paths[:_EXAMPLE_PATHS, kept]))
    add_line(chart, x, middle, name, RED, width=2.5)
    return float(high.max())


def grid_chart(
    unit: Message, cases: Mapping[tuple[Message, Message], Simulation], targets: Floats, observed: FaultData | None
) -> go.Figure:
    """Nine cases from time 0, three to a row. Each column has a target of its own."""
    chart = make_subplots(
        3,
        3,
        shared_xaxes="all",
        shared_yaxes="all",
        subplot_titles=[" · ".join(map(label, names)) for names in cases],
        vertical_spacing=0.08,
        horizontal_spacing=0.025,
        figure=figure(None, msg("Defects found"), height=520),
    )
    tops = []
    for index, simulation in enumerate(cases.values()):
        kept = _steps_drawn(simulation, simulation.times[-1])
        x = simulation.times[kept]
        place = {"row": index // 3 + 1, "col": index % 3 + 1}
        middle, high = simulation.bands([0.5, 0.9])[:, kept]
        chart.add_trace(_examples(x, simulation.paths[:5, kept]), **place)
        if observed:
            found = {"x": observed.points, "y": observed.cumulative, "name": label(msg("Found"))}
            chart.add_scatter(mode="lines", line={"color": BLUE}, **found, **place)
        chart.add_scatter(x=x, y=middle, mode="lines", line={"color": RED}, name=label(msg("Median")), **place)
        line = {"color": GREEN, "dash": "dot", "width": 1}
        chart.add_scatter(x=x[[0, -1]], y=[targets[index % 3]] * 2, mode="lines", line=line, hoverinfo="skip", **place)
        tops.append(high.max())
    top = max(min(max(tops), _HIGHEST * targets.max()), observed.total if observed else 0)
    chart.update_yaxes(range=[0, 1.1 * top], title_text=None, automargin=True)
    chart.update_yaxes(title_text="N(t)", row=2, col=1)
    chart.update_xaxes(title_text=label(msg("Test time ({unit})", unit=unit)), row=3, col=2, automargin=True)
    return chart.update_annotations(font_size=11).update_layout(showlegend=False, margin_t=24)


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
    add_line(chart, on_axis(data, times), changed, msg("With the change"), RED, width=2.5)
    add_line(chart, on_axis(data, times), unchanged, msg("Today's team"), GREY, dash="dash")
    mark_time(chart, data, planned, msg("Release"), GREEN)
    return chart if counted else chart.update_yaxes(range=[0, 1.02], tickformat=".0%", hoverformat=".0%")
