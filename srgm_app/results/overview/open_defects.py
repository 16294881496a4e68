"""The defects that are open, today and later."""

import math

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.results.tables import Column, Figure, Table, first_few
from srgm_app.text import estimate, moment
from srgm_core.forecasting.backlog import OpenForecast
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.lineage import Lineage
from srgm_core.planning.readiness.open_defects import OpenDefects, SevereDefect
from srgm_core.reading.account import Reason
from srgm_core.reading.logs.missing import name_in
from srgm_core.reading.meanings.guesses import Effect
from srgm_core.reading.result import Reading

_MOST_LISTED = 200
_MOST_NAMED = 8


def keys_of(defects: list[SevereDefect], most: int) -> list[object]:
    return first_few([defect.key for defect in defects], most)


def unchecked(still_open: OpenDefects) -> list[Message]:
    """What a "ready" does not cover."""
    if still_open.count is None:
        return [msg("Open defects were not checked, because the data do not say which are open.")]
    if still_open.count and not still_open.knows_blockers:
        return [
            msg_n(
                "{n} defect is open, and was not checked, because the log does not say which are severe.",
                "{n} defects are open, and were not checked, because the log does not say which are severe.",
                still_open.count,
            )
        ]
    sentences = []
    if still_open.blockers:
        keys = keys_of(still_open.blockers, _MOST_NAMED)
        sentences.append(msg("Severe, open and within your limit: {ids}.", ids=keys))
    if known := [defect for defect in still_open.severe if defect.accepted]:
        sentences.append(msg("Shipping as known issues: {ids}.", ids=keys_of(known, _MOST_NAMED)))
    return sentences


def left_by_earlier(lineage: Lineage) -> list[Message]:
    if not lineage.severe_left_open:
        return []
    return [
        msg_n(
            "Not counted here: {n} severe defect of an earlier release is still open.",
            "Not counted here: {n} severe defects of earlier releases are still open.",
            lineage.severe_left_open,
        )
    ]


def caveats(project: Project) -> list[Message]:
    return [*_missing_note(project.reading), *_status_note(project)]


def _missing_note(reading: Reading) -> list[Message]:
    gone = [name_in(entry) for guess in reading.guesses if guess.effect is Effect.GONE for entry in guess.names]
    if not gone:
        return []
    note = msg_n(
        "{n} severe defect was open in an earlier export, and is missing from this one: {ids}.",
        "{n} severe defects were open in an earlier export, and are missing from this one: {ids}.",
        len(gone),
        ids=gone[:_MOST_NAMED],
    )
    return [note]


def _status_note(project: Project) -> list[Message]:
    reading = project.reading
    knows_open = candidate_of(project).open_defects.count is not None
    if knows_open and reading.open_over_time is None and Reason.LATE in reading.account.left_out:
        return [
            msg(
                "The log has no closing dates. Its statuses are those on the day of the export, and not on the "
                "day that you set as today."
            )
        ]
    return []


def assumed_pace(project: Project) -> Message | None:
    """None where the log has no closing dates to show a pace."""
    backlog = candidate_of(project).backlog
    if backlog is None or project.reading.open_over_time is None or project.data.unit.days is None:
        return None
    return msg(
        "Closings a week in the last two weeks: {count}. The forecast starts from that pace, "
        "and moves toward the usual one.",
        count=round(backlog.fixes_per_week, 1),
    )


def median_on(backlog: OpenForecast, time: float) -> int:
    """The median of the open defects at the end of that day or period, so that one date has one figure."""
    return int(backlog.quantiles(math.ceil(time), 0.5))


def beside(candidate: Candidate, time: float) -> Message | None:
    """The known defects that a release at this time ships with."""
    if candidate.backlog is None:
        return None
    if time <= candidate.data.end:
        count = candidate.open_defects.count
        plus = msg_n("Plus {n} known defect still open", "Plus {n} known defects still open", count or 0)
        return plus if count else None
    median = median_on(candidate.backlog, time)
    return msg_n("Plus about {n} known defect still open", "Plus about {n} known defects still open", median)


def today_figure(project: Project) -> Figure | None:
    candidate = candidate_of(project)
    still_open = candidate.open_defects
    if candidate.backlog is None:
        return None
    detail = None
    if still_open.blockers:
        likely = float(candidate.backlog.time_to_clear(project.settings.criteria.confidence))
        count = len(still_open.blockers)
        share = 100 * project.settings.criteria.confidence
        if math.isfinite(likely):
            when = estimate(project.data, likely)
            detail = msg("{count} severe, {share}% likely to be closed by {when}", count=count, share=share, when=when)
        else:
            detail = msg("{count} severe; at the recent pace, not all will be closed", count=count)
    elif still_open.knows_blockers:
        detail = msg("None severe, apart from known issues") if still_open.severe else msg("None severe")
    return Figure(msg("Open defects"), still_open.count, detail)


def later_figure(project: Project, time: float) -> Figure | None:
    candidate = candidate_of(project)
    levels = [0.05, 0.5, 0.95]
    if candidate.backlog is None:
        return None
    low, middle, high = map(int, candidate.backlog.quantiles(time, levels))
    least, likely, most = map(int, candidate.backlog.quantiles(time, levels, severe=True))
    rough = project.reading.open_over_time is None
    severe = None
    if candidate.open_defects.knows_blockers:
        severe = msg("Severe: {middle} ({low} to {high})", middle=likely, low=least, high=most)
    return Figure(
        msg("Open on {when}", when=moment(project.data, time)),
        middle,
        msg("90% interval: {low} to {high}", low=low, high=high),
        msg("A rough figure, because the log has no closing dates.") if rough else assumed_pace(project),
        severe,
    )


def history(project: Project) -> tuple[np.ndarray, np.ndarray] | None:
    """Times up to today, and how many were open at each. None without closing dates."""
    still_open = project.reading.open_over_time
    return None if still_open is None else (project.data.points, still_open)


def severe_table(title: Message, defects: list[SevereDefect]) -> Table | None:
    columns = [Column(msg("Id")), Column(msg("Title")), Column(msg("Severity")), Column(msg("Date found"))]
    rows = [(defect.key, defect.title or None, defect.severity, defect.found) for defect in defects]
    return Table(title, columns, rows).shortened(_MOST_LISTED) if rows else None


def tables(still_open: OpenDefects) -> list[Table]:
    known = [defect for defect in still_open.severe if defect.accepted]
    both = severe_table(msg("Open severe defects"), still_open.blockers), severe_table(msg("Known issues"), known)
    return [table for table in both if table]
