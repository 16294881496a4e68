"""Setting the exit criteria, and the test cases that they may need."""

from dataclasses import replace
from typing import Any

from srgm_app.project.arguments import candidate_of, cases_in, defaults_of
from srgm_app.project.source import AddedFile
from srgm_app.project.state import Project
from srgm_app.project.terms import given
from srgm_core.planning.criteria import CRITERIA
from srgm_core.reading.options import File, ReadOptions

_STARTING_CRITERIA = ("open_defects", "open_severe", "new_defects", "cases_run", "pass_rate", "falling")


def available_criteria(project: Project) -> list[str]:
    """The criteria that this log can be judged on."""
    candidate = candidate_of(project)
    return [name for name, criterion in CRITERIA.items() if criterion.can_judge(candidate)]


def tick(project: Project, name: str, on: bool) -> None:
    """A limit is fixed when it is ticked, so that it does not drift as defects come."""
    settings = project.settings.criteria
    ticked = {*settings.ticked, name} if on else set(settings.ticked) - {name}
    settings.ticked = [other for other in CRITERIA if other in ticked]
    if not on:
        return
    criterion = CRITERIA[name]
    if getattr(settings, name, 0) is None:
        setattr(settings, name, criterion.default_limit(candidate_of(project)))
    if criterion.judged_over == "after":
        settings.period = given(settings.period, defaults_of(project).period)
    if criterion.judged_over == "mission":
        settings.mission = given(settings.mission, defaults_of(project).mission)


def tick_usual(project: Project) -> None:
    for name in available_criteria(project):
        if name in _STARTING_CRITERIA:
            tick(project, name, True)


def add_cases(project: Project, file: File, **answers: Any) -> None:
    """Raises `InputError`, and then nothing is changed."""
    added = AddedFile(file, ReadOptions(**answers))
    cases_in(project.reading, added)
    project.source = replace(project.source, cases=added)


def remove_cases(project: Project) -> None:
    project.source = replace(project.source, cases=None)
