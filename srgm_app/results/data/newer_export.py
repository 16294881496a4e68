"""What a newer export changed."""

from copy import copy, deepcopy
from dataclasses import replace

import numpy as np

from srgm_app.project import Project
from srgm_app.project.source import Snapshot
from srgm_app.results.assessment import assessment_of
from srgm_app.results.overview import criteria, outlook
from srgm_app.results.tables import Figure, first_few
from srgm_app.text import duration, estimate, moment, percent
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.open_defects import OpenDefects
from srgm_core.reading.logs.missing import name_in

_MOST_NAMED = 8


def snapshot_of(project: Project) -> Snapshot:
    data = project.data
    fan = outlook.fan(project, 3 * data.end)
    answer = assessment_of(project)
    still_open = answer.candidate.open_defects
    return Snapshot(
        start=data.calendar.start if data.calendar else None,
        today=data.end,
        found=data.total,
        state=None if answer.status == "shipped" else answer.state,
        release=_headline_time(answer),
        forecast=[(time, *row) for time, row in zip(fan.times.tolist(), fan.quantiles[:, ::2].tolist(), strict=True)],
        unit=data.unit.value,
        chance=_chance(answer),
        still_open=still_open.count,
        severe=[defect.entry for defect in still_open.severe] if still_open.knows_blockers else None,
        criteria=deepcopy(project.settings.criteria),
        history=deepcopy(project.settings.history),
    )


def _headline_time(answer: Assessment) -> float | None:
    time = answer.likely_time or answer.best_time
    return time if time is not None and np.isfinite(time) else None


def _chance(answer: Assessment) -> float | None:
    """That of the criteria on a planned date that has not passed."""
    planned = answer.candidate.planned_time
    return answer.chance if planned is not None and planned >= answer.candidate.data.end else None


def _comparable(project: Project) -> tuple[Snapshot, float] | None:
    """The earlier state, and what to add to its times to put them on today's clock."""
    earlier = project.source.earlier
    data = project.data
    if earlier is None or earlier.unit != data.unit:
        return None
    shift = data.calendar.time_at(earlier.start) - 1 if data.calendar and earlier.start else 0
    return earlier, shift


def _as_judged_then(project: Project, earlier: Snapshot) -> Assessment:
    """Today's data under the criteria and the dates of the export before, so that only the data move a figure."""
    then = copy(project)
    settings = project.settings
    if earlier.criteria and earlier.history:
        criteria_then = replace(earlier.criteria, total_cases=settings.criteria.total_cases)
        then.settings = replace(settings, criteria=criteria_then, history=earlier.history)
    return assessment_of(then)


def not_newer(project: Project) -> list[Message]:
    """A warning where this export ends no later than the one before, or has fewer defects."""
    if (known := _comparable(project)) is None:
        return []
    earlier, shift = known
    data = project.data
    if data.end > earlier.today + shift and data.total >= earlier.found:
        return []
    return [
        msg(
            "The export before had {found} defects up to {since}. Check that this one is the newer.",
            found=earlier.found,
            since=moment(data, earlier.today + shift),
        )
    ]


def figures(project: Project) -> list[Figure]:
    """The chance, the date, and the open and severe defects, each beside what it was."""
    if (known := _comparable(project)) is None:
        return []
    earlier, shift = known
    data = project.data
    answer = _as_judged_then(project, earlier)
    still_open = answer.candidate.open_defects
    checklist = answer.checklist
    chance = _chance(answer)
    time = _headline_time(answer)
    date_now = None if time is None else estimate(data, time)
    if checklist and answer.likely_time is not None:
        date_now = criteria.likely_text(checklist, answer.likely_time)
    now_and_then: dict[Message, tuple[object, object]] = {
        msg("Chance on the release date"): (
            None if chance is None else criteria.chance_text(chance, answer.criteria.confidence),
            None if earlier.chance is None else percent(earlier.chance),
        ),
        msg("Advised date"): (date_now, None if earlier.release is None else estimate(data, earlier.release + shift)),
        msg("Open defects"): (still_open.count, earlier.still_open),
        msg("Open severe defects"): (
            len(still_open.severe) if still_open.knows_blockers else None,
            None if earlier.severe is None else len(earlier.severe),
        ),
    }
    return [
        Figure(label, "–" if now is None else now, None if then is None else msg("was {value}", value=then))
        for label, (now, then) in now_and_then.items()
        if now is not None or then is not None
    ]


def _severe_changes(earlier: Snapshot, still_open: OpenDefects) -> list[Message]:
    """Those that have gone missing are not among the closed. A caution names them."""
    if earlier.severe is None or not still_open.knows_blockers:
        return []
    before = set(earlier.severe)
    new = [defect.key for defect in still_open.severe if defect.entry not in before]
    now = {*(defect.entry for defect in still_open.severe), *still_open.to_follow}
    closed = [name_in(entry) for entry in earlier.severe if entry not in now]
    changes = []
    if closed:
        changes.append(msg("Severe defects closed or downgraded: {ids}.", ids=first_few(closed, _MOST_NAMED)))
    if new:
        changes.append(msg("New among the open severe defects: {ids}.", ids=first_few(new, _MOST_NAMED)))
    return changes


def sentences(project: Project) -> list[Message]:
    if (known := _comparable(project)) is None:
        return []
    earlier, shift = known
    data = project.data
    answer = _as_judged_then(project, earlier)
    since = moment(data, earlier.today + shift)
    more = data.total - earlier.found
    lines = not_newer(project)
    if not lines:
        lines = [
            msg_n(
                "Since {since}, {n} more defect was found.",
                "Since {since}, {n} more defects were found.",
                more,
                since=since,
            )
        ]
        if expected := _expected(earlier, data.end - shift):
            low, middle, high = expected
            lines.append(
                msg(
                    "The forecast then was {middle} (90% interval: {low} to {high}).", low=low, middle=middle, high=high
                )
            )
    if (time := _headline_time(answer)) is not None and earlier.release is not None:
        moved = _whole(data, time) - _whole(data, earlier.release + shift)
        length = duration(data, abs(moved))
        if abs(moved) < data.end / 1e4:
            lines.append(msg("The advised date has not moved."))
        elif moved > 0:
            lines.append(msg("The advised date has moved {length} later.", length=length))
        else:
            lines.append(msg("The advised date has moved {length} earlier.", length=length))
    if answer is not assessment_of(project):
        lines.append(msg("This compares under the criteria and the date of the last export, which have changed since."))
    return [*lines, *_severe_changes(earlier, answer.candidate.open_defects)]


def _expected(earlier: Snapshot, time: float) -> list[int] | None:
    times, *quantiles = np.array(earlier.forecast).T
    if not times[0] <= time <= times[-1]:
        return None
    return [round(float(np.interp(time, times, values))) for values in quantiles]


def _whole(data: FaultData, time: float) -> float:
    return float(np.ceil(time - 1e-9)) if data.calendar else time
