"""Setting the exit criteria, and the test cases that they may need."""

from dataclasses import replace
from typing import Any

from srgm_app.project.arguments import candidate_of, cases_in, defaults_of
from srgm_app.project.source import AddedFile
from srgm_app.project.state import Project
from srgm_app.project.terms import given
from srgm_core.planning.criteria import CRITERIA
from srgm_core.planning.defaults import first_month
from srgm_core.reading.options import File, ReadOptions


def available_criteria(project: Project) -> list[str]:
    """The criteria that this log can be judged on."""
    candidate = candidate_of(project)
    return [name for name, criterion in CRITERIA.items() if criterion.can_judge(candidate)]


def set_criterion(project: Project, name: str, limit: float | None) -> None:
    """None drops the criterion. For one that has no limit, give True or False."""
    settings = project.settings.criteria
    if CRITERIA[name].bounds:
        setattr(settings, name, limit)
    is_on = limit is not None and limit is not False
    ticked = {*settings.ticked, name} if is_on else set(settings.ticked) - {name}
    settings.ticked = [other for other in CRITERIA if other in ticked]
    # A default length is fixed once a criterion needs it, so that it does not drift as the history grows.
    if settings.needs_length("after"):
        settings.period = given(settings.period, defaults_of(project).period)
    if settings.needs_length("mission"):
        settings.mission = given(settings.mission, defaults_of(project).mission)


def set_like_earlier(project: Project, on: bool) -> None:
    settings = project.settings.criteria
    settings.like_earlier = on
    if on:
        settings.period = suggested_period(project)


def suggested_period(project: Project) -> float:
    """The time after release that the suggested limit on new defects is for."""
    return given(project.settings.criteria.period, first_month(project.data))


def add_cases(project: Project, file: File, **answers: Any) -> None:
    """Raises `InputError`, and then nothing is changed."""
    added = AddedFile(file, ReadOptions(**answers))
    cases_in(project.reading, added)
    project.source = replace(project.source, cases=added)


def remove_cases(project: Project) -> None:
    project.source = replace(project.source, cases=None)
