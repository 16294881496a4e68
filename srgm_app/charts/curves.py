"""Fitted curves and their measures."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.observed import add_found, add_rate_bars
from srgm_app.charts.palette import BLUE, DASHES, GREY, SERIES
from srgm_app.charts.style import add_band, add_line, mark_time, on_axis, time_figure
from srgm_app.text import duration
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.fitting.result import Fit
from srgm_core.messages import Message, msg
from srgm_core.models.curves import Curve, classes, measure_of

_BAND_ROOM = 10  # how far a band of the MTBF is drawn beyond its curve, as a ratio


def measure_chart(
    data: FaultData,
    fits: Sequence[Fit],
    measure: str = "mean",
    missions: Sequence[float] = (1,),
    reach: float | None = None,
    *,
    with_classes: bool = False,
) -> go.Figure:
    """One measure of several fits beside the data, by default over the history and half as long again."""
    curves: dict[Message, Curve] = {}
    for fit in fits:
        if measure == "remaining" and fit.total is None:
            continue
        parts = classes(fit.curve) if with_classes else {}
        curves[fit.model.title] = fit.curve
        curves |= {msg("{model}: {params}", model=fit.model.title, params=name): part for name, part in parts.items()}
    return curves_chart(data, curves, measure, missions, reach or 1.5 * data.end, data.end, observed=True)


def banded_chart(fit: Fit, measure: str, mission: float, reach: float) -> go.Figure:
    """One measure of one fit, with its 95% confidence band if it has one."""
    data = fit.data
    chart = curves_chart(data, {msg("Fitted"): fit.curve}, measure, [mission], reach, data.end, observed=True)
    if fit.aic is None:
        return chart
    drawn = np.isfinite(chart.data[-1].y)
    times = _times(measure, reach)[drawn]
    if len(times):
        line = chart.data[-1].y[drawn]
        low, high = fit.band(measure, times, mission=mission)
        if measure != "reliability":  # a band that runs off the scale would squeeze the curve flat
            room = _BAND_ROOM if measure == "mtbf" else _BAND_ROOM**0.5
            low, high = np.maximum(low, line.min() / room), np.minimum(high, line.max() * room)
        add_band(chart, on_axis(data, times), low, high, msg("95% band"), BLUE, 0.18, digits=",.3~r")
    return chart


def _times(measure: str, reach: float) -> Floats:
    """A rate may have no value at time 0."""
    times = np.linspace(0, reach, 241)
    return times if measure in ("mean", "remaining") else times[2:]


def curves_chart(
    data: FaultData,
    curves: Mapping[Message, Curve],
    measure: str,
    missions: Sequence[float],
    reach: float,
    today: float,
    *,
    observed: bool = False,
) -> go.Figure:
    """Reliability over several missions is drawn for the first curve alone."""
    lines = [(name, curve, missions[0]) for name, curve in curves.items()]
    several_missions = measure == "reliability" and len(missions) > 1
    if several_missions and curves:
        first_curve = next(iter(curves.values()))
        lines = [(data.unit.amount(mission), first_curve, mission) for mission in missions]
    titles = {
        "mean": msg("Defects found"),
        "intensity": msg("Defects per {unit}", unit=data.unit.singular),
        "mtbf": msg("MTBF ({unit})", unit=data.unit.plural),
        "cumulative_mtbf": msg("Test time per defect so far ({unit})", unit=data.unit.plural),
        "reliability": msg("Chance of no failure")
        if several_missions
        else msg("Chance of no failure in {mission}", mission=duration(data, missions[0])),
        "remaining": msg("Defects not yet found"),
    }
    chart = time_figure(data, titles[measure], height=420)
    times = _times(measure, reach)
    if observed and measure == "mean":
        add_found(chart, data, GREY)
    elif observed and measure == "intensity":
        add_rate_bars(chart, data)
    # A curve that runs off the scale ends there, so that the others stay readable.
    stretch = max(reach / data.end, 1) if observed else np.inf
    ceilings = {"mean": 3 * data.total, "mtbf": 10 * data.end, "cumulative_mtbf": data.end}
    ceiling = stretch * ceilings.get(measure, np.inf)
    for index, (name, curve, mission) in enumerate(lines):
        values = measure_of(curve, measure, times, mission)
        shown = np.where(values < min(ceiling, 1e15), values, np.nan)
        add_line(chart, on_axis(data, times), shown, name, SERIES[index % len(SERIES)], dash=DASHES[index % 5], width=2)
    if measure == "mtbf":
        decades = _decades(chart)
        chart.update_yaxes(type="log", dtick=1 if decades > 2.5 else "D2" if decades > 1 else None, tickformat=",.3~r")
    elif measure == "reliability":
        chart.update_yaxes(range=[0, 1.02], tickformat=".0%", hoverformat=".1%")
    if 0 < today <= reach:
        mark_time(chart, data, today, msg("Today"))
    return chart.update_layout(showlegend=True)


def mean_value_chart(data: FaultData, times: Floats, means: Floats, name: Message) -> go.Figure:
    """The defects found, beside what a model outside the catalogue expects."""
    chart = time_figure(data, msg("Defects found"), height=340)
    add_found(chart, data, GREY)
    shown = np.where(means < 5 * data.total, means, np.nan)
    add_line(chart, on_axis(data, times), shown, name, BLUE)
    mark_time(chart, data, data.end, msg("Today"))
    return chart


def _decades(chart: go.Figure) -> float:
    """How many powers of ten the chart's positive values span."""
    if not chart.data:
        return 0.0
    values = np.concatenate([trace.y for trace in chart.data])
    values = values[values > 0]
    return float(np.ptp(np.log10(values))) if len(values) else 0.0
