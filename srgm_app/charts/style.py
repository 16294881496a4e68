"""The look that all charts share, and their time axis."""

import html
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike, NDArray

from srgm_app.charts.palette import GREEN, GREY, SERIES, tint
from srgm_app.text import language, render
from srgm_core.clock import Unit
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg

MAX_POINTS = 1000

_LABEL_HEIGHT = 16  # pixels
_AXIS_HEIGHT = 130  # pixels; about what the margins, the time axis and the legend take
_DATE = msg("Date")
_TEMPLATE = go.layout.Template(layout={"colorway": SERIES})


def label(value: object) -> str:
    """A message or a value as chart text, in which the user's text stays text."""
    return render(value, lambda text: html.escape(text, quote=False).replace("%{", "%&#123;"))


def figure(x_title: Message | None, y_title: Message, *, height: int = 380, dated: bool = False) -> go.Figure:
    """An empty chart in the shared style."""
    x_axis = {"title": {"text": label(x_title) if x_title else None}, "automargin": True}
    return go.Figure(
        layout={
            "template": _TEMPLATE,
            "height": height,
            "margin": {"l": 8, "r": 16, "t": 24, "b": 8},
            "hovermode": "x unified",
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 0,
                "yref": "container",
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            "xaxis": x_axis | (date_axis() if dated else {}),
            "yaxis": {
                "title": {"text": label(y_title)},
                "automargin": True,
                "rangemode": "tozero",
                "hoverformat": ",.3~r",
            },
        }
    )


def time_figure(data: FaultData, y_title: Message, *, height: int = 380, date_title: Message = _DATE) -> go.Figure:
    """An empty chart over the test clock. Place values on it with `on_axis`."""
    if data.unit is Unit.EFFORT:
        return figure(msg("Cumulative effort"), y_title, height=height)
    if data.calendar is None:
        return figure(msg("Test time ({unit})", unit=data.unit.plural), y_title, height=height)
    return figure(date_title, y_title, height=height, dated=True)


def date_axis() -> dict[str, str | None]:
    """Plotly's own ticks name the months in English."""
    return {"type": "date", "hoverformat": "%Y-%m-%d", "tickformat": None if language.get() == "en" else "%Y/%-m/%-d"}


def on_axis(data: FaultData, times: ArrayLike) -> NDArray[Any]:
    """Times as positions on the axis of a `time_figure`."""
    return data.calendar.instants_at(times).astype(str) if data.calendar else np.asarray(times, float)


class Mark(NamedTuple):
    """A labelled vertical line."""

    at: Any
    text: Message
    colour: str = GREY


def mark_time(chart: go.Figure, data: FaultData, time: float, text: Message, colour: str = GREY) -> None:
    """The only mark on a `time_figure`."""
    mark_times(chart, data, [Mark(time, text, colour)])


def mark_times(chart: go.Figure, data: FaultData, marks: Sequence[Mark]) -> None:
    """All the marks on a `time_figure`."""
    places = on_axis(data, [mark.at for mark in marks]).tolist()
    add_marks(chart, [mark._replace(at=place) for mark, place in zip(marks, places, strict=True)])


def add_marks(chart: go.Figure, marks: Sequence[Mark]) -> None:
    """The labels stand above the plot, so that none lies on a curve or on another label.

    The first and the last mark share the lowest row and face outwards, the next two the row above, and so on.
    """
    lines = []
    labels = []
    ordered = sorted(marks, key=lambda mark: mark.at)
    for before, (x, text, colour) in enumerate(ordered):
        after = len(ordered) - 1 - before
        lift = _LABEL_HEIGHT * min(before, after)
        side = "center" if before == after else "right" if before < after else "left"
        top = 1 + lift / (chart.layout.height - _AXIS_HEIGHT)
        line = {"color": colour, "width": 1.5, "dash": "dot"}
        place = {"x": x, "xanchor": side, "y": 1, "yref": "paper", "yshift": lift, "yanchor": "bottom"}
        lines.append({"type": "line", "x0": x, "x1": x, "y0": 0, "y1": top, "yref": "paper", "line": line})
        labels.append(place | {"text": label(text), "font": {"color": colour}, "showarrow": False})
    chart.layout.shapes += tuple(lines)
    chart.layout.annotations += tuple(labels)
    chart.layout.margin.t += _LABEL_HEIGHT * max((len(ordered) - 1) // 2, 0)


def add_line(
    chart: go.Figure, x: ArrayLike, y: ArrayLike, name: object, colour: str, hover: str | None = None, **line: object
) -> None:
    """`hover` is a Plotly template, and `line` has Plotly's `width`, `dash` or `shape`."""
    chart.add_scatter(x=x, y=y, name=label(name), mode="lines", line={"color": colour, **line}, hovertemplate=hover)


def add_band(
    chart: go.Figure,
    x: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    name: Message,
    colour: str,
    opacity: float,
    digits: str = ",.0f",
) -> None:
    edge = {"x": x, "mode": "lines", "line": {"width": 0}, "legendgroup": label(name), "name": label(name)}
    lower = {"y": low, "showlegend": False, "hoverinfo": "skip"}
    upper = {"y": high, "customdata": low, "hovertemplate": f"%{{customdata:{digits}}} – %{{y:{digits}}}"}
    chart.add_traces([edge | lower, edge | upper | {"fill": "tonexty", "fillcolor": tint(colour, opacity)}])


def add_point(chart: go.Figure, x: object, y: object) -> None:
    """Mark the present choice."""
    chart.add_scatter(x=x, y=y, mode="markers", marker={"color": GREEN, "size": 12}, showlegend=False, hoverinfo="skip")


def thinned(length: int) -> NDArray[np.intp]:
    """Indices of at most `MAX_POINTS` evenly spread points, with the first and the last."""
    return np.unique(np.linspace(0, length - 1, min(length, MAX_POINTS)).round().astype(np.intp))
