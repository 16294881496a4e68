"""Test progress: the cases left, when they will be done, and what they will find."""

import math

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, cases_of
from srgm_app.results.tables import Figure, count_figure
from srgm_app.text import estimate, moment
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.progress import Progress

_STALE = 0.1  # the entries are stale once this share of the history has passed since the last one


def stands(progress: Progress) -> Message:
    return msg("{done} of {total}", done=round(progress.cases.done), total=round(progress.total))


def pass_rate_text(rate: float) -> Message:
    """The rate is rounded down, so that a limit that is missed never looks reached."""
    return msg("{share}%", share=math.floor(round(1000 * rate, 6)) / 10)


def figures(found: Progress) -> list[Figure]:
    data = found.data
    cases = found.cases
    against_plan = None
    if (due := cases.planned_by(data.end)) is not None:
        behind = round(float(due) - cases.done)
        against_plan = msg("{count} behind the plan", count=behind) if behind > 0 else msg("On plan or ahead")
    shown = [Figure(msg("Cases run"), stands(found), against_plan)]
    if found.pass_rate is not None:
        failed = msg("{count} failed at their last run", count=round(cases.done * (1 - found.pass_rate)))
        shown.append(Figure(msg("Pass rate"), pass_rate_text(found.pass_rate), failed))
    if found.left:
        when = msg("None run lately") if found.finish is None else estimate(data, found.finish)
        shown.append(Figure(msg("All cases run by"), when, msg("At the recent pace")))
        if found.defects:
            label = msg("Defects in the {count} cases left", count=round(found.left))
            shown.append(count_figure(label, found.defects, beside=msg("From the defects per case so far")))
    return shown


def cautions(project: Project) -> list[Message]:
    data = project.data
    try:
        cases = cases_of(project)
    except InputError as error:
        return [error.message] if project.source.cases or "cases_run" in project.settings.criteria.ticked else []
    if cases is None:
        return []
    notes = list(cases.notes)
    progress = candidate_of(project).progress
    if progress and progress.left and cases.last_entry and data.end - cases.last_entry > _STALE * data.end:
        notes.append(msg("The cases run are entered only up to {when}.", when=moment(data, cases.last_entry)))
    return notes
