"""Where the defects are: a Pareto chart, a heat map, and the nine zones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from srgm_app.charts.palette import BLUE, GREEN, GREY, ORANGE, PINK, tint
from srgm_app.charts.style import figure, label
from srgm_app.text import plain
from srgm_core.messages import Message, msg
from srgm_core.planning.quality.density import Density

_LONGEST_TICK = 24
_MOST_LABELLED = 30


def _named_axis(names: Sequence[object]) -> dict[str, object]:
    """Places are numbers, so that names which look like dates, or are alike once shortened, stay apart."""
    texts = [text if len(text) <= _LONGEST_TICK else text[: _LONGEST_TICK - 1] + "…" for text in map(plain, names)]
    return {"tickvals": list(range(len(names))), "ticktext": list(map(label, texts)), "zeroline": False}


def pareto_chart(column: str, names: Sequence[object], counts: pd.DataFrame) -> go.Figure:
    """Bars from the most defects down, with the share that they add up to."""
    chart = figure(msg("{name}", name=column), msg("Defects"), height=360)
    found = counts["found"].to_numpy()
    bars = [(msg("Found"), found, BLUE)]
    if "open" in counts:
        still_open = counts["open"].to_numpy()
        bars = [(msg("Closed"), found - still_open, BLUE), (msg("Open"), still_open, PINK)]
    for name, heights, colour in bars:
        chart.add_bar(y=heights, name=label(name), marker={"color": colour}, hovertemplate="%{y:,}")
    shares = found.cumsum() / found.sum()
    line = {"color": ORANGE}
    chart.add_scatter(y=shares, name=label(msg("Cumulative share")), line=line, yaxis="y2", hovertemplate="%{y:.0%}")
    share_axis = {"overlaying": "y", "side": "right", "range": [0, 1.05], "tickformat": ".0%", "showgrid": False}
    share_axis |= {"tickmode": "linear", "dtick": 0.25, "automargin": True}
    return chart.update_layout(barmode="stack", xaxis=_named_axis(names), yaxis2=share_axis)


def heat_map(
    columns: tuple[str, str], down: Sequence[object], across: Sequence[object], counts: np.ndarray
) -> go.Figure:
    titles = [msg("{name}", name=column) for column in columns]
    chart = figure(titles[1], titles[0], height=130 + 28 * max(len(down), 4))
    chart.add_heatmap(
        z=counts,
        zmin=0,
        colorscale=[[0, "#f1f7fc"], [1, "#5aa9e0"]],  # opaque, so that dark figures can be read in either theme
        texttemplate="%{z:,}",
        textfont={"size": 12, "color": "#16222c"},
        showscale=False,
        xgap=2,
        ygap=2,
        hoverinfo="skip",
    )
    y_axis = _named_axis(down) | {"autorange": "reversed", "rangemode": "normal", "showgrid": False}
    return chart.update_layout(xaxis=_named_axis(across) | {"showgrid": False}, yaxis=y_axis, margin={"t": 8})


def zone_chart(components: Sequence[Density], test_title: Message, defect_title: Message) -> go.Figure:
    """The target ranges cut the plane into nine zones. A point that chance could move to another is hollow."""
    chart = figure(test_title, defect_title, height=400)
    tests, defects = components[0].test_target, components[0].defect_target
    assert tests
    assert defects
    band = {"fillcolor": tint(GREEN, 0.1), "line": {"color": tint(GREEN, 0.5), "width": 1}, "layer": "below"}
    chart.add_shape(type="rect", x0=tests.low, x1=tests.high, y0=0, y1=1, yref="paper", **band)
    chart.add_shape(type="rect", y0=defects.low, y1=defects.high, x0=0, x1=1, xref="paper", **band)
    x = np.array([one.of_tests for one in components], float)
    y = np.array([one.of_defects for one in components])
    low, high = np.array([one.interval for one in components]).T
    symbols = ["circle-open" if one.is_uncertain else "circle" for one in components]
    chart.add_scatter(
        x=x,
        y=y,
        text=[label(one.name[:_LONGEST_TICK]) for one in components],
        mode="markers+text" if len(components) <= _MOST_LABELLED else "markers",
        textposition="middle right",
        marker={"color": BLUE, "size": 11, "symbol": symbols},
        error_y={"array": high - y, "arrayminus": y - low, "color": GREY, "thickness": 1, "width": 0},
        hovertemplate="%{text}: %{x:,.3~r}, %{y:,.3~r}<extra></extra>",
    )
    chart.update_xaxes(range=[0, 1.25 * max(x.max(), tests.high)], showgrid=False)
    chart.update_yaxes(range=[0, 1.25 * max(y.max(), defects.high)], showgrid=False)
    return chart.update_layout(hovermode="closest", margin={"t": 8})
