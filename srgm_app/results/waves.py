"""Where a new wave of defects starts, and analysing from there."""

from srgm_app.project import Project
from srgm_app.text import moment
from srgm_core.caching import cached
from srgm_core.forecasting.waves import change_points
from srgm_core.messages import Message, msg


def starts(project: Project) -> list[float]:
    return list(map(float, cached(change_points)(project.data)))


def sentences(project: Project) -> list[Message]:
    if not (times := starts(project)):
        return []
    sentence = msg(
        "A new wave of defects starts after {when}, as with a new test phase or a late feature. One curve may not fit "
        "across it.",
        when=[moment(project.data, time) for time in times],
    )
    return [sentence]


def analyse_from(project: Project, time: float) -> None:
    """Leave out everything up to this time."""
    if calendar := project.data.calendar:
        project.change(start=calendar.date_at(time + 1))
    else:
        project.change(start_time=(project.source.options.start_time or 0) + time)
