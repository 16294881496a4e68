"""Several releases on one chart."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.palette import BLUE, DASHES, SERIES
from srgm_app.charts.style import Mark, add_marks, figure, label, thinned
from srgm_core.messages import Message, msg
from srgm_core.planning.readiness.lineage import Release

_MOST_BEFORE = 0.05  # the axis starts where a release has this share of its defects, past any stray early reports


def _origin(release: Release, at_release: bool) -> float:
    """The time on the release's own clock that the chart draws as 0."""
    return (release.released_at or 0) if at_release else 0


def overlay_chart(own: Release, name: Message, earlier: Sequence[Release], *, at_release: bool) -> go.Figure:
    """Running totals, with time 0 at each one's release or at its start."""
    unit = own.data.unit
    title = (
        msg("Time from release ({unit})", unit=unit.plural)
        if at_release
        else msg("Test time ({unit})", unit=unit.plural)
    )
    chart = figure(title, msg("Defects found"), height=380)
    starts = []
    for index, release in enumerate([own, *reversed(earlier)]):
        data = release.data
        kept = thinned(len(release.data.points))
        origin = _origin(release, at_release)
        times = (np.append(0, data.points[kept]) - origin) * data.unit.in_units_of(unit)
        totals = np.append(0, data.cumulative[kept])
        starts.append(times[max(np.searchsorted(totals, _MOST_BEFORE * data.total) - 1, 0)])
        colour = SERIES[1:][(index - 1) % (len(SERIES) - 1)]
        dash = DASHES[(index - 1) % len(DASHES)]
        line = {"color": colour, "width": 1.6, "dash": dash} if index else {"color": BLUE, "width": 4}
        named = label(release.name if index else name)
        chart.add_scatter(x=times, y=totals, name=named, mode="lines", line=line, hovertemplate="%{y:,}", zorder=-index)
    today = own.data.end - _origin(own, at_release)
    if at_release:
        first = min(min(*starts, today) * 1.15, -own.data.end / 10)
        last = max(today * 1.1, -first)
        add_marks(chart, [Mark(0, msg("Release"))])
    else:
        first = 0
        last = max(today * 2, 0)
    return chart.update_xaxes(range=[first, last], hoverformat=",.0f")
