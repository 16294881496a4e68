"""Test progress: the cases left, when they will be done, and what they will find."""

import math
from typing import TYPE_CHECKING

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, cases_of, results_of
from srgm_app.results.data import account
from srgm_app.results.tables import Column, Figure, Table, count_figure
from srgm_app.text import moment
from srgm_core.clock import Unit
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.progress import Progress
from srgm_core.reading.meanings.record import unused_answers
from srgm_core.reading.options import Role

if TYPE_CHECKING:
    import plotly.graph_objects as go

_MOST_LISTED = 200
_FURTHEST = 5  # lengths of the history that the chart may span
_FORECAST_POINTS = 40
_STALE = 0.1  # the entries are stale once this share of the history has passed since the last one


def stands(progress: Progress) -> Message:
    return msg("{done} of {total}", done=round(progress.cases.done), total=round(progress.total))


def pass_rate_text(rate: float) -> Message:
    """The rate is rounded down, so that a limit that is missed never looks reached."""
    return msg("{share}%", share=math.floor(round(1000 * rate, 6)) / 10)


def failed_table(progress: Progress | None) -> Table | None:
    failed = progress.cases.failed if progress else ()
    table = Table(msg("Failed tests"), [Column(msg("Failed tests"))], [(name,) for name in failed])
    return table.shortened(_MOST_LISTED) if failed else None


def account_table(project: Project) -> Table | None:
    """What became of each row in the lists of results."""
    results = results_of(project)
    if results is None:
        return None
    return account.account_table(msg("Row account of the test results"), [sheet.account for sheet in results.sheets])


def answer(candidate: Candidate) -> tuple[Message, list[Message]]:
    """The pace needed against the usual one: for the release date, or without one for the plan's last day."""
    progress = candidate.progress
    assert progress
    data = progress.data
    sentences = [progress.slowdown] if progress.slowdown else []
    if not progress.left:
        return msg("All {total} test cases have been run", total=round(progress.total)), sentences
    if progress.finish is not None:
        sentences.insert(0, msg("At the usual pace, they take until {when}.", when=moment(data, progress.finish)))
    end = candidate.planned_time or progress.plan_end
    if end is None or not progress.working_days_until(end):
        left = msg_n("{n} test case is left", "{n} test cases are left", round(progress.left))
        return left, [*sentences, msg("Give a release date ahead on the Overview to see the pace that it needs.")]
    if candidate.planned_time:
        goal = msg("That would finish them on the release date, {when}.", when=moment(data, end))
    else:
        goal = msg("That would finish them on the plan's last day, {when}.", when=moment(data, end))
    return pace_needed(progress, end), [goal, *sentences]


def pace_needed(progress: Progress, time: float) -> Message:
    """Such as "565 cases in 10 working days: 57 a day, against your usual 31"."""
    days = progress.working_days_until(time)
    in_days = progress.data.unit.per_day is not None
    unit = Unit.WORKING_DAY if in_days else progress.data.unit
    needed = msg(
        "{left} cases in {length}: {pace} a {unit}",
        left=round(progress.left),
        length=unit.amount(round(days, 1)),
        pace=math.ceil(progress.left / days),
        unit=(Unit.DAY if in_days else unit).singular,
    )
    if not progress.usual_pace:
        return needed
    return msg("{needed}, against your usual {usual}", needed=needed, usual=float(f"{progress.usual_pace:.2g}"))


def figures(candidate: Candidate) -> list[Figure]:
    found = candidate.progress
    assert found
    cases = found.cases
    against_plan = None
    if (due := cases.planned_by(found.data.end)) is not None:
        behind = round(float(due) - cases.done)
        against_plan = msg("{count} behind the plan", count=behind) if behind > 0 else msg("On plan or ahead")
    shown = [Figure(msg("Cases run"), stands(found), against_plan)]
    if found.pass_rate is not None:
        failures = round(cases.done * (1 - found.pass_rate))
        if cases.is_first_run:
            failed = msg("{count} failed at first. A daily tally cannot show retests", count=failures)
        else:
            failed = msg("{count} failed at their last run", count=failures)
        shown.append(Figure(cases.pass_rate_name, pass_rate_text(found.pass_rate), failed))
    if found.left:
        when = msg("None run lately") if found.finish is None else moment(found.data, found.finish)
        shown.append(Figure(msg("All cases run by"), when, msg("At the usual pace")))
        if defects := candidate.defects_in_cases_left:
            label = msg_n("Defects in the {n} case left", "Defects in the {n} cases left", round(found.left))
            shown.append(count_figure(label, defects))
    return shown


def chart(project: Project) -> "go.Figure":
    """The progress chart, with the forecast up to the later of the finish and the plan's end."""
    from srgm_app.charts.case_progress import progress_chart  # the commands need no Plotly

    candidate = candidate_of(project)
    progress = candidate.progress
    assert progress
    today = project.data.end
    ends = (progress.finish, progress.plan_end, candidate.planned_time, 1.15 * today)
    times = np.linspace(today, min(max(filter(None, ends)), _FURTHEST * today), _FORECAST_POINTS)
    coming = candidate.forecast.quantiles(times, [0.05, 0.5, 0.95])
    return progress_chart(progress, project.reading.open_over_time, times, coming)


def cautions(project: Project) -> list[Message]:
    data = project.data
    try:
        cases = cases_of(project)
    except InputError as error:
        return [error.message] if project.source.cases or "cases_run" in project.settings.criteria.ticked else []
    found = cases.results.meanings if cases and cases.results else []
    notes = unused_answers(project.source.options, [Role.RESULT], found)
    if cases is None:
        return notes
    notes += cases.notes
    if cases.is_first_run and "pass_rate" in project.settings.criteria.ticked:
        notes.append(
            msg("This pass rate is that of first runs, and no fix raises it. List the cases to count retests.")
        )
    progress = candidate_of(project).progress
    if progress and progress.left and cases.last_entry and data.end - cases.last_entry > _STALE * data.end:
        notes.append(msg("The cases run are entered only up to {when}.", when=moment(data, cases.last_entry)))
    return notes
