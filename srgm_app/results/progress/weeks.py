"""The test cases and the defects, week by week."""

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of
from srgm_app.results.tables import Column, Table
from srgm_app.text import duration, moment
from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg, msg_n

FOUND = msg("Found")
CLOSED = msg("Closed")
OPEN = msg("Open")


def answer(project: Project) -> tuple[Message, list[Message]]:
    """Without test cases: the last week's defects against those of the week before."""
    data = project.data
    week = _week(project)
    before, last = np.diff(data.found_by(np.maximum(data.end - week * np.array([2, 1, 0]), 0))).round().astype(int)
    title = msg_n(
        "{n} defect in the last {length}, against {before} before that",
        "{n} defects in the last {length}, against {before} before that",
        int(last),
        length=data.unit.singular if week == 1 else duration(data, week),
        before=int(before),
    )
    how = msg(
        "Fewer defects may only mean less testing. To see whether you are on plan, add the test cases below: their "
        "results, or a row a day with the cases planned and run."
    )
    return title, [how]


def _week(project: Project) -> float:
    """A week, or the data's own period where that is longer."""
    data = project.data
    period = float(np.median(np.diff(data.edges))) if data.grouped else 0
    return max(defaults_of(project).week, period)


def _week_ends(data: FaultData, week: float, until: float) -> Floats:
    """Daily data on a calendar have weeks that end on Sunday."""
    calendar = data.calendar
    if calendar and week == round(7 * (data.unit.per_day or 0)):
        mondays = np.datetime64(calendar.start) - calendar.start.weekday() + 7 * np.arange(1, int(until) + 2)
        ends = calendar.times_at(mondays) - 1
    else:
        own = data.points if data.grouped and week <= np.median(np.diff(data.edges)) else np.zeros(0)
        ends = np.append(own, np.arange(own.max(initial=0) + week, until, week))
    return np.union1d(ends[(ends > 0) & (ends < until)], [until])


def series(project: Project) -> tuple[Floats, dict[Message, Floats]]:
    """The weeks' ends, and each figure's values. The weeks to come have only their plan."""
    data = project.data
    progress = candidate_of(project).progress
    ends = _week_ends(data, _week(project), max(data.end, (progress and progress.plan_end) or 0))
    has_begun = np.append(0, ends[:-1]) < data.end
    so_far = np.minimum(ends, data.end)

    def weekly(totals: Floats) -> Floats:
        return np.where(has_begun, np.diff(totals, prepend=0), np.nan)

    values = {}
    if progress:
        if (planned := progress.cases.planned_by(ends)) is not None:
            values[msg("Cases planned")] = np.diff(planned, prepend=0)
        values[msg("Cases run")] = weekly(progress.cases.run_by(np.where(ends < data.end, ends, np.inf)))
    found = np.asarray(data.found_by(so_far), float)
    values[FOUND] = weekly(found)
    if (open_over_time := project.reading.open_over_time) is not None:
        still_open = np.interp(so_far, data.points, open_over_time)
        values |= {CLOSED: weekly(found - still_open), OPEN: np.where(has_begun, still_open, np.nan)}
    return ends, values


def table(project: Project, latest: int | None = None) -> Table:
    """With `latest`, only so many weeks up to today."""
    ends, values = series(project)
    columns = [Column(msg("Up to")), *(Column(name, 0) for name in values)]
    cells = [[None if np.isnan(value) else value for value in column.tolist()] for column in values.values()]
    days = [moment(project.data, end) for end in ends.tolist()]
    rows = list(zip(days, *cells, strict=True))
    if latest:
        rows = rows[: ends.searchsorted(project.data.end) + 1][-latest:]
    return Table(msg("Week by week"), columns, rows)
