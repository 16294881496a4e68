"""The figures behind the growth curve and the progress chart: a row for each day, or for each period of the data."""

import numpy as np

from srgm_app.project import Project
from srgm_app.results.assessment import assessment_of
from srgm_app.results.overview import outlook
from srgm_app.results.tables import Column, Table
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg

FOUND = msg("Found")
CLOSED = msg("Closed")
OPEN = msg("Open")
LEFT = msg("Cases left")
LEFT_AS_PLANNED = msg("Cases left, as planned")
FORECAST = msg("Forecast")
LOW = msg("Low (5%)")
HIGH = msg("High (95%)")
_MOST_AHEAD = 366  # rows


def daily_table(project: Project) -> Table:
    """Counts are running totals. A cell without a value, such as the forecast's in the past, is NaN."""
    data = project.data
    answer = assessment_of(project)
    past = np.union1d(data.points, [data.end])
    ahead = _times_ahead(data, outlook.fan(project, answer.likely_time or 0).times[-1])
    times = np.append(past, ahead)
    found = np.asarray(data.found_by(past), float)

    def so_far(values: Floats) -> Floats:
        return np.append(values, np.full(len(ahead), np.nan))

    series: dict[Message, Floats] = {msg("Newly found"): so_far(np.diff(found, prepend=0)), FOUND: so_far(found)}
    if (open_over_time := project.reading.open_over_time) is not None:
        still_open = np.interp(past, data.points, open_over_time)
        series |= {CLOSED: so_far((found - still_open).clip(min=0)), OPEN: so_far(still_open)}
    if progress := answer.candidate.progress:
        cases = progress.cases
        run = np.where(times <= max(cases.last_entry, data.end), cases.run_by(times), np.nan)
        if (planned := cases.planned_by(times)) is not None:
            series |= {msg("Cases planned"): planned, LEFT_AS_PLANNED: (progress.total - planned).clip(min=0)}
        series |= {msg("Cases run"): run, LEFT: (progress.total - run).clip(min=0)}
    coming = answer.candidate.forecast.quantiles(ahead, [0.5, 0.05, 0.95])
    for name, new in zip((FORECAST, LOW, HIGH), coming.T, strict=True):
        series[name] = np.concatenate([np.full(len(past) - 1, np.nan), [data.total], data.total + new])
    if data.calendar:
        first, places = Column(msg("Date")), data.calendar.dates_at(times).tolist()
    else:
        first, places = Column(msg("Test time ({unit})", unit=data.unit.plural), 1), times.tolist()
    cells = [values.tolist() for values in series.values()]
    return Table(msg("Daily"), [first, *(Column(name, 0) for name in series)], list(zip(places, *cells, strict=True)))


def _times_ahead(data: FaultData, until: float) -> Floats:
    step = float(np.median(np.diff(data.edges))) if data.grouped else (until - data.end) / 30
    count = np.clip(np.ceil((until - data.end) / step), 1, _MOST_AHEAD)
    return np.asarray(data.end + step * np.arange(1, count + 1), float)
